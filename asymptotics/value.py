"""The value of an expression, with every printed digit right."""

from dataclasses import dataclass
from typing import Any

from flint import acb, arb
from mpmath import mpc, mpf, nstr

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import Estimate, precision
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
    wanted = digits + _SPARE_DIGITS
    with audited() as audit:
        ball = enclose(formula, wanted)
        if not all(_is_resolved(part, wanted) for part in (ball.real, ball.imag)):
            ball = enclose(formula, 2 * wanted + 2)
    with precision(4 * (2 * wanted + 2)):
        parts = (part if _is_resolved(part, wanted) else 0 for part in (ball.real, ball.imag))
        return Value(Estimate.from_ball(acb(*parts)).value, digits, audit.rigorous)


def _is_resolved(part: arb, digits: int) -> bool:
    return part.is_zero() or part.rel_accuracy_bits() >= 3.3 * digits - 3
