"""The value of any integral: which method takes which part of the range.

Arb's quadrature comes first, since it proves its result. Fast oscillations go round by a contour.
What Arb cannot bound is cut at its landmarks, and each piece is sampled toward both of its ends.
"""

from contextlib import suppress
from dataclasses import replace

import sympy
from flint import acb, arb, ctx
from sympy import Add, Expr, Integral, S, oo

from asymptotics.errors import DivergentError, OutOfReachError
from asymptotics.numerics.balls import binary_exponent, precision, to_rational
from asymptotics.numerics.integrating.contour import across, survey
from asymptotics.numerics.integrating.landmarks import derivative
from asymptotics.numerics.integrating.periodic import periodic_calls, periodic_tail
from asymptotics.numerics.integrating.pieces import by_arb, by_trapezoids, smooth_value
from asymptotics.numerics.integrating.saddle import Line, lowest_line
from asymptotics.numerics.integrating.tents import by_tents
from asymptotics.numerics.integrating.waves import Wave, dies_away, waves_of
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.span import Span

_MANY_RADIANS = 2_000
_MAX_OSCILLATING_BITS = 3_000


def integral_value(span: Span) -> acb:
    """A ball around the integral, at the working precision."""
    if span.lower == span.upper:
        return acb(0)
    lower, upper = span.ends()
    if span.integrand.has(Integral) or not (lower.imag.is_zero() and upper.imag.is_zero()):
        return by_arb(span, patient=True)
    if lower.real > upper.real:
        return -integral_value(span.between(span.upper, span.lower))
    waves = _waves(span)
    if span.is_infinite and (value := _off_the_line(span, waves)) is not None:
        return value
    return _along_axis(span, waves)


def _waves(span: Span) -> list[Wave]:
    return waves_of(span.compiler, span.integrand, span.variable, lambda p: _is_fast(span, p))


def _along_axis(span: Span, waves: list[Wave]) -> acb:
    if span.is_infinite and (value := _with_any_period(span, waves)) is not None:
        return value
    if any(wave.phase != 0 and _is_long(span, wave) for wave in waves):
        return _oscillating(span, waves)
    return _in_logarithm(span) if _oscillates_in_logarithm(span) else smooth_value(span)


def _off_the_line(span: Span, waves: list[Wave]) -> acb | None:
    """An integral over the whole line, or half of an even one, on lines where it cancels less."""
    if not waves or any(wave.phase == 0 for wave in waves):
        return None
    is_half = span.lower == 0 and span.mirrored().integrand == span.integrand
    if not (is_half or (span.lower, span.upper) == (-oo, oo)):
        return None
    kept, lines = _one_of_each_pair(span, waves), []
    for wave in kept:
        if (line := lowest_line(span.between(-oo, oo), wave)) is None:
            return None
        lines.append(line)
    for side in (span, span.mirrored()):
        _check_convergence(side, waves_of(span.compiler, side.integrand, span.variable, bool))
    total = sum(map(_along_line, lines), acb(0)) / (2 if is_half else 1)
    return estimated(total if kept == waves else acb(2 * total.real))


def _along_line(line: Line) -> acb:
    if line.has_saddle:
        with suppress(OutOfReachError):
            return by_trapezoids(line.span)
    return _along_axis(line.span, _waves(line.span))


def _one_of_each_pair(span: Span, waves: list[Wave]) -> list[Wave]:
    """The waves of a real integrand come in conjugate pairs, and one of each is enough."""
    if {w.phase for w in waves} == {-w.phase for w in waves} and _is_real(span):
        return [wave for wave in waves if not wave.phase.could_extract_minus_sign()]
    return waves


def _with_any_period(span: Span, waves: list[Wave]) -> acb | None:
    """An integral to infinity with a periodic factor that is no finite sum of waves."""
    if not any(periodic_calls(wave.amplitude, span.variable) for wave in waves):
        return None
    if span.lower != -oo:
        return periodic_tail(span, smooth_value)
    return (
        _in_two(span, S.Zero) if span.upper == oo else periodic_tail(span.mirrored(), smooth_value)
    )


def _oscillates_in_logarithm(span: Span) -> bool:
    """Whether there is a factor such as cos(log t), and an end at which it never stops."""
    hidden = {sympy.log(span.variable): S.Pi}
    calls = periodic_calls(span.integrand, span.variable)
    return (
        bool(calls)
        and not any(span.variable in call.xreplace(hidden).free_symbols for call in calls)
        and (span.lower == 0 or (span.upper == oo and span.ends()[0].real > 0))
    )


def _in_logarithm(span: Span) -> acb:
    variable = span.variable
    place = {sympy.log(variable): variable, variable: sympy.exp(variable)}
    integrand = (span.integrand * variable).xreplace(place)
    lower = -oo if span.lower == 0 else sympy.log(span.lower)
    return integral_value(Span(span.compiler, integrand, variable, lower, sympy.log(span.upper)))


def _is_fast(span: Span, phase: Expr) -> bool:
    """Whether a phase turns through many periods."""
    function, (lower, upper) = span.function(phase), span.ends()
    if not span.is_infinite and function(lower.union(upper), False).rad() < _MANY_RADIANS / 2:
        return False
    return _spread([function(point, False) for point, _ in span.probes()]) > _MANY_RADIANS


def _is_long(span: Span, wave: Wave) -> bool:
    """Whether a wave turns through many periods before its amplitude is negligible."""
    envelope, phase = span.function(wave.envelope), span.function(wave.phase)
    # Near an end the waves may be far larger than their sum.
    probes = [(point, step, phase(point, False)) for point, step in span.probes()]
    at_ends = [phase(end, False) for end in (*span.ends(), acb(0)) if end.is_finite()]
    sizes = [
        (angle, envelope(point, False).abs_lower() * step)
        for point, step, angle in probes
        if not any(abs(angle - other) < 1 for other in at_ends)
    ]
    highest = max((size.mid() for _, size in sizes if size.is_finite()), default=arb(0))
    floor = highest / arb(2) ** ctx.prec
    return _spread([angle for angle, size in sizes if size > floor]) > _MANY_RADIANS


