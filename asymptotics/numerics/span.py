"""An integrand or a summand, with its range."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from flint import acb, arb
from sympy import Expr, Symbol, oo

from asymptotics.numerics.balls import BallFunction

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

_PROBE_POWERS = (*range(-200, -16, 8), *range(-16, 16), *range(16, 200, 4))


@dataclass(frozen=True)
class Span:
    """An integrand between two ends, with the compiler that knows the values of its symbols."""

    compiler: "Compiler"
    integrand: Expr
    variable: Symbol
    lower: Expr
    upper: Expr

    def between(self, lower: Expr, upper: Expr) -> "Span":
        return replace(self, lower=lower, upper=upper)

    def ends(self) -> tuple[acb, acb]:
        """The ends at the working precision."""
        compiler = self.compiler.fresh()
        return compiler.end(self.lower), compiler.end(self.upper)

    def function(self, expression: Expr) -> BallFunction:
        return self.compiler.fresh().function(expression, self.variable)

    def at(self, place: Expr) -> Expr:
        """The integrand with an expression in place of its variable."""
        return self.integrand.xreplace({self.variable: place})

    @property
    def is_infinite(self) -> bool:
        return bool({self.lower, self.upper} & {oo, -oo})

    def mirrored(self) -> "Span":
        """The same span in minus the variable."""
        return Span(self.compiler, self.at(-self.variable), self.variable, -self.upper, -self.lower)

    def probes(self) -> list[tuple[acb, arb]]:
        """Points that crowd toward the ends and zero, each with the length that it stands for."""
        lower, upper = (end.real for end in self.ends())
        anchors = [end.mid() for end in (lower, upper, arb(0)) if end.is_finite()]
        steps = [arb(2) ** power for power in _PROBE_POWERS]
        points = [(a + side * step, step) for a in anchors for step in steps for side in (1, -1)]
        if not self.is_infinite:
            step = (upper - lower) / 17
            points += [(lower + k * step, step) for k in range(1, 17)]
        return [(acb(point), step) for point, step in points if lower < point < upper]
