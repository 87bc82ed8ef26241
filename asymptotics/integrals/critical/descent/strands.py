"""An integral along one ray, written in the distance from its site."""

from dataclasses import dataclass, replace
from functools import lru_cache

from sympy import (
    Add,
    Dummy,
    Expr,
    I,
    Mul,
    Rational,
    S,
    exp,
    log,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.forms import fixed_exponent
from asymptotics.integrals.critical.descent.sheets import leading_coefficient
from asymptotics.integrals.critical.local import DISTANCE, prefactor, ray
from asymptotics.limit import SMALL
from asymptotics.nodes import Root
from asymptotics.series.graded import Graded
from asymptotics.series.taylor import deepen, walk

_FEW_POWERS = 4


@dataclass(frozen=True)
class Strand:
    """The integral of amplitude·exp(−large·(value + rise)) along a ray, in `DISTANCE`.

    With no rise it is a residue: the amplitude times exp(−large·value).
    """

    ray: Ray
    amplitude: Expr
    value: Expr
    rise: Expr


def integral(strand: Strand, depth: int) -> Graded:
    """The expansion to about `depth` powers of the large parameter."""
    landscape = strand.ray.landscape
    large, orders = landscape.piece.large, depth * strand.ray.site.order
    if strand.rise == 0:
        return prefactor(strand.amplitude, -large * strand.value, depth)
    if len(strand.ray.site.point.atoms(Root)) > 1:
        raise UnsupportedError("a saddle or a branch point that counts has no closed form")
    found = _along(strand, orders)
    seems_to_end = not found.is_exact and 2 * sum(1 for _ in found.terms()) <= depth
    return _along(_ended(strand), orders) if seems_to_end and depth > 2 else found


def _along(strand: Strand, orders: int) -> Graded:
    """Where the saddle moves with the limit, the change in its shape joins the amplitude."""
    large, sample = strand.ray.landscape.piece.large, strand.ray.landscape.plane.sample
    if not strand.ray.landscape.piece.phase.has(SMALL):
        return ray(strand.amplitude, strand.value + strand.rise, large, orders, sample)
    rise = strand.rise.xreplace({SMALL: S.Zero})
    amplitude = strand.amplitude * exp(large * (rise - strand.rise))
    size = prefactor(S.One, -large * strand.value, orders)
    return size * ray(amplitude, rise, large, orders, sample)


def are_conjugate(first: Strand, second: Strand) -> bool:
    plane = first.ray.landscape.plane
    at = {DISTANCE: Rational(min(first.ray.probe, second.ray.probe))}
    pairs = zip(*((s.value, s.rise, s.amplitude) for s in (first, second)), strict=True)
    return all(plane.are_conjugate(one, other, at) for one, other in pairs)


def share_phase(first: Strand, second: Strand) -> bool:
    nearer = min(first.ray, second.ray, key=lambda each: each.probe)
    differences = first.value - second.value, first.rise - second.rise
    exponents = {fixed_exponent(strand.ray.landscape.piece) for strand in (first, second)}
    return len(exponents) == 1 and all(vanishes(each, nearer) for each in differences)


def vanishes(local: Expr, each: Ray) -> bool:
    """Whether an analytic function is zero, from 75 digits at a point that is nothing special."""
    return each.landscape.plane.vanishes(local, {DISTANCE: Rational(each.probe)})


def summed(strands: list[Strand]) -> Strand:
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
    """The same integral as a few powers against a pure power, if its series has a last term."""
    order, plane = strand.ray.site.order, strand.ray.landscape.plane
    first = leading_coefficient(strand.rise)
    straight = (strand.rise * plane.compact(1 / first)) ** Rational(1, order)
    if strand.ray.site.is_singular and straight != DISTANCE:
        return strand  # A finite part depends on the variable.
    density, powers = strand.amplitude / straight.diff(DISTANCE), S.Zero
    for _ in range(_FEW_POWERS):
        rest = density - powers.xreplace({DISTANCE: straight})
        if vanishes(rest, strand.ray):
            return replace(strand, amplitude=powers, rise=first * DISTANCE**order)
        if not (term := next(walk(rest, DISTANCE, _FEW_POWERS + order).terms(), None)):
            break
        exponent, power, coefficient = term
        powers += exp(exponent) * DISTANCE**power * coefficient
    return strand


def over_arc(strand: Strand) -> Expr:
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
