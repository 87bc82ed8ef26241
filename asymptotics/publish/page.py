"""The dossier as one HTML page, which loads nothing and runs no script."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from urllib.parse import quote

from asymptotics.publish.dossier import CAVEAT, TRANSLATIONS, Content, Dossier, Entry, Prose
from asymptotics.publish.mathml import formula, math
from asymptotics.publish.plot import are_comparable, svg
from asymptotics.text.latex_writer.claims import Passage
from asymptotics.text.latex_writer.pieces import Pieces
from asymptotics.text.latex_writer.prose import Math, segments
from asymptotics.verification.verdict import outcome_text

_TITLE = "Asymptotic formulas and their verdicts"
_HEAD = f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{_TITLE}</title>"""


def page(dossier: Dossier) -> str:
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    parts = [_HEAD, f"<style>\n{style}</style>", "<main>", f"<h1>{_TITLE}</h1>"]
    parts += [f"<p>{dossier.tally} {CAVEAT}</p>", *_errata(dossier), *_table(dossier)]
    for prefix, entries in dossier.sections:
        parts.append(f"<h2>{escape(prefix or 'Statements')}</h2>")
        parts += [part for entry in entries for part in _claim(entry, dossier.correction(entry))]
    return "\n".join([*parts, "</main>", "</html>", ""])


def _anchor(entry: Entry) -> str:
    return "claim-" + quote(entry.claim.id, errors="replace").replace("%", ":")


def _link(entry: Entry) -> str:
    return f'<a class="name" href="#{_anchor(entry)}">{escape(entry.claim.id)}</a>'


def _badge(entry: Entry) -> str:
    verdict = entry.verdict
    surprise = "" if verdict.as_expected else " unexpected"
    return f'<span class="{verdict.verdict}{surprise}">{outcome_text(verdict)}</span>'


def _errata(dossier: Dossier) -> Iterator[str]:
    if dossier.errata:
        yield f"<h2>Errata</h2><p>{TRANSLATIONS}</p><ul>"
        for entry in dossier.errata:
            yield f"<li>{_link(entry)}: {_prose(segments(entry.claim.title))}</li>"
        yield "</ul>"


def _table(dossier: Dossier) -> Iterator[str]:
    headings = ("claim", "verdict", "order", "reach", "sensitivity")
    yield '<h2 id="verdicts">Verdicts</h2><table><thead><tr>'
    yield "".join(f"<th>{heading}</th>" for heading in headings) + "</tr></thead><tbody>"
    for entry in dossier.entries:
        figures = (math(figure.latex) if figure else "" for figure in entry.figures.values())
        cells = (_link(entry), _badge(entry), *figures)
        yield f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"
    yield "</tbody></table>"


def _claim(entry: Entry, correction: Entry | None) -> Iterator[str]:
    claim, content = entry.claim, entry.content
    name = f'<span class="name">{escape(claim.id)}</span>'
    yield f'<article id="{_anchor(entry)}">'
    yield f"<h3>{_prose(segments(claim.title)) if claim.origin else name}</h3>"
    remarks = [name, escape(entry.provenance)] if claim.origin else []
    remarks.append('<a href="#verdicts">all verdicts</a>')
    yield f'<p class="aside">{" · ".join(remarks)}</p>'
    yield from (_statement(entry), _verdict(entry))
    if claim.note:
        yield f"<p>{_prose(segments(claim.note))}</p>"
    if correction:
        yield f"<h4>Corrected: {_link(correction)}</h4>"
        yield from (_statement(correction), _verdict(correction))
    if correction and are_comparable(entry.verdict, correction.verdict):
        yield _figure([entry, correction], entry)
    else:
        yield from (_figure([each], entry) for each in (entry, correction) if each)
    if isinstance(content, Content):
        yield from _details(content)
    yield "</article>"


def _statement(entry: Entry) -> str:
    content = entry.content
    return f"<p>{escape(content)}</p>" if isinstance(content, str) else _passage(content.statement)


def _verdict(entry: Entry) -> str:
    return f"<p>{_badge(entry)}{_prose(entry.findings)}</p>"


def _figure(entries: Sequence[Entry], article: Entry) -> str:
    plot = svg([entry.verdict for entry in entries], _anchor(article) + _anchor(entries[0]))
    told = " and ".join(f"{e.claim.id} ({outcome_text(e.verdict)})" for e in entries)
    labelled = f'<svg role="img" aria-label="The evidence on {escape(told)}"'
    cases = entries[0].cases and f"<figcaption>Cases: {escape(entries[0].cases)}.</figcaption>"
    return f"<figure>{labelled}{plot.removeprefix('<svg')}{cases}</figure>"


def _details(content: Content) -> Iterator[str]:
    if content.parameters:
        yield "<h4>Parameters</h4><ul>"
        yield from (f"<li>{_prose(parameter)}</li>" for parameter in content.parameters)
        yield "</ul>"
    if content.steps:
        yield "<h4>Derivation</h4><ol>"
        for sentence, passage in content.steps:
            yield f"<li>{_prose(sentence)}:{_passage(passage)}</li>"
        yield "</ol>"
    if content.printed:
        yield f"<h4>The paper prints</h4>{_passage(content.printed)}"


def _passage(passage: Passage) -> str:
    lists = (("provided that", passage.conditions), ("where", passage.definitions))
    return _equations([passage.formula]) + "".join(
        f"<p>{words}</p>{_equations(equations)}" for words, equations in lists if equations
    )


def _equations(equations: Sequence[Pieces]) -> str:
    listed = "".join(f"<div>{formula(pieces)}</div>" for pieces in equations)
    return f'<div class="equations">{listed}</div>'


def _prose(parts: Prose) -> str:
    """No line starts with the punctuation that follows a formula."""
    text = "".join(math(p.latex) if isinstance(p, Math) else escape(p) for p in parts)
    return re.sub(
        r"<math>(?:(?!</math>).)*</math>[.,:;)]+", r'<span class="tied">\g<0></span>', text
    )
