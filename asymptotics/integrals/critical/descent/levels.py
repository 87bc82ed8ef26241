"""The rays that start at one height, and their exact contribution."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from sympy import (
    Add,
    Dummy,
    Expr,
    I,
    Mul,
    Rational,
    S,
    cos,
    exp,
    log,
    pi,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.forms import fixed_exponent
from asymptotics.integrals.critical.descent.polish import polished
from asymptotics.integrals.critical.descent.sheets import Chart
from asymptotics.integrals.critical.local import DISTANCE, prefactor, ray
from asymptotics.integrals.critical.merging import merged, rewritten
from asymptotics.limit import SMALL
from asymptotics.nodes import Root
from asymptotics.series.graded import Graded
from asymptotics.series.series import monomial
from asymptotics.series.taylor import deepen, walk

_UNIT = Graded.of(monomial(SMALL, I))
_TIE = 1e-10
_FEW_POWERS = 5


@dataclass(frozen=True)
class Strand:
    """The integral of amplitude·exp(−large·(value + rise)) along a ray, in `DISTANCE`.

    With no rise it is a residue: the amplitude times exp(−large·value).
    """

    ray: Ray
    amplitude: Expr
    value: Expr
    rise: Expr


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
            same = (group for group in groups if _share_phase(group[0], strand))
            if (group := next(same, None)) is None:
                groups.append(group := [])
            group.append(strand)
        sums = (_summed(group) for group in groups)
        return [_ended(strand) for strand in sums if not _vanishes(strand.amplitude, strand.ray)]

    @cached_property
    def residues(self) -> list[Strand]:
        """What the small arcs round the sites leave behind."""
        arcs = (strand for strand in self._strands if strand.ray.site.is_singular)
        totals: dict[Expr, list[Strand]] = {}
        for strand in arcs:
            totals.setdefault(strand.value, []).append(
                Strand(strand.ray, _arc(strand), strand.value, S.Zero)
            )
        sums = map(_summed, totals.values())
        return [strand for strand in sums if not _vanishes(strand.amplitude, strand.ray)]

    def contribution(self, depth: int) -> Graded:
        """The sum of the residues and the rays, in sines and cosines if it is real."""
        landscape = self.rays[0].landscape
        strands, half = [*self.residues, *self.open_strands], self._real_half
        parts = [_integral(strand, depth) for strand in half or strands]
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
            if not _are_conjugate(strand, strand):
                if not (mirrors := [other for other in left if _are_conjugate(strand, other)]):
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


def _integral(strand: Strand, depth: int) -> Graded:
    landscape = strand.ray.landscape
    large, orders = landscape.piece.large, depth * strand.ray.site.order
    if strand.rise == 0:
        return prefactor(strand.amplitude, -large * strand.value, depth)
    if len(strand.ray.site.point.atoms(Root)) > 1:
        raise UnsupportedError("a saddle or a branch point that counts has no closed form")
    return ray(strand.amplitude, strand.value + strand.rise, large, orders, landscape.plane.sample)


def _are_conjugate(first: Strand, second: Strand) -> bool:
    plane = first.ray.landscape.plane
    at = {DISTANCE: Rational(min(first.ray.probe, second.ray.probe))}
    pairs = zip(*((s.value, s.rise, s.amplitude) for s in (first, second)), strict=True)
    return all(plane.are_conjugate(*pair, at) for pair in pairs)


def _share_phase(first: Strand, second: Strand) -> bool:
    nearer = min(first.ray, second.ray, key=lambda each: each.probe)
    differences = first.value - second.value, first.rise - second.rise
    exponents = {fixed_exponent(strand.ray.landscape.piece) for strand in (first, second)}
    return len(exponents) == 1 and all(_vanishes(each, nearer) for each in differences)


def _vanishes(local: Expr, each: Ray) -> bool:
    """Whether an analytic function is zero, from 75 digits at a point that is nothing special."""
    return each.landscape.plane.vanishes(local, {DISTANCE: Rational(each.probe)})


def _summed(strands: list[Strand]) -> Strand:
    first, total = strands[0], Add(*(strand.amplitude for strand in strands))
    return Strand(first.ray, _gathered(total), first.value, first.rise)


def _gathered(total: Expr) -> Expr:
    """A sum with like terms collected, since those that cancel may be endless series."""
    factors: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(total):
        fixed, moving = term.as_independent(DISTANCE, as_Add=False)
        factors.setdefault(moving, []).append(fixed)
    total = Add(*(Mul(tidy(Add(*fixed)), moving) for moving, fixed in factors.items()))
    return tidy(total) if len(factors) > 1 and total.has(log) else total


def _ended(strand: Strand) -> Strand:
    """The strand with its amplitude as a few powers, if all the later ones cancel."""
    if not strand.amplitude.is_Add:
        return strand
    blocks = walk(strand.amplitude, DISTANCE, _FEW_POWERS).blocks
    powers = Add(*(exp(block.exponent) * block.series.expr for block in blocks))
    is_equal = _vanishes(strand.amplitude - powers, strand.ray)
    return replace(strand, amplitude=powers) if is_equal else strand


def _arc(strand: Strand) -> Expr:
    """The finite part of the integral over a vanishing arc: only log(u)**k/u leaves any."""
    large, logarithm = strand.ray.landscape.piece.large, Dummy()
    coefficient = _over_distance(strand.amplitude * exp(-large * strand.rise))
    polynomial = coefficient.xreplace({log(DISTANCE): logarithm}).as_poly(logarithm)
    if polynomial is None or polynomial.has(DISTANCE):
        raise UnsupportedError("the amplitude must behave like a power at a critical point")
    back = -I * strand.ray.turn
    return Add(*(-c * back ** (k + 1) / (k + 1) for (k,), c in polynomial.terms()))


@lru_cache(maxsize=64)
def _over_distance(integrand: Expr) -> Expr:
    found = deepen(
        lambda depth: walk(integrand, DISTANCE, depth),
        lambda graded: graded.blocks[-1].series.order > -1,
        2,
    )
    return Add(*(block.series.coefficient(-1) for block in found.blocks if block.exponent == 0))
