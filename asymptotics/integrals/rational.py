"""Integrals of rational functions, by partial fractions.

`sympy.integrate` takes minutes on them once they hold parameters, and picks branches of the
logarithm that are not real.
"""

from dataclasses import dataclass

from sympy import Add, Expr, Mul, Poly, Symbol, factorial, log, oo

from asymptotics.algebra import tidy
from asymptotics.errors import DivergentError
from asymptotics.nodes import integral
from asymptotics.series.smoothness import sign_for_positive
from asymptotics.tidying import tidy_logs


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
        for k in range(-power):
            value = tidy(regular.diff(x, k).subs(x, place) / factorial(k))
            poles.append(Pole(place, -power - k, value))
    return poles


def of_rational(integrand: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """The finite part, for a rational function whose poles are all in linear factors."""
    if (poles := poles_of(integrand, x)) is None:
        return None
    singular = Add(*(pole.coefficient / (x - pole.place) ** pole.order for pole in poles))
    scale, polynomial = tidy(integrand - singular).as_independent(x, as_Add=False)
    parts = [scale * c * _of_power(n, lower, upper) for (n,), c in Poly(polynomial, x).terms()]
    for pole in poles:
        near, far = tidy(lower - pole.place), upper if upper == oo else tidy(upper - pole.place)
        if near != 0 and sign_for_positive(-near if far == oo else -far / near) in (0, 1):
            raise DivergentError(f"the integrand has a pole at {pole.place}, within the range")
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
    """As `of_rational`, which would take the finite part at a pole on the lower end."""
    if any(tidy(lower - pole.place) == 0 for pole in poles_of(function, x) or ()):
        raise DivergentError(f"the integral of {function} diverges at {x} = {lower}")
    total = of_rational(function, x, lower, upper)
    return None if total is None else tidy(tidy_logs(total))
