"""An integral of fast waves, as a row of tents between its stationary and singular points.

This is quicker than the survey of `contour`, but needs the search for landmarks to find them all.
Beside a singular point a few periods stay on the real line.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import acb, arb, ctx
from sympy import Add, Expr, oo

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import BallFunction, precision, to_rational
from asymptotics.numerics.integrating.landmarks import MAX_ZEROS, Landmark, derivative, landmarks
from asymptotics.numerics.integrating.pieces import smooth_value
from asymptotics.numerics.integrating.segment import integrate_segment
from asymptotics.numerics.integrating.tent import BallWave, pitch
from asymptotics.numerics.integrating.waves import Wave
from asymptotics.numerics.span import Span

_HORIZON_BITS = 256
_GUARD_BITS = 320
_CLEARANCE = 8
"""The radians that are kept between a singular point and the foot of a tent."""


@dataclass(frozen=True)
class _Stretch:
    """One wave between two feet. An open one runs on to infinity beyond its right end."""

    wave: Wave
    balls: BallWave
    left: Landmark
    right: Landmark
    is_open: bool


def by_tents(span: Span, waves: list[Wave], *, conjugates: bool) -> acb:
    """The integral from a finite lower end. With `conjugates`, each wave stands for a real pair."""
    bits, moving = ctx.prec, [wave for wave in waves if wave.phase != 0]
    steady = replace(span, integrand=Add(*(w.amplitude for w in waves if w.phase == 0)))
    with precision(bits + _GUARD_BITS):
        compiled = {wave: BallWave.of(span, wave) for wave in moving}
        clear = list(_clear_stretches(span, waves, list(compiled.values())))
        stretches = [
            stretch
            for ends in clear
            for wave, balls in compiled.items()
            for stretch in _stretches(span, wave, balls, *ends, bits)
        ]
        floor = (max(map(_area, stretches), default=arb(0)) / arb(2) ** (bits + 4)).mid()
        plans = [(stretch, _plan(stretch, floor, bits)) for stretch in stretches]
    total = sum((_along(span, *plan, floor) for plan in plans), acb(0))
    total = acb(2 * total.real) if conjugates else total
    points = [span.lower, *(end.point for ends in clear for end in ends), span.upper]
    for start, stop in zip(points[::2], points[1::2], strict=True):
        total += smooth_value(span.between(start, stop)) if start != stop else 0
    for left, right in clear if steady.integrand != 0 else ():
        total += smooth_value(steady.between(left.point, right.point))
    return total


def _exact(value: arb) -> Landmark:
    return Landmark(to_rational(value), value.mid())


def _clear_stretches(
    span: Span, waves: list[Wave], compiled: list[BallWave]
) -> Iterator[tuple[Landmark, Landmark]]:
    """The stretches between the amplitudes' landmarks, kept clear of those that are singular."""
    lower, upper = (end.real for end in span.ends())
    parts = Add(span.integrand, *(wave.envelope for wave in waves), evaluate=False)
    marks = _marks(span, parts, lower, upper)
    points = [Landmark(span.lower, lower), *marks, Landmark(span.upper, upper)]
    # A special function's waves are cheap only where their asymptotic series has all the digits.
    is_special = any(wave.amplitude != wave.envelope for wave in waves)
    radians = (ctx.prec - _GUARD_BITS + 64) * 2 // 5 if is_special else _CLEARANCE
    for left, right in pairwise(points):
        room = (right.value - left.value) / 2 if right.point != oo else _horizon(left.value)
        start = _cleared(left, room, compiled, radians)
        stop = right if right.point == oo else _cleared(right, -room, compiled, radians)
        inner = acb(start.value + (stop.value - start.value).min(1 + abs(start.value)) * 0.47)
        # On a cut, or short of a turning point, the waves need not add up to the integrand.
        if start.value < stop.value and all(wave.is_analytic(inner) for wave in compiled):
            yield start, stop


def _marks(span: Span, expression: Expr, lower: arb, upper: arb) -> list[Landmark]:
    with precision(ctx.prec - _GUARD_BITS):
        marks = landmarks(span.compiler, expression, span.variable, lower, upper)
    if len(marks) >= MAX_ZEROS:
        raise OutOfReachError("the integrand has too many stationary or singular points")
    return marks


