"""Integrals of rational functions, by partial fractions.

`sympy.integrate` takes minutes on them once they hold parameters, and picks branches of the
logarithm that are not real.
"""

import math
from dataclasses import dataclass

from sympy import (
    Add,
    Dummy,
    Expr,
    Mul,
    Poly,
    S,
    Symbol,
    atan,
    discriminant,
    log,
    oo,
    parallel_poly_from_expr,
    pi,
    sqrt,
)

from asymptotics.algebra import tidy
from asymptotics.errors import DivergentError
from asymptotics.nodes import integral
from asymptotics.series.smoothness import sign_for_positive
from asymptotics.series.taylor import series_of
from asymptotics.tidying import tidy_logs

Fraction = tuple[Expr, Expr, int]
"""A numerator, an irreducible factor of higher degree, and the power of it that divides."""

_OFFSET = Dummy("y", positive=True)


@dataclass(frozen=True)
class Pole:
    """The partial fraction coefficient/(x − place)**order."""

    place: Expr
    order: int
    coefficient: Expr


def poles_of(function: Expr, x: Symbol) -> list[Pole] | None:
    """The partial fractions of a rational function whose denominator has only linear factors."""
    if not function.is_rational_function(x):
        return None
    poles = []
    for factor in Mul.make_args(tidy(function)):
        base, power = factor.as_base_exp()
        if not base.has(x) or power > 0:
            continue
        if (slope := tidy(base.diff(x))).has(x):
            return None
        place = tidy(x - base / slope)
        regular = tidy(function * (x - place) ** -power)
        local = series_of(regular.subs(x, place + _OFFSET), _OFFSET, -power)
        poles += [Pole(place, -power - k, local.coefficient(k)) for k in range(-power)]
    return poles


def partial_fractions(function: Expr, x: Symbol) -> tuple[Expr, list[Fraction]] | None:
    """The polynomial part of a rational function, and a fraction for each power of each factor.

    >>> from sympy.abc import x
    >>> partial_fractions(x**3 / (1 + x**2), x)
    (x, [(-x, x**2 + 1, 1)])
    """
    if not function.is_rational_function(x):
        return None
    factors = [factor.as_base_exp() for factor in Mul.make_args(tidy(function))]
    below = [(base, -power) for base, power in factors if base.has(x) and power < 0]
    above = Mul(*(base**power for base, power in factors if (base, -power) not in below))
    fixed, above = above.as_independent(x, as_Add=False)
    (top, *bases), _ = parallel_poly_from_expr([above, *(b for b, _ in below)], x, field=True)
    powers = [base**order for base, (_, order) in zip(bases, below, strict=True)]
    bottom, fractions = math.prod(powers, start=top.one), []
    for base, power, (written, order) in zip(bases, powers, below, strict=True):
        inverse, common = bottom.quo(power).half_gcdex(power)
        if common.degree() > 0:
            return None
        rest = (top * inverse).rem(power)
        for k in range(order, 0, -1):
            rest, digit = rest.div(base)
            fractions += [(fixed * digit.as_expr(), written, k)] if not digit.is_zero else []
    return fixed * top.quo(bottom).as_expr(), fractions


def of_quadratics(integrand: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """As `of_rational`, where there may also be quadratic factors that have no real zero."""
    if (split := partial_fractions(integrand, x)) is None:
        return None
    parts = [of_rational(split[0], x, lower, upper)]
    for top, base, order in split[1]:
        if Poly(base, x).degree() == 1:
            parts.append(of_rational(top / base**order, x, lower, upper))
        elif Poly(base, x).degree() == 2 and sign_for_positive(discriminant(base, x)) == -1:
            ends = (_quadratic_primitive(top, Poly(base, x), order, end) for end in (upper, lower))
            parts.append(next(ends) - next(ends))
        else:
            return None
    return Add(*parts)


def _quadratic_primitive(top: Expr, base: Poly, order: int, end: Expr) -> Expr:
    """An antiderivative of top/base**order at the end. At infinity, its constant term."""
    (a, b, c), x = base.all_coeffs(), base.gen
    gap, share = 4 * a * c - b**2, top.diff(x) / (2 * a)
    slope, reciprocal = 2 * a * end + b, 0 if end == oo else 1 / base.as_expr().subs(x, end)
    even = 2 * (pi / 2 if end == oo else atan(slope / sqrt(gap))) / sqrt(gap)
    for k in range(1, order):
        by_parts = 0 if end == oo else slope * reciprocal**k
        even = (by_parts + 2 * (2 * k - 1) * a * even) / (k * gap)
    if order == 1:
        odd = log(a) if end == oo else log(1 / reciprocal)
    else:
        odd = reciprocal ** (order - 1) / S(1 - order)
    return share * odd + (top.subs(x, 0) - share * b) * even


def of_rational(integrand: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """The finite part, for a rational function whose poles are all in linear factors."""
    if (poles := poles_of(integrand, x)) is None:
        return None
    polynomial = series_of(integrand.subs(x, 1 / _OFFSET), _OFFSET, 1)
    parts = [c * _of_power(-n, lower, upper) for n, c in polynomial.terms()]
    for pole in poles:
        near, far = tidy(lower - pole.place), upper if upper == oo else tidy(upper - pole.place)
        is_real = not pole.place.has(S.ImaginaryUnit)
        if is_real and near != 0 and sign_for_positive(-near if far == oo else -far / near) == 1:
            raise DivergentError(f"the integrand has a pole at {pole.place}, within the range")
        if far == 0:
            parts.append((-1) ** pole.order * pole.coefficient * _of_power(-pole.order, far, -near))
        else:
            parts.append(pole.coefficient * _of_power(-pole.order, near, far))
    return Add(*parts)


def counted_ends(lower: Expr, upper: Expr) -> list[tuple[int, Expr]]:
    """The ends with their signs. One at zero or infinity adds nothing to a power's finite part."""
    return [(side, end) for side, end in ((-1, lower), (1, upper)) if end not in (0, oo)]


def _of_power(power: int, lower: Expr, upper: Expr) -> Expr:
    ends = counted_ends(lower, upper)
    if power == -1:
        return log(tidy(Mul(*(end**side for side, end in ends))))
    return Add(*(side * end ** (power + 1) for side, end in ends)) / (power + 1)


def definite_integral(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr:
    """The integral of a function that is continuous on the range.

    >>> from sympy import S
    >>> from sympy.abc import a, x
    >>> definite_integral(log(a * (1 - x)), x, S.Zero, 1 - 1 / a)
    log(a) - 1 + 1/a

    It is closed if the function or its derivative is rational, with poles that are rational in the
    parameters. Otherwise it is held.
    """
    held = integral(lambda v: function.subs(x, v), lower, upper)
    if lower.is_infinite or upper.is_infinite:
        return held
    if (closed := _convergent(function, x, lower, upper)) is not None:
        return closed
    try:
        parts = _convergent(tidy(x * function.diff(x)), x, lower, upper)
    except DivergentError:  # A pole of the derivative may be a mere logarithm of the function.
        return held
    if parts is None:
        return held
    ends = (end * tidy_logs(function.subs(x, end)) if end != 0 else 0 for end in (upper, lower))
    return (next(ends) - next(ends) - parts).expand(log=False)


def _convergent(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """As `of_rational`, which would take the finite part at a pole on an end."""
    for pole in poles_of(function, x) or ():
        if any(tidy(end - pole.place) == 0 for end in (lower, upper)):
            raise DivergentError(f"the integral of {function} diverges at {x} = {pole.place}")
    total = of_rational(function, x, lower, upper)
    return None if total is None else tidy(tidy_logs(total))
