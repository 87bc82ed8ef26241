"""The rays into which the contour falls apart as it slides downhill.

A point of the contour is held at a site exactly if it lies on a path of steepest ascent from that
site. So each crossing of the range by such a path gives two rays, down the valleys on either side
of it, and each end gives one. The flow is tilted, as if the large parameter had a small argument,
so that no path joins two sites. On a Stokes line this picks one side, and the two sides differ
only by terms that an endless series hides.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from sympy import Expr, Rational, S, pi

from asymptotics.integrals.critical.descent.landscape import Landscape, Site
from asymptotics.integrals.critical.descent.paths import Flow, GrazingError, Path, arc, crossings
from asymptotics.integrals.critical.descent.sheets import Continuation, Sheet

_SPIRAL = 4
"""A path that crosses the range so often is taken to wind round a sink for ever."""

_TANGENT = 0.01


@dataclass(frozen=True)
class Ray:
    """A path out of a site at an `angle`, which counts with a `sign`.

    The contour reaches it by a small arc through the angle `turn`. `probe` is a distance within
    which nothing else happens. A ray `is_last` if others that are not listed lie beyond it.
    """

    landscape: Landscape
    site: Site
    sign: int
    angle: Expr
    turn: Expr
    sheet: Sheet
    height: float
    probe: float
    is_last: bool


def rays(landscape: Landscape, periods: int, tilt: float) -> list[Ray]:
    """The rays whose sum is the piece, with rows of sites listed for this many periods."""
    sites = landscape.sites(periods)
    places = np.array([site.at for site in sites])
    gaps = np.abs(places[:, None] - places) + np.diag(np.full(len(sites), math.inf))
    clearances = np.minimum(gaps.min(axis=1), np.where(places.imag, abs(places.imag), math.inf))
    clearances[np.isinf(clearances)] = 1
    reach = (1 + abs(places).max()) * (4 if landscape.is_periodic else 1e7)
    sinks = np.array([site.order == 0 for site in sites])
    flow = Flow(*landscape.in_floats, cmath.exp(1j * tilt), places, clearances, sinks, reach)
    lower, upper = map(landscape.plane.place, (landscape.piece.lower, landscape.piece.upper))
    stars = [_Star.of(landscape, site, flow, k) for k, site in enumerate(sites) if site.order]
    return [ray for star in stars for ray in (*star.ends(lower, upper), *star.passes(lower, upper))]


@dataclass(frozen=True)
class _Star:
    """The valleys and ridges round a site. Valley k lies at the angle (2πk − bearing)/order."""

    landscape: Landscape
    site: Site
    flow: Flow
    index: int
    bearing: float

    @classmethod
    def of(cls, landscape: Landscape, site: Site, flow: Flow, index: int) -> "_Star":
        coefficient = landscape.plane.number(landscape.derivative(site.point, site.order))
        return cls(landscape, site, flow, index, cmath.phase(coefficient))

    def ends(self, lower: float, upper: float) -> Iterator[Ray]:
        """The range is cut at every site on it, and each stretch has its own two ends."""
        at, radius = self.site.at, self._radius
        for sign, origin in ((1, S.Zero), (-1, pi)):
            if at.imag == 0 and lower < at.real + sign * radius < upper:
                valley = (self.site.order * float(origin) + self._tilted) / (2 * math.pi)
                if abs(valley % 1 - 1 / 2) < _TANGENT:
                    raise GrazingError("a path of steepest ascent runs along the real line")
                approach = np.array([at + sign * radius])
                yield self._ray(sign, round(valley), approach, float(origin), origin, False)

    def passes(self, lower: float, upper: float) -> Iterator[Ray]:
        if self.site.order == 1 and not self.site.is_singular:
            return
        for k in range(self.site.order):
            ridge = ((2 * k - 1) * math.pi - self._tilted) / self.site.order
            path = self.flow.ascent(self.index, self.site.at + cmath.rect(self._radius, ridge))
            found = list(crossings(path, lower, upper))
            for count, (side, approach) in enumerate(found, 1):
                is_last = _SPIRAL <= count == len(found)
                yield self._ray(side, k, approach, ridge, S.Zero, is_last)
                yield self._ray(-side, k - 1, approach, ridge, S.Zero, is_last)

    @property
    def _tilted(self) -> float:
        return self.bearing + cmath.phase(self.flow.tilt)

    @property
    def _radius(self) -> float:
        """Near enough for the leading term to rule, and far enough for it to be above rounding."""
        return float(self.flow.clearances[self.index] * 1e-4 ** (1 / min(self.site.order, 4)))

    def _ray(
        self, sign: int, valley: int, approach: Path, start: float, origin: Expr, is_last: bool
    ) -> Ray:
        site, piece, plane = self.site, self.landscape.piece, self.landscape.plane
        # Any direction within the valley serves, so one with a simple angle is taken.
        quarters = 4 * valley - math.floor(self.bearing / (math.pi / 2) + 0.501)
        angle = pi * Rational(quarters, 2 * site.order)
        path = np.concatenate([approach, arc(site.at, self._radius, start, float(angle))])
        sheet = Continuation(piece.variable, path, plane).sheet(piece.amplitude, piece.phase)
        phases = Continuation(piece.variable, np.append(path, site.at), plane).values(piece.phase)
        height, is_last = -float(phases[-1].real), is_last or site.is_outermost
        return Ray(
            self.landscape, site, sign, angle, angle - origin, sheet, height, self._radius, is_last
        )
