"""Cancellation along the whole real line, removed by moving the line toward a saddle or a pole."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import sympy
from flint import acb, arb, ctx
from sympy import Dummy, Expr, I, Symbol

from asymptotics.numerics.balls import BallFunction, precision, to_rational
from asymptotics.numerics.integrating.landmarks import (
    derivative,
    landmarks,
    split_point,
    steep_exponent,
)
from asymptotics.numerics.integrating.tent import BallWave
from asymptotics.numerics.integrating.waves import Wave
from asymptotics.numerics.span import Span
from asymptotics.numerics.work import spend

_LEAST_GAIN = 40
"""The logarithm of the least fall in size that is worth a move."""

_FAR = 2**64
_HIGHEST = 2**200
_PROBES = (0, *(side * 2.0**power for power in (-8, -2, -1, 0, 1, 2, 4, 9) for side in (1, -1)))
_PROBES_BY_HEIGHT = (-2, -1, -0.5, 0.5, 1, 2)
_MAX_BOXES = 8_000
_GAP = 8
"""The line stays below a singular point by the height in which the wave falls by exp(-_GAP)."""


@dataclass(frozen=True)
class Line:
    """A wave on its new line. Through a saddle it is a peak with few oscillations."""

    span: Span
    has_saddle: bool


def lowest_line(span: Span, wave: Wave) -> Line | None:
    """A wave over the whole line, moved to the parallel line on which it is smallest.

    None if that gains little, or if balls cannot show the wave to be analytic on the way.
    """
    if wave.phase == 0 or wave.amplitude != wave.envelope:
        return None
    with precision(ctx.prec + 400):
        exponent = I * wave.phase + steep_exponent(wave.amplitude, span.variable)
        balls, height = BallWave.of(span, wave), _lowest(span.function(exponent))
        if height is None:
            return None
        saddle = _saddle(span, exponent, height)
        marks = landmarks(
            span.compiler, wave.amplitude, span.variable, arb.neg_inf(), arb.pos_inf()
        )
        sizes = [
            arb(1),
            *(abs(mark.value) for mark in marks),
            arb(0) if saddle is None else abs(saddle),
        ]
        far = _FAR * max(size.mid() for size in sizes)
        free = _short_of_singularities(balls, height if saddle is None else saddle.imag, far)
        before, after = (balls.size(_summit(balls.size, y)) for y in (arb(0), free))
        if not (after < before - _LEAST_GAIN and _has_quiet_sides(balls, free, after, far)):
            return None
    level, moved = _moved(wave, span.variable)
    compiler = span.compiler.fresh({level: to_rational(free)})
    has_saddle = saddle is not None and free == saddle.imag
    return Line(replace(span, compiler=compiler, integrand=moved), has_saddle)


def _summit(size: Callable[[acb], arb], y: arb) -> acb:
    """The highest of a few points on a line."""
    places = (*map(arb, _PROBES), *(share * y for share in _PROBES_BY_HEIGHT))
    return max((acb(x, y) for x in places), key=size)


def _real_part(exponent: BallFunction, point: acb) -> arb:
    spend(0.5)
    value = exponent(point, True)
    return value.real.mid() if value.is_finite() else arb.pos_inf()


def _lowest(exponent: BallFunction) -> arb | None:
    """About the height of the line on which the exponent is least, if that is worth a move."""
    size = partial(_real_part, exponent)

    def highest(y: arb) -> arb:
        return size(_summit(size, y))

    height = min((_descend(highest, side) for side in (1, -1)), key=highest)
    return height if highest(height) < highest(arb(0)) - _LEAST_GAIN else None


def _descend(highest: Callable[[arb], arb], side: int) -> arb:
    """Roughly the minimum on one side. By Hadamard's three lines theorem the function is convex."""
    near, far = arb(0), side * arb(2) ** -40
    lowest = highest(far)
    for factor in (256, 2):
        while abs(far) < _HIGHEST and (lower := highest(factor * far)) < lowest:
            # A long stride may have passed the minimum, so the short ones start one before.
            near, far, lowest = far, factor * far, lower
        if factor > 2 and not near.is_zero() and abs(far) < _HIGHEST:
            far, lowest = near, highest(near)
    if near.is_zero() or abs(far) >= _HIGHEST:
        return near
    near, far = far / 2, 2 * far
    for _ in range(10):
        first, second = (3 * near + 2 * far) / 5, (2 * near + 3 * far) / 5
        near, far = (near, second) if highest(first) < highest(second) else (first, far)
    return ((near + far) / 2).mid()


