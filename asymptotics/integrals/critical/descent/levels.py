"""The rays that start at one height, and their exact contribution."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from sympy import (
    Expr,
    I,
    S,
    cos,
    exp,
    pi,
)

from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.polish import polished
from asymptotics.integrals.critical.descent.sheets import Chart
from asymptotics.integrals.critical.descent.strands import (
    Strand,
    are_conjugate,
    integral,
    over_arc,
    share_phase,
    summed,
    vanishes,
)
from asymptotics.integrals.critical.local import DISTANCE
from asymptotics.integrals.critical.merging import merged, rewritten
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.series import monomial

_UNIT = Graded.of(monomial(SMALL, I))
_TIE = 1e-10


@dataclass(frozen=True, eq=False)
class Level:
    """Rays of one size. If the large parameter `is_integer`, phases count modulo 2πi."""

    rays: tuple[Ray, ...]
    is_integer: bool

    @property
    def height(self) -> float:
        return self.rays[0].height

    @cached_property
    def exact_height(self) -> Expr:
        return -self.rays[0].landscape.plane.parts(self._strands[0].value)[0]

    @cached_property
    def open_strands(self) -> list[Strand]:
        """The sum of the rays that share a phase, unless they cancel identically.

        They do round a pole, at the two ends of a period, and where a wave of an even function
        starts from 0.
        """
        groups: list[list[Strand]] = []
        for strand in self._strands:
            same = (group for group in groups if share_phase(group[0], strand))
            if (group := next(same, None)) is None:
                groups.append(group := [])
            group.append(strand)
        sums = (summed(group) for group in groups)
        return [strand for strand in sums if not vanishes(strand.amplitude, strand.ray)]

    @cached_property
    def residues(self) -> list[Strand]:
        """What the small arcs round the sites leave behind."""
        arcs = (strand for strand in self._strands if strand.ray.site.is_singular)
        totals: dict[Expr, list[Strand]] = {}
        for strand in arcs:
            totals.setdefault(strand.value, []).append(
                Strand(strand.ray, over_arc(strand), strand.value, S.Zero)
            )
        sums = map(summed, totals.values())
        return [strand for strand in sums if not vanishes(strand.amplitude, strand.ray)]

    def contribution(self, depth: int) -> Graded:
        """The sum of the residues and the rays, in sines and cosines if it is real."""
        landscape = self.rays[0].landscape
        strands, half = [*self.residues, *self.open_strands], self._real_half
        parts = [integral(strand, depth) for strand in half or strands]
        total = merged(parts, real=bool(half))
        if not half and not any(merged([total * _UNIT], real=True).terms()):
            total = merged([total], real=True)
        return rewritten(total, lambda coefficient: polished(coefficient, landscape.plane))

    @cached_property
    def _real_half(self) -> list[Strand]:
        """If the strands are their own conjugates as a set, fewer with the same real part."""
        left, half = [*self.residues, *self.open_strands], []
        while left:
            strand = left.pop()
            if not are_conjugate(strand, strand):
                if not (mirrors := [other for other in left if are_conjugate(strand, other)]):
                    return []
                left.remove(mirrors[0])
                strand = replace(strand, amplitude=2 * strand.amplitude)
            half.append(strand)
        return half

    @cached_property
    def _strands(self) -> list[Strand]:
        return [self._strand(each) for each in self.rays]

    def _strand(self, each: Ray) -> Strand:
        piece, plane = each.landscape.piece, each.landscape.plane
        direction = exp(I * each.angle)
        point = plane.compact(each.site.point)
        chart = Chart(piece.variable, point, direction, each.sheet, plane)
        phase = chart.local(piece.phase)
        start = phase.xreplace({DISTANCE: S.Zero})
        real, imaginary = plane.parts(start)
        amplitude = each.sign * direction * chart.local(piece.amplitude)
        if self.is_integer and (imaginary / pi).is_Rational:
            imaginary = pi - (1 - imaginary / pi) % 2 * pi
            if imaginary == pi:
                amplitude, imaginary = amplitude * cos(pi * piece.large), S.Zero
        return Strand(each, amplitude, real + I * imaginary, phase - start)


def levels(rays: Iterable[Ray], is_integer: bool) -> Iterator[Level]:
    """The rays by height, from the top down."""
    tied: list[Ray] = []
    for each in sorted(rays, key=lambda each: -each.height):
        if tied and tied[0].height - each.height > _TIE * (1 + abs(each.height)):
            yield Level(tuple(tied), is_integer)
            tied = []
        tied.append(each)
    if tied:
        yield Level(tuple(tied), is_integer)
