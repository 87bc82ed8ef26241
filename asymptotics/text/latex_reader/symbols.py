"""The name of the symbol that a letter spells with its accents, its subscript and its marks."""

import re

from sympy import E, EulerGamma, Expr, Symbol, pi

from asymptotics.text.latex_reader.refusal import refusal
from asymptotics.text.latex_reader.syntax import Atom
from asymptotics.text.pasted import in_ascii

SYMBOLS = ("LETTER", "WORD", "ITALIC", "ACCENT")
"""The kinds of atom that can be a symbol."""

_CONSTANTS = {"e": E, "pi": pi, "gamma_E": EulerGamma}
_FONTS = r"\\(math(rm|it|sf)|text(rm|up|normal)?|operatorname|mbox|rm)(?![a-z])|\\[,;! ]"
_SIGNS = {"+": "plus", "-": "minus", "*": "ast"}


def symbol(atom: Atom) -> Expr:
    """The symbol or the constant, without the atom's power."""
    name = name_of(atom)
    return _CONSTANTS[name] if name in _CONSTANTS and atom.kind == "LETTER" else Symbol(name)


def name_of(atom: Atom) -> str:
    name = atom.meaning
    if atom.kind == "ACCENT":
        (letter,) = atom.parts
        if letter.kind not in SYMBOLS or letter.upper:
            raise refusal(atom, "an accent can only stand on a symbol")
        stem, bar, rest = name_of(letter).partition("_")
        name = stem + atom.meaning + bar + rest
    if atom.lower:
        name = f"{name}_{_label(atom.lower)}"
    return re.sub("^Rcal_0", "R0", name) + atom.mark


def _label(subscript: Atom) -> str:
    label = re.sub(r"[\\\s{}]", "", re.sub(_FONTS, "", in_ascii(subscript.latex)))
    label = _SIGNS.get(label, label)
    if not re.fullmatch(r"[A-Za-z\d]+(,[A-Za-z\d]+)*", label):
        raise refusal(subscript, "a symbol's subscript is a label, of letters and digits")
    return label.replace(",", "_")
