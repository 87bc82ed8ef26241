"""The unstable manifold of a saddle with one unstable direction, as a series from the field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Dummy, Expr, Lambda, Matrix, Poly, Symbol, eye, sqrt, sympify
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, known_sign, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.nodes import Named, Root
from asymptotics.series.series import Series, from_terms
from asymptotics.series.smoothness import check_smooth_at
from asymptotics.series.taylor import series_of

Field = Mapping[Symbol, Any]
Z = Symbol("z")


@dataclass(frozen=True)
class Saddle:
    """An equilibrium, with the one eigenvalue of its Jacobian that has a positive real part.

    The first component of `direction` that is not zero is 1, and `projection`·`direction` is 1.
    """

    state: tuple[Symbol, ...]
    field: Matrix
    point: Matrix
    rate: Expr

    @classmethod
    def of(cls, field: Field, point: Field, conditions: Sequence[Relational] = ()) -> "Saddle":
        if not field or field.keys() != point.keys():
            raise DomainError("the field and the saddle must name the same components")
        state = tuple(field)
        slopes, place = (
            Matrix([sympify(m[y], strict=True) for y in state]) for m in (field, point)
        )
        there = dict(zip(state, place, strict=True))
        for slope in slopes:
            check_smooth_at(slope, there)
        if not all(is_zero(slope) for slope in slopes.subs(there)):
            raise DomainError(f"the field does not vanish at {there}")
        return cls(state, slopes, place, _rate(slopes.jacobian(state).subs(there), conditions))

    def at_rest(self, matrix: Matrix) -> Matrix:
        return matrix.subs(dict(zip(self.state, self.point, strict=True))).applyfunc(tidy)

    @property
    def jacobian(self) -> Matrix:
        return self.at_rest(self.field.jacobian(self.state))

    @property
    def direction(self) -> Matrix:
        return _eigenvector(self.jacobian, self.rate)

    @property
    def projection(self) -> Matrix:
        left = _eigenvector(self.jacobian.T, self.rate)
        return (left / left.dot(self.direction)).applyfunc(tidy)

    def manifold(self, order: int) -> dict[Symbol, Series]:
        """The solution of λz·y'(z) = field(y(z)), below this power of z."""
        coefficients, size = [self.point, self.direction], len(self.state)
        for k in range(2, order):
            so_far = sum((c * Z**n for n, c in enumerate(coefficients)), Matrix.zeros(size, 1))
            moved = self.field.xreplace(dict(zip(self.state, so_far, strict=True)))
            forcing = Matrix([series_of(slope, Z, k + 1).coefficient(k) for slope in moved])
            coefficients.append(solved(k * self.rate * eye(size) - self.jacobian, forcing))
        return {
            y: from_terms(Z, {n: c[j] for n, c in enumerate(coefficients)}).truncate(order)
            for j, y in enumerate(self.state)
        }


def unstable_manifold(
    field: Field, saddle: Field, order: int = 4, *, conditions: Sequence[Relational] = ()
) -> tuple[Expr, dict[Symbol, Series]]:
    """The rate λ, and the solution that leaves the saddle as a series in z = exp(λt).

    The series stop below z**order. In the first component that moves, z has the coefficient 1;
    a negative z gives the other branch.

    >>> from sympy.abc import x, y
    >>> rate, series = unstable_manifold({x: y, y: x - x**2}, {x: 0, y: 0})
    >>> rate, series[x]
    (1, z - z**2/3 + z**3/12 + O(z**4))

    The field must be smooth, with exactly one unstable direction. With parameters, the `conditions`
    must show that, and there can be two components at most. The series converge only near z = 0.
    """
    if order < 2:
        raise DomainError(f"the order must be at least 2, not {order}")
    if any(Z in sympify(slope, strict=True).free_symbols - set(field) for slope in field.values()):
        raise DomainError("z is the variable of the series, so it cannot be a parameter")
    found = Saddle.of(field, saddle, conditions)
    return found.rate, found.manifold(order)


def solved(matrix: Matrix, right: Matrix) -> Matrix:
    """By Cramer's rule, which needs no test for a zero pivot."""
    adjugate = _adjugate(matrix)
    determinant = adjugate[0, :].dot(matrix[:, 0])
    return (adjugate * right).applyfunc(lambda entry: tidy(entry / determinant))


def _adjugate(matrix: Matrix) -> Matrix:
    # SymPy would multiply out the inside of a name.
    names = {Dummy(): name for name in matrix.atoms(Named)}
    hidden = matrix.xreplace({name: stand_in for stand_in, name in names.items()})
    return eye(1) if matrix.rows == 1 else hidden.adjugate().xreplace(names)


def _eigenvector(matrix: Matrix, value: Expr) -> Matrix:
    """Each column of the adjugate is one, unless it is zero."""
    columns = _adjugate(value * eye(matrix.rows) - matrix)
    places = ((row, column) for row in range(matrix.rows) for column in range(matrix.cols)[::-1])
    row, column = next(place for place in places if not is_zero(columns[place]))
    return (columns[:, column] / columns[row, column]).applyfunc(tidy)


def _sign(expression: Expr, conditions: Sequence[Relational]) -> int | None:
    strict = [c for c in conditions if c.rel_op in ("<", ">")]
    positive = {c.gts: Dummy(positive=True) for c in strict if c.lts == 0 and c.gts.is_Symbol}
    others = [c.xreplace(positive) for c in strict if c.gts not in positive or c.lts != 0]
    return known_sign(tidy(expression).xreplace(positive), others)


def _rate(jacobian: Matrix, conditions: Sequence[Relational]) -> Expr:
    trace, determinant = tidy(jacobian.trace()), tidy(jacobian.det(method="berkowitz"))
    if jacobian.rows > 2:
        return _largest_root(jacobian)
    side = _sign(trace if jacobian.rows == 1 else -determinant, conditions)
    if side is None:
        raise UnsupportedError(
            f"cannot tell whether this is a saddle: give conditions for the sign of {determinant}"
        )
    if side <= 0:
        raise DomainError("the equilibrium is not a saddle with exactly one unstable direction")
    if jacobian.rows == 1:
        return trace
    gap = sqrt(tidy(trace**2) - 4 * determinant)
    # Of the two forms of the larger root, this is the one that does not cancel.
    value = (
        -2 * determinant / (gap - trace) if _sign(trace, conditions) == -1 else (gap + trace) / 2
    )
    return value if value.is_Rational else Named("lambda", value)


def _largest_root(jacobian: Matrix) -> Expr:
    if not all(entry.is_Rational for entry in jacobian):
        raise UnsupportedError("with more than two components, the Jacobian must be rational")
    x = Dummy("x")
    polynomial = Poly(jacobian.charpoly(x).all_coeffs(), x)
    parts = [root.as_real_imag()[0] for root in polynomial.all_roots()]
    if sum(not part.is_negative for part in parts) != 1 or polynomial.eval(0) == 0:
        raise DomainError("the equilibrium is not a saddle with exactly one unstable direction")
    if (largest := polynomial.real_roots()[-1]).is_Rational:
        return largest
    bound = 1 + max(map(abs, polynomial.all_coeffs()))
    return Named("lambda", Root(Lambda(x, polynomial.as_expr()), 0, bound))
