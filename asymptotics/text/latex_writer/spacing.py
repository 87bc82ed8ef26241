"""Pieces of LaTeX beside one another: their brackets, and the sign between them."""

import re
from itertools import pairwise

from asymptotics.text.notation import COMMANDS

_SCRIPT = r"(?:\w|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})"
_COMMAND = rf"\\(?:{'|'.join(COMMANDS.values())})(?![a-z])"
_ENDS_IN_ARGUMENT = re.compile(rf"{_COMMAND}(\^{_SCRIPT})? (\\Gamma.*|[^\s()]+)$")
_STARTS_WITH_FUNCTION = re.compile(rf"{_COMMAND}|\\(operatorname|int|sum)(?![a-z])")
_ENDS_LIKE_FUNCTION = re.compile(
    rf"((\\Gamma|\\zeta|(?<![\w\\])[Oo]|\\mathcal\{{O\}})(_{_SCRIPT})?|[JYIK]_{_SCRIPT}|')"
    rf"(\^{_SCRIPT})?$"
)
_STARTS_WITH_BRACKET = re.compile(r"(\\(left|[bB]igg?l?))?([(\[]|\\\{)")


def is_tall(latex: str) -> bool:
    return bool(re.search(r"\\(frac|int|sum|binom|begin|left)(?![a-z])", latex))


def fenced(latex: str, opening: str = "(", closing: str = ")") -> str:
    """In brackets, which grow only if they must."""
    gap = " " * opening[-1].isalpha()
    if is_tall(latex) or (opening == "|" and "|" in latex):
        return rf"\left{opening}{gap}{latex}\right{closing}"
    return f"{opening}{gap}{latex}{gap}{closing}"


def applied(head: str, arguments: str) -> str:
    r"""A function with its bracket.

    >>> print(applied("O", "x^2"), applied("O", r"\frac{1}{x}"))
    O(x^2) O\!\left(\frac{1}{x}\right)
    """
    return head + r"\!" * is_tall(arguments) + fenced(arguments)


def needs_sign(left: str, right: str) -> bool:
    r"""Whether two factors would be misread with no sign of multiplication between them.

    >>> needs_sign(r"\log x", "(1 + x)"), needs_sign(r"\zeta", "(1 + x)"), needs_sign("a", "(b)")
    (True, True, False)
    """
    return bool(
        right[0].isdigit()
        or (left[-1].isdigit() and re.match(r"\\frac\{\d+\}\{\d+\}", right))
        or (_ENDS_IN_ARGUMENT.search(left) and not _STARTS_WITH_FUNCTION.match(right))
        or (_STARTS_WITH_BRACKET.match(right) and _ENDS_LIKE_FUNCTION.search(left))
    )


def side_by_side(factors: list[str]) -> str:
    product = factors[0] if factors else "1"
    for left, right in pairwise(factors):
        product += _between(left, right) + right
    return product


def _between(left: str, right: str) -> str:
    if needs_sign(left, right):
        return r" \cdot "
    # A root's bar would touch the next letter, and a long name would run into it.
    is_word = r"\mathit" in left[:7] + right[:7]
    is_letter = not re.match(rf"{_STARTS_WITH_FUNCTION.pattern}|\\(left|sqrt|exp)|\(", right)
    return r"\," if is_letter and (is_word or left.startswith(r"\sqrt")) else " "
