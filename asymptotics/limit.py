"""A variable and the point that it tends to."""

from dataclasses import dataclass

from sympy import Dummy, Expr, Pow, Symbol, log, oo, sign

SMALL = Dummy("h", positive=True)
"""The distance to the limit, or the reciprocal of a variable that tends to infinity."""


@dataclass(frozen=True)
class Limit:
    """`variable` tends to `point`, from above if `side` is 1 and from below if it is -1."""

    variable: Symbol
    point: Expr = oo
    side: int = 1

    def __str__(self) -> str:
        mark = "" if self.is_infinite else "+" if self.side > 0 else "-"
        return f"{self.variable} -> {self.point}{mark}"

    @property
    def is_infinite(self) -> bool:
        return self.point in (oo, -oo)

    def at(self, small: Expr) -> Expr:
        """The variable's value at this distance from the limit."""
        if self.is_infinite:
            return 1 / small if self.point == oo else -1 / small
        return self.point + self.side * small

    def to_small(self, expression: Expr) -> Expr:
        return expression.subs(self.variable, self.at(SMALL))

    def power(self, exponent: Expr) -> Expr:
        """A power of the distance to the limit, in the variable."""
        if self.is_infinite:
            return (sign(self.point) * self.variable) ** -exponent
        return (self.side * (self.variable - self.point)) ** exponent

    @property
    def logarithm(self) -> Expr:
        """The logarithm that an author would write: log(x), whether x is large or small."""
        return log(self.power(-1 if self.is_infinite else 1))

    def spell(self, message: str) -> str:
        """A message about the distance to the limit, in the user's own variable."""
        for exponent, name in ((-1, f"1/{SMALL}"), (1, str(SMALL))):
            value = self.power(exponent)
            message = message.replace(name, str(value) if value.is_Symbol else f"({value})")
        return message

    def from_small(self, expression: Expr) -> Expr:
        if not expression.has(SMALL):
            return expression
        logarithm = -self.logarithm if self.is_infinite else self.logarithm
        powers = {p: self.power(p.exp) for p in expression.atoms(Pow) if p.base == SMALL}
        return expression.xreplace({log(SMALL): logarithm, **powers, SMALL: self.power(1)})
