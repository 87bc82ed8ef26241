"""A stretch of the real line, seen from the critical point at one of its ends."""

from dataclasses import dataclass
from functools import cached_property

from sympy import Add, Expr, Mul, S, exp

from asymptotics.algebra import is_zero
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.local import DISTANCE, ray, rise, size_of_ray
from asymptotics.integrals.critical.perron import Rise
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.smoothness import check_smooth_at
from asymptotics.series.taylor import series_of

_MAX_PUSHES = 8


@dataclass(frozen=True)
class Ray:
    """The piece's variable runs from `point`, up if `side` is 1 and down if it is -1, to `far`.

    `far` is None where the other end has a ray of its own. A `weight` of -1 takes the ray away.
    """

    piece: Piece
    point: Expr
    side: int
    far: Expr | None = None
    weight: int = 1

    @cached_property
    def path(self) -> Expr:
        if self.point.is_infinite:
            return -self.side / DISTANCE
        return self.point + self.side * DISTANCE

    @cached_property
    def amplitude(self) -> Expr:
        jacobian = self.weight * self.side * self.path.diff(DISTANCE)
        moved = {self.piece.variable: self.path + self._drift}
        excess = self.piece.phase.xreplace(moved) - self.phase
        return jacobian * self.piece.amplitude.xreplace(moved) * exp(-self.piece.large * excess)

    @cached_property
    def _drift(self) -> Expr:
        """How far the lesser terms of the exponent push a peak, if that is not within its width.

        In t**x·exp(t − t²/2) they push it from √x to √x + 1/2. This is Newton's iteration.
        """
        piece, s = self.piece, self.piece.variable
        calls = (factor for factor in Mul.make_args(piece.amplitude) if isinstance(factor, exp))
        lesser = Add(*(call.args[0] for call in calls if call.has(SMALL) and call.has(s)))
        if lesser == 0 or self.point in (piece.lower, piece.upper) or self.start.order != 2:
            return S.Zero
        slope = (lesser / piece.large - piece.phase).diff(s) / (2 * self.start.coefficient)
        width, drift = -piece.large.as_coeff_exponent(SMALL)[1] / 2, S.Zero
        for _ in range(_MAX_PUSHES):
            known = series_of(slope.xreplace({s: self.point + drift}), SMALL, 2 * width)
            power, push = next(known.terms(), (S.Infinity, S.Zero))
            if power > width:
                break
            check_smooth_at(piece.amplitude * piece.phase, {s: self.point})
            drift += push * SMALL**power
        return drift

    @cached_property
    def phase(self) -> Expr:
        return self.piece.phase.xreplace({self.piece.variable: self.path})

    @cached_property
    def start(self) -> Rise:
        """The phase's height and first term."""
        return rise(self.phase, 0)

    @cached_property
    def level(self) -> Expr:
        """The part of the logarithm of the ray's size that grows."""
        return size_of_ray(self.amplitude, -self.piece.large * self.start.height)

    def expand(self, depth: int, guide: Guide) -> Graded:
        # Between the two sides of a stationary point, every other order cancels.
        orders = depth * (2 if self.start.order > 1 else 1)
        return ray(self.amplitude, self.phase, self.piece.large, orders, guide.sample)

    def overshoot(self) -> list["Ray"]:
        """What an exact contribution, which runs on for ever, holds beyond the far end."""
        if self.far is None or self.far.is_infinite or (self.point.is_infinite and self.far == 0):
            return []
        return [Ray(self.piece, self.far, self.side, weight=-1)]

    def mirrors(self, other: "Ray") -> bool:
        """Whether two rays make one straight path, past a point where nothing is stationary."""
        if not self.start.order == other.start.order == 1 or self.piece.large != other.piece.large:
            return False
        pairs = (self.phase, other.phase), (self.amplitude, other.amplitude)
        return all(is_zero(a - b.xreplace({DISTANCE: -DISTANCE})) for a, b in pairs)
