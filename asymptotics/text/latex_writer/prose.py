"""The mathematics in a sentence of the catalogue, found and written as LaTeX."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import groupby

from sympy import Symbol

from asymptotics.text.latex_writer.escape import GREEK, SCRIPTS, SIGNS
from asymptotics.text.latex_writer.printer import typeset

_FUNCTIONS = r"exp|log|ln|(?:sin|cos|tan)h?"
_SPELT_OUT = "tau|epsilon|omega|pi"
_NAME = rf"(?:{_SPELT_OUT}|[A-Za-z{''.join(GREEK)}])\u0304?\d*(?:_(?:star|[A-Za-z0-9]+))?"
_TOKEN = re.compile(
    rf"(?P<function>{_FUNCTIONS})|(?P<name>{_NAME})|\*\*(?P<power>\w|\([\w/]+\))"
    rf"|_\w\b|\d+(?:\.\d+)?|[-+=<>~/|()\[\]{{}},*' {''.join([*SIGNS, *SCRIPTS])}]"
)
_ENGLISH = re.compile(
    r"[a-z]{3}|[A-Z][a-z]{2}|[A-Z]{3}|[a-z]\.[a-z]|'s$|\de-?\d|[a-z]-[a-z]"
    r"|(?i:\b(a[lmnst]|b[ey]|do|e[qt]|go|he|i[fnst]|my|no|o[fnr]|[st]o|u[ps]|we)\b)"
)
_OPERATORS = {*"+=<>~−≤≥≠≈≪≫→"}
_SPELT = {"{": r"\{", "}": r"\}", "~": r"\sim", "*": "^{*}", "'": SCRIPTS["′"], **SIGNS, **SCRIPTS}


@dataclass(frozen=True)
class Math:
    latex: str


def segments(sentence: str) -> list[str | Math]:
    r"""The sentence as words and formulas in turn. What is in doubt stays words.

    >>> segments("With a = √(2·τ0), a root.")
    ['With ', Math(latex='a = \\sqrt{ 2 \\cdot \\tau_0 }'), ', a root.']
    """
    words = re.findall(r"\S*[^\s.,:;]|\S+|\s+", unicodedata.normalize("NFD", sentence))
    is_math = [_is_math(word, {*words[max(n - 2, 0) : n + 3]}) for n, word in enumerate(words)]
    for n in range(1, len(words) - 1):
        is_math[n] |= words[n].isspace() and is_math[n - 1] and is_math[n + 1]
    runs = groupby(zip(words, is_math, strict=True), key=lambda pair: pair[1])
    texts = ((math, "".join(word for word, _ in run)) for math, run in runs)
    return [Math(_latex(t)) if math else unicodedata.normalize("NFC", t) for math, t in texts]


def _is_math(word: str, neighbours: set[str]) -> bool:
    known = re.sub(rf"(?<![A-Za-z])({_FUNCTIONS}|{_SPELT_OUT})(?![A-Za-z])|_star", "1", word)
    if word.isspace() or _TOKEN.sub("", word) or _ENGLISH.search(known):
        return False
    # A number, or what may be an article, is mathematics only beside an operator.
    is_doubtful = re.fullmatch(r"\(?[aA]|[-\d.,/()\[\]]+", word)
    return bool(neighbours & _OPERATORS) or not is_doubtful


def _latex(text: str) -> str:
    written: list[str] = []
    for token in _TOKEN.finditer(text):
        latex = _token(token)
        if latex[0] in "^_" and (not written or latex[0] in written[-1]):
            latex = f"{{}}{latex}"
        if latex[0] in "^_":
            written[-1] += latex
        elif latex != " ":
            written.append(latex)
    return " ".join(_with_roots(written))


def _token(token: re.Match[str]) -> str:
    if token["function"]:
        return rf"\{token[0]}"
    if token["power"]:
        return f"^{{{_latex(token['power'].strip('()'))}}}"
    return _name(token[0]) if token["name"] else _SPELT.get(token[0], token[0])


def _name(name: str) -> str:
    """As the formulas write it."""
    if name in ("π", "pi"):
        return r"\pi"
    letter = "eps" if name[0] == "ε" else GREEK.get(name[0], name[0]).lstrip("\\")
    spelt = (letter + name[1:]).replace("\u0304", "bar").replace("epsilon", "eps")
    return typeset(Symbol(spelt)) if spelt.isidentifier() else GREEK[name[0]]


def _with_roots(tokens: list[str]) -> list[str]:
    """A root sign takes the next token, or the whole of the next bracket."""
    if SIGNS["√"] not in tokens[:-1]:
        return tokens
    start, depth = tokens.index(SIGNS["√"]), 0
    for end in range(start + 1, len(tokens)):
        depth += (tokens[end] == "(") - tokens[end].startswith(")")
        if depth == 0:
            inside = tokens[start + 1 : end + 1]
            inside = inside[1:-1] if inside[-1] == ")" else inside
            root = [r"\sqrt{", *_with_roots(inside), "}"]
            return [*tokens[:start], *root, *_with_roots(tokens[end + 1 :])]
    return tokens
