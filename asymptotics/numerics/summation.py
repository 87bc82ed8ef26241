"""The value of a sum, however many terms it has.

A short sum is added up. In a long one only the terms near the ends and the landmarks are. Each
stretch between them is an integral with Gregory's end corrections, which is the Euler-Maclaurin
formula with differences for derivatives; or, if it alternates or rotates, Euler's transformation.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import sympy
from flint import acb, arb, ctx, fmpq
from sympy import Expr, Integer, Integral, Sum, oo, pi

from asymptotics.errors import DivergentError, DomainError, OutOfReachError
from asymptotics.numerics.balls import binary_exponent, precision
from asymptotics.numerics.integrating.integration import integral_value
from asymptotics.numerics.integrating.landmarks import HORIZON_BITS, landmarks
from asymptotics.numerics.integrating.waves import Wave, dies_away, waves_of
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.span import Span

MAX_TERMS = 100_000
"""The most terms that are added one by one."""

_SHORT = 5_000
_TRIAL_TERMS = 37
_LOST_BITS = 24
_SLOW_TURNS = 1 / 32
"""A wave that turns less than this from one term to the next counts as smooth."""


class _RoughError(OutOfReachError):
    """The terms vary too fast at the edge of a stretch for the end corrections to converge."""


def sum_value(span: Span) -> acb:
    """A ball around the sum from the span's lower end to its upper, both included."""
    if span.lower == -oo and span.upper != -oo:
        top = Integer(-1) if span.upper == oo else span.upper
        halves = span.between(-oo, top).mirrored(), span.between(top + 1, span.upper)
        return sum(map(sum_value, halves), acb(0))
    if span.lower == oo or span.upper == -oo:
        return acb(0)
    first = _integer(span, span.lower)
    last = None if span.upper == oo else _integer(span, span.upper)
    if last is not None and last < first - 1:
        raise DomainError(f"a sum cannot run backward, from {first} to {last}")
    if last is not None and last - first < _SHORT:
        return _added(span, first, last)
    margin = 2 * ctx.prec
    while margin < MAX_TERMS and not span.integrand.has(Integral, Sum, sympy.floor, sympy.ceiling):
        try:
            return _long(span, first, last, margin)
        except _RoughError:
            margin *= 6
    if last is not None and last - first < MAX_TERMS:
        return _added(span, first, last)
    raise OutOfReachError("the sum is too long to add up, and its terms do not vary smoothly")


def _integer(span: Span, end: Expr) -> int:
    size = binary_exponent(span.compiler.constant(end).abs_upper())
    if size > 20_000:
        raise OutOfReachError("a limit of the sum is too large")
    with precision(ctx.prec + max(size, 0)):
        whole = span.compiler.fresh().constant(end).unique_fmpz()
    if whole is None:
        raise DomainError(f"a limit of a sum must be an integer, and {end} is not")
    return int(whole)


def _added(span: Span, first: int, last: int) -> acb:
    """The terms one by one, with the bits that a large index uses up."""
    with precision(ctx.prec + max(abs(first), abs(last)).bit_length() + 8):
        total, term = acb(0), _term(span)
        for index in range(first, last + 1):
            value = term(index)
            if not value.is_finite() and span.at(Integer(index)).has(sympy.zoo, sympy.nan, oo):
                raise DomainError(f"the term at {span.variable} = {index} is undefined")
            total += value
        return total


def _term(span: Span) -> Callable[[int], acb]:
    if span.integrand.has(Integral, Sum):
        return lambda k: span.compiler.fresh({span.variable: Integer(k)}).constant(span.integrand)
    function = span.function(span.integrand)
    return lambda k: function(acb(k), False)


def _long(span: Span, first: int, last: int | None, margin: int) -> acb:
    waves = waves_of(span.compiler, span.integrand, span.variable, lambda p: _is_linear(span, p))
    near = _neighbourhoods(span, waves, first, last, margin)
    if sum(stop - start for start, stop in near) > MAX_TERMS:
        raise _RoughError
    total = sum((_added(span, *ends) for ends in near), acb(0))
    gaps: list[tuple[int, int | None]] = [(a[1] + 1, b[0] - 1) for a, b in pairwise(near)]
    gaps += [(near[-1][1] + 1, None)] if last is None else []
    scale = total.abs_upper()
    for start, stop in gaps if total.is_finite() else []:
        parts = [_stretch(span, wave, start, stop, scale) for wave in waves]
        part = sum(parts, acb(0))
        is_real = total.imag.is_zero() and _added(span, start, start + 1).imag.is_zero()
        total += acb(part.real) if is_real and part.imag.contains(0) else part
    return total


def _is_linear(span: Span, phase: Expr) -> bool:
    return span.variable not in phase.diff(span.variable).free_symbols


def _neighbourhoods(
    span: Span, waves: list[Wave], first: int, last: int | None, margin: int
) -> list[tuple[int, int]]:
    """The runs of terms that are added one by one, in order and apart."""
    centres = {first} if last is None else {first, last}
    top = arb.pos_inf() if last is None else arb(last)
    for envelope in {wave.envelope for wave in waves}:
        marks = landmarks(span.compiler, envelope, span.variable, arb(first), top)
        with precision(2 * HORIZON_BITS):
            centres |= {int(mark.value.mid().floor().unique_fmpz() or 0) for mark in marks}
    runs: list[tuple[int, int]] = []
    for centre in sorted(centres):
        start, stop = max(centre - margin, first), centre + margin
        if runs and start <= runs[-1][1] + margin:
            start = runs.pop()[0]
        runs.append((start, stop if last is None else min(stop, last)))
    return runs


