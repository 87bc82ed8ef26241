"""The rows of the two tables."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from mpmath import mp

from benchmarks.measuring import Measurement, Work, measure


@dataclass(frozen=True)
class Comparison:
    """Our way and the baseline's. `goal` is the least ratio of the baseline's time to ours."""

    work: str
    baseline: str
    ours: Measurement
    theirs: Measurement
    agree: bool
    goal: float | None
    to_profile: Work | None = field(default=None, repr=False)

    @property
    def ratio(self) -> float:
        return self.theirs.seconds / self.ours.seconds

    @property
    def is_missed(self) -> bool:
        return self.goal is not None and self.ratio < self.goal


@dataclass(frozen=True)
class Growth:
    """The same work at one size and at ten times that size."""

    work: str
    size: int
    small: Measurement
    large: Measurement


def compare(
    work: str,
    ours: Work,
    baseline: str,
    theirs: Work,
    *,
    same: Callable[[Any, Any], bool],
    goal: float | None,
) -> Comparison:
    first, second = measure(ours), measure(theirs)
    return Comparison(work, baseline, first, second, same(first.answer, second.answer), goal, ours)


def grow(work: str, at: Callable[[int], Any], size: int, *, wall: bool = False) -> Growth:
    small, large = (measure(partial(at, n), wall=wall) for n in (size, 10 * size))
    return Growth(work, size, small, large)


def to_digits(digits: int) -> Callable[[Any, Any], bool]:
    """Whether two mpmath numbers share this many digits."""

    def same(first: Any, second: Any) -> bool:
        with mp.workdps(digits + 10):
            return bool(abs(first - second) <= abs(second) * mp.mpf(10) ** -digits)

    return same