def _horizon(start: arb) -> arb:
    return ((1 + abs(start)) * arb(2) ** _HORIZON_BITS).mid()


def _cleared(mark: Landmark, room: arb, compiled: list[BallWave], radians: int) -> Landmark:
    """The point itself if every wave is gentle around it, and else one a few periods away."""
    step = min((wave.reach(mark.value, room, radians) for wave in compiled), key=abs)
    if all(wave.is_gentle(mark.value, step) for wave in compiled):
        return mark
    return Landmark(mark.point + to_rational(step), mark.value + step)


def _stretches(
    span: Span, wave: Wave, balls: BallWave, left: Landmark, right: Landmark, bits: int
) -> Iterator[_Stretch]:
    """A clear stretch, cut where the wave is stationary or nearly so."""
    marks = _marks(span, 1 / derivative(wave.phase, span.variable), left.value, right.value)
    points = [left, *(_exact(mark.value) for mark in marks)]
    for ends in pairwise(points):
        yield _Stretch(wave, balls, *ends, is_open=False)
    if right.point != oo:
        yield _Stretch(wave, balls, points[-1], right, is_open=False)
    else:
        yield _Stretch(wave, balls, points[-1], *_far_end(balls, points[-1].value, bits))


def _far_end(wave: BallWave, start: arb, bits: int) -> tuple[Landmark, bool]:
    """Where the wave has died on the real line, or else the horizon, and whether it is that."""
    step, horizon = wave.reach(start, _horizon(start), 1), _horizon(start)
    peak, place = arb.neg_inf(), start
    while step < horizon:
        place = (start + step).mid()
        if not (size := wave.size(acb(place))) < arb.pos_inf():
            raise OutOfReachError("the integrand cannot be followed out to infinity")
        # No power falls so steeply, and balls cannot bound an exponential much further.
        if size < peak - 2 * bits - _HORIZON_BITS and wave.size(acb(place + step)) < size - bits:
            return _exact(place), False
        if not abs(wave.slope(acb(place), False)) < horizon * (
            1 + abs(wave.slope(acb(start), False))
        ):
            break
        peak, step = max(peak, size), step * (2 if step > 1 / 64 and step < 2**12 else 16)
    return _exact(place), True


def _area(stretch: _Stretch) -> arb:
    """About the area of the first radian at the feet, against which errors are measured."""
    wave, left, right = stretch.balls, stretch.left.value, stretch.right.value
    half, areas = (right - left) / 2, [arb(0)]
    for foot, room in ((left, half), (right, -half))[: 2 - stretch.is_open]:
        step = wave.reach(foot, room, 1)
        for share in (1, 2.0**-8, 2.0**-24, 2.0**-64, 2.0**-200):
            area = (
                wave.envelope(acb(foot + step * share / 2), False).abs_lower() * abs(step) * share
            )
            areas += [area.mid()] if area.is_finite() else []
    return max(areas)


def _plan(stretch: _Stretch, floor: arb, bits: int) -> tuple[acb, acb] | None:
    """The steps up from the feet, or None if the stretch is better left on the real line."""
    wave, left, right = stretch.balls, stretch.left.value, stretch.right.value
    turn = abs(wave.phase(acb(right), False) - wave.phase(acb(left), False))
    if turn < 3 * bits and not stretch.is_open:
        return None
    if not floor > 0:
        raise OutOfReachError("the integrand cannot be told from zero")
    return pitch(wave, left, right, floor, is_open=stretch.is_open)


def _along(span: Span, stretch: _Stretch, steps: tuple[acb, acb] | None, floor: arb) -> acb:
    term = replace(span, integrand=stretch.wave.term)
    if steps is None:
        return smooth_value(term.between(stretch.left.point, stretch.right.point))
    return _ray(term, stretch.left.point, steps[0], floor) - _ray(
        term, stretch.right.point, steps[1], floor
    )


def _ray(span: Span, foot: Expr, step: acb, floor: arb) -> acb:
    def pose() -> BallFunction:
        term, start = span.function(span.integrand), span.compiler.fresh().constant(foot)
        return lambda share, analytic: step * term(start + step * share, True)

    return acb(0) if step.is_zero() else integrate_segment(pose, floor)
