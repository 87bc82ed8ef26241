"""The dominant eigenvalue of a matrix, as an analytic function of its entries."""

import math
from typing import Any

import numpy
from flint import acb, acb_poly, arb, ctx
from sympy import QQ, Add, Expr, Function, MatrixBase, Symbol, sqrt, sring
from sympy.polys.matrices import DomainMatrix

from asymptotics.algebra import tidy
from asymptotics.numerics.balls import UNDEFINED


class LargestRoot(Function):
    """The root of z**n + c[n-1]·z**(n-1) + … + c[0] that lies to the right of all the others.

    The arguments are c[0], …, c[n-1]. The root must be real and simple, as the dominant eigenvalue
    of an irreducible matrix with no negative entry off its diagonal is. Otherwise it has no value.
    """

    is_number = False

    def _eval_is_commutative(self) -> bool:
        return True

    def _eval_evalf(self, bits: int) -> None:
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        slope = Add(*(n * c * self ** (n - 1) for n, c in enumerate((*self.args, 1)) if n))
        return -(self ** (argindex - 1)) / slope

    def _sympystr(self, printer: Any) -> str:
        return f"largest_root({printer._print(self._polynomial())})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        power = "" if exp is None else f"^{{{exp}}}"
        return rf"\operatorname{{maxroot}}{power}\left({printer._print(self._polynomial())}\right)"

    def _polynomial(self) -> Expr:
        return Add(*(c * Symbol("z") ** n for n, c in enumerate((*self.args, 1))))

    @staticmethod
    def ball_rule(coefficients: list[acb], analytic: bool) -> acb:
        """Rouché's theorem, about the root of the polynomial at the balls' centres."""
        centre = _centre([c.real.mid() for c in coefficients])
        shifted = acb_poly([*coefficients, 1])(acb_poly([centre, 1])).coeffs()
        # With these signs no real root lies further right.
        if not (centre.is_finite() and all(c.real > 0 for c in shifted[1:])):
            return UNDEFINED
        value, slope, *higher = shifted
        radius = (2 * value.abs_upper() / slope.abs_lower()).abs_upper()
        bend = sum((c.abs_upper() * radius**n for n, c in enumerate(higher, 1)), arb(0))
        if not 2 * bend < slope.abs_lower():
            return UNDEFINED
        error = arb(0, (value.abs_upper() / (slope.abs_lower() - bend)).abs_upper())
        is_real = all(c.imag.is_zero() for c in coefficients)
        return acb(centre + error, 0 if is_real else error)


def _centre(coefficients: list[arb]) -> arb:
    """The rightmost root in double precision, then polished by Newton's method."""
    floats = [1.0, *map(float, reversed(coefficients))]
    if not all(map(math.isfinite, floats)):
        return arb.nan()
    root = acb(float(numpy.roots(floats).real.max()))
    polynomial = acb_poly([*coefficients, 1])
    slope = polynomial.derivative()
    for _ in range((ctx.prec // 24).bit_length()):
        root = (root - polynomial(root) / slope(root)).mid()
    return root.real


def characteristic_coefficients(matrix: MatrixBase) -> list[Expr]:
    """c[0], …, c[n-1] of det(z − matrix), with whatever is not arithmetic taken as an unknown."""
    ring, entries = sring(list(matrix), domain=QQ)
    polynomials = DomainMatrix.from_list_flat(entries, matrix.shape, ring.to_domain())
    return [tidy(c.as_expr()) for c in polynomials.charpoly()[:0:-1]]


def dominant_eigenvalue(matrix: MatrixBase) -> Expr:
    """The eigenvalue to the right of all the others. Up to two rows it is in closed form.

    >>> from sympy import Matrix
    >>> from sympy.abc import a
    >>> from asymptotics import evaluate
    >>> dominant_eigenvalue(Matrix([[1, a], [1, 1]]))
    sqrt(a) + 1
    >>> print(evaluate(dominant_eigenvalue(Matrix([[0, 1, 1], [1, 0, 0], [0, 1, 0]])), digits=12))
    1.32471795724

    It must be real and simple. Past two rows, it has no value where it is not.
    """
    match characteristic_coefficients(matrix):
        case [constant]:
            return -constant
        case [constant, linear]:
            return -linear / 2 + sqrt(tidy(linear**2 / 4 - constant))
        case coefficients:
            return LargestRoot(*coefficients)
