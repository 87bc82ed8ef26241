"""All that the document and the report say of each claim, before either gives it a form."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from sympy import Symbol

from asymptotics import processes
from asymptotics.errors import AsymptoticsError
from asymptotics.text.latex_writer.claims import Passage, statement_passage, step_passages
from asymptotics.text.latex_writer.formulas import expansion_pieces, expression_pieces, related
from asymptotics.text.latex_writer.pieces import run_on
from asymptotics.text.latex_writer.printer import typeset
from asymptotics.text.latex_writer.prose import Math, segments
from asymptotics.text.where import Range
from asymptotics.verification.claim import Claim
from asymptotics.verification.selection import Request, one_claim
from asymptotics.verification.statements import Asymptotic, Eventually, Statement
from asymptotics.verification.verdict import Verdict, outcome_text

CAVEAT = (
    "A claim that holds has numerical evidence out to the stated reach, which is not a proof. "
    "The order is the measured power of the error in the distance to the limit. The sensitivity is "
    "the smallest relative change in any one coefficient that the same samples would refute."
)
TRANSLATIONS = (
    "We read machine translations, so an error in the text we read may be absent from the original."
)
_ORIGINS = {"paper": "from the paper", "correction": "a correction", "extension": "an extension"}
_CASES_SHOWN = 5

_log = logging.getLogger("asymptotics")

Prose = Sequence[str | Math]


@dataclass(frozen=True)
class Content:
    """A claim's mathematics in LaTeX. `printed` is the paper's form of a derived formula."""

    statement: Passage
    printed: Passage | None
    parameters: Sequence[Prose]
    steps: Sequence[tuple[Prose, Passage]]


@dataclass(frozen=True)
class Entry:
    """A claim with its verdict. If its statement cannot be derived, the `content` says why."""

    claim: Claim
    verdict: Verdict
    content: Content | str

    @property
    def provenance(self) -> str:
        origin = self.claim.origin and _ORIGINS[self.claim.origin]
        return "; ".join(filter(None, (self.claim.source, origin)))

    @property
    def figures(self) -> dict[str, Math | None]:
        verdict = self.verdict
        return {
            "order": _number(verdict.measured_order),
            "reach": _number(verdict.reach),
            "sensitivity": _number(verdict.sensitivity),
        }

    @property
    def findings(self) -> Prose:
        """What follows the verdict in a sentence: its figures and its diagnosis."""
        parts: list[str | Math] = []
        for name, figure in self.figures.items():
            parts += [f"{', ' if parts else ' ('}{name} ", figure] if figure else []
        diagnosis = f": {self.verdict.diagnosis}" if self.verdict.diagnosis else ""
        return [*parts, f"{')' if parts else ''}{diagnosis}."]

    @property
    def cases(self) -> str:
        """The values at which it was tested."""
        cases = [each.case for each in self.verdict.evidence if each.case]
        hidden = len(cases) - _CASES_SHOWN
        return "; ".join([*cases[:_CASES_SHOWN], *[f"and {hidden} more"] * (hidden > 0)])


@dataclass(frozen=True)
class Dossier:
    entries: tuple[Entry, ...]

    @property
    def verdicts(self) -> list[Verdict]:
        return [entry.verdict for entry in self.entries]

    @property
    def tally(self) -> str:
        counts = Counter(map(outcome_text, self.verdicts))
        listed = "; ".join(f"{outcome}: {count}" for outcome, count in counts.most_common())
        return f"{len(self.entries)} claim{'s' * (len(self.entries) != 1)} ({listed})."

    @property
    def errata(self) -> list[Entry]:
        return [e for e in self.entries if e.claim.origin and e.claim.expected == "refuted"]

    @property
    def sections(self) -> list[tuple[str | None, list[Entry]]]:
        """The entries by the prefix of their ids. A user's own claims have none."""
        runs = groupby(self.entries, lambda e: e.claim.origin and e.claim.id.partition("/")[0])
        return [(prefix, list(entries)) for prefix, entries in runs]

    def correction(self, erratum: Entry) -> Entry | None:
        wanted = erratum.claim.correction
        return next((e for e in self.entries if wanted and e.claim.id == wanted), None)


def dossier(
    asked: Request,
    judge: Callable[[Request], Iterable[Verdict]],
    *,
    timeout: float,
    jobs: int | None,
) -> Dossier:
    """Have the claims judged, with the correction of each erratum, and then typeset them."""
    asked = _with_corrections(asked)
    verdicts = {verdict.id: verdict for verdict in judge(asked)}
    claims = [claim for claim in asked.claims if claim.id in verdicts]
    tasks = [partial(_content, claim, replace(asked, claims=())) for claim in claims]
    written = {done.index: done.result for done in processes.run(tasks, jobs=jobs, timeout=timeout)}
    for index, result in written.items():
        if isinstance(result, AsymptoticsError):
            written[index] = f"The statement cannot be shown: {result}"
            _log.warning("%s cannot be typeset: %s", claims[index].id, result)
    return Dossier(tuple(Entry(c, verdicts[c.id], written[n]) for n, c in enumerate(claims)))


def _with_corrections(asked: Request) -> Request:
    present, claims = {claim.id for claim in asked.claims}, []
    for claim in asked.claims:
        claims.append(claim)
        if claim.correction and claim.correction not in present:
            present.add(claim.correction)
            claims.append(one_claim(claim.correction))
    return replace(asked, claims=tuple(claims))


def _content(claim: Claim, asked: Request) -> Content:
    statement = asked.statement(claim)
    passage = statement_passage(statement, own=not claim.origin)
    sentences = [segments(step.sentence) for step in statement.steps]
    steps = step_passages(statement.steps, passage.definitions)
    return Content(
        passage,
        _printed(statement),
        _parameters(claim, statement, asked),
        list(zip(sentences, steps, strict=True)),
    )


def _printed(statement: Statement) -> Passage | None:
    if not isinstance(statement, Asymptotic) or statement.printed is None:
        return None
    return Passage(expansion_pieces(statement.printed, "o", naming=False)[0])


def _parameters(claim: Claim, statement: Statement, asked: Request) -> list[Prose]:
    """What each one means, and what it is set to."""
    where = claim.domain.where(asked.where)
    values = where.values()
    told: list[Prose] = []
    for name, meaning in claim.domain.parameters.items():
        symbol = typeset(Symbol(name))
        line: list[str | Math] = [Math(symbol), ": ", *segments(meaning)]
        if name in values:
            setting = run_on(related([symbol], "=", expression_pieces(values[name])))
            line += [", here ", Math(" ".join(setting))]
        elif name in where.ranges:
            line += _range(symbol, where.ranges[name])
        told.append(line)
    if isinstance(statement, Asymptotic | Eventually) and statement.ladder.integer:
        told.append([Math(typeset(statement.limit.variable)), ": an integer"])
    return told


def _range(symbol: str, bounds: Range) -> Prose:
    below, above = (r"\leq" if closed else "<" for closed in bounds.closed)
    lower = [typeset(bounds.lower), below] * bool(bounds.lower.is_infinite is not True)
    upper = [above, typeset(bounds.upper)] * bool(bounds.upper.is_infinite is not True)
    within: Prose = [", with ", Math(" ".join([*lower, symbol, *upper]))] if lower or upper else []
    return [*[", an integer"] * bounds.integer, *within]


def _number(value: float | None) -> Math | None:
    if value is None:
        return None
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return Math(f"{value:g}")
    digits, exponent = f"{value:e}".split("e")
    return Math(rf"{float(digits):g} \times 10^{{{int(exponent)}}}".removeprefix(r"1 \times "))
