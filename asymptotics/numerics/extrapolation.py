"""Richardson extrapolation in any scale of powers and logarithms, with an error estimate."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from flint import acb, acb_mat, arb, ctx, fmpq

from asymptotics.numerics.balls import widened

Size = tuple[Fraction, int]
"""t**power · log(t)**logs. As t grows, the larger pair is the larger function."""

Basis = Sequence[Size]

WavyPoint = tuple[arb, acb, Sequence[acb]]
"""log t, the value there, and exp(i·phase) of each wave."""

SHIFTS = 2


def coefficients(points: Sequence[tuple[arb, acb]], basis: Basis) -> list[acb]:
    """The coefficients of the basis that fits the last pairs (log t, value).

    The fit is repeated without the last point, without the last two, and without the smallest
    function. Each ball covers all four results, so it is narrow only if the data do follow this
    scale: with a wrong basis a fit may converge as its order grows, but drifts as its window moves.

    >>> with ctx.workprec(200):
    ...     values = [(arb(n).log(), acb((1 + arb(1) / n) ** n)) for n in range(10, 130, 10)]
    ...     limit = coefficients(values, [(Fraction(-k), 0) for k in range(10)])[0]
    >>> limit.real.str(12, radius=False)
    '2.71828182846'
    """
    return _fit([[(logarithm, value, [acb(1)])] for logarithm, value in points], basis)


def amplitudes(rungs: Sequence[Sequence[WavyPoint]], basis: Basis) -> list[acb]:
    """As `coefficients`, where each size multiplies several waves: the sum of their moduli.

    A rung has one point for each wave.
    """
    found, waves = _fit(rungs, basis), len(rungs[0])
    groups = (found[start : start + waves] for start in range(0, len(found), waves))
    return [acb(sum(arb(abs(c.mid()).mid(), c.rad()) for c in group)) for group in groups]


def size_at(size: Size, logarithm: arb) -> arb:
    power, logs = size
    return (logarithm * fmpq(power.numerator, power.denominator)).exp() * logarithm**logs


def _fit(rungs: Sequence[Sequence[WavyPoint]], basis: Basis) -> list[acb]:
    count, known = len(basis), [[(_Place.of(point), point[1]) for point in rung] for rung in rungs]
    windows = [known[len(known) - shift - count :][:count] for shift in range(SHIFTS + 1)]
    fits = [_solve(window, basis) for window in windows]
    fits.append([*_solve(windows[0][1:], basis[:-1]), *[acb(0)] * len(rungs[0])])
    return [_covering(best, others) for best, *others in zip(*fits, strict=True)]


def _solve(rungs: Sequence[Sequence[tuple["_Place", acb]]], basis: Basis) -> list[acb]:
    points = [point for rung in rungs for point in rung]
    # Inverting the exact matrix first keeps the data's errors from growing in the elimination.
    inverse = _inverse(tuple(place for place, _ in points), tuple(basis), ctx.prec)
    return (inverse * acb_mat([[value] for _, value in points])).entries()


@dataclass(frozen=True)
class _Place:
    """A point without its value. Balls have no hash, so it is known by their midpoints."""

    key: tuple[object, ...]
    logarithm: arb = field(compare=False)
    waves: Sequence[acb] = field(compare=False)

    @classmethod
    def of(cls, point: WavyPoint) -> "_Place":
        logarithm, _, waves = point
        return cls((logarithm.mid().man_exp(), *map(complex, waves)), logarithm, waves)


@lru_cache(maxsize=1024)
def _inverse(places: tuple[_Place, ...], basis: tuple[Size, ...], bits: int) -> acb_mat:
    """Kept, since a check is measured by fitting the same points many times."""
    sizes = ([size_at(size, place.logarithm) for size in basis] for place in places)
    rows = [
        [size * wave for size in row for wave in place.waves]
        for place, row in zip(places, sizes, strict=True)
    ]
    return acb_mat(rows).inv(nonstop=True)


def _covering(best: acb, others: Sequence[acb]) -> acb:
    return widened(best, max((other - best).abs_upper() for other in others))
