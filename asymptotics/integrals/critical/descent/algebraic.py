"""The complex roots of a polynomial that has none in short radicals."""

import numpy as np
from sympy import Dummy, Expr, I, Lambda, Poly, Rational, Symbol, expand, resultant, roots

from asymptotics.errors import UnsupportedError
from asymptotics.nodes import Root

_X, _Y = Dummy("x", real=True), Dummy("y", real=True)
_UNKNOWN = Symbol("z")
_WIDTH = Rational(1, 10**6)


def algebraic_roots(polynomial: Poly) -> list[Expr]:
    """Each root as a + b·I, where a and b are real roots of polynomials with whole coefficients.

    The polynomial must have coefficients in Q(i), and no repeated root.

    >>> algebraic_roots(Poly(_UNKNOWN**3 + _UNKNOWN - I))[0].evalf(6)
    -1.32472*I
    """
    real, imaginary = expand(polynomial.as_expr(_X + I * _Y)).as_real_imag()
    for_x, for_y = (Poly(resultant(real, imaginary, v), u) for u, v in ((_X, _Y), (_Y, _X)))
    places = np.roots([complex(c) for c in polynomial.all_coeffs()])
    places = places[np.lexsort((places.real, places.imag.round(9)))]
    return [_near(for_x, place.real) + I * _near(for_y, place.imag) for place in places]


def _near(polynomial: Poly, place: float) -> Expr:
    """The one real root that has these digits."""
    middle = round(place / _WIDTH) * _WIDTH
    lower, upper = middle - _WIDTH, middle + _WIDTH
    factors = [f for f, _ in polynomial.factor_list()[1] if f.eval(lower) * f.eval(upper) < 0]
    if len(factors) != 1:
        raise UnsupportedError("two critical points are too close to be told apart")
    (factor,) = factors
    if factor.degree() <= 2:
        return next(root for root in roots(factor) if lower < root < upper)
    return Root(Lambda(_UNKNOWN, factor.as_expr(_UNKNOWN)), lower, upper)
