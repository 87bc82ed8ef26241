"""Where on the whole line a function is large enough to count, judged by its values at points.

Balls have no least exponent, so the flank of a peak shows from afar, however narrow the peak is.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, groupby

from flint import acb, arb

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import precision
from asymptotics.numerics.sampled import Sampler

_LEAST_REACH = 280
_MAX_REACH = 1e7
_MAX_ZOOMS = 400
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
        return self.size.log().mid()


@dataclass(frozen=True)
class Island:
    """A stretch with negligible ends. Outside its `core` the function only tails off."""

    left: arb
    right: arb
    core: tuple[arb, arb]


def profile(sampler: Sampler, peaks: list[arb]) -> list[Point]:
    """Values in order, out to where they are negligible, and crowded around each sharp peak."""
    points = [Point(place, sampler(place, tries=4)) for place in peaks]
    for side in (-1, 1):
        points += _outward(sampler, side, highest(points))
    points = sorted(
        {point.place.man_exp(): point for point in points}.values(), key=lambda p: p.place
    )
    for _ in range(_MAX_ZOOMS):
        floor = (highest(points) / arb(2) ** sampler.bits).mid()
        gaps = sorted({gap for peak in _sharp(points, floor) for gap in (peak, peak + 1)})
        if not gaps:
            return points
        for gap in reversed(gaps):
            before, after = points[gap - 1], points[gap]
            with precision(sampler.bits + _MAX_ZOOMS):
                middle = ((before.place + after.place) / 2).mid()
            least = before.size.min(after.size).min(floor) / 16
            points.insert(gap, Point(middle, sampler(middle, floor=least)))
    raise OutOfReachError("the integrand is singular inside the range")


def highest(points: list[Point]) -> arb:
    sizes = (point.value.abs_lower() for point in points if point.value.is_finite())
    return max(sizes, default=arb(0))


def islands(points: list[Point], floor: arb) -> Iterator[Island]:
    """The stretches on which the values exceed the floor."""
    known = [point for point in points if point.value.is_finite()]
    for counts, group in groupby(range(len(known)), key=lambda i: bool(known[i].size > floor)):
        if counts:
            indices = list(group)
            if indices[0] == 0 or indices[-1] == len(known) - 1:
                raise OutOfReachError("the integrand does not die away, or cannot be followed")
            run = known[indices[0] - 1 : indices[-1] + 2]
            yield Island(run[0].place, run[-1].place, _core(run))


def _outward(sampler: Sampler, side: int, peak: arb) -> list[Point]:
    points, place, has_died = list[Point](), 0.5, False
    for _ in count():
        floor = (peak / arb(2) ** (sampler.bits + 16)).mid()
        value = sampler(arb(side * place), floor=floor, tries=2 if has_died else 4)
        points.append(Point(arb(side * place), value))
        if value.is_finite():
            peak, has_died = peak.max(value.abs_lower()).mid(), value.abs_upper() <= floor
        if (place > _LEAST_REACH and (has_died or not value.is_finite())) or place > _MAX_REACH:
            break
        # Balls cannot follow a function such as exp(-cosh t) for long after it has died.
        if has_died and not value.is_finite():
            break
        place += 1 + int(place / (4 if has_died else 10))
    return points


def _sharp(points: list[Point], floor: arb) -> Iterator[int]:
    """The maxima beside which something may hide that is above the floor."""
    heights = [point.height for point in points]
    for index in range(1, len(points) - 1):
        before, here, after = heights[index - 1 : index + 2]
        if here >= before and here > after and points[index].value.rel_accuracy_bits() > 2:
            drop = here - before.min(after)
            if drop > _RESOLVED and not here + 4 * drop < floor.log():
                yield index


def _core(run: list[Point]) -> tuple[arb, arb]:
    """From the first to the last place where the logarithm bends most, as it does at each scale."""
    places, heights = [p.place for p in run], [abs(p.value).log() for p in run]
    slopes = [
        (heights[i + 1] - heights[i]) / (places[i + 1] - places[i]) for i in range(len(run) - 1)
    ]
    bends = [arb(0), *(abs(slopes[i + 1] - slopes[i]) for i in range(len(slopes) - 1)), arb(0)]
    marked = [max(range(len(run)), key=lambda i: run[i].size)]
    for i in range(1, len(run) - 1):
        if not bends[i].is_finite() or (bends[i] > bends[i - 1] and bends[i] > bends[i + 1]):
            marked += [i] if abs(places[i]) < _LEAST_REACH else []
    return places[min(marked)], places[max(marked)]