def _saddle(span: Span, exponent: Expr, height: arb) -> acb | None:
    """A stationary point near this height that is the summit of its line, by Newton's method."""
    slope = derivative(exponent, span.variable)
    first, second = (span.function(f) for f in (slope, derivative(slope, span.variable)))
    size = partial(_real_part, span.function(exponent))
    point = _summit(size, height)
    for _ in range(200):
        rate = first(point, True)
        step = rate / second(point, True)
        if not step.is_finite():
            break
        point = (point - step).mid()
        # This is how much the exponent still changes.
        if abs(rate * step) < 2.0**-10:
            is_summit = size(_summit(size, point.imag)) < size(point) + 1
            return point if is_summit and 0.25 < point.imag / height < 4 else None
    return None


def _short_of_singularities(wave: BallWave, height: arb, far: arb) -> arb:
    """The height, or nearly the greatest one below it up to which the wave is analytic.

    The lowest box that balls leave in doubt is always the next to be split.
    """
    side = height.sgn()
    pending = [(arb(0), 0, abs(height), -far, far)]
    for count in range(1, _MAX_BOXES):
        if not pending:
            return height
        low, _, high, left, right = heapq.heappop(pending)
        box = acb(left.union(right), side * low.union(high))
        if wave.is_analytic(box):
            continue
        gap = _GAP / abs(wave.slope(box.mid(), False))
        if (right - left).max(high - low) < gap.min(arb(1)) / 16:
            return (side * (low - gap.min(low / 2))).mid()
        if right - left > high - low:
            is_far = abs(left).min(abs(right)) > high
            middle = split_point(left, right) if is_far else ((left + right) / 2).mid()
            parts = (low, high, left, middle), (low, high, middle, right)
        else:
            is_tall = high > 64 * low.max(1)
            middle = split_point(low.max(1), high) if is_tall else ((low + high) / 2).mid()
            parts = (low, middle, left, right), (middle, high, left, right)
        for index, (bottom, top, start, stop) in enumerate(parts):
            heapq.heappush(pending, (bottom, -2 * count - index, top, start, stop))
    return (side * pending[0][0] * 15 / 16).mid() if pending else height


def _has_quiet_sides(wave: BallWave, height: arb, top: arb, far: arb) -> bool:
    """Whether, far out, the wave is no larger on the way to the new line than on the old."""
    floor = top - 10 * ctx.prec
    for side in (1, -1):
        # Balls cannot follow a phase such as sinh(t) very far.
        places = (side * x for x in (far, far / _FAR * 2**8))
        x = next((x for x in places if wave.size(acb(x, height)) < arb.pos_inf()), None)
        if x is None:
            return False
        allowed = max(wave.size(acb(x)) + 1, floor)
        if not all(wave.size(acb(x, height * k / 8)) <= allowed < arb.pos_inf() for k in range(9)):
            return False
    return True


@lru_cache(maxsize=64)
def _moved(wave: Wave, variable: Symbol) -> tuple[Symbol, Expr]:
    """A symbol for the height, and the wave there, with its phase parted from its size."""
    level = Dummy("height")
    move = {variable: variable + I * level}
    factors = sympy.Mul.make_args(wave.amplitude)
    exponent = I * wave.phase + sympy.Add(*(f.exp for f in factors if isinstance(f, sympy.exp)))
    rest = sympy.Mul(*(f for f in factors if not isinstance(f, sympy.exp)))
    exponent = sympy.expand(exponent.xreplace(move), power_exp=False, log=False)
    exponent = exponent.replace(lambda part: part.func in _ADDITION, _by_addition)
    exponent = sympy.expand(exponent, power_exp=False, log=False)
    return level, rest.xreplace(move) * sympy.exp(exponent, evaluate=False)


_ADDITION: dict[type, Callable[[Expr, Expr], Expr]] = {
    sympy.sinh: lambda x, y: sympy.sinh(x) * sympy.cos(y) + I * sympy.cosh(x) * sympy.sin(y),
    sympy.cosh: lambda x, y: sympy.cosh(x) * sympy.cos(y) + I * sympy.sinh(x) * sympy.sin(y),
    sympy.sin: lambda x, y: sympy.sin(x) * sympy.cosh(y) + I * sympy.cos(x) * sympy.sinh(y),
    sympy.cos: lambda x, y: sympy.cos(x) * sympy.cosh(y) - I * sympy.sin(x) * sympy.sinh(y),
    sympy.exp: lambda x, y: sympy.exp(x) * (sympy.cos(y) + I * sympy.sin(y)),
}


def _by_addition(call: Expr) -> Expr:
    x, iy = call.args[0].as_independent(I, as_Add=True)
    return _ADDITION[call.func](x, sympy.expand_mul(iy / I))
