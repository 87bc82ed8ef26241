"""LaTeX as MathML, which a browser sets by itself, with no script and no network."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from asymptotics.text.latex_writer.pieces import Pieces, cut, run_on

_PHONE = 190
"""The points of a formula that fit across a phone."""

_FUNCTION = r"\\(?:exp|log|ln|(?:arc)?(?:sin|cos|tan|cot)h?)(?![a-z])"
_REWRITES = (
    # TeX puts a thin space between a function's name and a neighbour that is no bracket.
    (rf"(?<=[\w)}}\]]) ?(?={_FUNCTION}|\\operatorname)", r"\\,"),
    (rf"({_FUNCTION}(?:\^(?:\w|\{{\w+\}}))?) (?=\w|\\(?!left|big))", r"\1\\,"),
    # The converter drops the upright type of these, and does not know the star.
    (r"\\operatorname(?=\{\\)", ""),
    (r"\\(?:operatorname\*?|mathrm)(?=\{)", r"\\text"),
    # The fonts' primes and asterisks are raised already.
    (r"\^\{\\prime\\prime\}|''", r"\\text{″}"),
    (r"\^\{\\prime\}|'", r"\\text{′}"),
    (r"\^(\*|\{\*\})", r"^{\\ast}"),
)
_TAG = r"\qquad "
_ORDINARY = ("∞", "/", "∂")
_OPENING = tuple("([=<>≤≥∼→,")


def formula(pieces: Pieces) -> str:
    """Each piece is a word, so that the browser breaks the lines to suit its window."""
    parts = [part for piece in pieces for part in cut(piece, _PHONE)]
    return math(parts[0], True) + "".join(map(_continuation, parts[1:], run_on(parts)[1:]))


def _continuation(piece: str, within_line: str) -> str:
    if piece.startswith(_TAG):
        return f'<span class="limit">{math(piece.removeprefix(_TAG), True)}</span>'
    # After an empty group, a sign is spaced as it is in the middle of a line.
    word = math(f"{{}} {within_line}", True)
    return f'<span class="factor">{word}</span>' if piece.endswith(f" {within_line}") else word


@lru_cache(maxsize=4096)
def math(latex: str, displayed: bool = False) -> str:
    for pattern, replacement in _REWRITES:
        latex = re.sub(pattern, replacement, latex)
    root = convert_to_element(latex, display="block" if displayed else "inline")
    root.attrib = {"displaystyle": "true"} if displayed else {}
    for parent in root.iter():
        for before, element in zip([None, *parent], parent, strict=False):
            _mend(element, before)
    return tostring(root, encoding="unicode", short_empty_elements=False)


def _mend(element: Element, before: Element | None) -> None:
    """Bring an element to TeX's spacing and type. Its entities are undone, to be escaped once."""
    text = element.text = html.unescape(element.text or "")
    if element.tag == "mtext":
        element.text = re.sub(r"\\(\W|_)", r"\1", text.replace(r"\,", "\N{THIN SPACE}"))
    elif text == "~":
        element.tag, element.text = "mo", "∼"
    elif text in _ORDINARY:
        element.tag = "mi"
    elif text == "−" and before is not None and before.text in _OPENING:
        element.set("form", "prefix")
    elif re.fullmatch("[Α-Ω]", text):
        element.set("mathvariant", "normal")
