"""A clause, which is what plain text and LaTeX are both read into."""

from dataclasses import dataclass

from sympy import Expr

from asymptotics.text.builder import Calls


@dataclass(frozen=True)
class Clause:
    """Expressions with the signs between them: `= ~ < <= > >=`, or `->` with its side.

    One expression may instead have the sign of its set: `integer`, `natural`, `whole` or `real`.
    """

    sides: tuple[Expr, ...]
    signs: tuple[str, ...] = ()

    @property
    def is_limit(self) -> bool:
        return any(sign.startswith("->") for sign in self.signs)

    def __str__(self) -> str:
        signs = (*self.signs, "")
        return " ".join(f"{a} {b}" for a, b in zip(self.sides, signs, strict=False)).strip()


def latex_clauses(text: str, calls: Calls) -> list[Clause]:
    """The clauses of a piece of LaTeX, of which there is at least one."""
    from asymptotics.text.latex_reader import read_clauses  # plain text need not wait for Lark

    return read_clauses(text, calls)
