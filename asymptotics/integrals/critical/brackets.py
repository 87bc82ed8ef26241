"""The coefficients [y**n] ψ(y)·(1 + φ(y))**(−start − n·step), for every n: Perron's brackets."""

import math
import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from flint import ctx, fmpq, fmpq_series, fmpz
from sympy import QQ, Expr, Rational
from sympy.polys.rings import PolyElement

from asymptotics.series import recurrences
from asymptotics.series.recurrences import Coefficients
from asymptotics.series.ring import to_polynomial

Numbers = tuple[fmpq, ...]


def brackets(
    amplitudes: Sequence[Coefficients], phi: Coefficients, start: Expr, step: Rational
) -> list[Coefficients]:
    """The brackets of each ψ. All lists have one length and one ring, and φ[0] is ignored."""
    ring = phi[0].ring
    if not any(phi[1:]):
        return list(amplitudes)
    if start.is_Rational and all(c.is_ground for each in (phi, *amplitudes) for c in each):
        found = (_of_numbers(_numbers(psi), _numbers(phi), start, step) for psi in amplitudes)
        return [[ring.ground_new(QQ(int(c.p), int(c.q))) for c in each] for each in found]
    weights = [
        recurrences.power(phi[: n + 1], to_polynomial(-start - n * step, ring))
        for n in range(len(phi))
    ]
    return [[coefficient_of_product(psi, row) for row in weights] for psi in amplitudes]


def coefficient_of_product(left: Coefficients, right: Coefficients) -> PolyElement:
    """The coefficient at the last place of `right`."""
    pairs = zip(left, reversed(right), strict=False)
    return sum((a * b for a, b in pairs if a and b), right[0].ring.zero)


def _numbers(coefficients: Coefficients) -> Numbers:
    return tuple(fmpq(int(c.LC.numerator), int(c.LC.denominator)) for c in coefficients)


def _of_numbers(psi: Numbers, phi: Numbers, start: Rational, step: Rational) -> Numbers:
    """The two sides of a point differ by y → −y alone, so they share one computation."""
    if next(filter(None, (*phi[1::2], *psi[1::2])), 0) < 0:
        return _mirrored(_by_giant_steps(_mirrored(psi), _mirrored(phi), start, step))
    return _by_giant_steps(psi, phi, start, step)


def _mirrored(numbers: Numbers) -> Numbers:
    return tuple(-c if n % 2 else c for n, c in enumerate(numbers))


@lru_cache(maxsize=1)
def _by_giant_steps(psi: Numbers, phi: Numbers, start: Rational, step: Rational) -> Numbers:
    """With 2√n products of series, as in Johansson's fast Lagrange inversion (2015)."""
    count = len(phi)
    stride = math.isqrt(count) + 1
    with _series_length(count):
        logarithm = fmpq_series([1, *phi[1:]]).log()
        giant, ratio = ((logarithm * -int(e.p) / int(e.q)).exp() for e in (start, step))
        giant *= fmpq_series(list(psi))
        powers = [fmpq_series([1])]
        for _ in range(stride):
            powers.append(powers[-1] * ratio)
        babies = [_whole(power, count) for power in powers[:-1]]
        found = []
        for first in range(0, count, stride):
            tops, bottom = _whole(giant, count)
            for n, (others, below) in zip(range(first, count), babies, strict=False):
                found.append(fmpq(sum(map(operator.mul, tops[n::-1], others)), bottom * below))
            giant *= powers[-1]
    return tuple(found)


def _whole(series: fmpq_series, count: int) -> tuple[list[fmpz], fmpz]:
    """The numerators over the common denominator, since fractions would be reduced at each sum."""
    tops = series.numer().coeffs()
    return tops + [fmpz(0)] * (count - len(tops)), series.denom()


@contextmanager
def _series_length(count: int) -> Iterator[None]:
    before, ctx.cap = ctx.cap, count
    try:
        yield
    finally:
        ctx.cap = before
