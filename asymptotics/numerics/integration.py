"""The value of any integral: which method takes which part of the range.

Arb's quadrature comes first, since it proves its result. Fast oscillations go round by a contour.
What Arb cannot bound is cut at its landmarks, and each piece is sampled toward both of its ends.
"""

from dataclasses import replace
from itertools import pairwise

import sympy
from flint import acb, arb, ctx
from sympy import Add, Expr, Integral, S, Symbol, oo

from asymptotics.errors import DivergentError, OutOfReachError
from asymptotics.numerics.balls import BallFunction, binary_exponent, precision, to_rational
from asymptotics.numerics.contour import across, survey
from asymptotics.numerics.landmarks import landmarks
from asymptotics.numerics.periodic import periodic_calls, periodic_tail
from asymptotics.numerics.quadrature import Problem, integrate
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.saddle import lowest_line
from asymptotics.numerics.sampled import Sampler, integrate_outward
from asymptotics.numerics.span import Span
from asymptotics.numerics.waves import ScaledBesselK, ScaledU, Wave, dies_away, waves_of

_MANY_RADIANS = 2_000
_MAX_OSCILLATING_BITS = 3_000

# Arb's bounds on these are so loose on a wide ball that its quadrature crawls.
_LOOSE = (sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk, ScaledBesselK, ScaledU)
_LOOSE_FAR_OUT = (sympy.gamma, sympy.factorial, sympy.binomial, sympy.polygamma, sympy.zeta)


def integral_value(span: Span) -> acb:
    """A ball around the integral, at the working precision."""
    if span.lower == span.upper:
        return acb(0)
    lower, upper = span.ends()
    if span.integrand.has(Integral) or not (lower.imag.is_zero() and upper.imag.is_zero()):
        return _by_arb(span, patient=True)
    if lower.real > upper.real:
        return -integral_value(span.between(span.upper, span.lower))
    waves = waves_of(span.compiler, span.integrand, span.variable, lambda p: _is_fast(span, p))
    if span.is_infinite:
        value = _off_the_line(span, waves)
        if value is not None or (value := _with_any_period(span, waves)) is not None:
            return value
    if any(wave.phase != 0 and _is_long(span, wave) for wave in waves):
        return _oscillating(span, waves)
    return _in_logarithm(span) if _oscillates_in_logarithm(span) else _smooth(span)


def _off_the_line(span: Span, waves: list[Wave]) -> acb | None:
    """An integral over the whole line, or half of an even one, on lines where it cancels less."""
    if not waves or any(wave.phase == 0 for wave in waves):
        return None
    is_half = span.lower == 0 and span.mirrored().integrand == span.integrand
    if not (is_half or (span.lower, span.upper) == (-oo, oo)):
        return None
    # The waves of a real integrand come in conjugate pairs, and one of each is enough.
    is_real = _is_real(span) and {w.phase for w in waves} == {-w.phase for w in waves}
    lines = []
    for wave in (w for w in waves if not (is_real and w.phase.could_extract_minus_sign())):
        if (line := lowest_line(span.between(-oo, oo), wave)) is None:
            return None
        lines.append(line)
    for side in (span, span.mirrored()):
        _check_convergence(side, waves_of(span.compiler, side.integrand, span.variable, bool))
    total = sum(map(integral_value, lines), acb(0)) / (2 if is_half else 1)
    return estimated(acb(2 * total.real) if is_real else total)


def _with_any_period(span: Span, waves: list[Wave]) -> acb | None:
    """An integral to infinity with a periodic factor that is no finite sum of waves."""
    if not any(periodic_calls(wave.amplitude, span.variable) for wave in waves):
        return None
    if span.lower != -oo:
        return periodic_tail(span, _smooth)
    return _in_two(span, S.Zero) if span.upper == oo else periodic_tail(span.mirrored(), _smooth)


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


def _by_arb(span: Span, *, patient: bool) -> acb:
    return integrate(lambda: Problem(span.function(span.integrand), *span.ends()), patient=patient)


