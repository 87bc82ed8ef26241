"""Fast oscillations, removed by lifting the path of integration off the real line.

A stretch is calm if, in a box above or below it, each wave is analytic and falls to nothing. By
Cauchy's theorem its integral is then that along two short vertical legs, however many periods it
holds. Balls decide this, so a pole, a peak or a stationary point is never inside a calm stretch.
"""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import TYPE_CHECKING

from flint import acb, arb, ctx
from sympy import Symbol

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import BallFunction, binary_exponent, precision
from asymptotics.numerics.integrating.landmarks import landmarks, split_point
from asymptotics.numerics.integrating.sampled import Sampler, integrate_sampled
from asymptotics.numerics.integrating.tent import narrow_slope
from asymptotics.numerics.integrating.waves import Wave
from asymptotics.numerics.work import spend

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

MAX_BOXES = 12_000
MAX_RADIANS = 20_000
"""The most oscillation that is left to be integrated along the real line."""

_FEW_RADIANS = 24
_MAX_SLICES = 64
_HORIZON_BITS = 256


@dataclass(frozen=True)
class Calm:
    """A stretch, and for each wave the signed heights of its two legs. Zero means no leg."""

    left: arb
    right: arb
    rises: tuple[arb, ...]
    falls: tuple[arb, ...]


@dataclass(frozen=True)
class _Compiled:
    phase: BallFunction
    slope: BallFunction
    envelope: BallFunction


@dataclass
class Survey:
    """The calm stretches of a range, and the size of what their legs leave out."""

    waves: list[_Compiled]
    bits: int
    calms: list[Calm] = field(default_factory=list)
    error: arb = field(default_factory=arb)
    scale: arb = field(default_factory=arb)
    """The largest contribution of half a period so far, against which errors are measured."""

    boxes: int = 0
    radians: arb = field(default_factory=arb)

    def cover(self, lower: arb, upper: arb) -> None:
        pending = [(lower, upper)]
        while pending:
            self.boxes += 1
            spend(8 * len(self.waves))
            if self.boxes > MAX_BOXES or self.radians > MAX_RADIANS:
                raise OutOfReachError("the integrand oscillates too much, and no contour avoids it")
            left, right = pending.pop()
            swing = self._swing(left, right)
            if self._add_if_calm(left, right, swing > _FEW_RADIANS / 8):
                continue
            middle = split_point(left, right)
            if swing > _FEW_RADIANS and left < middle < right:
                pending += [(middle, right), (left, middle)]
            elif swing.is_finite():
                self.radians += swing

    def cover_tail(self, lower: arb, last_landmark: arb) -> None:
        """Cover stretches that double, out to where it is assumed that nothing more happens."""
        left, step, no_legs = lower, arb(1), (arb(0),) * len(self.waves)
        for _ in range(2 * _HORIZON_BITS):
            if left > last_landmark and all(self._has_died(wave, left) for wave in self.waves):
                self.calms.append(Calm(left, arb.pos_inf(), no_legs, no_legs))
                self.error += self.scale / arb(2) ** self.bits
                return
            right = (left + step).mid()
            self.cover(left, right)
            left, step = right, 2 * step
            is_calm = bool(self.calms) and self.calms[-1].right == right
            if is_calm and all(self._is_beyond_horizon(wave, right) for wave in self.waves):
                last = self.calms.pop()
                self.calms.append(Calm(last.left, arb.pos_inf(), last.rises, no_legs))
                return
        raise OutOfReachError("the integrand oscillates out to infinity, and no contour avoids it")

    def _has_died(self, wave: _Compiled, point: arb) -> bool:
        """By values at points, since balls cannot bound 1/cosh(t) on a long stretch."""
        allowed = self.scale / arb(2) ** (self.bits + 8)
        steps = (arb(2) ** power for power in range(-1, _HORIZON_BITS))
        values = (wave.envelope(acb(point + step), False) * step for step in steps)
        known = list(takewhile(lambda value: not abs(value) > allowed, values))
        return len(known) > _HORIZON_BITS and all(value.is_finite() for value in known[:4])

    def _is_beyond_horizon(self, wave: _Compiled, point: arb) -> bool:
        horizon = arb(2) ** _HORIZON_BITS
        extinct = wave.envelope(acb(point), False).abs_upper() < self.scale * arb(-1e12).exp()
        return bool(extinct or point > horizon or abs(wave.slope(acb(point), False)) > horizon)

    def _swing(self, left: arb, right: arb) -> arb:
        """About how far the fastest phase turns."""
        points = [acb(left + (right - left) * share / 16) for share in (1, 6, 11, 15)]
        slopes = [wave.slope(point, False).abs_upper() for wave in self.waves for point in points]
        if not all(slope.is_finite() for slope in slopes):
            return arb(0)
        return (max(slopes) * (right - left)).mid()

    def _add_if_calm(self, left: arb, right: arb, is_worth_legs: bool) -> bool:
        joins = bool(self.calms) and self.calms[-1].right == left
        if not (joins or is_worth_legs):
            return False
        boxes = []
        for wave in self.waves:
            if (box := self._box(wave, left, right)) is None:
                return False
            boxes.append(box)
        heights = tuple(height for height, _ in boxes)
        self.error += sum(error for _, error in boxes)
        if joins and [h.sgn() for h in self.calms[-1].falls] == [h.sgn() for h in heights]:
            last = self.calms.pop()
            self.calms.append(Calm(last.left, right, last.rises, heights))
        else:
            self.calms.append(Calm(left, right, heights, heights))
        return True

    def _box(self, wave: _Compiled, left: arb, right: arb) -> tuple[arb, arb] | None:
        """A signed height at which the wave has died, and a bound on what is left there."""
        stretch, length, middle = left.union(right), right - left, acb((left + right) / 2)
        reach = length / (1 + length * wave.slope(middle, False).abs_upper())
        if (here := wave.envelope(middle, False).abs_lower() * reach).is_finite():
            self.scale = self.scale.max(here).mid()
        allowed = self.scale / arb(2) ** self.bits
        slope = wave.slope(acb(stretch), False)
        if not wave.phase(middle, False).imag.is_zero():
            return None
        if slope.is_finite() and not slope.real.contains(0):
            least = slope.real.abs_lower()
            fall = self.bits + max(binary_exponent(slope.abs_upper() * length), 0)
            height = (fall / least * (1 if slope.real > 0 else -1)).mid()
            box = acb(stretch, arb(0).union(height))
            lifted = wave.slope(box, True)
            decay = lifted.real.abs_lower() * abs(height)
            rest = (-decay).exp() * (length + abs(height))
            # Close to a stationary point a leg would itself oscillate faster than it falls.
            is_steep = lifted.imag.abs_upper() < 2 * lifted.real.abs_upper()
            if is_steep and wave.phase(box, True).is_finite():
                rest *= _highest(wave.envelope, stretch, height)
                if rest <= allowed:
                    return height, rest
        rest = wave.envelope(acb(stretch), False).abs_upper() * length
        return (arb(0), rest) if rest <= allowed else None


