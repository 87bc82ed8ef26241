"""Raising the precision until a value has the digits that were asked for."""

from collections.abc import Callable, Mapping

from flint import acb, arb
from sympy import Expr, Symbol

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import (
    Estimate,
    binary_exponent,
    bits_to_digits,
    digits_to_bits,
    is_real,
    precision,
)
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.roots import sign

GUARD_BITS = 24
MAX_LOST_BITS = 20_000
"""The most cancellation that is made up for: about 6,000 digits."""

ZERO_DIGITS = 60
"""A number that cannot be told from zero at this many decimals is taken as a tie."""


def converge(
    compute: Callable[[], acb], digits: int, *, floor: arb | int = 0, lost_bits: int = 0
) -> acb:
    """Repeat a computation at rising precision until its ball is narrow enough.

    Narrow enough is `digits` significant digits, or a radius within the absolute `floor`.
    `lost_bits` is cancellation that the caller foresees, which saves the first attempt.
    """
    wanted = digits_to_bits(digits)
    bits = wanted + GUARD_BITS + lost_bits
    ball = acb(arb.nan())
    while bits <= wanted + MAX_LOST_BITS:
        with precision(bits):
            ball = compute()
            goal = (ball.abs_lower() / arb(2) ** wanted).max(floor).mid()
            if not ball.is_finite():
                bits *= 2
            elif ball.rad() <= goal:
                return ball
            elif goal.is_zero():
                bits *= 2
            else:
                bits += min(binary_exponent(ball.rad() / goal), 2 * bits) + GUARD_BITS
    if not ball.is_finite():
        raise OutOfReachError("the value is undefined, infinite, or too large to compute")
    if ball.contains(0) and ball.rad() < 1:
        decimals = bits_to_digits(-binary_exponent(ball.rad()))
        raise OutOfReachError(f"the value cannot be told from zero: it is below 1e-{decimals}")
    raise OutOfReachError(f"{digits} digits are out of reach: too many cancel")


def enclose(
    expression: Expr,
    digits: int,
    values: Mapping[Symbol, Expr] | None = None,
    *,
    floor: arb | int = 0,
    lost_bits: int = 0,
) -> acb:
    """A ball around the expression's value, as narrow as `converge` makes it."""
    return converge(
        lambda: Compiler(values).constant(expression), digits, floor=floor, lost_bits=lost_bits
    )


def estimate(
    expression: Expr,
    digits: int,
    values: Mapping[Symbol, Expr] | None = None,
    *,
    lost_bits: int = 0,
) -> Estimate:
    """The expression's value to `digits` significant digits, with a bound on its error.

    >>> from sympy import Integral, exp, oo
    >>> from mpmath import nstr
    >>> t = Symbol("t")
    >>> nstr(estimate(Integral(exp(-1130 - t**2), (t, -oo, oo)), 10).value, 10)
    '3.131918021e-491'
    """
    ball = enclose(expression, digits, values, lost_bits=lost_bits)
    with precision(digits_to_bits(digits)):
        return Estimate.from_ball(ball)


def real_value(expression: Expr, name: str) -> arb:
    """A parameter's value to a few digits, for checking its domain."""
    tie = arb(f"1e-{ZERO_DIGITS}").mid()
    try:
        ball = enclose(expression, 15)
    except OutOfReachError:
        ball = enclose(expression, 15, floor=tie)
    if not is_real(ball):
        raise DomainError(f"{name} must be real, and {expression} is not")
    return ball.real


def sign_of(expression: Expr) -> int:
    """The sign of a real number, or 0 if it is zero to `ZERO_DIGITS` decimals."""
    return sign(enclose(expression, 2, floor=arb(f"1e-{ZERO_DIGITS}").mid()))
