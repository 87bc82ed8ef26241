"""Functions at their poles and branch points, by the identities of the DLMF that are cited."""

from collections.abc import Callable

import sympy
from sympy import (
    Abs,
    Add,
    EulerGamma,
    Expr,
    S,
    cos,
    digamma,
    exp,
    factorial,
    gamma,
    harmonic,
    log,
    pi,
    rf,
    sin,
    sqrt,
)

from asymptotics.series.special.formal import formal
from asymptotics.series.special.infinity import Rule


def rule_at(function: type, centre: Expr) -> Rule | None:
    """How to write the function out, if it is known to need that at this point."""
    if function in _BY_RECURRENCE and centre.is_Integer and centre <= 0:
        return _BY_RECURRENCE[function]
    return _RULES.get((function, centre))


def _ein(z: Expr) -> Expr:
    """6.6.4."""
    return z * formal(lambda k: 1 / ((k + 1) * factorial(k + 1)), -z)


def _lower(a: Expr, z: Expr) -> Expr:
    """8.7.1, without the factor z**a."""
    return formal(lambda k: 1 / (factorial(k) * (a + k)), -z)


def _expint(order: Expr, z: Expr) -> Expr:
    """6.2.4, 8.19.12 and 8.19.10."""
    if order == 1:
        return _ein(z) - log(z) - EulerGamma
    if order.is_Integer and order > 1:
        return (exp(-z) - z * _expint(order - 1, z)) / (order - 1)
    return z ** (order - 1) * gamma(1 - order) - _lower(1 - order, z)


def _first_kind(sign: int, order: Expr, z: Expr, weight: Rule = lambda k: S.One) -> Expr:
    """J for the sign −1 and I for +1; 10.2.2 and 10.25.2."""
    series = formal(lambda k: weight(k) / (factorial(k) * rf(order + 1, k)), sign * z**2 / 4)
    return (z / 2) ** order / gamma(order + 1) * series


def _second_kind(sign: int, order: Expr, z: Expr) -> Expr:
    """−πY/2 for the sign −1 and K for +1; 10.2.3, 10.27.4, 10.8.1 and 10.31.1."""
    if not order.is_Integer:
        turn = cos(pi * order) if sign < 0 else 1
        difference = _first_kind(sign, -order, z) - turn * _first_kind(sign, order, z)
        return pi * difference / (2 * sin(pi * order))
    poles = (
        factorial(order - k - 1) / factorial(k) * (-sign * z**2 / 4) ** k for k in range(order)
    )
    weighted = _first_kind(sign, order, z, lambda k: digamma(k + 1) + digamma(order + k + 1))
    regular = weighted / 2 - log(z / 2) * _first_kind(sign, order, z)
    return (z / 2) ** -order * Add(*poles) / 2 + (-sign) ** order * regular


def _gauss(a: Expr, b: Expr, c: int, m: Expr, weight: Rule = lambda k: S.One) -> Expr:
    return formal(lambda k: weight(k) * rf(a, k) * rf(b, k) / (rf(c, k) * factorial(k)), m)


def _near_one(b: Expr, c: int, m: Expr, shift: Callable[[Expr], Expr]) -> Expr:
    """The series that K and E share in 19.12.1 and 19.12.2."""

    def constant(k: Expr) -> Expr:
        return 2 * (log(2) + harmonic(k) - harmonic(2 * k)) - shift(k)

    return _gauss(S.Half, b, c, 1 - m, constant) - log(1 - m) / 2 * _gauss(S.Half, b, c, 1 - m)


def _elliptic_e(m: Expr) -> Expr:
    series = _near_one(3 * S.Half, 2, m, lambda k: 1 / ((2 * k + 1) * (2 * k + 2)))
    return 1 + (1 - m) / 2 * series


def _acos(z: Expr) -> Expr:
    return 2 * sympy.asin(sqrt((1 - z) / 2))


def _atanh(z: Expr) -> Expr:
    return (log(1 + z) - log(1 - z)) / 2


_BY_RECURRENCE: dict[type, Rule] = {
    gamma: lambda z: gamma(z + 1) / z,
    sympy.polygamma: lambda n, z: sympy.polygamma(n, z + 1) + factorial(n) / (-z) ** (n + 1),
}

_RULES: dict[tuple[type, int], Rule] = {
    (sympy.loggamma, 0): lambda z: sympy.loggamma(z + 1) - log(z),
    (sympy.Ei, 0): lambda z: EulerGamma + log(Abs(z)) - _ein(-z),
    (sympy.expint, 0): _expint,
    (sympy.uppergamma, 0): lambda a, z: z**a * _expint(1 - a, z),
    (sympy.lowergamma, 0): lambda a, z: z**a * _lower(a, z),
    (sympy.Si, 0): lambda z: z * formal(lambda k: 1 / (2 * k + 1) / factorial(2 * k + 1), -(z**2)),
    (sympy.Ci, 0): lambda z: (
        EulerGamma
        + log(z)
        - z**2 * formal(lambda k: 1 / (2 * k + 2) / factorial(2 * k + 2), -(z**2))
    ),
    (sympy.besselj, 0): lambda order, z: _first_kind(-1, order, z),
    (sympy.besseli, 0): lambda order, z: _first_kind(1, order, z),
    (sympy.bessely, 0): lambda order, z: -2 / pi * _second_kind(-1, order, z),
    (sympy.besselk, 0): lambda order, z: _second_kind(1, order, z),
    (sympy.elliptic_k, 0): lambda m: pi / 2 * _gauss(S.Half, S.Half, 1, m),
    (sympy.elliptic_e, 0): lambda m: pi / 2 * _gauss(-S.Half, S.Half, 1, m),
    (sympy.elliptic_k, 1): lambda m: _near_one(S.Half, 1, m, lambda k: S.Zero),
    (sympy.elliptic_e, 1): _elliptic_e,
    (sympy.LambertW, 0): lambda z: z * formal(lambda k: (k + 1) ** k / factorial(k + 1), -z),
    (sympy.polylog, 0): lambda s, z: z * formal(lambda k: (k + 1) ** -s, z),
    (sympy.acos, 1): _acos,
    (sympy.acos, -1): lambda z: pi - _acos(-z),
    (sympy.asin, 1): lambda z: pi / 2 - _acos(z),
    (sympy.asin, -1): lambda z: _acos(-z) - pi / 2,
    (sympy.acosh, 1): lambda z: 2 * sympy.asinh(sqrt((z - 1) / 2)),
    (sympy.atanh, 1): _atanh,
    (sympy.atanh, -1): _atanh,
}
