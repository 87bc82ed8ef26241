"""The kinds of thing that can be claimed."""

from dataclasses import dataclass, field, replace
from typing import Literal, Self

from sympy import Expr

from asymptotics.expansion import Expansion, Step, specialised
from asymptotics.limit import Limit
from asymptotics.substitution import Values, specialise
from asymptotics.verification.ladder import Ladder


@dataclass(frozen=True)
class Asymptotic:
    """The exact side minus the formula's terms is `O` or `o` of its remainder.

    With `~` it is `o` of the envelope of the smallest term. `printed` is the form that a paper
    gives, which must reduce to the formula's first terms.
    """

    exact: Expr
    formula: Expansion
    relation: Literal["O", "o", "~"] = "O"
    ladder: Ladder = field(default_factory=Ladder)
    printed: Expansion | None = None

    @property
    def sides(self) -> tuple[Expr, ...]:
        return (self.exact, *self.formula.terms, self.formula.remainder)

    @property
    def limit(self) -> Limit:
        return self.formula.limit

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.formula.steps

    def given(self, values: Values) -> "Asymptotic":
        return replace(
            self,
            exact=specialise(self.exact, values),
            formula=specialised(self.formula, values),
        )


@dataclass(frozen=True)
class _Chain:
    sides: tuple[Expr, ...]
    steps: tuple[Step, ...] = ()

    def given(self, values: Values) -> Self:
        return replace(self, sides=tuple(specialise(side, values) for side in self.sides))


class Identity(_Chain):
    """All the sides are equal."""


class Bound(_Chain):
    """Each side is at most the next."""


@dataclass(frozen=True, kw_only=True)
class Eventually(_Chain):
    """Near enough to the limit, the first side is at most the second."""

    limit: Limit
    ladder: Ladder = field(default_factory=Ladder)


@dataclass(frozen=True)
class PrintedNumber:
    """The exact value rounds to the printed decimals."""

    exact: Expr
    printed: str
    steps: tuple[Step, ...] = ()

    @property
    def sides(self) -> tuple[Expr, ...]:
        return (self.exact,)

    def given(self, values: Values) -> "PrintedNumber":
        return replace(self, exact=specialise(self.exact, values))


Statement = Asymptotic | Identity | Bound | Eventually | PrintedNumber
