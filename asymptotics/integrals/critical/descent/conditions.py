"""The conditions on the parameters under which the contour is held as it is at the sample."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from sympy import Add, Expr, I, Rational, Symbol, default_sort_key, exp, lambdify
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign
from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.landscape import Landscape
from asymptotics.integrals.critical.descent.levels import Level
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.limit import SMALL
from asymptotics.series.series import leading
from asymptotics.series.taylor import deepen, walk

_ANYWHERE = Rational(17, 41)
_DRAWS = 20_000
_ROUNDING = 1e-9


def margins(
    landscapes: Iterable[Landscape], shown: Sequence[Level], hidden: Iterable[Level]
) -> Iterator[Expr]:
    """Real quantities of which one must vanish before the terms that are shown can change.

    Levels change places, a singular point crosses the real line, or a site passes the start of a
    ray. A ray can capture a site only while it is lower, and its series hides it until it is not.
    """
    for above, below in (*pairwise(shown), *((shown[-1], level) for level in hidden)):
        yield above.exact_height - below.exact_height
    for landscape in landscapes:
        sites = landscape.sites(1)
        if all(site.order < 2 for site in sites):
            # With no saddle to compare with, the flow itself says which side is downhill.
            yield from landscape.plane.parts(landscape.derivative(_ANYWHERE, 1))
        yield from (landscape.plane.parts(site.point)[1] for site in sites if site.is_singular)
    for level in shown:
        for strand in level.open_strands:
            yield from _round_ray(strand.ray)


def _round_ray(ray: Ray) -> Iterator[Expr]:
    """A site that stays on the ray's own level line of Im(phase) can pass only by colliding."""
    landscape, own = ray.landscape, ray.site
    plane, phase, t = landscape.plane, landscape.piece.phase, landscape.piece.variable
    bend = landscape.derivative(own.point, own.order)
    yield plane.parts(bend * exp(I * ray.angle * own.order))[0]
    for site in landscape.sites(1):
        if 0 in (offsets := plane.parts(site.point - own.point)):
            yield from offsets
        if site.order:
            drop = phase.xreplace({t: site.point}) - phase.xreplace({t: own.point})
            if plane.number(drop).imag:
                yield plane.parts(drop)[0]


def conditions(
    plane: Plane, quantities: Iterable[Expr], given: tuple[Relational, ...]
) -> tuple[Relational, ...]:
    """The given conditions, and the fewest others that keep every sign as it is at the sample."""
    for quantity in quantities:
        if quantity.free_symbols and not plane.vanishes(quantity):
            plane.sign(quantity)
    positives = {_near_limit(positive) for positive in plane.positive}
    needed = [p for p in positives if p.free_symbols and known_sign(p, given) is None]
    needed.sort(key=lambda positive: (positive.count_ops(), default_sort_key(positive)))
    return (*given, *map(_inequality, _independent(needed, given, plane)))


def _near_limit(positive: Expr) -> Expr:
    if not positive.has(SMALL):
        return positive
    found = deepen(lambda depth: walk(positive, SMALL, depth), lambda g: any(g.terms()), 1)
    return leading(found.blocks[0].series)[1]


def _independent(positives: list[Expr], given: tuple[Relational, ...], plane: Plane) -> list[Expr]:
    """Those that the others do not imply, as far as many random values of the parameters show."""
    if not positives:
        return []
    symbols = sorted(plane.sample.keys() - {SMALL}, key=default_sort_key)
    values = _draws(symbols, plane)

    def holds(positive: Expr) -> NDArray[np.bool_]:
        """Unless it is negative beyond rounding. A root's domain is a condition of its own."""
        with np.errstate(all="ignore"):
            terms = lambdify(symbols, Add.make_args(positive), "scipy", dummify=True)(*values)
            return np.logical_not(sum(terms) < -_ROUNDING * sum(map(abs, terms)))

    bounds = [c.gts - c.lts for c in given if c.rel_op not in ("==", "!=")]
    allowed = [holds(b) for b in bounds if b.free_symbols and b.free_symbols <= set(symbols)]
    kept = {positive: holds(positive) for positive in positives}
    for positive in reversed(positives):
        others = [truth for other, truth in kept.items() if other != positive]
        region = np.all([np.ones(_DRAWS, bool), *allowed, *others], axis=0)
        if region.any() and kept[positive][region].all():
            del kept[positive]
    return list(kept)


def _draws(symbols: list[Symbol], plane: Plane) -> list[NDArray[np.float64]]:
    """Values round the sample on every scale from a hundredth of it to a hundred times it."""
    random, draws = np.random.default_rng(0), []
    for symbol in symbols:
        centre = plane.number(symbol).real
        offsets = 10 ** random.uniform(-2, 2, _DRAWS) * random.choice([-1, 1], _DRAWS)
        values = centre + (abs(centre) or 1) * offsets
        values = np.round(values) if symbol.is_integer else values
        draws.append(np.abs(values) if symbol.is_positive else values)
    return draws


def _inequality(positive: Expr) -> Relational:
    """`positive > 0` with no minus sign, and a parameter on the left."""
    terms = Add.make_args(positive)
    smaller = -Add(*(term for term in terms if term.could_extract_minus_sign()))
    larger = positive + smaller
    if larger.free_symbols:
        return Relational(larger, smaller, ">", evaluate=False)
    return Relational(smaller, larger, "<", evaluate=False)
