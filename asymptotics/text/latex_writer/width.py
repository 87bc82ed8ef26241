"""How wide a displayed formula is in 10-point Computer Modern, without running TeX."""

import re
from collections import deque
from functools import lru_cache

_GLYPHS = {
    token: points
    for points, tokens in {
        -1.7: r"\!",
        0.0: r"^ _ \limits \displaystyle \allowbreak",
        1.7: r"\,",
        2.8: r". ! ' | [ ] \; \:",
        3.9: r"( ) i l t",
        4.7: r", b c e j o r s",
        5.0: r"0 1 2 3 4 5 6 7 8 9 / * \{ \} g q p v z \varepsilon \epsilon \xi \eta \theta \delta",
        5.6: r"a d h k u x y I \tau",
        7.5: r"w A L O S Z \omega \psi",
        8.8: r"m H K N U X \sqrt",
        10.2: r"M W \infty \quad",
        13.0: r"\ldots \cdots \dots",
        16.0: r"\sum \prod",
        20.0: r"\qquad",
    }.items()
    for token in tokens.split()
}
_RELATIONS = r"= < > \leq \geq \le \ge \neq \sim \approx \to \in"
_SPACED = {
    **dict.fromkeys(("+", "-", r"\times", r"\cdot", r"\pm"), 4.5),
    **dict.fromkeys(_RELATIONS.split(), 5.6),
}
_SIZED = {r"\bigl": 4.6, r"\bigr": 4.6, r"\biggl": 7.4, r"\biggr": 7.4}
_OPERATOR = re.compile(r"\\(a(rc)?)?(sin|cos|tan|cot|sec|csc)h?|\\(log|ln|exp|min|max|arg|det)")
_WRAPPER = re.compile(r"\\(math[a-z]+|(wide)?(hat|tilde)|bar|overline|d?dot|vec|boldsymbol)")
_SHRINKING = (1.0, 1.0, 0.82, 0.72)
"""Of a glyph in TeX's display, text, script and second script styles."""

_Tokens = deque[str]


@lru_cache(maxsize=4096)
def width(latex: str) -> float:
    r"""The width in points. It is seldom out by more than a twentieth.

    >>> round(width(r"\frac{x + 1}{2}"))
    25
    """
    return _row(deque(re.findall(r"\\[A-Za-z]+|\\.|\S", latex)), 0, "")


def _row(tokens: _Tokens, style: int, end: str) -> float:
    total = 0.0
    while tokens and (token := tokens.popleft()) != end:
        total += _item(token, tokens, style, first=not total)
    return total


def _argument(tokens: _Tokens, style: int) -> float:
    return _item(tokens.popleft(), tokens, style, first=True) if tokens else 0.0


def _item(token: str, tokens: _Tokens, style: int, *, first: bool) -> float:
    if token == "{":
        # An empty group makes the sign after it a binary one.
        return _row(tokens, style, "}") or 0.01
    if token in ("^", "_"):
        return _scripts(tokens, style)
    if token == r"\frac":
        return 2.4 + max(_argument(tokens, min(style + 1, 3)) for _ in range(2))
    if token == r"\left":
        return _fenced(tokens, style)
    if token == r"\begin":
        return _matrix(tokens)
    if token in (r"\text", r"\operatorname"):
        return 3.4 + _argument(tokens, style)
    if token in _SIZED:
        tokens.popleft()
        return _SIZED[token]
    spaces = _SPACED.get(token, 0.0) if style < 2 and not first else 0.0
    return spaces + _SHRINKING[style] * _glyph(token, style)


def _glyph(token: str, style: int) -> float:
    if token in _SPACED:
        return 10.0 if token == r"\to" else 7.8
    if token == r"\int":
        return 8.0 if style else 11.7
    if _OPERATOR.fullmatch(token):
        return 4.4 * (len(token) - 1) + 2.5
    if _WRAPPER.fullmatch(token):
        return 0.0
    return _GLYPHS.get(token, 7.8 if token.lstrip("\\")[:1].isupper() else 6.0)


def _scripts(tokens: _Tokens, style: int) -> float:
    """A superscript and a subscript stand one above the other."""
    smaller = 2 if style < 2 else 3
    widest = _argument(tokens, smaller)
    if tokens and tokens[0] in ("^", "_"):
        tokens.popleft()
        widest = max(widest, _argument(tokens, smaller))
    return widest + 0.5


def _fenced(tokens: _Tokens, style: int) -> float:
    """Brackets grow wider with the height of what they hold."""
    tokens.popleft()
    ahead = list(tokens)
    inside = _row(tokens, style, r"\right")
    held = set(ahead[: len(ahead) - len(tokens)])
    tokens.popleft()
    tall = held & {r"\frac", r"\int", r"\sum"}
    bracket = (6.0 if style else 7.6) if tall else 4.8 if held & {"^", r"\sqrt"} else 3.9
    return inside + 2 * bracket * _SHRINKING[style] + (2.5 if style < 2 else 0)


def _matrix(tokens: _Tokens) -> float:
    _argument(tokens, 0)
    body = " ".join(iter(tokens.popleft, r"\end"))
    _argument(tokens, 0)
    rows = ([width(cell) for cell in row.split("&")] for row in body.split(r"\\"))
    return 8 + sum(max(column) + 10 for column in zip(*rows, strict=False))
