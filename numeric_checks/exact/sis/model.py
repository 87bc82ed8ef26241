"""The parameters of the periodic SIS model, and what every quantity asks of them."""

import math
from dataclasses import dataclass

from gmpy2 import get_context, mpfr
from sympy import Expr, Symbol, cos, pi, sin

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import bits_to_digits
from asymptotics.numerics.evaluation import enclose, real_value, sign_of
from asymptotics.numerics.ode.floats import to_float
from numeric_checks.exact.outbreak import check_positive

TIME = Symbol("t")

_MAX_DOUBLE = 1e100
"""Parameters within this factor of 1 can be multiplied in double precision."""


@dataclass(frozen=True)
class Model:
    """The contact rate a(t) = a0·(1 + eps·cos(2πt/T)) and the recovery rate b, exactly."""

    a0: Expr
    b: Expr
    eps: Expr
    T: Expr

    def __post_init__(self) -> None:
        check_positive(a0=self.a0, b=self.b, T=self.T)
        real_value(self.eps, "eps")
        if real_value(1 - self.eps**2, "eps") < 0:
            raise DomainError(
                f"eps must be between -1 and 1, and it is {self.eps}: "
                "the contact rate would be negative for part of the period"
            )

    @property
    def is_constant(self) -> bool:
        return real_value(self.eps, "eps").is_zero()

    def contact(self, time: Expr) -> Expr:
        return self.a0 * (1 + self.eps * cos(2 * pi * time / self.T))

    def growth(self, time: Expr) -> Expr:
        """The integral of a − b from 0 to this time."""
        swing = self.a0 * self.eps * self.T / (2 * pi)
        return (self.a0 - self.b) * time + swing * sin(2 * pi * time / self.T)

    def check_endemic(self) -> None:
        if not real_value(self.a0 - self.b, "a0") > 0:
            raise DomainError(
                f"there is no endemic state: a0 = {self.a0} does not exceed b = {self.b}"
            )

    def floats(self) -> tuple[mpfr, ...]:
        """a0, b, eps and T at gmpy2's working precision."""
        return tuple(map(working_float, (self.a0, self.b, self.eps, self.T)))

    def doubles(self) -> tuple[float, ...]:
        """a0, b, eps and T in double precision."""
        a0, b, eps, T = map(double, (self.a0, self.b, self.eps, self.T))
        if not all(1 / _MAX_DOUBLE < size < _MAX_DOUBLE for size in (a0, b, T)):
            raise OutOfReachError(
                f"a0, b and T must be between {1 / _MAX_DOUBLE:.0e} and {_MAX_DOUBLE:.0e}"
            )
        return a0, b, eps, T


def double(number: Expr) -> float:
    return float(real_value(number, str(number)))


def working_float(number: Expr) -> mpfr:
    """A real number at gmpy2's working precision."""
    if real_value(number, str(number)).contains(0):
        return mpfr(0)
    return to_float(enclose(number, bits_to_digits(get_context().precision) + 1).real)


def count(number: Expr, name: str, limit: int) -> int:
    """A parameter that must be a positive integer, and is within reach up to the limit."""
    size = float(real_value(number, name))
    if size > limit:
        raise OutOfReachError(f"{name} = {number} is out of reach: the limit is {limit}")
    if size < 1 / 2 or sign_of(number - (nearest := math.floor(size + 1 / 2))):
        raise DomainError(f"{name} must be a positive integer, and it is {number}")
    return nearest
