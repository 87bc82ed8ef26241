"""A statement in plain text."""

from sympy import Expr

from asymptotics.expansion import Expansion
from asymptotics.substitution import parameters_of
from asymptotics.text.plain import plain, plain_lines
from asymptotics.verification.statements import (
    Asymptotic,
    Eventually,
    Identity,
    PrintedNumber,
    Statement,
)

WIDTH = 100


def as_read(statement: Statement) -> str:
    """The statement on one line, with what `~` is taken to mean."""
    text = " ".join(statement_text(statement).split())
    # LaTeX has symbols with the names of plain text's constants.
    for name in sorted(parameters_of(*statement.sides) & {"E", "I"}):
        text += f", with the symbol {name}"
    if isinstance(statement, Asymptotic) and statement.relation == "~":
        return f"{text}, meaning that the difference is o(the smallest term)"
    return text


def statement_text(statement: Statement) -> str:
    if isinstance(statement, Asymptotic):
        sign, letter = ("~", "") if statement.relation == "~" else ("=", statement.relation)
        formula = formula_text(f"{plain(statement.exact)} {sign} ", statement.formula, letter)
        return f"{formula}\nas {statement.formula.limit}"
    if isinstance(statement, PrintedNumber):
        return f"{plain(statement.exact)} rounds to {statement.printed}"
    if isinstance(statement, Eventually):
        return "\n<= ".join(map(plain, statement.sides)) + f"\neventually, as {statement.limit}"
    sides = [plain(side) for side in statement.sides]
    # A printed form may be the derived one to the letter.
    sides = list(dict.fromkeys(sides)) if len(set(sides)) > 1 else sides[:2]
    return ("\n= " if isinstance(statement, Identity) else "\n<= ").join(sides)


def formula_text(start: str, right: Expr | Expansion, letter: str = "O") -> str:
    """On one line if it fits, and else a term to a line."""
    lines = plain_lines(right, letter) if isinstance(right, Expansion) else [plain(right)]
    if len(whole := start + " ".join(lines)) <= WIDTH - 8:
        return whole
    return start.rstrip() + ("\n  " if len(start) > 12 else " " * bool(start)) + "\n  ".join(lines)
