"""One wave between two points, along a path that rises from each until the wave has died.

The path is a tent with a flat roof. Balls show that the wave is analytic under it, so by Cauchy's
theorem nothing changes, and values along it show that only the foot of each slope counts.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import acb, arb
from sympy import Expr, Symbol

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import BallFunction
from asymptotics.numerics.integrating.landmarks import derivative, split_point
from asymptotics.numerics.integrating.waves import Wave
from asymptotics.numerics.span import Span
from asymptotics.numerics.work import spend

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

_MAX_BOXES = 2_500
_FAR = 2**40
_VAST = 2**64
_EVEN_PROBES = 48
_RADIANS = 64
"""The turn of the phase at which the shape of a wave near a foot is measured."""

_SHAPES = ((1, 1.25), (1, 3), (0.4, 1.25), (0.4, 8))
"""In turn: the slopes as a share of the steepest, and the roof as a multiple of the least."""


def narrow_slope(compiler: "Compiler", phase: Expr, variable: Symbol) -> BallFunction:
    """The phase's slope, in mean value form where the direct one leaves its sign open."""
    direct, bend = (compiler.slope(f, variable) for f in (phase, derivative(phase, variable)))

    def narrowest(point: acb, analytic: bool) -> acb:
        value = direct(point, True)
        if not value.is_finite() or value.rel_accuracy_bits() > 2:
            return value
        centred = direct(point.mid(), True) + bend(point, True) * (point - point.mid())
        return centred if centred.is_finite() and centred.rad() < value.rad() else value

    return narrowest


@dataclass(frozen=True)
class BallWave:
    phase: BallFunction
    slope: BallFunction
    envelope: BallFunction

    @classmethod
    def of(cls, span: Span, wave: Wave) -> "BallWave":
        slope = narrow_slope(span.compiler.fresh(), wave.phase, span.variable)
        return cls(span.function(wave.phase), slope, span.function(wave.envelope))

    def size(self, point: acb) -> arb:
        """The logarithm of the wave's modulus, which is infinite if it is not known."""
        spend()
        envelope, turn = self.envelope(point, True), self.phase(point, True)
        if not (envelope.is_finite() and turn.is_finite()):
            return arb.pos_inf()
        return (
            arb.neg_inf()
            if envelope.is_zero()
            else (envelope.abs_upper().log() - turn.imag).upper()
        )

    def is_analytic(self, box: acb) -> bool:
        spend()
        return self.envelope(box, True).is_finite() and self.phase(box, True).is_finite()

    def is_gentle(self, foot: arb, step: arb) -> bool:
        """Whether it is analytic around a foot, with no layer there far thinner than a step.

        Such a layer would lie between a rule's nodes, but it is vast somewhere off the line.
        """
        around = arb(0, abs(step) / 4)
        box = acb(foot + around, around)
        if not self.is_analytic(box):
            return False
        beside = (self.envelope(acb(foot + step * share), False) for share in (0.25, 0.6, 1))
        return any(self.envelope(box, True).abs_upper() < _VAST * abs(value) for value in beside)

    def reach(self, point: arb, most: arb, radians: float) -> arb:
        """A step, at most the signed `most` and within a factor 2, that turns the phase so far."""
        start = self.phase(acb(point), False)
        if not start.is_finite():
            start = self.phase(acb(point + most * arb(2) ** -300), False)
        short, long = -1000, 0
        while long - short > 1:
            power = (short + long) // 2
            turned = abs(self.phase(acb(point + most * arb(2) ** power), False) - start)
            short, long = (power, long) if turned < radians else (short, power)
        return (most * arb(2) ** long).mid()


@dataclass(frozen=True)
class Tent:
    """`slopes` are the tangents at the left and right feet. The `roof` is a signed height."""

    left: arb
    right: arb
    slopes: tuple[float, float]
    roof: arb

    def height(self, place: arb) -> arb:
        rise, fall = self.slopes[0] * (place - self.left), self.slopes[1] * (self.right - place)
        return (rise.min(fall).min(abs(self.roof)) * self.roof.sgn()).mid()

    @property
    def far(self) -> arb:
        """Beyond this, the search for landmarks is trusted to have found what is near the line."""
        return self.right.min(self.left + (1 + abs(self.left) + abs(self.roof)) * _FAR).mid()

    def cut(self, left: arb, right: arb) -> arb:
        """The middle, on a logarithmic scale of the distance from a foot where that varies much."""
        foot, side = (self.left, 1) if left - self.left < self.right - right else (self.right, -1)
        near, far = sorted((abs(left - foot).mid(), abs(right - foot).mid()))
        if far < 4 * near:
            return ((left + right) / 2).mid()
        return (foot + side * (far / 16 if near.is_zero() else (near * far).sqrt())).mid()

    def over(self, place: arb) -> acb:
        return acb(place, self.height(place))