def _stretch(span: Span, wave: Wave, start: int, stop: int | None, scale: arb) -> acb:
    """A wave's sum over a stretch where it is smooth, after a trial on the first few terms."""
    if stop is None and (rest := _negligible_tail(span, wave, start, scale)) is not None:
        return estimated(acb(0), rest)
    value = _formula(span, wave, start, stop, scale)
    scale = scale + value.abs_upper()
    trial = _formula(span, wave, start, start + _TRIAL_TERMS, scale)
    direct = _added(replace(span, integrand=wave.term), start, start + _TRIAL_TERMS)
    if (trial - direct).abs_lower() > scale / arb(2) ** (ctx.prec - _LOST_BITS):
        raise _RoughError
    return value


def _negligible_tail(span: Span, wave: Wave, start: int, scale: arb) -> arb | None:
    """The size of a tail that starts below the last digit and keeps falling."""
    envelope = span.function(wave.envelope)
    sizes = [envelope(acb(start + 2**k - 1), False).abs_upper() * 2**k for k in range(128)]
    known = [size for size in sizes if size.is_finite()]
    rest = sum(known, arb(0)).upper()
    is_falling = len(known) > 4 and known[-1] <= known[0] / 2**64
    return rest if is_falling and rest <= scale / arb(2) ** ctx.prec else None


def _formula(span: Span, wave: Wave, start: int, stop: int | None, scale: arb) -> acb:
    turns = span.compiler.constant(wave.phase.diff(span.variable) / (2 * pi)).real
    whole = int((turns.mid() + 0.5).mid().floor().unique_fmpz() or 0)
    if abs(turns - whole) < _SLOW_TURNS:
        # Whole turns from one term to the next change nothing, but would spoil the integral.
        phase = sympy.expand_mul(wave.phase - 2 * pi * whole * span.variable)
        slow = wave.amplitude * sympy.exp(sympy.I * phase)
        return _by_gregory(replace(span, integrand=slow), start, stop, scale)
    if stop is None and not (verdict := dies_away(span.function(wave.envelope))):
        if verdict is None:
            raise OutOfReachError("the sum converges too slowly, if at all")
        raise DivergentError("the sum diverges: its terms do not tend to zero")
    value = _by_euler(span, wave, start, 1, scale)
    return value if stop is None else value + _by_euler(span, wave, stop, -1, scale)


def _by_gregory(span: Span, start: int, stop: int | None, scale: arb) -> acb:
    try:
        total = integral_value(span.between(Integer(start), oo if stop is None else Integer(stop)))
    except DivergentError:
        raise DivergentError("the sum diverges") from None
    scale = scale + total.abs_upper()
    for edge, step in [(start, 1)] if stop is None else [(start, 1), (stop, -1)]:
        total += _series(span, edge, step, lambda order: acb(_gregory(order + 1)), scale)
    return total


def _by_euler(span: Span, wave: Wave, edge: int, step: int, scale: arb) -> acb:
    """The sum from an edge onward, in the step's direction, as if the stretch had no other end."""
    with precision(2 * ctx.prec + abs(edge).bit_length()):
        here, beside = (
            (acb(0, 1) * span.function(wave.phase)(acb(k), False)).exp()
            for k in (edge, edge + step)
        )
        first, ratio = here**2 / (here - beside), beside / (here - beside)
    amplitude = replace(span, integrand=wave.amplitude)
    return _series(amplitude, edge, step, lambda order: first * ratio**order, scale)


def _series(span: Span, edge: int, step: int, weight: Callable[[int], acb], scale: arb) -> acb:
    """The weighted sum of the differences at an edge, to where two in a row are negligible."""
    bits, total, before = ctx.prec, acb(0), arb.pos_inf()
    with precision(3 * bits + abs(edge).bit_length()):
        for order, difference in enumerate(_differences(_term(span), edge, step, bits)):
            term = weight(order) * difference
            total, size = total + term, term.abs_upper()
            if size + before <= (scale + total.abs_lower()) / arb(2) ** bits:
                return estimated(total, (4 * (size + before)).upper())
            before = size
    raise _RoughError


def _differences(term: Callable[[int], acb], edge: int, step: int, count: int) -> Iterator[acb]:
    diagonal: list[acb] = []
    for order in range(min(count // 2, 600)):
        entry = term(edge + step * order)
        for index, earlier in enumerate(diagonal):
            diagonal[index], entry = entry, entry - earlier
        diagonal.append(entry)
        yield entry


@lru_cache(maxsize=1024)
def _gregory(order: int) -> fmpq:
    """The coefficient of z**order in z/log(1 + z)."""
    if order == 0:
        return fmpq(1)
    return sum(
        (_gregory(k) * fmpq((-1) ** (order - k + 1), order - k + 1) for k in range(order)), fmpq(0)
    )
