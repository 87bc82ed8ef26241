"""An expression as a sum of waves, each an amplitude that varies slowly times exp(i·phase)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import TYPE_CHECKING

import sympy
from flint import acb, arb
from sympy import Add, Expr, I, Rational, S, Symbol, exp, pi, sqrt

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import BallFunction

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

MAX_WAVES = 64


@dataclass(frozen=True)
class Wave:
    """The term amplitude·exp(i·phase).

    The `envelope` has the amplitude's size and singularities, but balls can bound it on a wide
    stretch. They differ only for special functions.
    """

    phase: Expr
    amplitude: Expr
    envelope: Expr

    @property
    def term(self) -> Expr:
        return self.amplitude * exp(I * self.phase, evaluate=False)


class ScaledBesselK(sympy.Function):
    """exp(z)·K(order, z), which does not oscillate on the imaginary axis."""

    @staticmethod
    def ball_rule(arguments: list[acb], analytic: bool) -> acb:
        order, z = arguments
        return z.bessel_k(order, scaled=True)


class ScaledU(sympy.Function):
    """Kummer's U(a, a, z), which is exp(z)·Γ(1 - a, z)."""

    @staticmethod
    def ball_rule(arguments: list[acb], analytic: bool) -> acb:
        a, z = arguments
        return z.hypgeom_u(a, a)


def waves_of(
    compiler: "Compiler", expression: Expr, variable: Symbol, is_fast: Callable[[Expr], bool]
) -> list[Wave]:
    """The waves, each with a phase of its own. What is not fast stays in the amplitudes."""

    def split(part: Expr) -> list[Wave]:
        whole = [_steady(part)]
        if variable not in part.free_symbols:
            return whole
        if part.is_Add or part.is_Mul:
            pieces = [split(argument) for argument in part.args]
        elif part.is_Pow and part.exp.is_Integer and 0 < part.exp < MAX_WAVES:
            pieces = [split(part.base)] * int(part.exp)
        else:
            waves = _elementary(compiler, part, variable) or _special(part, variable)
            return waves if waves and is_fast(waves[0].phase) else whole
        if all(wave.phase == 0 for piece in pieces for wave in piece):
            return whole
        if part.is_Add:
            return _gathered([wave for piece in pieces for wave in piece], variable)
        return reduce(lambda a, b: _gathered(_product(a, b), variable), pieces)

    return split(expression)


def dies_away(size: BallFunction) -> bool | None:
    """Whether a size that does not oscillate tends to zero. None if that cannot be told."""
    known = []
    for doublings in range(2, 13):
        value = size(acb(2) ** 2**doublings, False)
        if value.is_finite() and (value.rel_accuracy_bits() > 40 or value.abs_upper() < 1e-300):
            known.append(value.abs_upper())
    if len(known) < 3:
        return None
    if known[-1] <= 0.99 * known[-2] or known[-1] < arb(2) ** -(2**40):
        return True
    persists = all(far > (1 - 2.0**-30) * near for near, far in pairwise(known[-2:]))
    return False if persists else None


def _steady(amplitude: Expr) -> Wave:
    return Wave(S.Zero, amplitude, amplitude)


def _pair(phase: Expr, amplitude: Callable[[Expr], Expr], size: Expr | None = None) -> list[Wave]:
    """Two opposite waves. The amplitude is a function of ±i."""
    return [
        Wave(side * phase, amplitude(side * I), amplitude(side * I) if size is None else size)
        for side in (1, -1)
    ]


