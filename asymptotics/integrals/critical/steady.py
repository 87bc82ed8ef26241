"""The part of an integral that has no large exponent, such as the mean of sin(x·t)²."""

from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, S, oo

from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.local import DISTANCE, prefactor, size_of_ray
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.definite.finite_part import FinitePart, finite_part
from asymptotics.integrals.problem import Problem
from asymptotics.integrals.regions.route import by_regions
from asymptotics.limit import SMALL, Limit
from asymptotics.series.graded import Graded


@dataclass(frozen=True)
class Steady:
    """A piece that counts over its whole range. Like a ray, it is a finite part if need be."""

    piece: Piece

    @cached_property
    def level(self) -> Expr:
        return size_of_ray(self.piece.amplitude.xreplace({self.piece.variable: DISTANCE}), S.Zero)

    def expand(self, depth: int, guide: Guide) -> Graded:
        piece, s = self.piece, self.piece.variable
        factor, body = piece.amplitude.as_independent(s, as_Add=False)
        if body.has(SMALL):
            posed = (piece.amplitude, s, piece.lower, piece.upper, Limit(SMALL, S.Zero))
            return by_regions(Problem(*posed, guide.conditions, guide.sample)).series(depth)
        if piece.lower != -oo:
            value = finite_part(body, (s, piece.lower, piece.upper))
        elif piece.upper != oo:
            value = finite_part(body.xreplace({s: -s}), (s, -piece.upper, oo))
        else:
            value = finite_part(body + body.xreplace({s: -s}), (s, S.Zero, oo))
        held = {part: part.as_integrals(guide.sample) for part in value.atoms(FinitePart)}
        return prefactor(factor * value.xreplace(held), S.Zero, depth)

    def overshoot(self) -> list[Ray]:
        return []
