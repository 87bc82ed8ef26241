"""Cancellation along the whole real line, removed by moving the line toward a saddle or a pole."""

from collections.abc import Callable
from dataclasses import replace

import sympy
from flint import acb, arb, ctx
from sympy import Expr, I, Symbol

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import BallFunction, precision, to_rational
from asymptotics.numerics.landmarks import split_point
from asymptotics.numerics.span import Span
from asymptotics.numerics.waves import Wave

_LEAST_GAIN = 80
"""The logarithm of the least fall in size that is worth a move."""

_FAR = 2**64
_PROBES = (0, *(side * 2.0**power for power in (-8, -4, -2, -1, 0, 1, 2, 4, 9) for side in (1, -1)))
_MAX_BOXES = 600
_POLE_BITS = 16


def lowest_line(span: Span, wave: Wave) -> Span | None:
    """A wave over the whole line, moved to the parallel line on which it is smallest.

    None if that gains little, or if balls cannot show the wave to be analytic on the way.
    """
    if wave.phase == 0 or wave.amplitude != wave.envelope:
        return None
    with precision(ctx.prec + 400):
        phase, amplitude = span.function(wave.phase), span.function(wave.amplitude)

        def size(x: float, y: arb) -> arb:
            value = amplitude(acb(x, y), True).abs_upper().log() - phase(acb(x, y), True).imag
            return value.mid() if value.is_finite() else arb.pos_inf()

        def highest(y: arb) -> arb:
            return max(size(x, y) for x in _PROBES)

        worthwhile = highest(arb(0)) - _LEAST_GAIN
        height = min((_descend(highest, side) for side in (1, -1)), key=highest)
        if not highest(height) < worthwhile:
            return None
        best = height
        height = _short_of_poles(lambda z, _: phase(z, True) + amplitude(z, True), best)
        if height != best and highest(height) < worthwhile - 2 ** (_POLE_BITS + 6):
            raise OutOfReachError("the oscillations cancel too nearly, even close to a pole")
        floor = highest(height) - 10 * ctx.prec
        sides = ((x, height * share / 4) for x in (_FAR, -_FAR) for share in (1, 2, 3, 4))
        if highest(height) < worthwhile and all(
            size(x, y) <= max(size(x, arb(0)) + 1, floor) < arb.pos_inf() for x, y in sides
        ):
            return replace(span, integrand=_moved(wave, span.variable, to_rational(height)))
    return None


def _descend(highest: Callable[[arb], arb], side: int) -> arb:
    """The minimum on one side. By Hadamard's three lines theorem the function is convex."""
    near, far = arb(0), side * arb(2) ** -40
    while abs(far) < _FAR and highest(2 * far) < highest(far):
        near, far = far, 2 * far
    if near.is_zero():
        return near
    far *= 2
    for _ in range(200):
        first, second = (3 * near + far) / 4, (near + 3 * far) / 4
        at_first, at_second = highest(first), highest(second)
        if abs(at_first - at_second) < 1 and abs(at_first - highest((near + far) / 2)) < 1:
            break
        near, far = (near, second) if at_first < at_second else (first, far)
    return ((near + far) / 2).mid()


def _short_of_poles(function: BallFunction, height: arb) -> arb:
    """The height, or nearly the greatest one below it up to which the function is analytic."""
    if _is_analytic(function, arb(0), height):
        return height
    good, bad = arb(0), height
    for _ in range(8 * _POLE_BITS):
        if abs(bad - good) < abs(good) / 2**_POLE_BITS:
            break
        middle = ((good + bad) / 2).mid()
        good, bad = (middle, bad) if _is_analytic(function, good, middle) else (good, middle)
    return good


def _is_analytic(function: BallFunction, bottom: arb, top: arb) -> bool:
    pending = [(arb(-_FAR), arb(_FAR), bottom, top)]
    for _ in range(_MAX_BOXES):
        if not pending:
            return True
        left, right, low, high = pending.pop()
        if function(acb(left.union(right), low.union(high)), True).is_finite():
            continue
        if right - left > abs(high - low):
            middle = split_point(left, right)
            pending += [(left, middle, low, high), (middle, right, low, high)]
        else:
            middle = ((low + high) / 2).mid()
            pending += [(left, right, low, middle), (left, right, middle, high)]
    return False


def _moved(wave: Wave, variable: Symbol, height: Expr) -> Expr:
    """The wave on the new line, its exponent multiplied out to part the phase from the size."""
    move = {variable: variable + I * height}
    factors = sympy.Mul.make_args(wave.amplitude)
    exponent = I * wave.phase + sympy.Add(*(f.exp for f in factors if isinstance(f, sympy.exp)))
    rest = sympy.Mul(*(f for f in factors if not isinstance(f, sympy.exp)))
    exponent = exponent.xreplace(move).replace(sympy.sinh, _sinh).replace(sympy.cosh, _cosh)
    exponent = sympy.expand(exponent, power_exp=False, log=False)
    return rest.xreplace(move) * sympy.exp(exponent, evaluate=False)


def _sinh(z: Expr) -> Expr:
    x, iy = sympy.expand_mul(z).as_independent(I, as_Add=True)
    return sympy.sinh(x) * sympy.cosh(iy) + sympy.cosh(x) * sympy.sinh(iy)


def _cosh(z: Expr) -> Expr:
    x, iy = sympy.expand_mul(z).as_independent(I, as_Add=True)
    return sympy.cosh(x) * sympy.cosh(iy) + sympy.sinh(x) * sympy.sinh(iy)
