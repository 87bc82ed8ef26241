"""MPFR's numbers, which the recurrences use because they are several times faster than balls."""

from contextlib import AbstractContextManager
from typing import Any

import gmpy2
from flint import arb
from gmpy2 import mpfr

from asymptotics.errors import OutOfReachError

Series = list[mpfr]
"""Taylor coefficients, from the constant term up."""

# MPFR rounds to 0 or to infinity beyond 2**30, and a product of two numbers must stay inside.
_MAX_EXPONENT = 2**28


def float_precision(bits: int) -> AbstractContextManager[Any]:
    """Work at this precision in a context of our own, and put the caller's back afterwards."""
    return gmpy2.context(precision=bits)


def to_float(ball: arb) -> mpfr:
    """The midpoint at the working precision, or 0 if the ball holds 0."""
    if ball.contains(0):
        return mpfr(0)
    mantissa, exponent = map(int, ball.mid().man_exp())
    if abs(exponent) > _MAX_EXPONENT:
        raise OutOfReachError("a value in the differential equation is too large or too small")
    return mpfr(mantissa) * gmpy2.exp2(exponent)


def to_ball(number: mpfr) -> arb:
    """The number, exactly."""
    mantissa, exponent = number.as_mantissa_exp()
    return arb((int(mantissa), int(exponent)))


def horner(series: Series, point: mpfr) -> mpfr:
    total = mpfr(0)
    for coefficient in reversed(series):
        total = total * point + coefficient
    return total
