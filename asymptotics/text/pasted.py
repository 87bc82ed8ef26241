"""Text as it is pasted from a paper or a word processor."""

import re
import unicodedata

from asymptotics.errors import ReadError

_SIGNS = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∗∙", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("∼≃≈", "~"),
    **dict.fromkeys("≤⩽", "<="),
    **dict.fromkeys("≥⩾", ">="),
    **dict.fromkeys("→⟶", "->"),
    **dict.fromkeys("…⋯", "..."),
    **dict.fromkeys("\u200b\u00ad\ufeff", ""),
    "∞": "oo",
    "Γ": "gamma",
}
_LOST_COMMAND = re.compile(r"[\a\b\f\v][a-z]{2,}|\t(o |heta|imes|au\b|ext\b)|\r(ho|ight)\b")
"""What a Python string makes of \\frac or \\to: a control character, and the other letters."""

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")


def is_latex(text: str) -> bool:
    """Whether the text holds a backslash, a brace or a dollar, which plain text never needs."""
    if lost := _LOST_COMMAND.search(text):
        command = lost[0].translate(str.maketrans("\a\b\f\v\t\r", "abfvtr"))
        raise ReadError(f"\\{command} has lost its backslash: in Python, write LaTeX as r'...'")
    return any(sign in text for sign in "\\{}$")


def in_ascii(text: str) -> str:
    """Mathematical signs and Greek letters as the reader spells them. Other letters stay.

    >>> in_ascii("√(2π) × x⁻² − τ₀ → ∞")
    'sqrt(2*pi) * x**(-2) - tau0 -> oo'
    """
    if text.isascii():
        return text
    # Before normalising, which would turn x² into x2.
    text = re.sub(r"(?<=[\d∞])([⁺⁻])\s*$", lambda sign: sign[1].translate(_RAISED), text)
    text = re.sub("[⁺⁻]?[⁰¹²³⁴-⁹]+", lambda power: f"**({power[0].translate(_RAISED)})", text)
    text = re.sub("[¼-¾⅐-⅞]", lambda part: f"({unicodedata.normalize('NFKC', part[0])})", text)
    text = unicodedata.normalize("NFKC", text.translate(str.maketrans(_SIGNS))).replace("⁄", "/")
    # π is never part of a longer name, so what touches it is a factor.
    text = re.sub(r"(?<=[\w)])π", "*π", re.sub(r"π(?=[\w(√])", "π*", text))
    text = re.sub(r"√([\d.]+|[^\W\d]\d*)", r"√(\1)", re.sub(r"(?<=[\w)])√", "*√", text))
    return re.sub("[α-ω]+", _spelt, text.replace("√", "sqrt"))


def _spelt(letters: re.Match[str]) -> str:
    names = (unicodedata.name(letter).split()[-1].lower() for letter in letters[0])
    return "*".join(names).replace("lamda", "lambda")


def outside_brackets(pattern: str, text: str) -> list[re.Match[str]]:
    found, depth = [], 0
    for match in re.finditer(rf"[][()]|{pattern}", text):
        if match[0] in "([" or match[0] in ")]":
            depth += 1 if match[0] in "([" else -1
        elif depth <= 0:
            found.append(match)
    return found
