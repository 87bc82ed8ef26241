"""Where on the whole line a function is large enough to count, judged by its values at points.

Balls have no least exponent, so the flank of a peak shows from afar, however narrow the peak is.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flint import acb, arb

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import precision
from asymptotics.numerics.integrating.sampled import Sampler

_LEAST_REACH = 280
_MAX_REACH = 1e36
_MAX_ZOOMS = 400
_SEED_BITS = 250
_HEIGHT_BITS = 512
_RESOLVED = 4
"""A peak is resolved if the logarithm falls by less than this to the points beside it."""


@dataclass(frozen=True)
class Point:
    place: arb
    value: acb

    @cached_property
    def size(self) -> arb:
        return self.value.abs_upper()

    @cached_property
    def height(self) -> arb:
        # A logarithm of 1e60 must still show a change of 1.
        with precision(_HEIGHT_BITS):
            return arb.neg_inf() if self.size.is_zero() else self.size.log().mid()


@dataclass(frozen=True)
class Island:
    """A stretch with negligible ends. Outside its `core` the function only tails off."""

    left: arb
    right: arb
    core: tuple[arb, arb]


def profile(sampler: Sampler, peaks: list[arb]) -> list[Point]:
    """Values in order, out to where they are negligible, and crowded around each sharp peak."""
    with precision(sampler.bits + _MAX_ZOOMS):
        # At the peak itself another factor may be zero, or 0/0.
        seeds = [(place + arb(2) ** -_SEED_BITS).mid() for place in peaks]
    points = [Point(seed, value) for seed in seeds if (value := sampler(seed)).is_finite()]
    for side in (-1, 1):
        points += _outward(sampler, side, _highest(points))
    points.sort(key=lambda point: point.place)
    for _ in range(_MAX_ZOOMS):
        floor = (_highest(points) / arb(2) ** (sampler.bits + _SEED_BITS)).mid()
        gaps = sorted({gap for peak in _sharp(points, floor) for gap in (peak, peak + 1)})
        if not gaps:
            return points
        for gap in reversed(gaps):
            before, after = points[gap - 1], points[gap]
            with precision(sampler.bits + _MAX_ZOOMS):
                middle = ((before.place + after.place) / 2).mid()
            least = before.size.min(after.size).min(floor) / 16
            if not (value := sampler(middle, floor=least, tries=4)).is_finite():
                raise OutOfReachError("the integrand is undefined or infinite inside the range")
            points.insert(gap, Point(middle, value))
    raise OutOfReachError("the integrand is singular inside the range")


def area(points: list[Point]) -> arb:
    """Roughly the integral of the modulus."""
    strips = (
        left.value.abs_lower().min(right.value.abs_lower()) * (right.place - left.place)
        for left, right in pairwise(points)
    )
    return sum(strips, arb(0)).mid()


def islands(points: list[Point], floor: arb) -> Iterator[Island]:
    """The stretches on which the values exceed the floor. A lone zero does not part two."""
    # Far out, a value stands for a stretch as long as its distance.
    high = [i for i, point in enumerate(points) if point.size * (1 + abs(point.place)) > floor]
    if high and (high[0] == 0 or high[-1] == len(points) - 1):
        raise OutOfReachError("the integrand does not die away, or cannot be followed")
    firsts = [index for before, index in pairwise([-3, *high]) if index > before + 2]
    lasts = [index for index, after in pairwise([*high, math.inf]) if after > index + 2]
    for first, last in zip(firsts, lasts, strict=True):
        run = points[first - 1 : int(last) + 2]
        yield Island(run[0].place, run[-1].place, _core(run))


def _highest(points: list[Point]) -> arb:
    return max((point.value.abs_lower() for point in points), default=arb(0))


def _outward(sampler: Sampler, side: int, peak: arb) -> list[Point]:
    points: list[Point] = []
    distance, has_died = 0.5, False
    while distance < (_LEAST_REACH if has_died else _MAX_REACH):
        place, floor = arb(side * distance), (peak / distance / arb(2) ** (sampler.bits + 16)).mid()
        value = sampler(place, floor=floor, tries=2 if has_died else 4)
        if value.is_finite():
            points.append(Point(place, value))
            peak, has_died = peak.max(value.abs_lower()).mid(), value.abs_upper() <= floor
        elif has_died or distance > _LEAST_REACH:
            # Balls cannot follow a function such as exp(-cosh t) for long after it has died.
            break
        distance += 1 + int(distance / (1 if distance > 1e3 else 4 if has_died else 10))
    # A pole at the end makes the integral diverge, however small its residue is.
    if len(points) > 1 and abs(points[-1].value) > 0.999 * abs(points[-2].value):
        raise OutOfReachError("the integrand does not die away")
    return points


def _sharp(points: list[Point], floor: arb) -> Iterator[int]:
    """The maxima beside which something may hide that is above the floor."""
    heights = [point.height for point in points]
    for index in range(1, len(points) - 1):
        before, here, after = heights[index - 1 : index + 2]
        # Arb only bounds what is smaller than this, by a size that depends on the precision.
        if here >= before and here > after and (here > -(2**120) or _is_known(points[index])):
            drop = here - min(before, after)
            # A value that is only bounded may be a maximum of the rounding errors.
            least = _RESOLVED if _is_known(points[index]) else 1e5
            if drop > least and not here + 4 * drop < floor.log():
                yield index


def _is_known(point: Point) -> bool:
    return point.value.rel_accuracy_bits() > 2


def _core(run: list[Point]) -> tuple[arb, arb]:
    """From the first to the last place where the logarithm bends most, as it does at each scale."""
    top = _highest(run).max(run[1].size)
    places, heights = [p.place for p in run], [abs(p.value / top).log() for p in run]
    slopes = [
        (heights[i + 1] - heights[i]) / (places[i + 1] - places[i]) for i in range(len(run) - 1)
    ]
    bends = [arb(0), *(abs(slopes[i + 1] - slopes[i]) for i in range(len(slopes) - 1)), arb(0)]
    marked = [max(range(len(run)), key=lambda i: run[i].size)]
    for i in range(1, len(run) - 1):
        if not bends[i].is_finite() or (bends[i] > bends[i - 1] and bends[i] > bends[i + 1]):
            marked += [i] if abs(places[i]) < _LEAST_REACH else []
    return places[min(marked)], places[max(marked)]
