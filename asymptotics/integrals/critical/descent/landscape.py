"""The critical points of a piece in the complex plane, and what lies at infinity."""

import cmath
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import sympy
from sympy import Expr, Poly, S, Symbol, exp, lambdify

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent import functions
from asymptotics.integrals.critical.descent.forms import prepared
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.integrals.critical.descent.sheets import check_no_jump
from asymptotics.integrals.critical.descent.zeros import Row, zeros
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.limit import SMALL
from asymptotics.nodes import Opaque

Role = Literal["end", "singular", "saddle", "sink"]

_APART = 0.02
_SAME = 1e-12
_MAX_ORDER = 12
_MAX_ROW = 200


@dataclass(frozen=True)
class Site:
    """An end, a saddle, or a singular point of the amplitude or of the phase.

    The phase varies like (t − point)**order there. It is infinite at a sink, whose order is 0.
    The outermost site that is listed of an endless row stands for all those beyond it.
    """

    point: Expr
    at: complex
    order: int = 1
    is_singular: bool = False
    is_outermost: bool = False


@dataclass(frozen=True, eq=False)
class Landscape:
    """A piece whose phase has a single-valued derivative, with the height −Re(phase)."""

    piece: Piece
    plane: Plane

    @classmethod
    def of(cls, piece: Piece, plane: Plane) -> "Landscape":
        piece = prepared(piece, plane)
        found = cls(piece, plane)
        if functions.branched_bases(found.slope, piece.variable):
            raise UnsupportedError("the derivative of the phase has branch points")
        for name, part in (("amplitude", piece.amplitude), ("phase", piece.phase)):
            for call in functions.entire_calls(part, piece.variable):
                if found._singular_rows(call.args[0], functions.unbounded_bases):
                    raise UnsupportedError(f"the {name} may have an essential singularity")
        if any(end.is_infinite for end in (piece.lower, piece.upper)):
            found._check_tails()
        if not found._all_rows:
            raise UnsupportedError("the integrand has no saddle, pole or branch point")
        check_no_jump(piece, plane)
        return found

    @cached_property
    def slope(self) -> Expr:
        return tidy(self.piece.phase.diff(self.piece.variable))

    @cached_property
    def in_floats(self) -> tuple[Callable[[complex], complex], Callable[[complex], complex]]:
        """f′ and f″ in floating point."""
        t = self.piece.variable
        fixed = {
            part: self.plane.number(part)
            for part in self.slope.atoms(Expr)
            if isinstance(part, Symbol | sympy.Function | Opaque) and not part.has(t)
        }
        slope = self.slope.xreplace(fixed)
        first, second = (lambdify(t, e, [vars(cmath), "math"]) for e in (slope, slope.diff(t)))
        return first, second

    @cached_property
    def has_rows(self) -> bool:
        return any(row.period != 0 for row in self._all_rows)

    @cached_property
    def is_periodic(self) -> bool:
        """Whether the phase is made of exponentials, and not of powers."""
        return bool(functions.entire_calls(self.slope, self.piece.variable))

    @cached_property
    def is_tame(self) -> bool:
        """Whether the phase outgrows the amplitude, so that nothing comes in from infinity."""
        return not self._wild_calls and not self.piece.cuts

    @cached_property
    def plateau(self) -> float:
        """The greatest height at which the phase levels off far away, or −∞ if it never does."""
        t, (slope, _) = self.piece.variable, self.in_floats
        size, heights = 1 + max(abs(site.at) for site in self.sites(0)), [-math.inf]
        directions = [cmath.exp(1j * math.pi * eighths / 8) for eighths in range(16)]
        for far in (size * 8**k * direction for k in range(1, 8) for direction in directions):
            with suppress(OverflowError, ValueError, ZeroDivisionError):
                if abs(far * slope(far)) < 1e-5:
                    phase = self.piece.phase.xreplace({t: _exactly(far)})
                    heights.append(1e-4 - self.plane.number(phase).real)
        return max(heights)

    @property
    def is_near_limit(self) -> bool:
        """Whether the points that move have, at the sample, left all the fixed ones behind."""
        moving = [row for row in self._rows["singular"] if row.first.has(SMALL)]
        fixed = [row for row in self._all_rows if row not in moving]
        sizes = [abs(self.plane.number(part)) for row in fixed for part in (row.first, row.period)]
        for row in moving:
            side = 1 if tidy(row.first).as_coeff_exponent(SMALL)[1] > 0 else -1
            size = abs(self.plane.number(row.first))
            if any(other and (size / other) ** side > _APART for other in sizes):
                return False
        return all(self._has_settled(row, fixed) for row in fixed if row.first.has(SMALL))

    def _has_settled(self, row: Row, rows: list[Row]) -> bool:
        """Whether a saddle that drifts is far nearer to its limit than to any other point."""
        at, end = (self.plane.number(p) for p in (row.first, row.first.xreplace({SMALL: S.Zero})))
        others = (self.plane.number(other.first) for other in rows if other != row)
        return all(abs(at - end) < _APART * abs(at - other) for other in (0, *others))

    def sites(self, periods: int) -> list[Site]:
        """Every lone site, and each row out to this many periods beyond all of those."""
        radius = max(abs(self.plane.number(row.first)) for row in self._all_rows)
        found: list[Site] = []
        for role, rows in self._rows.items():
            for site in (site for row in rows for site in self._along(row, radius, periods)):
                same = (k for k, old in enumerate(found) if abs(old.at - site.at) < _SAME)
                if (index := next(same, len(found))) == len(found):
                    found.append(site)
                is_outermost = found[index].is_outermost or site.is_outermost
                found[index] = self._cast(replace(found[index], is_outermost=is_outermost), role)
        return found

    def derivative(self, point: Expr, order: int) -> Expr:
        """The derivative of the phase of this order, at a point."""
        t = self.piece.variable
        return _derivative(self.slope, t, order - 1).xreplace({t: point})

    @cached_property
    def _rows(self) -> dict[Role, list[Row]]:
        """Sinks come last, since they overrule the other roles."""
        piece = self.piece
        return {
            "end": [Row(end) for end in (piece.lower, piece.upper) if not end.is_infinite],
            "singular": self._singular_rows(piece.amplitude, functions.singular_bases),
            "saddle": zeros(self.slope, piece.variable, self.plane),
            "sink": self._singular_rows(self.slope, functions.singular_bases),
        }

    @property
    def _all_rows(self) -> list[Row]:
        return [row for rows in self._rows.values() for row in rows]

    def _singular_rows(
        self, expression: Expr, bases: Callable[[Expr, Symbol], list[Expr]]
    ) -> list[Row]:
        """A point may move like a power. In a zone, one that recedes lies far below the saddles."""
        t, rows = self.piece.variable, []
        for base in bases(expression, t):
            for row in zeros(base, t, self.plane):
                fixed, power = tidy(row.first).as_coeff_exponent(SMALL)
                if fixed.has(SMALL) or row.period.has(SMALL) or (power and row.period):
                    raise UnsupportedError("singular points of the amplitude move with the limit")
                if power >= 0 or not self.piece.cuts:
                    rows.append(row)
        return rows

    def _along(self, row: Row, radius: float, periods: int) -> Iterator[Site]:
        first, period = map(self.plane.number, (row.first, row.period))
        count = math.ceil((radius + abs(first)) / abs(period)) + periods if period else 0
        if count > _MAX_ROW:
            raise UnsupportedError("too many singular points lie near the contour")
        for k in range(-count, count + 1):
            at = first + k * period
            at = complex(at.real, 0 if abs(at.imag) < _SAME else at.imag)
            yield Site(row.first + k * row.period, at, is_outermost=0 < count == abs(k))

    def _cast(self, site: Site, role: Role) -> Site:
        if role == "saddle":
            return replace(site, order=self._order(site.point))
        if role == "sink":
            return replace(site, order=0)
        return replace(site, is_singular=site.is_singular or role == "singular")

    def _order(self, point: Expr) -> int:
        for order in range(1, _MAX_ORDER):
            if not self.plane.vanishes(self.derivative(point, order)):
                return order
        raise UnsupportedError("the phase is too flat at a saddle")

    @cached_property
    def _growth(self) -> float:
        return 1 if self.is_periodic else functions.degree(self.slope, self.piece.variable) + 1

    @cached_property
    def _wild_calls(self) -> list[Expr]:
        t = self.piece.variable
        calls = functions.entire_calls(self.piece.amplitude, t)
        return [call for call in calls if functions.degree(call.args[0], t) > self._growth]

    def _check_tails(self) -> None:
        """A factor such as exp(−t²) outgrows the phase, but not within a strip along the line."""
        t = self.piece.variable
        for call in self._wild_calls:
            decays = isinstance(call, exp) and call.args[0].is_polynomial(t) and self._growth >= 1
            if not decays or self.plane.number(Poly(call.args[0], t).LC()).imag:
                raise UnsupportedError("off the real line the amplitude outgrows the exponential")


@lru_cache(maxsize=64)
def _derivative(expression: Expr, variable: Symbol, order: int) -> Expr:
    return _derivative(expression, variable, order - 1).diff(variable) if order else expression


def _exactly(number: complex) -> Expr:
    return sympy.Rational(number.real) + sympy.I * sympy.Rational(number.imag)
