"""The solver's interface: a problem in SymPy's terms, and values with an error estimate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Literal

from flint import acb, arb
from sympy import Expr, Rational, Symbol, oo, sympify

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import Estimate, binary_exponent, digits_to_bits, precision
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.ode.events import first_crossing
from asymptotics.numerics.ode.run import Point, Run
from asymptotics.numerics.ode.system import ELAPSED, System, real_constant

MAX_WORK = 200_000_000
"""The multiplications that one run may take: about a minute's worth."""

MAX_AMPLIFICATION_BITS = 1_000
"""The most growth of errors along the way that is made up for: about 300 digits."""

_GUARD_BITS = 16


@dataclass(frozen=True)
class Event:
    """The first moment after the start at which a function of the state and the time changes sign.

    As the trajectory is followed, it rises through zero if `direction` is 1, falls if it is -1,
    and does either if it is 0. A zero at the start is no event, and nor is a touch.

    >>> from mpmath import nstr
    >>> from sympy import symbols
    >>> t, x, v = symbols("t x v")
    >>> spring = Trajectory({x: v, v: -x}, {x: 0, v: 1}, (t, 0, oo))
    >>> [nstr(spring.estimate(t, Event(x, way), 10).value, 10) for way in (-1, 1)]
    ['3.141592654', '6.283185307']
    """

    function: Expr
    direction: Literal[-1, 0, 1] = 0

    def __post_init__(self) -> None:
        if self.direction not in (-1, 0, 1):
            raise DomainError(f"an event's direction is -1, 0 or 1, and not {self.direction}")


class Trajectory:
    """The solution of y' = field[y] from y = initial[y], over the span (time, start, end).

    The end may be infinite, or lie before the start. The field is real, and built from the
    elementary functions; its constants may be anything that can be evaluated. Errors are relative
    to each component, however small it gets. Steps are kept, so other times cost little.

    >>> from mpmath import nstr
    >>> from sympy import cos, symbols
    >>> t, y = symbols("t y")
    >>> dip = Trajectory({y: -100 * cos(t) * y}, {y: 1}, (t, 0, 10))
    >>> nstr(dip.estimate(y, at=2, digits=25).value, 25)
    '3.23381009228541516194815e-40'

    The method is explicit, so its steps cannot be much longer than the fastest decay takes. A
    stiff system, or a wait for an event that never comes, ends in `OutOfReachError` after
    `max_work` multiplications. So does a singularity, and a value that cannot be told from zero.
    The error is the difference between two runs: an estimate, and not a bound. A component that
    comes very near to a value other than zero, and leaves again, keeps no trace of how near:
    solve for the difference instead.
    """

    def __init__(
        self,
        field: Mapping[Symbol, Expr | int],
        initial: Mapping[Symbol, Expr | int],
        span: tuple[Symbol, Expr | int, Expr | int],
        *,
        max_work: int = MAX_WORK,
    ) -> None:
        self._time, self._start, self._end = (sympify(part, strict=True) for part in span)
        self._field = {y: sympify(slope, strict=True) for y, slope in field.items()}
        self._initial = {y: sympify(value, strict=True) for y, value in initial.items()}
        if not field or field.keys() != initial.keys() or self._time in field:
            raise DomainError(
                f"the equations are for {list(field)} and the initial values for {list(initial)}: "
                f"both must name the same components, other than the time {self._time}"
            )
        self._direction = -1 if _interval(self._start, self._end, 53) < 0 else 1
        clock = self._start + self._direction * ELAPSED
        self._pose = partial(System, self._field, self._initial, self._time, clock)
        self._system = self._pose()
        self._max_work = max_work
        self._runs: dict[tuple[int, bool], Run] = {}

    def estimate(self, expression: Expr, at: Expr | int | Event, digits: int) -> Estimate:
        """A function of the state and the time, at a time or an event, to `digits` digits."""
        expression = sympify(expression, strict=True)
        locate = self._at_event(at) if isinstance(at, Event) else self._at_time(at)
        wanted = digits_to_bits(digits)
        bits = wanted + _GUARD_BITS
        while bits <= wanted + MAX_AMPLIFICATION_BITS:
            fine = locate(bits + _GUARD_BITS, False)
            try:
                rough = locate(bits, True)
            except (DomainError, OutOfReachError):
                # The shaking was enough to send it into a singularity, or past the event.
                bits *= 2
                continue
            with precision(bits + 2 * _GUARD_BITS):
                value = self._value(expression, fine)
                error = (value - self._value(expression, rough)).abs_upper()
                goal = value.abs_lower() / 2**wanted
                if error <= goal:
                    return Estimate.from_ball(value + arb(0, error))
                measured = value.is_finite() and error < value.abs_lower()
                bits += binary_exponent(error / goal) + _GUARD_BITS if measured else bits
        raise OutOfReachError(
            f"{digits} digits of {expression} are out of reach: it is zero or undefined there, "
            "or the differential equation amplifies errors too much"
        )

    def _at_time(self, time: Expr | int) -> Callable[[int, bool], Point]:
        time = sympify(time, strict=True)
        margins = _interval(self._start, time, 53), _interval(time, self._end, 53)
        if time in (oo, -oo) or any(self._direction * margin < 0 for margin in margins):
            raise DomainError(f"the time {time} is not between {self._start} and {self._end}")

        def locate(bits: int, shaken: bool) -> Point:
            if (bits, shaken) not in self._runs:
                self._runs[bits, shaken] = Run(self._system, bits, self._max_work, shaken=shaken)
            return self._runs[bits, shaken].at(self._elapsed(time, bits))

        return locate

    def _at_event(self, event: Event) -> Callable[[int, bool], Point]:
        function = sympify(event.function, strict=True)
        system = self._pose(function)
        opening = function.subs({self._time: self._start, **self._initial})

        def locate(bits: int, shaken: bool) -> Point:
            run = Run(system, bits, self._max_work, shaken=shaken)
            limit = self._elapsed(self._end, bits)
            if point := first_crossing(run, real_constant(opening, bits), event.direction, limit):
                return point
            verb = {-1: "fall through", 0: "cross", 1: "rise through"}[event.direction]
            raise DomainError(f"{function} does not {verb} zero by time {self._end}")

        return locate

    def _elapsed(self, time: Expr, bits: int) -> arb:
        earlier, later = (self._start, time) if self._direction > 0 else (time, self._start)
        return _interval(earlier, later, bits + _GUARD_BITS)

    def _value(self, expression: Expr, point: Point) -> acb:
        numbers = (Rational(*map(int, number.as_integer_ratio())) for number in point)
        values = dict(zip((ELAPSED, *self._field), numbers, strict=True))
        return Compiler({**values, self._time: self._system.clock}).constant(expression)


def _interval(start: Expr, end: Expr, bits: int) -> arb:
    """end − start, which may be infinite."""
    if end == oo or start == -oo:
        return arb.pos_inf()
    if end == -oo or start == oo:
        return arb.neg_inf()
    return real_constant(end - start, bits)
