"""The sum of the contributions, from the highest level down to the first endless series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sympy import Expr, Rational, S, Symbol, Tuple, default_sort_key, prime
from sympy.core.relational import Relational

from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent.conditions import conditions, margins
from asymptotics.integrals.critical.descent.contour import Ray, rays
from asymptotics.integrals.critical.descent.forms import fixed_exponent
from asymptotics.integrals.critical.descent.landscape import Landscape
from asymptotics.integrals.critical.descent.levels import Level, levels
from asymptotics.integrals.critical.descent.paths import GrazingError
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.problem import Problem
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded

_TILTS = (0.17, -0.11, 0.29, -0.23, 0.07)
_SPARE_PERIODS = 2
_NEAR_LIMIT = tuple(Rational(7, 7066) ** power for power in (1, 2, 4))
"""Distances from the limit, at which to place poles that move with it."""


@dataclass(frozen=True, eq=False)
class Survey:
    """The landscapes of pieces that share one large parameter."""

    landscapes: tuple[Landscape, ...]
    plane: Plane
    given: tuple[Relational, ...]
    is_integer: bool
    _levels: dict[int, list[Level]] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem, pieces: Sequence[Piece]) -> "Survey":
        for near in _NEAR_LIMIT:
            plane = Plane({**_generic(problem), SMALL: near})
            landscapes = tuple(Landscape.of(piece, plane) for piece in pieces)
            if all(each.is_near_limit for each in landscapes):
                break
        else:
            raise UnsupportedError("singular points of the amplitude move with the limit")
        sizes = [plane.number(fixed_exponent(each.piece)).real for each in landscapes]
        if len({piece.large for piece in pieces}) > 1 or not math.isclose(min(sizes), max(sizes)):
            raise UnsupportedError("the parts of the integrand vary on different scales")
        base, power = problem.limit.from_small(pieces[0].large).as_base_exp()
        is_integer = base in problem.integers and power.is_Integer
        return cls(landscapes, plane, problem.conditions, is_integer)

    def series(self, depth: int) -> Graded:
        shown, total = self.descend(depth)
        if self.plane.sample.keys() == {SMALL}:
            return replace(total, conditions=self.given)
        hidden = self._by_level(depth)
        hidden = hidden[hidden.index(shown[-1]) + 1 :] if shown else []
        needed = conditions(self.plane, margins(self.landscapes, shown, hidden), self.given)
        return replace(total, conditions=needed)

    def descend(self, depth: int) -> tuple[list[Level], Graded]:
        """The levels that show in about `depth` orders, and their sum."""
        shown: list[Level] = []
        total = Graded(SMALL, ())
        floor = max(landscape.plateau for landscape in self.landscapes)
        for level in self._by_level(depth):
            is_enough = not total.is_exact or sum(1 for _ in total.terms()) > depth
            if is_enough and not (_moves(level) and _moves(shown[-1])):
                return shown, _cut(total)
            if level.height < floor:
                break
            if any(ray.is_last for ray in level.rays):
                raise UnsupportedError("endlessly many critical points contribute alike")
            if level.open_strands or level.residues:
                total = self._joined(total, level, depth, shown)
                shown.append(level)
        is_complete = floor == -math.inf and all(each.is_tame for each in self.landscapes)
        if total.is_exact and not is_complete:
            raise UnsupportedError("a contribution may come from infinity in the complex plane")
        return shown, total

    def _joined(self, total: Graded, level: Level, depth: int, above: list[Level]) -> Graded:
        found = level.contribution(depth)
        if above and _moves(level) and _moves(above[-1]):
            return total + found
        return replace(total, blocks=total.blocks + found.blocks)

    def _by_level(self, depth: int) -> list[Level]:
        has_rows = any(landscape.has_rows for landscape in self.landscapes)
        periods = _SPARE_PERIODS + 2 ** depth.bit_length() if has_rows else 0
        if periods not in self._levels:
            self._levels[periods] = list(levels(self._rays(periods), self.is_integer))
            _check_apart(self._levels[periods])
        return self._levels[periods]

    def _rays(self, periods: int) -> list[Ray]:
        """All pieces share one tilt, or rays that cancel could enclose a site between them."""
        for tilt in _TILTS:
            try:
                return [ray for each in self.landscapes for ray in rays(each, periods, tilt)]
            except GrazingError:
                continue
        raise UnsupportedError("cannot tell on which side of a critical point the contour passes")


def _generic(problem: Problem) -> dict[Symbol, Expr]:
    """The sample, nudged off any coincidence such as a = 2·b, since zeros are read from digits."""
    sample = dict(problem.sample)
    for place, symbol in enumerate(sorted(sample, key=default_sort_key)):
        nudged = {**sample, symbol: sample[symbol] + (sample[symbol] or 1) / S(prime(50 + place))}
        is_allowed = all(
            condition.func(*(side.xreplace(nudged) for side in condition.args)) is not S.false
            for condition in problem.conditions
        )
        if is_allowed and not symbol.is_integer and symbol not in problem.integers:
            sample = nudged
    return sample


def _cut(total: Graded) -> Graded:
    """An exact sum that smaller levels follow, with its last block for a remainder."""
    if not total.is_exact:
        return total
    last = replace(total, blocks=total.blocks[-1:]).bound()
    return replace(total, blocks=total.blocks[:-1] + last.blocks)


def _moves(level: Level) -> bool:
    return any(Tuple(r.site.point, r.landscape.piece.phase).has(SMALL) for r in level.rays)


def _check_apart(found: list[Level]) -> None:
    """A pole that moves with the limit has an exact residue, but spoils a ray that it nears.

    A phase that moves is followed only at a saddle.
    """
    landscapes = {ray.landscape for level in found for ray in level.rays}
    moving = [
        s for each in landscapes for s in each.sites(0) if s.is_singular and s.point.has(SMALL)
    ]
    nears_origin = any(site.point.xreplace({SMALL: S.Zero}) == 0 for site in moving)

    def is_spoilt(ray: Ray) -> bool:
        drifts = ray.landscape.piece.phase.has(SMALL) and ray.site.order == 1
        return drifts or ray.site in moving or (nears_origin and ray.site.at == 0)

    for level in (level for level in found if any(map(is_spoilt, level.rays))):
        if any(is_spoilt(strand.ray) for strand in level.open_strands):
            raise UnsupportedError("singular points of the amplitude move with the limit")
