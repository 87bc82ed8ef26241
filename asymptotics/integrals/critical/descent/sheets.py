"""Following roots and logarithms along a path, and writing them down on the sheet reached."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from sympy import Add, Expr, I, Mul, Symbol, Tuple, cos, cosh, exp, log, pi, sin, sinh

from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent.functions import branched_bases, is_multivalued
from asymptotics.integrals.critical.descent.paths import Path
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.integrals.critical.local import DISTANCE
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.limit import SMALL
from asymptotics.series.taylor import deepen, walk

Sheet = tuple[tuple[Expr, float], ...]
"""The argument that the base of each root and logarithm has reached."""

_GRID = 2000
_MAX_TURN = 2.0
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Continuation:
    """Values along a path that starts on the real line, where every function is principal.

    >>> from sympy.abc import t
    >>> loop = np.exp(1j * np.linspace(0, 2 * math.pi))
    >>> round(Continuation(t, loop, Plane({})).values(log(t))[-1].imag.item(), 4)
    6.2832
    """

    variable: Symbol
    path: Path
    plane: Plane
    is_principal: bool = False

    def values(self, part: Expr) -> Path:
        if not part.has(self.variable):
            return np.full_like(self.path, self.plane.number(part))
        if part == self.variable:
            return self.path
        with np.errstate(all="ignore"):
            if is_multivalued(part):
                logarithm = self._logarithm(part.args[0])
                return np.exp(self.values(part.exp) * logarithm) if part.is_Pow else logarithm
            if part.is_Pow:
                return self.values(part.base) ** int(part.exp)
            if part.is_Add or part.is_Mul:
                return (np.sum if part.is_Add else np.prod)([*map(self.values, part.args)], axis=0)
            return getattr(np, part.func.__name__)(self.values(part.args[0]))

    def sheet(self, *expressions: Expr) -> Sheet:
        bases = branched_bases(Tuple(*expressions), self.variable)
        return tuple((base, float(self._logarithm(base)[-1].imag)) for base in bases)

    def _logarithm(self, base: Expr) -> Path:
        values = self.values(base)
        if self.is_principal:
            return np.log(values)
        angles = np.unwrap(_principal_angles(values))
        if not np.all(np.isfinite(values) & (values != 0)) or any(abs(np.diff(angles)) > _MAX_TURN):
            raise UnsupportedError("a root or a logarithm was not followed along the contour")
        return np.log(np.abs(values)) + 1j * angles


@dataclass(frozen=True, eq=False)
class Chart:
    """Expressions along the ray `point + direction·DISTANCE`, on the given sheet.

    Each root and logarithm is left with a base that starts out positive.
    """

    variable: Symbol
    point: Expr
    direction: Expr
    sheet: Sheet
    plane: Plane
    _known: dict[Expr, Expr] = field(default_factory=dict)

    def local(self, part: Expr) -> Expr:
        if part not in self._known:
            self._known[part] = self._written(part) if part.has(self.variable) else part
        return self._known[part]

    def _written(self, part: Expr) -> Expr:
        if part == self.variable or (part.is_Add and part.is_polynomial(self.variable)):
            return self._polynomial(part)
        if part.is_Add or part.is_Mul:
            return part.func(*map(self.local, part.args))
        if is_multivalued(part):
            return self._branch(part)
        if part.is_Pow:
            return self.local(part.base) ** part.exp
        argument = part.args[0]
        shifted = self._polynomial if argument.is_polynomial(self.variable) else self.local
        return self._entire(part.func, *shifted(argument).as_independent(DISTANCE, as_Add=True))

    def _polynomial(self, part: Expr) -> Expr:
        terms = []
        for k in range(part.as_poly(self.variable).degree() + 1):
            value = part.xreplace({self.variable: self.point}) * self.direction**k
            terms.append(self.plane.compact(value) * DISTANCE**k / math.factorial(k))
            part = part.diff(self.variable)
        return Add(*terms)

    def _entire(self, function: type, fixed: Expr, moving: Expr) -> Expr:
        """By the addition formulas, so that values such as cos(i·log(2)) are worked out."""

        def at(partner: type) -> Expr:
            return self.plane.compact(partner(fixed, evaluate=False))

        if function is exp:
            return exp(fixed + moving) if fixed.has(SMALL) else at(exp) * exp(moving)
        odd, even = (sin, cos) if function in (sin, cos) else (sinh, cosh)
        if function is odd:
            return at(odd) * even(moving) + at(even) * odd(moving)
        return at(even) * even(moving) + (-1 if odd is sin else 1) * at(odd) * odd(moving)

    def _branch(self, part: Expr) -> Expr:
        base = self.local(part.args[0])
        first = leading_coefficient(base)
        modulus, angle = self.plane.polar(first)
        reached = dict(self.sheet)[part.args[0]]
        turns = (reached - self.plane.number(angle).real) / (2 * math.pi)
        if abs(turns - round(turns)) > 1 / 4:
            raise UnsupportedError("a root or a logarithm was not followed along the contour")
        angle += 2 * pi * round(turns)
        inverse = self.plane.compact(1 / first)
        unit = Add(*(self._scaled(term, inverse) for term in Add.make_args(base)))
        if not part.is_Pow:
            return log(modulus) + I * angle + log(unit)
        size = self.plane.power(modulus, part.exp)
        return size * self.plane.compact(exp(I * angle * part.exp)) * unit**part.exp

    def _scaled(self, term: Expr, factor: Expr) -> Expr:
        fixed, moving = term.as_independent(DISTANCE, as_Add=False)
        return Mul(self.plane.compact(fixed * factor), moving)


def check_no_jump(piece: Piece, plane: Plane) -> None:
    """A principal value such as sqrt(−1 + i·t) jumps where no site warns of it."""
    lower, upper = (math.atan(plane.place(end)) for end in (piece.lower, piece.upper))
    grid = np.tan(np.linspace(lower, upper, _GRID)[1:-1]).astype(complex)
    for base in branched_bases(Tuple(piece.amplitude, piece.phase), piece.variable):
        if base.has(I):
            values = Continuation(piece.variable, grid, plane, is_principal=True).values(base)
            if any(abs(np.diff(_principal_angles(values))) > 3 * math.pi / 2):
                raise UnsupportedError("the range crosses the cut of a root or a logarithm")


def _principal_angles(values: Path) -> NDArray[np.float64]:
    """With π for a negative number that rounding has put just below the axis."""
    angles = np.angle(values)
    return np.where(angles < _ROUNDING - math.pi, math.pi, angles)


def leading_coefficient(local: Expr) -> Expr:
    found = deepen(lambda depth: walk(local, DISTANCE, depth), lambda g: any(g.terms()), 2)
    *_, coefficient = next(found.terms(), (None, DISTANCE))
    if coefficient.has(DISTANCE):
        raise UnsupportedError("the amplitude must behave like a power at a critical point")
    return coefficient
