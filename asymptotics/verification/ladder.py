"""The points at which a statement is sampled on the way to its limit."""

import math
import random
from dataclasses import dataclass, replace

from sympy import Expr, Rational

_PRIME = 1_000_003


@dataclass(frozen=True)
class Ladder:
    """Rungs in geometric progression from `start` to `reach`.

    A point is the variable's size, or the reciprocal of its distance to a finite limit. Each rung
    is a `cluster` of points, to see the envelope of an oscillation; one is enough for a quantity
    that is known to be smooth. The residual is wanted to `digits` digits at each point. The
    variable may be kept to `integer` values, or to those that a `double` holds exactly.
    `work` limits the quadratures: for a whole statement, until `affordable.ladders` has shared it
    out, and then for one point. A short ladder with `phases` has a point in each rung for each.
    """

    start: float = 10.0
    reach: float = 1e100
    rungs: int = 24
    cluster: int = 6
    digits: int = 24
    integer: bool = False
    double: bool = False
    work: float | None = None
    phases: tuple[Expr, ...] = ()

    def shortened(self, reach: float) -> "Ladder":
        """The ladder within this reach. Rungs that are too close would spoil an extrapolation."""
        reach = max(reach, 4 * self.start)
        fitting = 1 + int(math.log(reach / self.start, 2))
        return replace(self, reach=reach, rungs=min(self.rungs, max(8, fitting)))

    def points(self) -> list[list[Rational]]:
        """The rungs. They are the same on every run, and no point is a round number."""
        draw = random.Random(0)
        ratio = (self.reach / self.start) ** (1 / (self.rungs - 1))
        rungs = []
        for index in range(self.rungs):
            foot = self.start * ratio**index
            shares = sorted(draw.random() for _ in range(self.cluster - 1))
            sizes = [foot * (1 + share * (min(ratio, 2) - 1)) for share in (0, *shares)]
            rungs.append(sorted({self._unround(size, draw) for size in sizes}))
        return rungs

    def _unround(self, size: float, draw: random.Random) -> Rational:
        """A number just above this one, whose last digits put it at any phase of a wave."""
        if self.integer:
            return Rational(round(size) + draw.randrange(1 + int(size / 1e9)))
        if size < 10:
            return Rational(int(size * _PRIME * (1 + draw.random() / 100)) + 1, _PRIME)
        return Rational(
            int(size * _PRIME) + 1 + draw.randrange(_PRIME // 3 + int(size / 1e3)), _PRIME
        )