def pitch(wave: BallWave, left: arb, right: arb, floor: arb, *, is_open: bool) -> tuple[acb, acb]:
    """The steps up from the two feet, beyond which the wave's area is below the floor.

    An open tent has no right foot: its roof runs on to infinity.
    """
    left, right = left.mid(), right.mid()
    middle = wave.slope(acb(split_point(left, right)), False).real
    half = (right - left) / 2
    widths = wave.reach(left, half, _RADIANS), wave.reach(right, -half, _RADIANS)
    steepest = (
        _steepest(wave, left, widths[0]),
        math.inf if is_open else _steepest(wave, right, widths[1]),
    )
    places = sorted(_probes(left, right, widths, is_open))
    needs = [_need(wave, place, floor) for place in places]
    for share, multiple in _SHAPES:
        slopes = share * steepest[0], min(share * steepest[1], 1e300)
        peaked = Tent(left, right, slopes, right - left)
        least = max(
            need.min(peaked.height(place)).mid() for place, need in zip(places, needs, strict=True)
        )
        tent = Tent(left, right, slopes, (multiple * least * middle.sgn()).mid())
        steps = _steps(wave, tent, places, floor, is_open)
        if steps is not None and _is_analytic(wave, tent):
            return steps
    raise OutOfReachError("the integrand oscillates too much, and no contour avoids it")


def _steepest(wave: BallWave, foot: arb, width: arb) -> float:
    """The slope of steepest descent where the phase is like a power, and at most 1."""
    start, end = (wave.phase(acb(place), False) for place in (foot, foot + width))
    order = abs(wave.slope(acb(foot + width), False) * width / (end - start))
    return math.tan(math.pi / 2 / (float(order.mid()) if 2 < order < 64 else 2))


def _probes(left: arb, right: arb, widths: tuple[arb, arb], is_open: bool) -> Iterator[arb]:
    """Points that are evenly spread, and others that crowd toward the feet."""
    length = right - left
    yield from ((left + length * k / _EVEN_PROBES).mid() for k in range(1, _EVEN_PROBES))
    for foot, width in zip((left, right), widths[: 2 - is_open], strict=False):
        step, count = width / 4, 0
        while abs(step) < length / 2:
            yield (foot + step).mid()
            step, count = step * (1.25 if count < 24 else 4), count + 1


def _need(wave: BallWave, place: arb, floor: arb) -> arb:
    """The height at which the wave has died, if it falls at the rate that it starts with."""
    rate = abs(wave.slope(acb(place), False))
    need = (wave.size(acb(place)) - (floor * rate).log()) / rate
    return need.max(1 / rate).mid() if need.is_finite() else arb(0)


def _steps(
    wave: BallWave, tent: Tent, places: list[arb], floor: arb, is_open: bool
) -> tuple[acb, acb] | None:
    """Where the wave dies on each slope. None unless it is dead all the way between."""

    def is_dead(place: arb) -> bool:
        # What turns fast has the area of one radian, however long it is.
        point = tent.over(place)
        return bool(wave.size(point) < (floor * wave.slope(point, True).abs_lower()).log())

    dead = [index for index, place in enumerate(places) if is_dead(place)]
    if not dead or dead[-1] - dead[0] != len(dead) - 1:
        return None
    first, last = places[dead[0]], places[dead[-1]]
    if is_open and dead[-1] != len(places) - 1:
        return None
    if not _keeps_turning(wave, tent, first, last):
        raise OutOfReachError("the phase has stationary points that were not found")
    # A tent is convex, so a straight step to a point on it stays underneath.
    fall = acb(0) if is_open else (tent.over(last) - tent.right).mid()
    return (tent.over(first) - tent.left).mid(), fall


def _is_analytic(wave: BallWave, tent: Tent) -> bool:
    """Whether boxes that cover the tent all show the wave to be analytic."""
    pending = [(tent.left, tent.far, arb(0), abs(tent.roof))]
    for _ in range(_MAX_BOXES):
        if not pending:
            return True
        left, right, low, high = pending.pop()
        rise, fall = tent.slopes[0] * (right - tent.left), tent.slopes[1] * (tent.right - left)
        high = high.min(rise).min(fall).upper()
        if high < low or wave.is_analytic(
            acb(left.union(right), low.union(high) * tent.roof.sgn())
        ):
            continue
        if right - left > high - low:
            cut = tent.cut(left, right)
            pending += [(cut, right, low, high), (left, cut, low, high)]
        else:
            cut = ((low + high) / 2).mid()
            pending += [(left, right, cut, high), (left, right, low, cut)]
    return False


def _keeps_turning(wave: BallWave, tent: Tent, first: arb, last: arb) -> bool:
    """Whether balls show that the phase is nowhere stationary between two places."""
    pending = [(first, last.min(tent.far.max(first)).mid())]
    for _ in range(_MAX_BOXES):
        if not pending:
            return True
        spend()
        left, right = pending.pop()
        if not wave.slope(acb(left.union(right)), True).abs_lower() > 0:
            cut = tent.cut(left, right)
            pending += [(cut, right), (left, cut)]
    return False