def _elementary(compiler: "Compiler", call: Expr, variable: Symbol) -> list[Wave]:
    if isinstance(call, sympy.cos):
        return _pair(call.args[0], lambda i: S.Half)
    if isinstance(call, sympy.sin):
        return _pair(call.args[0], lambda i: -i / 2)
    if isinstance(call, sympy.sinc):
        return _pair(call.args[0], lambda i: -i / (2 * call.args[0]))
    base, exponent = call.as_base_exp()
    if variable in base.free_symbols:
        if variable in exponent.free_symbols or not exponent.has(I) or base.has(I):
            return []
        rest, turning = sympy.expand_mul(exponent).as_independent(I, as_Add=True)
        return [Wave(sympy.expand_mul(turning / I) * sympy.log(base), base**rest, base**rest)]
    if not (value := compiler.constant(base)).imag.is_zero():
        angle, size = sympy.im(sympy.log(base), evaluate=False), sympy.Abs(base) ** exponent
        return [] if exponent.has(I) else [Wave(angle * exponent, size, size)]
    if value.real < 0 and not exponent.has(I):
        return [Wave(pi * exponent, (-base) ** exponent, (-base) ** exponent)]
    if not exponent.has(I):
        return []
    rest, turning = sympy.expand_mul(exponent * sympy.log(base)).as_independent(I, as_Add=True)
    return [Wave(sympy.expand_mul(turning / I), exp(rest), exp(rest))]


def _special(call: Expr, variable: Symbol) -> list[Wave]:
    """The forms of DLMF 10.27.8, 9.6.6, 9.6.8, 7.5.8 and 6.5.5, where the function oscillates."""
    if not isinstance(call, sympy.Function):
        return []
    *orders, z = call.args
    if any(variable in order.free_symbols for order in orders):
        return []
    if isinstance(call, sympy.besselj | sympy.bessely):
        is_first = isinstance(call, sympy.besselj)
        # The root is not analytic short of the turning point, so no contour leaves the axis there.
        size = sqrt(z - 2 * abs(orders[0]) - 1) / z
        return _pair(z, lambda i: _hankel(orders[0], z, i) / (2 if is_first else 2 * i), size)
    if isinstance(call, sympy.airyai | sympy.airybi):
        phase, turn = 2 * sqrt(-z) ** 3 / 3, pi / 6 if call.func is sympy.airyai else 2 * pi / 3
        return _pair(
            phase,
            lambda i: sqrt(-z / 12) * exp(i * turn) * _hankel(Rational(1, 3), phase, i),
            (-z) ** Rational(-1, 4),
        )
    size = sqrt(z - 1) / sqrt(z) ** 3
    if isinstance(call, sympy.fresnelc | sympy.fresnels):
        phase, side = pi * z**2 / 2, 1 if call.func is sympy.fresnelc else -1
        pair = _pair(
            phase, lambda i: -(1 + side * i) * ScaledU(S.Half, -i * phase) / (4 * sqrt(pi)), size
        )
        return [*pair, _steady(S.Half)]
    if isinstance(call, sympy.Si):
        return [*_pair(z, lambda i: i * ScaledU(1, -i * z) / 2, size), _steady(pi / 2)]
    return _pair(z, lambda i: -ScaledU(1, -i * z) / 2, size) if isinstance(call, sympy.Ci) else []


def _hankel(order: Expr, z: Expr, i: Expr) -> Expr:
    return 2 / (pi * i) * exp(-i * pi * order / 2) * ScaledBesselK(order, -i * z)


def _product(first: list[Wave], second: list[Wave]) -> list[Wave]:
    return [
        Wave(a.phase + b.phase, a.amplitude * b.amplitude, a.envelope * b.envelope)
        for a in first
        for b in second
    ]


def _gathered(waves: list[Wave], variable: Symbol) -> list[Wave]:
    groups: dict[Expr, list[Wave]] = {}
    for wave in waves:
        # A constant belongs to the amplitude, or sin(t)·sin(t + 1) would hide a steady part.
        shift, phase = sympy.expand_mul(wave.phase).as_independent(variable, as_Add=True)
        turn = exp(I * shift)
        groups.setdefault(phase, []).append(
            Wave(phase, turn * wave.amplitude, turn * wave.envelope)
        )
    if len(groups) > MAX_WAVES:
        raise OutOfReachError("the expression has too many different oscillations")
    sums = (
        Wave(phase, Add(*(w.amplitude for w in group)), Add(*(w.envelope for w in group)))
        for phase, group in groups.items()
    )
    return [wave for wave in sums if wave.amplitude != 0]
