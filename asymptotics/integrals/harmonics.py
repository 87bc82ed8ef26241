"""Polynomials in the sines and cosines of a fast angle ωt: their means and their primitives."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from sympy import Add, Dummy, Expr, Integral, Symbol, cos, expand, pi, sin

from asymptotics.algebra import tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import MAX_TERMS, Expansion
from asymptotics.integrals.definite.trigonometric import close_integrals
from asymptotics.limit import Limit

ANGLE = Dummy("theta")
"""The fast angle ωt, which varies while the time and the state stand still."""

Field = Mapping[Symbol, Expr]
"""An expression for each component of a state: its slope, or its value."""


def with_angle(expression: Expr, time: Symbol, frequency: Symbol) -> Expr:
    """The expression with `ANGLE` for ωt in its sines and cosines."""
    waves = {}
    for wave in expression.atoms(sin, cos):
        argument = expand(wave.args[0])
        if (multiple := argument.coeff(frequency * time)).is_Integer and multiple != 0:
            waves[wave] = wave.func(argument + multiple * (ANGLE - frequency * time))
    angular = expression.xreplace(waves)
    unknowns = {wave: Dummy() for wave in waves_in(angular)}
    has_other_waves = any(wave.has(frequency) for wave in angular.atoms(sin, cos))
    if has_other_waves or not angular.xreplace(unknowns).is_polynomial(*unknowns.values(), ANGLE):
        raise UnsupportedError(
            f"{expression} is not a polynomial in sines and cosines of whole multiples of "
            f"{frequency * time}"
        )
    return angular


def waves_in(expression: Expr) -> set[Expr]:
    return {wave for wave in expression.atoms(sin, cos) if wave.has(ANGLE)}


def mean_and_primitive(expression: Expr) -> tuple[Expr, Expr]:
    """The mean over the angle, and the primitive of the rest that has mean zero itself.

    >>> mean_and_primitive(cos(ANGLE) ** 2)
    (1/2, sin(2*_theta)/4)
    """
    means, primitives = [], []
    for term in Add.make_args(_multiplied_out(expression)):
        amplitude, waves = term.as_independent(ANGLE, as_Add=False)
        mean, primitive = _of_product(waves)
        means.append(amplitude * mean)
        primitives.append(amplitude * primitive)
    return _multiplied_out(Add(*means)), _multiplied_out(Add(*primitives))


def _multiplied_out(expression: Expr) -> Expr:
    return expand(expression, power_base=False, power_exp=False, log=False)


@lru_cache(maxsize=1024)
def _of_product(waves: Expr) -> tuple[Expr, Expr]:
    mean, inner = _mean(waves), Dummy()
    primitive = close_integrals(Integral((waves - mean).subs(ANGLE, inner), (inner, 0, ANGLE)))
    return mean, primitive - _mean(primitive)


def _mean(waves: Expr) -> Expr:
    return expand(close_integrals(Integral(waves, (ANGLE, 0, 2 * pi))) / (2 * pi))


def rate_along(function: Expr, field: Field) -> Expr:
    """How fast a function of the state changes along a field, at a fixed angle."""
    return Add(*(function.diff(component) * slope for component, slope in field.items()))


def check_order(order: int) -> None:
    if not 1 <= order <= MAX_TERMS:
        raise DomainError(f"the order must be from 1 to {MAX_TERMS}, not {order}")


def in_powers(coefficients: Iterable[Expr], frequency: Symbol) -> Expansion:
    """c₀ + c₁/ω + ..., with the first power that has no coefficient as the remainder."""
    terms = [_by_wave(each, frequency) / frequency**n for n, each in enumerate(coefficients)]
    kept = tuple(term for term in terms if term != 0)
    return Expansion(Limit(frequency), kept, frequency ** -len(terms))


def _by_wave(coefficient: Expr, frequency: Symbol) -> Expr:
    """Each oscillation once, with its amplitude in factored form."""
    if not coefficient.has(frequency):
        return tidy(coefficient)
    amplitudes = _multiplied_out(coefficient).as_coefficients_dict(frequency)
    return Add(*(tidy(amplitude) * wave for wave, amplitude in amplitudes.items()))
