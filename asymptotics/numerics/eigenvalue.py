"""The dominant eigenvalue of a matrix, as an analytic function of its entries."""

import math
from collections.abc import Sequence
from functools import reduce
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
    """The eigenvalue, or NaN unless it is simple for every matrix within the balls."""
    size, entries = matrix.nrows(), matrix.entries()
    floats = numpy.array([float(entry.real) for entry in entries]).reshape(size, size)
    if not numpy.isfinite(floats).all():
        return UNDEFINED
    rightmost = max(numpy.linalg.eigvals(floats), key=lambda value: value.real)
    if rightmost.imag:
        return UNDEFINED
    centre = _polished(arb(float(rightmost.real)), matrix.real.mid())
    # The kernel and the range of matrix − centre, which it maps each to itself.
    left, _, right = numpy.linalg.svd(floats - rightmost.real * numpy.eye(size))
    basis = acb_mat(numpy.column_stack([right[-1], left[:, :-1]]).tolist())
    error = arb(0, _distance(basis.inv(nonstop=True) * (matrix - centre) * basis))
    return acb(centre + error, 0 if all(entry.imag.is_zero() for entry in entries) else error)


def _polished(root: arb, matrix: arb_mat) -> arb:
    """Newton's method, from double precision to the working precision."""
    polynomial = matrix.charpoly()
    slope = polynomial.derivative()
    for _ in range((ctx.prec // 24).bit_length()):
        root = (root - polynomial(root) / slope(root)).mid()
    return root


def _distance(matrix: acb_mat) -> arb:
    """A bound on the only small eigenvalue z of [[a, b], [c, D]], where a, b and c are small.

    It solves z = a − b(D − z)⁻¹c. The two tests make that a contraction, by at least 1/2, on the
    disc whose radius is twice its value at 0.
    """
    (corner, *row), *others = matrix.tolist()
    column = [entries[:1] for entries in others]
    inverse = acb_mat([entries[1:] for entries in others]).inv(nonstop=True)
    at_zero = (corner - (acb_mat([row]) * inverse * acb_mat(column))[0, 0]).abs_upper()
    resolvent = _norm(inverse.tolist())
    contraction = 4 * _norm([row]) * _norm(column) * resolvent**2
    if 4 * at_zero * resolvent < 1 and 2 * contraction < 1:
        return (at_zero / (1 - contraction)).abs_upper()
    return arb.pos_inf()


def _norm(rows: list[list[acb]]) -> arb:
    """The greatest sum of magnitudes in a row."""
    return reduce(arb.max, (sum(map(acb.abs_upper, row), arb(0)) for row in rows))
