"""Slow-fast systems with one slow variable: their slow curves, and the stability of those."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sympy import Dummy, Expr, ImmutableMatrix, Lambda, Matrix, Ne, S, Symbol, eye, solve

from asymptotics.algebra import is_zero, tidy, undecided
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import MAX_TERMS, Expansion, Step
from asymptotics.limit import Limit
from asymptotics.numerics.eigenvalue import dominant_eigenvalue
from asymptotics.series.taylor import series_of

Branch = Sequence[Expr | int]
"""An equilibrium of the fast variables, each as an expression in the slow one."""


@dataclass(frozen=True)
class Mode:
    """The dominant direction at a fixed equilibrium, by three functions of the slow variable s.

    Let v and u be the Jacobian's right and left eigenvectors for the `rate` Λ, with u·v = 1. At a
    displacement r·v the system is ±r'/T = Λ·r − Q·r² ∓ G·r/T to leading order, with the `drift`
    G = u·v' and the `saturation` Q = −u·f''(v, v)/2. The sign is the system's `direction`.
    """

    rate: Lambda
    drift: Lambda
    saturation: Lambda
    direction: Literal[1, -1] = 1


@dataclass(frozen=True)
class SlowFast:
    """The system (1/T)·dx/ds = field[x] for large T, in any number of fast variables x.

    If `direction` is -1, the slow variable s falls as time passes, and the left side changes sign.

    >>> from sympy import sqrt
    >>> from sympy.abc import T, s, x
    >>> airy = SlowFast({x: s - x**2}, s)
    >>> airy.growth_rate([sqrt(s)])
    -2*sqrt(s)
    >>> airy.slow_curve([sqrt(s)], T, terms=3)[x]
    sqrt(s) - 1/(4*T*s) - 5/(32*T**2*s**(5/2)) + O(T**(-3))

    The slow variable must move at a constant speed, and the field must be free of T.
    """

    field: Mapping[Symbol, Expr]
    slow: Symbol
    direction: Literal[1, -1] = 1

    def __post_init__(self) -> None:
        if self.direction not in (1, -1):
            raise DomainError(f"the direction is 1 or -1, and not {self.direction}")
        if not self.field or self.slow in self.field:
            raise DomainError(f"the field needs fast variables, other than {self.slow}")

    def branches(self) -> list[Branch]:
        """The equilibria of the fast variables that SymPy can solve for, if they are isolated."""
        try:
            solutions = solve(list(self.field.values()), list(self.field), dict=True)
        except NotImplementedError as error:
            raise UnsupportedError("the equilibria have no closed form") from error
        isolated = (solution for solution in solutions if solution.keys() == self.field.keys())
        return [tuple(tidy(solution[x]) for x in self.field) for solution in isolated]

    def jacobian(self, branch: Branch) -> ImmutableMatrix:
        """The derivative of the field in the fast variables, along a branch."""
        point = self._equilibrium(branch)
        return self._column.jacobian(list(self.field)).xreplace(point).applyfunc(tidy)

    def characteristic(self, branch: Branch, unknown: Symbol) -> Expr:
        """det(unknown − Jacobian). The branch attracts where all its roots lie to the left of 0."""
        shifted = unknown * eye(len(self.field)) - self.jacobian(branch)
        return shifted.det(method="berkowitz").expand().collect(unknown, tidy)

    def growth_rate(self, branch: Branch) -> Expr:
        """The dominant eigenvalue, which must be real. The branch attracts where it is negative."""
        return dominant_eigenvalue(self.jacobian(branch))

    def slow_curve(self, branch: Branch, large: Symbol, terms: int = 2) -> dict[Symbol, Expansion]:
        """The solution that follows a branch, to `terms` orders in 1/T, for each fast variable.

        Other solutions approach it only where the branch attracts. It fails where the Jacobian is
        singular, as at a fold or a crossing of branches.
        """
        if not 1 <= terms <= MAX_TERMS:
            raise DomainError(f"the number of terms must be from 1 to {MAX_TERMS}, not {terms}")
        if self._column.has(large):
            raise UnsupportedError(f"the field must be free of {large}")
        jacobian = self.jacobian(branch)
        determinant = tidy(jacobian.det(method="berkowitz"))
        if is_zero(determinant):
            raise DomainError("the Jacobian is singular all along the branch")
        inverse = (jacobian.adjugate() / determinant).applyfunc(tidy)
        orders = [Matrix(branch)]
        while len(orders) < terms:
            orders.append((inverse * self._imbalance(orders)).applyfunc(tidy))
        conditions = undecided([Ne(determinant, 0, evaluate=False)])
        return {
            x: Expansion(
                Limit(large),
                tuple(order[i] / large**n for n, order in enumerate(orders) if order[i] != 0),
                large**-terms,
                conditions,
                (Step("The field vanishes on the branch", x, orders[0][i]),),
            )
            for i, x in enumerate(self.field)
        }

    def _imbalance(self, orders: list[Matrix]) -> Matrix:
        """What the orders so far leave over in the equation at the next order."""
        small, n = Dummy("epsilon"), len(orders)
        # Symbols stand in for the orders, so that the series is made of short expressions.
        stand_ins = [Matrix([Dummy() for _ in order]) for order in orders]
        curve = sum((order * small**m for m, order in enumerate(stand_ins) if m), stand_ins[0])
        moved = self._column.xreplace(dict(zip(self.field, curve, strict=True)))
        forcing = moved.applyfunc(lambda f: series_of(f, small, n + 1).coefficient(n))
        values = dict(zip(Matrix(stand_ins), Matrix(orders), strict=True))
        return self.direction * orders[-1].diff(self.slow) - forcing.xreplace(values)

    def eigenvectors(self, branch: Branch, observed: Symbol) -> tuple[Matrix, Matrix]:
        """The dominant right and left eigenvectors v and u, with v = 1 at `observed` and u·v = 1.

        They are a column and a row of the adjugate of Λ − Jacobian, which is a multiple of v·uᵀ.
        """
        if observed not in self.field:
            raise DomainError(f"{observed} is not one of the fast variables")
        z, index, jacobian = Dummy("z"), list(self.field).index(observed), self.jacobian(branch)
        adjugate = (z * eye(jacobian.rows) - jacobian).adjugate()
        rate = {z: dominant_eigenvalue(jacobian)}
        columns = (adjugate[:, n] for n in (index, *range(jacobian.rows)))
        column = next((c for c in columns if not is_zero(c[index].xreplace(rate))), None)
        if column is None:
            raise DomainError(f"the dominant mode does not show in {observed}: observe another")
        right, left = column / column[index], adjugate[index, :].T / adjugate.trace()
        return right.applyfunc(tidy).xreplace(rate), left.applyfunc(tidy).xreplace(rate)

    def mode(self, branch: Branch, observed: Symbol) -> Mode:
        """The dominant mode of an equilibrium that does not move, measured by one fast variable.

        >>> from sympy.abc import s, x, y
        >>> mode = SlowFast({x: s * x - x * y, y: x - y - s * x**2}, s).mode([0, 0], x)
        >>> mode.drift(1), mode.rate(1), mode.saturation(1)
        (0, 1, 1/2)

        The dominant eigenvalue must be real and simple wherever the mode is used.
        """
        point, s = self._equilibrium(branch), self.slow
        if any(value.has(s) for value in point.values()):
            raise UnsupportedError(f"the equilibrium must not move with {s}")
        right, left = self.eigenvectors(branch, observed)
        r = Dummy("r")
        line = {x: point[x] + r * v for x, v in zip(self.field, right, strict=True)}
        curvature = self._column.xreplace(line).diff(r, 2).xreplace({r: S.Zero})
        parts = self.growth_rate(branch), left.dot(right.diff(s)), -left.dot(curvature) / 2
        rate, drift, saturation = (Lambda(s, part) for part in parts)
        return Mode(rate, drift, saturation, self.direction)

    @property
    def _column(self) -> ImmutableMatrix:
        return ImmutableMatrix(list(self.field.values()))

    def _equilibrium(self, branch: Branch) -> dict[Symbol, Expr]:
        if len(branch) != len(self.field):
            raise DomainError(f"a branch needs a value for each of {list(self.field)}")
        point = dict(zip(self.field, map(S, branch), strict=True))
        if not all(map(is_zero, self._column.xreplace(point))):
            raise DomainError(f"the field does not vanish at {tuple(branch)}")
        return point
