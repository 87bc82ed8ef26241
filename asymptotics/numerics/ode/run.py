"""One pass along the solution, at one tolerance."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from random import Random

from flint import arb
from gmpy2 import exp2, get_exp, mpfr

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import binary_exponent, precision, to_rational
from asymptotics.numerics.evaluation import MAX_LOST_BITS
from asymptotics.numerics.ode.control import magnitude, order_for, reach
from asymptotics.numerics.ode.floats import Series, float_precision, horner, to_ball, to_float
from asymptotics.numerics.ode.system import ELAPSED, System, real_constant

_ROUNDING_BITS = 32
_BITS_PER_UNIT_OF_WORK = 512

Point = tuple[mpfr, ...]
"""The elapsed time, and then each component."""


@dataclass(frozen=True)
class Step:
    """The series in every slot, good for `length` beyond their start, at a precision of `bits`."""

    series: dict[int, Series]
    length: mpfr
    bits: int

    @property
    def start(self) -> mpfr:
        return self.series[0][0]


class Run:
    """Steps whose error is 2**-bits of each component, taken when they are first needed.

    A run keeps only the points between its steps, and expands again for a value inside one.
    A shaken run moves each of those points at random by as much as the tolerance. It then drifts
    from an unshaken one wherever errors grow, even if both would round a component to the same 1.
    """

    def __init__(self, system: System, bits: int, max_work: int, *, shaken: bool) -> None:
        self.system = system
        self._bits = bits
        self._order = order_for(bits)
        self._max_work = max_work
        self._work = 0
        self._random = Random(0) if shaken else None
        working = bits + _ROUNDING_BITS
        with float_precision(working):
            initial = (to_float(real_constant(value, working)) for value in system.initial)
            self._points = [self._shake((mpfr(0), *initial), self._random)]

    def steps(self, first: int = 0) -> Iterator[Step]:
        return map(self._step, count(first))

    def at(self, elapsed: arb) -> Point:
        with float_precision(self._bits + _ROUNDING_BITS):
            goal = to_float(elapsed)
            known = bisect_right(self._points, goal, key=lambda point: point[0]) - 1
            step = next(step for step in self.steps(known) if goal < step.start + step.length)
            return self.inside(step, goal - step.start)

    def inside(self, step: Step, offset: mpfr) -> Point:
        """A result. Shaking it too keeps two runs from agreeing on a value rounded to zero."""
        with float_precision(step.bits):
            if self._random is None:
                return self._advance(step, offset)
            return self._shake(self._advance(step, offset - offset * exp2(-self._bits)), Random(1))

    def _advance(self, step: Step, offset: mpfr) -> Point:
        state = (horner(step.series[slot], offset) for slot in self.system.components)
        return step.start + offset, *state

    def _step(self, index: int) -> Step:
        point = self._points[index]
        step = self._expand(point)
        if index == len(self._points) - 1:
            work = self.system.cost(self._order) * math.ceil(step.bits / _BITS_PER_UNIT_OF_WORK)
            if self._work + work > self._max_work:
                raise OutOfReachError(
                    f"the work limit stopped the differential equation at time {self._time(point)}"
                    f", after {index} steps: it is too stiff, or has too far to go"
                )
            if point[0] and get_exp(step.length) < get_exp(point[0]) - self._bits:
                raise OutOfReachError(f"the solution is singular near time {self._time(point)}")
            self._work += work
            with float_precision(step.bits):
                self._points.append(self._shake(self._advance(step, step.length), self._random))
        return step

    def _expand(self, point: Point) -> Step:
        """The step from a point, at a precision that makes up for what cancels in the field.

        That keeps the digits of 1 - exp(-v), log(1 + v) and their like when v is tiny.
        """
        bits = self._bits + _ROUNDING_BITS
        while True:
            last_try = bits > self._bits + MAX_LOST_BITS
            with precision(bits), float_precision(bits):
                balls = self.system.enclose(point)
                if all(ball.is_finite() for ball in balls.values()):
                    series = self.system.expand(balls, self._order)
                    length = self._length(series)
                    if last_try or self._is_sharp(balls, series, length):
                        return Step(series, exp2(length), bits)
                elif last_try:
                    raise DomainError(
                        f"the differential equation is singular or not real at time "
                        f"{self._time(point)}"
                    )
            bits *= 2

    def _length(self, series: dict[int, Series]) -> float:
        """The logarithm to base 2 of the step's length."""
        reaches = [reach(series[slot], self._bits) for slot in self.system.followed]
        elapsed = series[0][0]
        if not elapsed and math.inf in reaches:
            # At 0, t**200 looks like a polynomial of low degree. Just beside it, it does not.
            return min(*reaches, -self._bits)
        # If every series ends, any length will do.
        return min(reaches) if min(reaches) < math.inf else max(get_exp(elapsed), 0)

    def _is_sharp(self, balls: dict[int, arb], series: dict[int, Series], length: float) -> bool:
        """Whether the rounding in the field and in the event is within the tolerance."""
        system = self.system
        errors = [(slot, balls[system.slopes[slot]].rad(), length) for slot in system.components]
        if system.event is not None:
            errors.append((system.event, balls[system.event].rad(), 0))
        return all(
            error.is_zero()
            or binary_exponent(error) + duration <= magnitude(series[slot], length) - self._bits
            for slot, error, duration in errors
        )

    def _shake(self, point: Point, random: Random | None) -> Point:
        if random is None:
            return point
        elapsed, *state = point
        tolerance = exp2(-self._bits)
        return elapsed, *(y + y * tolerance * random.uniform(-1, 1) for y in state)

    def _time(self, point: Point) -> str:
        time = self.system.clock.xreplace({ELAPSED: to_rational(to_ball(point[0]))})
        return f"{float(real_constant(time, 53)):.6g}"