def _smooth(span: Span) -> acb:
    """An integral with few oscillations."""
    lower, upper = (end.real for end in span.ends())
    loose = span.integrand.atoms(*_LOOSE, *(() if upper - lower < 100 else _LOOSE_FAR_OUT))
    is_loose = any(span.variable in call.free_symbols for call in loose)
    if not (span.is_infinite or is_loose):
        try:
            return _by_arb(span, patient=False)
        except OutOfReachError:
            pass
    marks = landmarks(span.compiler, span.integrand, span.variable, lower, upper)
    points = [span.lower, *(mark.point for mark in marks), span.upper]
    try_arb = not is_loose and (span.is_infinite or bool(marks))
    return sum((_piece(span.between(*ends), try_arb) for ends in pairwise(points)), acb(0))


def _piece(span: Span, try_arb: bool) -> acb:
    """An integral with no landmark inside its range."""
    if try_arb:
        try:
            return _by_arb(span, patient=False)
        except OutOfReachError:
            pass
    if span.lower == -oo:
        middle = S.Zero if span.upper == oo else span.upper - 1
    else:
        middle = span.lower + 1 if span.upper == oo else (span.lower + span.upper) / 2
    return _toward(span, middle, span.upper) - _toward(span, middle, span.lower)


def _toward(span: Span, start: Expr, end: Expr) -> acb:
    """The integral from a point to an end, by samples in the logarithm of the distance."""
    variable, is_far = span.variable, end in (oo, -oo)
    if is_far:
        origin, stride = start - sympy.sign(end), sympy.sign(end)
    else:
        origin, stride = end, start - end
    shifted = _multiplied_out(span.at(origin + variable), variable)

    def pose() -> BallFunction:
        function, unit = span.function(shifted), span.compiler.fresh().constant(stride)

        def mapped(s: acb, analytic: bool) -> acb:
            offset = unit * (s if is_far else -s).exp()
            return (offset if is_far else -offset) * function(offset, analytic)

        return mapped

    place = "infinity" if is_far else f"{float(span.compiler.constant(end).real):.6g}"
    return integrate_outward(Sampler(pose), place)


def _multiplied_out(expression: Expr, variable: Symbol) -> Expr:
    """With its short polynomials expanded, so that 1 - (1 - u)**2 cancels exactly."""

    def is_short_polynomial(part: Expr) -> bool:
        powers = part.atoms(sympy.Pow) if part.is_Add else None
        return (
            powers is not None
            and all(power.exp in (2, 3, 4) for power in powers)
            and len(powers) < 4
            and bool(part.is_polynomial(variable))
        )

    return expression.replace(is_short_polynomial, sympy.expand)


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
        return integral_value(span.mirrored())
    if span.lower == -oo:
        return _in_two(span, S.Zero)
    phases = [span.function(wave.phase) for wave in waves]
    lower, upper = (
        end.is_finite() and not all(phase(end, False).is_finite() for phase in phases)
        for end in span.ends()
    )
    if not (lower or upper):
        return _by_contour(span, waves)
    if span.upper == oo or (lower and upper):
        return _in_two(span, span.lower + 1 if span.upper == oo else (span.lower + span.upper) / 2)
    inverted = span.at(span.lower + 1 / variable if lower else span.upper - 1 / variable)
    start = 1 / (span.upper - span.lower)
    return integral_value(Span(span.compiler, inverted / variable**2, variable, start, oo))


def _in_two(span: Span, point: Expr) -> acb:
    halves = span.between(span.lower, point), span.between(point, span.upper)
    return sum(map(integral_value, halves), acb(0))


def _by_contour(span: Span, waves: list[Wave]) -> acb:
    moving = [wave for wave in waves if wave.phase != 0]
    steady = replace(span, integrand=Add(*(w.amplitude for w in waves if w.phase == 0)))
    if span.upper == oo:
        _check_convergence(span, moving)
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
        return _smooth(replace(span, compiler=span.compiler.fresh()))


def _is_real(span: Span) -> bool:
    function = span.function(span.integrand)
    values = (function(point, False) for point, step in span.probes()[::3] if step < 2**16)
    return not span.integrand.has(sympy.I) and all(
        v.imag.is_zero() for v in values if v.is_finite()
    )


def _check_convergence(span: Span, waves: list[Wave]) -> None:
    """A wave's integral converges if the area of half a period tends to zero."""
    for wave in waves:
        verdict = dies_away(span.function(wave.envelope / wave.phase.diff(span.variable)))
        if verdict is None:
            raise OutOfReachError("the integral converges too slowly at infinity, if at all")
        if not verdict:
            raise DivergentError("the integral diverges: it oscillates without settling")
