"""The four operations that a vector field is reduced to, each with its Taylor recurrence.

An operation names its operands by their slots on the tape. `enclose` gives its value from theirs.
`coefficients` yields those of order k = 1, 2, ..., reading series that grow meanwhile: each is to
be drawn when the operands have k + 1 coefficients, and then appended to `own`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial, reduce
from itertools import count, islice, repeat
from operator import add, mul

from flint import acb, arb
from gmpy2 import fsum, mpfr

from asymptotics.numerics.balls import is_real
from asymptotics.numerics.ode.floats import Series


@dataclass(frozen=True)
class Combination:
    """A sum of terms, each the slot of a constant weight and the slot that it multiplies."""

    terms: tuple[tuple[int, int], ...]

    def enclose(self, balls: dict[int, arb]) -> arb:
        return sum((balls[weight] * balls[slot] for weight, slot in self.terms), arb(0))

    def coefficients(self, series: dict[int, Series], own: Series) -> Iterator[mpfr]:
        terms: list[Iterator[mpfr]] = [
            map(mul, repeat(series[weight][0]), islice(series[slot], 1, None))
            for weight, slot in self.terms
        ]
        return reduce(partial(map, add), terms)


@dataclass(frozen=True)
class Product:
    left: int
    right: int

    def enclose(self, balls: dict[int, arb]) -> arb:
        return balls[self.left] * balls[self.right]

    def coefficients(self, series: dict[int, Series], own: Series) -> Iterator[mpfr]:
        left, right = series[self.left], series[self.right]
        while True:
            yield _convolve(left, right)


@dataclass(frozen=True)
class Reciprocal:
    operand: int

    def enclose(self, balls: dict[int, arb]) -> arb:
        return 1 / balls[self.operand]

    def coefficients(self, series: dict[int, Series], own: Series) -> Iterator[mpfr]:
        operand = series[self.operand]
        while True:
            yield -own[0] * _convolve(operand, own)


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

    def coefficients(self, series: dict[int, Series], own: Series) -> Iterator[mpfr]:
        operand, slope = series[self.operand], series[self.slope]
        derivative: Series = []
        for k in count(1):
            derivative.append(k * operand[k])
            yield _convolve(derivative, slope) / k


Operation = Combination | Product | Reciprocal | Call


def _convolve(left: Series, right: Series) -> mpfr:
    """left[-1]*right[0] + left[-2]*right[1] + ..., as far as both go: the solver's hot path."""
    return fsum(map(mul, reversed(left), right))
