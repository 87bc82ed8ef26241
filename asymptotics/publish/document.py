"""The dossier as one LaTeX document, which needs only amsmath and amssymb."""

from collections.abc import Iterator

from asymptotics.publish.dossier import CAVEAT, TRANSLATIONS, Content, Dossier, Entry, Prose
from asymptotics.text.latex_writer.claims import Passage
from asymptotics.text.latex_writer.escape import escaped, in_math, verbatim
from asymptotics.text.latex_writer.prose import Math, segments
from asymptotics.verification.verdict import outcome_text

_TEXT_WIDTH = 430
_LINE = _TEXT_WIDTH - 8
"""What a formula may fill by the estimate, which is never out by more than the rest."""

_PREAMBLE = rf"""\documentclass{{article}}
\usepackage{{amsmath,amssymb}}
\setlength{{\textwidth}}{{{_TEXT_WIDTH}pt}}
\setlength{{\oddsidemargin}}{{20pt}}
\setlength{{\textheight}}{{630pt}}
\setlength{{\topmargin}}{{-25pt}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{5pt plus 2pt}}
\setlength{{\emergencystretch}}{{6em}}
\tolerance=9999
\frenchspacing
\allowdisplaybreaks[1]
\raggedbottom
\pagestyle{{myheadings}}
\begin{{document}}
\thispagestyle{{plain}}
{{\LARGE Asymptotic formulas and their verdicts\par}}
\medskip"""


def document(dossier: Dossier) -> str:
    paragraphs = [_PREAMBLE, escaped(f"{dossier.tally} {CAVEAT}"), *_errata(dossier)]
    for prefix, entries in dossier.sections:
        paragraphs.append(_section(verbatim(prefix) if prefix else "Statements"))
        paragraphs += [part for entry in entries for part in _claim(entry)]
    return "\n\n".join([*filter(None, paragraphs), r"\end{document}"])


def _section(title: str) -> str:
    return rf"\section{{{title}}}\markright{{{title}}}"


def _errata(dossier: Dossier) -> Iterator[str]:
    if dossier.errata:
        yield from (_section("Errata"), TRANSLATIONS)
    for erratum in dossier.errata:
        yield from (_heading(erratum), _prose(segments(erratum.claim.note)))
        for label, entry in (("As printed", erratum), ("Corrected", dossier.correction(erratum))):
            if entry:
                yield _statement(rf"\emph{{{label}}} ({verbatim(entry.claim.id)}):", entry)
                yield _verdict(entry)


def _claim(entry: Entry) -> Iterator[str]:
    claim, content = entry.claim, entry.content
    yield _heading(entry)
    yield _statement(f"{verbatim(claim.id)}:" if claim.origin else "It is claimed that", entry)
    if isinstance(content, Content) and content.parameters:
        yield rf"\emph{{Parameters.}} {'; '.join(map(_prose, content.parameters))}."
    yield _verdict(entry)
    if entry.cases:
        yield _ragged(rf"\footnotesize Cases: {verbatim(entry.cases)}.")
    correction = f" The correction is {verbatim(claim.correction)}." if claim.correction else ""
    yield _prose(segments(claim.note)) + correction
    if isinstance(content, Content):
        yield from _derivation(content)


def _heading(entry: Entry) -> str:
    claim = entry.claim
    title = _prose(segments(claim.title)) if claim.origin else verbatim(claim.id)
    source = rf"{{\small {escaped(entry.provenance)}.\par}}\nobreak" if entry.provenance else ""
    return rf"\subsection*{{\raggedright\boldmath {title}}}" + f"\n{source}".rstrip()


def _statement(opening: str, entry: Entry) -> str:
    if isinstance(entry.content, str):
        return escaped(entry.content)
    return f"{opening}\n{_passage(entry.content.statement)}"


def _verdict(entry: Entry) -> str:
    return _ragged(rf"\textbf{{Verdict: {outcome_text(entry.verdict)}}}{_prose(entry.findings)}")


def _derivation(content: Content) -> Iterator[str]:
    for number, (sentence, passage) in enumerate(content.steps, 1):
        yield rf"\emph{{Step {number}.}} {_prose(sentence)}:" + f"\n{_passage(passage)}"
    if content.printed:
        yield f"The paper prints\n{_passage(content.printed)}"


def _passage(passage: Passage) -> str:
    return in_math(passage.latex(_LINE, end="."))


def _prose(parts: Prose) -> str:
    """A formula in a sentence may break after any of its signs."""
    return "".join(
        f"${in_math(part.latex)}$" if isinstance(part, Math) else escaped(part) for part in parts
    )


def _ragged(latex: str) -> str:
    return rf"{{\raggedright {latex}\par}}"
