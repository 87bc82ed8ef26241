"""Any text as LaTeX that shows it, with the fonts of a bare TeX installation."""

import re
import unicodedata

_GREEK = (
    *("alpha", "beta", "gamma", "delta", "varepsilon", "zeta", "eta", "theta", "iota", "kappa"),
    *("lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon"),
    *("phi", "chi", "psi", "omega"),
)
GREEK = {
    **{
        letter: rf"\{name}"
        for letter, name in zip("αβγδεζηθικλμνξοπρςστυφχψω", _GREEK, strict=True)
    },
    **{c: rf"\{_GREEK[ord(c.lower()) - ord('α')].title()}" for c in "ΓΔΘΛΞΠΣΥΦΨΩ"},
    **{
        c: rf"\mathrm{{{latin}}}" for c, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)
    },
    "ο": "o",
}
SIGNS = {
    "−": "-",
    "·": r"\cdot",
    "×": r"\times",
    "±": r"\pm",
    "∂": r"\partial",
    "∫": r"\int",
    "≤": r"\leq",
    "≥": r"\geq",
    "≠": r"\neq",
    "≈": r"\approx",
    "≃": r"\simeq",
    "∼": r"\sim",
    "≪": r"\ll",
    "≫": r"\gg",
    "→": r"\to",
    "∞": r"\infty",
    "∑": r"\sum",
    "√": r"\surd",
}
SCRIPTS = {
    **{c: f"^{{{plain}}}" for c, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵀ", "0123456789+-nT", strict=True)},
    **{c: f"_{{{plain}}}" for c, plain in zip("₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-", strict=True)},
    "′": r"^{\prime}",
    "″": r"^{\prime\prime}",
    "°": r"^{\circ}",
}
_MATH = GREEK | SIGNS | SCRIPTS
_TEXT = {
    "ß": r"\ss",
    "æ": r"\ae",
    "Æ": r"\AE",
    "œ": r"\oe",
    "Œ": r"\OE",
    "ø": r"\o",
    "Ø": r"\O",
    "ł": r"\l",
    "Ł": r"\L",
    "ı": r"\i",
    "–": "--",
    "—": "---",
    "‘": r"\textquoteleft",
    "’": r"\textquoteright",
    "“": r"\textquotedblleft",
    "”": r"\textquotedblright",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
"""Each combining mark, and the command that sets it."""

_NOT_IN_ROMAN = '\\{}$^_~<>|"`'
"""The roman font has other glyphs in these places, and the typewriter font has them all."""


def escaped(text: str) -> str:
    r"""The text in the current font. A character that no font has is shown by its code point.

    >>> print(escaped("50% of Erdélyi's λ"))
    50\% of Erd\'{e}lyi's $\lambda$
    """
    return re.sub(r"\S+", lambda word: _word(word[0]), re.sub(r"\s+", " ", text))


def verbatim(text: str) -> str:
    """A name in typewriter type, where even a quote or a dash stays as it was typed."""
    return r"\texttt{" + re.sub(r"(?<!\\)'", r"\\char13{}", escaped(text)) + "}"


def in_math(latex: str) -> str:
    """A formula with each character beyond ASCII made safe."""
    return re.sub(r"[^\x00-\x7f]", lambda found: rf"\mbox{{{escaped(found[0])}}}", latex)


def _word(word: str) -> str:
    """A line may end inside a long word, after a sign or at worst anywhere."""
    letters = re.findall(r".[\u0300-\u036f]*", unicodedata.normalize("NFD", word))
    written, run = [], 0
    for letter, following in zip(letters, [*letters[1:], ""], strict=True):
        run += 1
        written.append(_letter(letter))
        is_joint = letter in "/*+-,=" and following != letter and run > 4
        if len(letters) > 20 and following and (is_joint or run > 20):
            written.append(r"\allowbreak{}")
            run = 0
    return "".join(written)


def _letter(letter: str) -> str:
    base, marks = letter[0], letter[1:]
    if not marks or any(mark not in _ACCENTS for mark in marks):
        return "".join(map(_character, unicodedata.normalize("NFC", letter)))
    if base in GREEK:
        names = {"'": "acute", "`": "grave", '"': "ddot", "=": "bar", "~": "tilde", "^": "hat"}
        if len(marks) == 1 and _ACCENTS[marks[0]] in names:
            return rf"$\{names[_ACCENTS[marks[0]]]}{{{GREEK[base]}}}$"
    if not (base.isascii() and base.isalpha()) or len(marks) > 1:
        return "".join(map(_character, unicodedata.normalize("NFC", letter)))
    accent = _ACCENTS[marks[0]]
    dotless = rf"\{base}" if base in "ij" and accent not in "cd" else base
    # The typewriter font lacks these two accents.
    return rf"\textrm{{\{accent}{{{dotless}}}}}" if accent in ".H" else rf"\{accent}{{{dotless}}}"


def _character(character: str) -> str:
    if character in "#%&":
        return rf"\{character}"
    if character in _NOT_IN_ROMAN:
        return rf"\texttt{{\char{18 if character == '`' else ord(character)}}}"
    if " " <= character <= "~":
        return character
    if character in _MATH:
        return f"${_MATH[character]}$"
    if character in _TEXT:
        return rf"\textrm{{{_TEXT[character]}}}"
    if (plainer := unicodedata.normalize("NFKC", character)) != character:
        return "".join(map(_character, plainer))
    return rf"\allowbreak{{}}[U+{ord(character):04X}]"
