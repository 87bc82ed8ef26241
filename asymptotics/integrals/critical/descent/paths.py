"""Paths of steepest ascent in floating point, and where they cross the real line."""

import cmath
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from asymptotics.errors import UnsupportedError

Path = NDArray[np.complex128]

_STRIDE = 0.15
"""A step, as a share of the distance over which the flow can change."""

_MAX_STEPS = 6000
_GRAZING = 0.02
_ARRIVED = 1e-7
_CLIFF = 1e30


class GrazingError(UnsupportedError):
    """A path passes too near a critical point for floating point to tell on which side."""


@dataclass(frozen=True, eq=False)
class Flow:
    """The gradient flow of the height −Re(tilt·f), from f′ and f″.

    `sites` are the points that a path must not step over, each `clearances` away from any other.
    A path ends at one of the `sinks`, where f is infinite, or at the distance `reach`.
    """

    slope: Callable[[complex], complex]
    bend: Callable[[complex], complex]
    tilt: complex
    sites: Path
    clearances: NDArray[np.float64]
    sinks: NDArray[np.bool_]
    reach: float

    def ascent(self, origin: int, start: complex) -> Path:
        """The path uphill from a point beside the site with this index."""
        points = [start]
        # An exponential overflows only far beyond every site.
        with suppress(OverflowError):
            while length := self._room(origin, points[-1]):
                if len(points) > _MAX_STEPS:
                    raise UnsupportedError("a path of steepest ascent was not followed to its end")
                points.append(self._step(points[-1], _STRIDE * length))
        return np.array(points)

    def _room(self, origin: int, here: complex) -> float:
        """The distance over which the flow can change, or 0 where the path ends."""
        distances = np.abs(self.sites - here)
        nearest = int(distances.argmin())
        distance, slope = float(distances[nearest]), abs(self.slope(here))
        nearness = distance / self.clearances[nearest]
        has_arrived = self.sinks[nearest] and nearness < _ARRIVED
        if has_arrived or abs(here) > self.reach or not 0 < slope < _CLIFF:
            return 0
        if nearest != origin and not self.sinks[nearest] and nearness < _GRAZING:
            raise GrazingError("the steepest paths join two critical points")
        room = distance / max(1.0, distance * abs(self.bend(here)) / slope)
        # Beyond the sites that are listed of a row, only the flow itself shows a sink.
        return room if room > _ARRIVED * distance else 0

    def _step(self, here: complex, length: float) -> complex:
        first = self._uphill(here)
        second = self._uphill(here + first * length / 2)
        third = self._uphill(here + second * length / 2)
        fourth = self._uphill(here + third * length)
        return here + (first + 2 * second + 2 * third + fourth) * length / 6

    def _uphill(self, point: complex) -> complex:
        return -cmath.exp(-1j * cmath.phase(self.tilt * self.slope(point)))


def crossings(path: Path, lower: float, upper: float) -> Iterator[tuple[int, Path]]:
    """Each crossing of a real interval: 1 if downward, else −1, and the way back to the start.

    >>> [(side, way.tolist()) for side, way in crossings(np.array([2j, 1j, 2 - 1j]), 0, 5)]
    [(1, [(1+0j), 1j, 2j])]
    """
    above = path.imag > 0
    for index in np.flatnonzero(above[:-1] != above[1:]):
        before, after = path[index : index + 2]
        place = (before + (after - before) * before.imag / (before - after).imag).real
        if lower < place < upper:
            yield (1 if above[index] else -1), np.concatenate([[place], path[index::-1]])


def arc(centre: complex, radius: float, start: float, end: float) -> Path:
    return centre + radius * np.exp(1j * np.linspace(start, end, 65))
