"""The value of an expression, with every printed digit right."""

from dataclasses import dataclass
from typing import Any

from flint import acb, arb
from mpmath import mpc, mpf, nstr
from sympy import Expr

from asymptotics.errors import DomainError, OutOfReachError, TooManyDigitsError
from asymptotics.numerics.balls import Estimate, precision, to_mpf
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.rigour import audited
from asymptotics.substitution import parameters_of, specialise
from asymptotics.text.reader import as_expression
from asymptotics.text.where import WhereLike, as_where

MAX_DIGITS = 4_000
_SPARE_DIGITS = 6


@dataclass(frozen=True)
class Value:
    """An mpmath number with `digits` significant digits, which it prints.

    It is `certified` if every step was a rigorous enclosure. Otherwise some error was estimated:
    that of an infinite or singular end, a long sum, or a model's quantity.

    >>> evaluate("Integral(exp(-t**2), (t, 0, 1))").certified
    True
    """

    value: mpf | mpc
    digits: int
    certified: bool = False

    def __float__(self) -> float:
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def __str__(self) -> str:
        if isinstance(self.value, mpc):
            real, imaginary = (
                _decimal(part, self.digits) for part in (self.value.real, self.value.imag)
            )
            return f"{real}{'' if imaginary[0] == '-' else '+'}{imaginary}j"
        return _decimal(self.value, self.digits)


def _decimal(number: mpf, digits: int) -> str:
    return (
        nstr(number, digits, strip_zeros=False, min_fixed=-6).replace(".e", "e").rstrip(".")
        if number
        else "0"
    )


def evaluate(expression: Any, *, digits: int = 30, where: WhereLike = ()) -> Value:
    """Evaluate text or a SymPy expression, which may hold integrals and the papers' quantities.

    >>> print(evaluate("exp(pi*sqrt(163))", digits=33))
    262537412640768743.999999999999250
    >>> print(evaluate("tau_star(A=3*(1 + k*cos(2*pi*tau)), B=1)", digits=10, where="k = 3/4"))
    0.3467213510

    It refuses what it cannot deliver: a value that cannot be told from zero, or an integral or a
    sum that diverges. One part of a complex value that is below the last digit of the other may be
    given as 0.
    """
    if not 1 <= digits <= MAX_DIGITS:
        error = DomainError if digits < 1 else OutOfReachError
        raise error(f"the number of digits must be from 1 to {MAX_DIGITS}, not {digits}")
    given, formula = as_where(where), as_expression(expression)
    given = given.spelt_as(parameters_of(formula))
    values = given.values()
    if unused := sorted(given.names - parameters_of(formula)):
        raise DomainError(f"the expression has no parameter '{unused[0]}'")
    formula = specialise(formula, values)
    if unknown := sorted(parameters_of(formula)):
        raise DomainError(
            f"{unknown[0]} has no value: give it one with --where '{unknown[0]} = ...'"
        )
    with audited() as audit:
        try:
            ball = _enclosed(formula, digits + _SPARE_DIGITS)
        except TooManyDigitsError:
            # With no digit to spare, the whole ball must round alike.
            ball = _enclosed(formula, digits)
            if not all(_rounds_alike(part, digits) for part in (ball.real, ball.imag)):
                raise OutOfReachError(
                    f"digit {digits} is in doubt, at the limit of the method: ask for fewer"
                ) from None
    with precision(8 * (digits + _SPARE_DIGITS + 1)):
        return Value(Estimate.from_ball(ball).value, digits, audit.rigorous)


def _enclosed(formula: Expr, digits: int) -> acb:
    """A ball whose real and imaginary parts each have these digits, or are given as zero."""
    ball = enclose(formula, digits)
    if not all(_is_resolved(part, digits) for part in (ball.real, ball.imag)):
        ball = enclose(formula, 2 * digits + 2)
    return acb(*(part if _is_resolved(part, digits) else 0 for part in (ball.real, ball.imag)))


def _rounds_alike(part: arb, digits: int) -> bool:
    with precision(8 * (digits + _SPARE_DIGITS)):
        return _decimal(to_mpf(part.lower()), digits) == _decimal(to_mpf(part.upper()), digits)


def _is_resolved(part: arb, digits: int) -> bool:
    return part.is_zero() or part.rel_accuracy_bits() >= 3.3 * digits - 3
