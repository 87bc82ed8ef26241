"""Integrals with a small parameter, for callers who have the integrand and no other conditions."""

from typing import Any

from sympy import Expr, S, Symbol, Tuple, sympify

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion, first_terms
from asymptotics.integrals.definite.ends import stand_ins
from asymptotics.integrals.problem import Problem, eventual_sign
from asymptotics.integrals.regions.matched import Matched
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.integrals.regions.posing import matched
from asymptotics.integrals.regions.survey import Survey, T
from asymptotics.limit import SMALL, Limit
from asymptotics.series.series import Series, from_terms

_Span = tuple[Symbol, Any, Any]


def near_singular(integrand: Any, span: _Span, small: Symbol, *, terms: int = 3) -> Expansion:
    """Expand an integral in powers and logarithms of `small`, as singularities near its range.

    The ends may move or be infinite. Singularities and their scales are read from the integrand.

    >>> from sympy import exp, oo
    >>> from sympy.abc import epsilon, t
    >>> near_singular(exp(-t) / (t + epsilon), (t, 0, oo), epsilon, terms=1)
    -log(epsilon) - EulerGamma + O(epsilon*log(epsilon))

    Parameters are taken to be positive and generic, and a singularity is not seen if their values
    decide whether it is in the range. It refuses a result that is smaller than every power, and a
    fast oscillation that contributes. Unlike `expand`, it does not verify its result.
    """
    _, integral = matched(_posed(integrand, span, small))
    return first_terms(integral.series, Limit(small, S.Zero), terms)


def termwise(integrand: Any, span: _Span, small: Symbol, order: int) -> Series:
    """The series of an integral whose integrand expands uniformly. The ends may move.

    >>> from sympy.abc import h, x
    >>> termwise(1 / (1 + x + h * x), (x, 0, 1), h, 2)
    log(2) + h*(1/2 - log(2)) + O(h**2)

    It refuses an integrand with a second scale, which is a case for `near_singular`.
    """
    integral = Matched(survey := _posed(integrand, span, small))
    if any(region.zoom.width != 0 for region in integral.regions):
        raise UnsupportedError("the integrand does not expand uniformly: it has another scale")
    total = integral.graded(integral.families(S(order)), S(order)).series

    def written(coefficient: Expr) -> Expr:
        return survey.given.restore(coefficient).xreplace({SMALL: small})

    terms = {power: written(coefficient) for power, coefficient in total.terms()}
    return from_terms(small, terms, total.order, total.logs)


def _posed(integrand: Any, span: _Span, small: Symbol) -> Survey:
    variable, lower, upper = (sympify(part, strict=True) for part in span)
    if not (isinstance(variable, Symbol) and isinstance(small, Symbol)) or variable == small:
        raise DomainError("the variable and the small parameter must be two different symbols")
    body = sympify(integrand, strict=True)
    problem = Problem(body, variable, lower, upper, Limit(small, S.Zero), (), {})
    if eventual_sign(upper - lower, problem) in (0, -1):
        raise DomainError("the upper end must be above the lower end")
    posed = Tuple(body.subs(variable, T), lower, upper).subs(small, SMALL)
    given = Parameters(stand_ins(posed, SMALL))
    body, lower, upper = posed.xreplace(given.stand_ins)
    return Survey(body, lower, upper, given)