def _highest(function: BallFunction, stretch: arb, height: arb) -> arb:
    """A bound in a box, infinite unless the function is analytic. A tall box may need slicing."""
    highest, pending = arb(0), [(arb(0), height)]
    for _ in range(_MAX_SLICES):
        low, high = pending.pop()
        value = function(acb(stretch, low.union(high)), True)
        if value.is_finite():
            highest = highest.max(value.abs_upper())
        elif abs(high - low) > 2 * stretch.rad():
            middle = ((low + high) / 2).mid()
            pending += [(middle, high), (low, middle)]
        else:
            break
        if not pending:
            return highest
    return arb.pos_inf()


def survey(
    compiler: "Compiler", waves: list[Wave], variable: Symbol, lower: arb, upper: arb
) -> Survey:
    """Find the calm stretches between two exact points. The upper may be infinite."""
    bits = ctx.prec
    with precision(bits + 2 * _HORIZON_BITS):
        compiler = compiler.fresh()
        compiled = [
            _Compiled(
                compiler.function(wave.phase, variable),
                narrow_slope(compiler, wave.phase, variable),
                compiler.function(wave.envelope, variable),
            )
            for wave in waves
        ]
        found = Survey(compiled, bits)
        if upper.is_finite():
            found.cover(lower, upper)
        else:
            envelopes = dict.fromkeys(wave.envelope for wave in waves)
            marks = (m for e in envelopes for m in landmarks(compiler, e, variable, lower, upper))
            found.cover_tail(lower, max((mark.value.mid() for mark in marks), default=lower))
    return found


def across(compiler: "Compiler", waves: list[Wave], variable: Symbol, calm: Calm) -> acb:
    """The integral of the waves over a calm stretch."""
    total = acb(0)
    for wave, rise, fall in zip(waves, calm.rises, calm.falls, strict=True):
        total += _leg(compiler, wave, variable, calm.left, rise)
        total -= _leg(compiler, wave, variable, calm.right, fall)
    return total


def _leg(compiler: "Compiler", wave: Wave, variable: Symbol, foot: arb, height: arb) -> acb:
    def pose() -> BallFunction:
        term, step = compiler.fresh().function(wave.term, variable), acb(0, height)
        return lambda share, analytic: step * term(foot + step * share, True)

    if height.is_zero():
        return acb(0)
    return integrate_sampled(Sampler(pose), [arb(share) / 16 for share in (0, 1, 4, 16)])
