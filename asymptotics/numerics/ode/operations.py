"""The four operations that a vector field is reduced to, each with its Taylor recurrence.

An operation names its operands by their slots on the tape. `enclose` gives its value from theirs.
`recurrence` gives the function that computes its coefficient k, to be called for k = 1, 2, ...
when its operands have k + 1 coefficients and it has k.
"""

from collections.abc import Callable
from dataclasses import dataclass
from operator import mul

from flint import acb, arb
from gmpy2 import fsum, mpfr

from asymptotics.numerics.balls import is_real
from asymptotics.numerics.ode.floats import Series

Recurrence = Callable[[int], mpfr]


@dataclass(frozen=True)
class Combination:
    """A sum of terms, each the slot of a constant weight and the slot that it multiplies."""

    terms: tuple[tuple[int, int], ...]

    def enclose(self, balls: dict[int, arb]) -> arb:
        return sum((balls[weight] * balls[slot] for weight, slot in self.terms), arb(0))

    def recurrence(self, series: dict[int, Series], own: Series) -> Recurrence:
        terms = [(series[weight][0], series[slot]) for weight, slot in self.terms]
        (first_weight, first), *others = terms
        if not others:
            return lambda k: first_weight * first[k]

        def coefficient(k: int) -> mpfr:
            total = first_weight * first[k]
            for weight, term in others:
                total += weight * term[k]
            return total

        return coefficient


@dataclass(frozen=True)
class Product:
    left: int
    right: int

    def enclose(self, balls: dict[int, arb]) -> arb:
        return balls[self.left] * balls[self.right]

    def recurrence(self, series: dict[int, Series], own: Series) -> Recurrence:
        left, right = series[self.left], series[self.right]
        return lambda k: _convolve(left, right)


@dataclass(frozen=True)
class Reciprocal:
    operand: int

    def enclose(self, balls: dict[int, arb]) -> arb:
        return 1 / balls[self.operand]

    def recurrence(self, series: dict[int, Series], own: Series) -> Recurrence:
        operand = series[self.operand]
        return lambda k: -own[0] * _convolve(operand, own)


@dataclass(frozen=True)
class Call:
    """f(u), by the chain rule. `slope` holds f'(u), and may come later on the tape.

    Coefficient k needs those of f'(u) below k only, so sin and cos can be each other's slopes.
    """

    rule: Callable[[list[acb], bool], acb]
    operand: int
    slope: int

    def enclose(self, balls: dict[int, arb]) -> arb:
        value = self.rule([acb(balls[self.operand])], True)
        return value.real if is_real(value) else arb.nan()

    def recurrence(self, series: dict[int, Series], own: Series) -> Recurrence:
        operand, slope = series[self.operand], series[self.slope]
        derivative: Series = []

        def coefficient(k: int) -> mpfr:
            derivative.append(k * operand[k])
            return _convolve(derivative, slope) / k

        return coefficient


Operation = Combination | Product | Reciprocal | Call


def _convolve(left: Series, right: Series) -> mpfr:
    """left[-1]*right[0] + left[-2]*right[1] + ..., as far as both go: the solver's hot path."""
    return fsum(map(mul, reversed(left), right))
