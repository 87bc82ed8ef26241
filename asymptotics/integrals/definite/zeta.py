"""Dirichlet series and Bessel's K near an order, as far as their expansions have closed forms."""

from functools import lru_cache

from sympy import (
    Catalan,
    Dummy,
    EulerGamma,
    Expr,
    Function,
    Rational,
    S,
    Symbol,
    besselk,
    euler,
    exp,
    factorial,
    gamma,
    log,
    pi,
    polylog,
    sin,
    sqrt,
    zeta,
)

from asymptotics.algebra import tidy

UNKNOWN = Dummy("unknown")
"""Stands for a derivative that has no closed form, such as ζ'(1/2)."""


class Dirichlet(Function):
    """The sum over n ≥ 1 of ratio**n/n**s, with the arguments s and ratio."""


class OddAlternating(Function):
    """Dirichlet's beta function, 1 − 1/3**s + 1/5**s − ..."""


class BesselK(Function):
    """Bessel's K as a function of its order, which is the first argument."""


def written_out(expression: Expr, s: Symbol) -> Expr:
    """With these three functions, of orders linear in s, in terms of others near s = 0."""
    body = expression.replace(Dirichlet, lambda order, ratio: _dirichlet(order, ratio, s))
    body = body.replace(OddAlternating, lambda order: _odd_alternating(order, s))
    return body.replace(BesselK, lambda order, at: _bessel(_split(order, s)[0], at) + _unknown(s))


def _unknown(s: Symbol) -> Expr:
    """A series with no constant term, all of whose other terms are unknown."""
    return UNKNOWN * s / (1 - s)


def _split(order: Expr, s: Symbol) -> tuple[Expr, Expr]:
    return order.expand().as_independent(s, as_Add=True)


def _dirichlet(order: Expr, ratio: Expr, s: Symbol) -> Expr:
    if ratio in (1, -1):
        return _zeta(order, s) * (1 if ratio == 1 else 2 ** (1 - order) - 1)
    return polylog(_split(order, s)[0], ratio).expand(func=True) + _unknown(s)


def _zeta(order: Expr, s: Symbol) -> Expr:
    """As far as it is known, or in terms of a zeta function whose series converges."""
    centre, step = _split(order, s)
    if centre == 1:
        return 1 / step + EulerGamma + _unknown(s)
    if centre == 0:
        return -(1 + step * (log(2) + log(pi))) / 2 + s * _unknown(s)
    if not centre.is_Integer:
        return zeta(centre) + _unknown(s)
    if centre > 1:
        return zeta(order)
    return 2 * (2 * pi) ** (order - 1) * sin(pi * order / 2) * gamma(1 - order) * zeta(1 - order)


def _odd_alternating(order: Expr, s: Symbol) -> Expr:
    centre, step = _split(order, s)
    if centre.is_Integer and centre.is_odd and centre < 0:
        factor = (-1) ** ((-centre - 1) / 2) * factorial(-centre) * (2 / pi) ** -centre
        return step * factor * _beta_at(1 - centre) + s * _unknown(s)
    return _beta_at(centre) + _unknown(s)


def _beta_at(order: Expr) -> Expr:
    if order == 2:
        return Catalan
    if order.is_Integer and order <= 0:
        return euler(-order) / S(2)
    if order.is_Integer and order.is_odd:
        return abs(euler(order - 1)) * (pi / 2) ** order / (2 * factorial(order - 1))
    return (zeta(order, Rational(1, 4)) - zeta(order, Rational(3, 4))) / 4**order


@lru_cache(maxsize=256)
def _bessel(order: Expr, argument: Expr) -> Expr:
    """By the recurrence, in the two lowest orders."""
    if order.could_extract_minus_sign():
        return _bessel(-order, argument)
    if order.is_Rational and order > 1:
        lower, lowest = (_bessel(order - k, argument) for k in (1, 2))
        return tidy(lowest + 2 * (order - 1) * lower / argument)
    if order == S.Half:
        return sqrt(pi / (2 * argument)) * exp(-argument)
    return besselk(order, argument)
