"""Write the pages that are tables of the catalogue. Run it with `make docs`."""

import re
from collections import defaultdict
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path

from asymptotics import list_claims
from asymptotics.text.statement_text import statement_text
from asymptotics.verification.claim import Claim

DOCS = Path(__file__).parent
HEADER = "<!-- Written by `make docs` from the catalogue. Edit the claims, not this page. -->"
PAPERS = {
    "Bacaër 2020": ("birth-death-and-forced-sir", "J. Math. Biol. 80:1021"),
    "Bacaër 2020, Quadrature 117": ("sir-peak", "the SIR peak"),
    "Bacaër, Hamelin and Inaba 2021": ("peak-properties", "Quadrature 119"),
    "Bacaër 2015": ("periodic-sis", "J. Math. Biol. 71:491"),
    "Bacaër, Lobry and Sari": ("multitype", "hal-02388815"),
}
CLAIMS = {claim.id: claim for claim in list_claims()}

Entry = str | tuple[str, ...]


def equations() -> dict[str, dict[str, Entry]]:
    """Each paper's numbered equations. One paper may be spread over several catalogues."""
    papers: dict[str, dict[str, Entry]] = defaultdict(dict)
    for point in entry_points(group="asymptotics.claims"):
        if point.module.startswith("numeric_checks."):
            for paper, entries in import_module(f"{point.module}.equations").EQUATIONS.items():
                papers[paper].update(entries)
    return papers


def _cell(text: str) -> str:
    return re.sub(r"([|*])", r"\\\1", text)


def _rows(number: str, entry: Entry) -> list[str]:
    if isinstance(entry, str):
        return [f"| {number} | none | {_cell(entry)} | |"]
    claims = [CLAIMS[name] for name in entry]
    return [
        f"| {'' if index else number} | `{claim.id}` | {_cell(claim.title)} | {claim.expected} |"
        for index, claim in enumerate(claims)
    ]


def _equation_page(paper: str, entries: dict[str, Entry]) -> str:
    numbers = sorted(entries, key=lambda number: [int(n) for n in re.findall(r"\d+", number)])
    return "\n".join(
        [
            f"# The numbered equations of {paper} ({PAPERS[paper][1]})\n\n{HEADER}\n",
            "`asymptotics list` has the claims on unnumbered statements too.\n",
            "| Equation | Claim | What it says, or why there is none | Verdict |",
            "|---|---|---|---|",
            *(row for number in numbers for row in _rows(number, entries[number])),
        ]
    )


def _erratum(claim: Claim) -> str:
    if claim.correction is None:
        raise ValueError(f"{claim.id} does not name its correction")
    correction = CLAIMS[claim.correction]
    printed, corrected = (statement_text(each.statement()) for each in (claim, correction))
    return "\n\n".join(
        [
            f"## {_cell(claim.title)} ({claim.source})",
            _cell(claim.note),
            f"As printed:\n\n```text\n{printed}\n```",
            f"Corrected:\n\n```text\n{corrected}\n```",
            f"```sh\nasymptotics verify {claim.id} {correction.id}\n```",
        ]
    )


def _errata_page() -> str:
    introduction = (
        "We read machine translations, so an error in the text we read may be absent from the\n"
        "original. `asymptotics show` defines the names in each formula."
    )
    refuted = (claim for claim in CLAIMS.values() if claim.expected == "refuted")
    return "\n\n".join(["# Errata", HEADER, introduction, *map(_erratum, refuted)])


def pages() -> dict[Path, str]:
    tables = {
        DOCS / "equations" / f"{PAPERS[paper][0]}.md": _equation_page(paper, entries)
        for paper, entries in equations().items()
    }
    return {
        path: f"{text}\n" for path, text in {**tables, DOCS / "errata.md": _errata_page()}.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