def _spread(values: list[acb]) -> arb:
    middles = [value.real.mid() for value in values if value.is_finite()]
    return max(middles) - min(middles) if middles else arb(0)


def _oscillating(span: Span, waves: list[Wave]) -> acb:
    """An integral with many oscillations, once any endless ones have been sent to +infinity."""
    if ctx.prec > _MAX_OSCILLATING_BITS:
        raise OutOfReachError("the oscillations cancel too nearly, or too many digits are wanted")
    variable = span.variable
    if span.lower == -oo and span.upper != oo:
        return _along_axis(span.mirrored(), _waves(span.mirrored()))
    if span.lower == -oo:
        return _in_two(span, S.Zero)
    lower, upper = (any(_is_endless(span, w.phase, side) for w in waves) for side in (0, 1))
    if not (lower or upper):
        return _by_contour(span, waves)
    if span.upper == oo or (lower and upper):
        return _in_two(span, span.lower + 1 if span.upper == oo else (span.lower + span.upper) / 2)
    inverted = span.at(span.lower + 1 / variable if lower else span.upper - 1 / variable)
    start = 1 / (span.upper - span.lower)
    return integral_value(Span(span.compiler, inverted / variable**2, variable, start, oo))


def _is_endless(span: Span, phase: Expr, side: int) -> bool:
    """Whether a phase never stops turning near a finite end, as 1/t at zero, unlike t·log t."""
    end, inward = span.ends()[side], 1 - 2 * side
    if not end.is_finite() or span.function(phase)(end, False).is_finite():
        return False
    with precision(ctx.prec + 1000):
        function, end = span.function(phase), span.ends()[side]
        near, nearer = (function(end + inward * arb(2) ** -bits, False) for bits in (300, 600))
        return not abs(near - nearer) < 2.0**-40


def _in_two(span: Span, point: Expr) -> acb:
    halves = span.between(span.lower, point), span.between(point, span.upper)
    return sum((_along_axis(half, _waves(half)) for half in halves), acb(0))


def _by_contour(span: Span, waves: list[Wave]) -> acb:
    if span.upper == oo:
        _check_convergence(span, [wave for wave in waves if wave.phase != 0])
    with suppress(OutOfReachError):
        kept = _one_of_each_pair(span, waves)
        return estimated(by_tents(span, kept, conjugates=kept != waves))
    return _by_survey(span, waves)


def _by_survey(span: Span, waves: list[Wave]) -> acb:
    moving = [wave for wave in waves if wave.phase != 0]
    steady = replace(span, integrand=Add(*(w.amplitude for w in waves if w.phase == 0)))
    with precision(2 * ctx.prec):
        lower, upper = (end.real for end in span.ends())
        inside = lower.upper(), upper.lower() if upper.is_finite() else upper
    found = survey(span.compiler, moving, span.variable, *inside)
    total, points = acb(0), [span.lower]
    for calm in found.calms:
        left, right = (to_rational(e) if e.is_finite() else oo for e in (calm.left, calm.right))
        points += [left, right]
        if steady.integrand != 0:
            total += _resolved(steady.between(left, right), [])
        total += across(span.compiler, moving, span.variable, calm)
    points.append(span.upper)
    for ends in zip(points[::2], points[1::2], strict=True):
        total += _resolved(span.between(*ends), moving)
    total = estimated(total, found.error.upper())
    return acb(total.real) if total.imag.contains(0) and _is_real(span) else total


def _resolved(span: Span, waves: list[Wave]) -> acb:
    """A part of the range, with the bits that a large phase or a short stretch uses up."""
    if span.lower == span.upper:
        return acb(0)
    with precision(3 * ctx.prec):
        lower, upper = span.ends()
        is_sliver = (upper - lower).abs_upper() < abs(lower) / arb(2) ** (ctx.prec // 2)
        if (
            is_sliver
            and (value := span.function(span.integrand)(lower.union(upper), False)).is_finite()
        ):
            return value * (upper - lower)
        sizes = [span.function(wave.phase)(lower, False) for wave in waves]
        sizes += [] if span.is_infinite else [lower / (upper - lower)]
        lost = max([0, *(binary_exponent(abs(size)) for size in sizes if size.is_finite())])
    with precision(ctx.prec + lost):
        return smooth_value(replace(span, compiler=span.compiler.fresh()))


def _is_real(span: Span) -> bool:
    function = span.function(span.integrand)
    values = (function(point, False) for point, step in span.probes()[::3] if step < 2**16)
    return not span.integrand.has(sympy.I) and all(
        v.imag.is_zero() for v in values if v.is_finite()
    )


def _check_convergence(span: Span, waves: list[Wave]) -> None:
    """A wave's integral converges if the area of half a period tends to zero."""
    for wave in waves:
        # A phase such as t + i·sqrt(t + i) is complex, and holds a part of the wave's size.
        damping = sympy.im(wave.phase, evaluate=False) if wave.phase.has(sympy.I) else S.Zero
        area = wave.envelope / derivative(wave.phase, span.variable)
        verdict = dies_away(span.function(area * sympy.exp(-damping, evaluate=bool(damping == 0))))
        if verdict is None:
            raise OutOfReachError("the integral converges too slowly at infinity, if at all")
        if not verdict:
            raise DivergentError("the integral diverges: it oscillates without settling")
