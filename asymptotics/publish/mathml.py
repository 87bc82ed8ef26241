"""LaTeX as MathML, which a browser sets by itself, with no script and no network."""

import html
from functools import lru_cache
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

from asymptotics.text.latex_lines import within_line
from asymptotics.text.latex_pieces import Pieces


def formula(pieces: Pieces) -> str:
    """Each piece is a word, so that the browser breaks the lines to suit its window."""
    first, *others = pieces
    return "".join([math(first, True), *map(_continuation, others)])


def _continuation(piece: str) -> str:
    if piece.startswith(r"\qquad "):
        return math(piece.removeprefix(r"\qquad "), True).replace("<math", '<math class="limit"', 1)
    # After an empty group, a sign is spaced as it is in the middle of a line.
    return math(f"{{}} {within_line(piece)}", True)


@lru_cache(maxsize=4096)
def math(latex: str, displayed: bool = False) -> str:
    root = convert_to_element(latex)
    root.attrib = {"displaystyle": "true"} if displayed else {}
    # The converter leaves entities in its text and escapes nothing, so this does the escaping.
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)
    return tostring(root, encoding="unicode", short_empty_elements=False)
