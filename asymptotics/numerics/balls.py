"""Arb's balls, and their conversion from and to mpmath and SymPy numbers.

A ball is a midpoint with a radius that covers every rounding and truncation so far. All
arithmetic on balls runs at FLINT's global precision, so callers set it with `precision`.
"""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from flint import acb, arb, ctx, fmpq
from mpmath import mp, mpc, mpf
from mpmath.libmp import from_man_exp
from sympy import Rational

BallFunction = Callable[[acb, bool], acb]
"""Encloses a function on a ball. With the flag set, it returns NaN unless analytic there."""

UNDEFINED = acb(arb.nan(), arb.nan())


@dataclass(frozen=True)
class Estimate:
    """A number and a bound on its absolute error, as mpmath numbers."""

    value: mpf | mpc
    error: mpf

    @classmethod
    def from_ball(cls, ball: acb) -> "Estimate":
        real, imaginary = to_mpf(ball.real), to_mpf(ball.imag)
        value = real if ball.imag.is_zero() else mp.make_mpc((real._mpf_, imaginary._mpf_))
        return cls(value, to_mpf(ball.rad()))

    def to_ball(self) -> acb:
        radius = arb(0, arb(self.error))
        if isinstance(self.value, mpc):
            return acb(arb(self.value.real) + radius, arb(self.value.imag) + radius)
        return acb(arb(self.value) + radius)


def precision(bits: int) -> AbstractContextManager[Any]:
    """Work at this precision, and put FLINT's back afterwards."""
    return ctx.workprec(bits)


def digits_to_bits(digits: float) -> int:
    return math.ceil(digits * math.log2(10))


def bits_to_digits(bits: int) -> int:
    return math.floor(bits * math.log10(2))


def to_mpf(ball: arb) -> mpf:
    """The midpoint, exactly, whatever mpmath's precision is."""
    mantissa, exponent = ball.mid().man_exp()
    return mp.make_mpf(from_man_exp(int(mantissa), int(exponent)))


def to_rational(ball: arb) -> Rational:
    """The midpoint, exactly."""
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa) * Rational(2) ** int(exponent)


def from_rational(number: Rational) -> arb:
    return arb(fmpq(number.p, number.q))


def binary_exponent(ball: arb) -> int:
    """The least n with |midpoint| < 2**n. It is 0 for a midpoint of zero."""
    mantissa, exponent = ball.mid().man_exp()
    return int(exponent) + int(mantissa).bit_length()


def widened(ball: acb, radius: arb) -> acb:
    """The ball with this much more error. A real one stays real."""
    spread = arb(0, radius)
    return ball + acb(spread, 0 if ball.imag.is_zero() else spread)


def is_real(ball: acb) -> bool:
    """Whether the ball may hold a real number."""
    return ball.imag.contains(0)
