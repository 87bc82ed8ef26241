"""The dominant eigenvalue of a matrix, as an analytic function of its entries."""

import math
from collections.abc import Sequence
from typing import Any

import numpy
from flint import acb, acb_mat, arb, arb_mat, ctx
from sympy import Expr, Function, MatrixBase, S, Symbol, Tuple, sqrt

from asymptotics.algebra import tidy
from asymptotics.numerics.balls import UNDEFINED


def dominant_eigenvalue(matrix: MatrixBase) -> Expr:
    """The eigenvalue to the right of all the others. Up to two rows it is in closed form.

    >>> from sympy import Matrix
    >>> from sympy.abc import a
    >>> from asymptotics import evaluate
    >>> dominant_eigenvalue(Matrix([[1, a], [1, 1]]))
    sqrt(a) + 1
    >>> print(evaluate(dominant_eigenvalue(Matrix([[0, 1, 1], [1, 0, 0], [0, 1, 0]])), digits=12))
    1.32471795724

    It must be real and simple, as it is for an irreducible matrix with no negative entry off its
    diagonal. Past two rows it has no value where it is not, and it can be differentiated once.
    """
    match list(matrix):
        case [only]:
            return only
        case [a, b, c, d]:
            return (a + d) / 2 + sqrt(tidy((a - d) ** 2 / 4 + b * c))
        case entries:
            return _Eigenvalue(*entries)


class _OfMatrices(Function):
    """A function whose arguments are the entries of `matrices` square matrices, row by row."""

    is_number = False
    matrices: int
    name: str

    def _eval_is_commutative(self) -> bool:
        return True

    def _eval_evalf(self, bits: int) -> None:
        return None

    def _listed(self, printer: Any) -> str:
        size = math.isqrt(len(self.args) // self.matrices)
        rows = [Tuple(*row) for row in _chunks(self.args, size)]
        return ", ".join(printer._print(Tuple(*matrix)) for matrix in _chunks(rows, size))

    def _sympystr(self, printer: Any) -> str:
        return f"{self.name}({self._listed(printer)})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name, power = self.name.replace("_", r"\,"), "" if exp is None else f"^{{{exp}}}"
        return rf"\operatorname{{{name}}}{power}\left({self._listed(printer)}\right)"


class _Eigenvalue(_OfMatrices):
    matrices, name = 1, "dominant_eigenvalue"

    def _eval_derivative(self, variable: Symbol) -> Expr:
        slopes = [entry.diff(variable) for entry in self.args]
        return _Slope(*self.args, *slopes) if any(slopes) else S.Zero

    @staticmethod
    def ball_rule(entries: list[acb], analytic: bool) -> acb:
        return _enclose(_square(entries))


class _Slope(_OfMatrices):
    """The derivative of the first matrix's eigenvalue in the direction of the second."""

    matrices, name = 2, "eigenvalue_slope"

    @staticmethod
    def ball_rule(entries: list[acb], analytic: bool) -> acb:
        """Jacobi's formula, with the adjugate from the theorem of Cayley and Hamilton."""
        matrix, direction = map(_square, _chunks(entries, len(entries) // 2))
        if not (eigenvalue := _enclose(matrix)).is_finite():
            return UNDEFINED
        singular = matrix - eigenvalue
        adjugate = 0 * singular
        for coefficient in singular.charpoly().coeffs()[:0:-1]:
            adjugate = adjugate * singular + coefficient
        return (adjugate * direction).trace() / adjugate.trace()


def _chunks(items: Sequence[Any], length: int) -> list[Sequence[Any]]:
    return [items[start : start + length] for start in range(0, len(items), length)]


def _square(entries: Sequence[acb]) -> acb_mat:
    size = math.isqrt(len(entries))
    return acb_mat(size, size, entries)


def _enclose(matrix: acb_mat) -> acb:
    """Rouché's theorem for the characteristic polynomial, about the root at the balls' centres."""
    entries = matrix.entries()
    centre = _rightmost([entry.real.mid() for entry in entries])
    value, slope, *higher = (matrix - centre).charpoly().coeffs()
    # With these signs no real root lies further right.
    if not (centre.is_finite() and all(c.real > 0 for c in (slope, *higher))):
        return UNDEFINED
    radius = (2 * value.abs_upper() / slope.abs_lower()).abs_upper()
    bend = sum((c.abs_upper() * radius**n for n, c in enumerate(higher, 1)), arb(0))
    if not 2 * bend < slope.abs_lower():
        return UNDEFINED
    error = arb(0, (value.abs_upper() / (slope.abs_lower() - bend)).abs_upper())
    return acb(centre + error, 0 if all(entry.imag.is_zero() for entry in entries) else error)


def _rightmost(entries: list[arb]) -> arb:
    """The eigenvalue in double precision, then polished by Newton's method."""
    size = math.isqrt(len(entries))
    floats = numpy.fromiter(map(float, entries), float).reshape(size, size)
    if not numpy.isfinite(floats).all():
        return arb.nan()
    root = arb(float(numpy.linalg.eigvals(floats).real.max()))
    polynomial = arb_mat(size, size, entries).charpoly()
    slope = polynomial.derivative()
    for _ in range((ctx.prec // 24).bit_length()):
        root = (root - polynomial(root) / slope(root)).mid()
    return root
