"""Laplace's method where an end of the range is within the width of the peak."""

from collections.abc import Callable
from functools import cache

from sympy import Dummy, Expr, Rational, Symbol, erfc, exp, pi, sqrt

from asymptotics.expansion import Expansion, first_terms
from asymptotics.integrals.critical.local import DISTANCE
from asymptotics.integrals.erdelyi import least
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import Named
from asymptotics.series.graded import Graded
from asymptotics.series.series import from_terms, monomial
from asymptotics.series.taylor import walk


def laplace_layer(
    amplitude: Expr,
    phase: Expr,
    minimum: tuple[Symbol, Expr],
    offset: Expr,
    large: Symbol,
    *,
    terms: int = 2,
) -> Expansion:
    """The integral of G(u)·exp(−T·(F(u) − F(a))) upward from a = minimum + offset/√T.

    The minimum must be quadratic, and G and F smooth there. In the stretched variable
    y = (u − minimum)·√T the integrand is a Gaussian times a series of polynomials in y. The
    Gaussian's own integral, scaled, is named `W`.

    >>> from sympy import S
    >>> from sympy.abc import t, x, z
    >>> layer = laplace_layer(1 + t, t**2, (t, S.Zero), z, x)
    >>> layer.truncate(1).expr
    sqrt(pi)*exp(z**2)*erfc(z)/(2*sqrt(x))
    """
    variable, place = minimum
    shift = {variable: place + DISTANCE}
    y = Dummy("y")
    stretched, edge = (monomial(SMALL, value, Rational(1, 2)) for value in (y, offset))

    def expand(depth: int) -> Graded:
        local, conditions = least(phase.subs(shift), Rational(2), depth)
        excess = local.correction * local.coefficient * DISTANCE**2
        exponent = (excess.compose(edge) - excess.compose(stretched)) / SMALL
        weight = walk(amplitude.subs(shift), DISTANCE, depth).series.compose(stretched)
        integrand = weight * exponent.apply(exp) * sqrt(SMALL)
        moment = _moments(local.coefficient, offset)
        integrated = {
            power: sum(c * moment(degree) for (degree,), c in coefficient.as_poly(y).terms())
            for power, coefficient in integrand.terms()
        }
        return Graded.of(from_terms(SMALL, integrated, integrand.order), conditions=conditions)

    return first_terms(expand, Limit(large), terms)


def _moments(curvature: Expr, z: Expr) -> Callable[[int], Expr]:
    """The integrals of y**n·exp(−curvature·(y² − z²)) from z to infinity, by parts."""

    @cache
    def moment(n: int) -> Expr:
        if n == 0:
            scaled = exp(curvature * z**2) * erfc(z * sqrt(curvature))
            return Named("W", sqrt(pi) / sqrt(curvature) * scaled / 2)
        return (z ** (n - 1) + ((n - 1) * moment(n - 2) if n > 1 else 0)) / (2 * curvature)

    return moment
