"""Seeing that a number, however it is written, is a root of a rational times a root of unity."""

import math
from fractions import Fraction

from flint import acb, arb, fmpq
from sympy import Expr, Rational, pi

from asymptotics.numerics.balls import precision

BITS = 256

_FINEST_ANGLE = 240
_HIGHEST_ROOT = 30
_LARGEST_PART = 10**15
"""Numerator and denominator together have fewer than half of the digits that must agree."""


def simple_angle(radians: float) -> Expr:
    """The nearest fraction of π with a small denominator."""
    return pi * Rational(Fraction(radians / math.pi).limit_denominator(_FINEST_ANGLE))


def simple_polar(ball: acb) -> tuple[Expr, Expr] | None:
    """The modulus and the principal argument of a narrow ball, if they have that form.

    >>> with precision(BITS):
    ...     simple_polar(acb(-2, 2) ** fmpq(1, 5))
    (2**(3/10), 3*pi/20)
    """
    if ball.rel_accuracy_bits() < BITS - 56:
        return None
    with precision(BITS):
        angle = simple_angle(float(ball.mid().arg()))
        turns = angle / pi
        rotated = ball * acb(fmpq(-turns.p, turns.q)).exp_pi_i()
        if not rotated.imag.contains(0):
            return None
        for index in range(1, _HIGHEST_ROOT + 1):
            if rational := _as_rational(rotated.real**index):
                return rational ** Rational(1, index), pi if turns == -1 else angle
    return None


def _as_rational(ball: arb) -> Rational | None:
    if not 1 / _LARGEST_PART < float(ball) < _LARGEST_PART:
        return None
    mantissa, exponent = ball.mid().man_exp()
    near = (int(mantissa) * Fraction(2) ** int(exponent)).limit_denominator(_LARGEST_PART)
    is_equal = (ball * near.denominator).contains(near.numerator)
    return Rational(near) if is_equal and near.numerator < _LARGEST_PART else None
