"""An endless tail that is any periodic factor, such as |sin t|, times one that varies slowly.

The periodic factor is faded into its mean by an error function many periods wide. Each harmonic
then loses only a Gaussian in its frequency, which the width makes negligible.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import sympy
from flint import acb, arb, ctx
from sympy import Dummy, Expr, Mul, Symbol, oo, pi
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from asymptotics.errors import DivergentError, OutOfReachError
from asymptotics.numerics.balls import precision, to_rational
from asymptotics.numerics.integrating.landmarks import landmarks
from asymptotics.numerics.integrating.sampled import Sampler, integrate_sampled
from asymptotics.numerics.integrating.waves import dies_away
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.span import Span

MAX_PERIODS = 400

_PERIODIC = (TrigonometricFunction, sympy.floor, sympy.ceiling)
_WAVING = (
    *(sympy.besselj, sympy.bessely, sympy.airyai, sympy.airybi, sympy.sinc, sympy.I),
    *(sympy.Si, sympy.Ci, sympy.fresnels, sympy.fresnelc),
)


def periodic_tail(span: Span, integrate: Callable[[Span], acb]) -> acb | None:
    """The integral out to +infinity. None if it is not of this form, or dies in a few periods."""
    variable, factors = span.variable, Mul.make_args(span.integrand)
    periodic = Mul(*(factor for factor in factors if periodic_calls(factor, variable)))
    slow = Mul(*(factor for factor in factors if not periodic_calls(factor, variable)))
    if slow.has(*_WAVING) or (period := _period(periodic, variable)) is None:
        return None
    if not span.compiler.constant(period).real > 0:
        period = -period

    def edge(count: float) -> Expr:
        return span.lower + period * sympy.Rational(count)

    size = span.function(slow)
    near, far = (abs(size(span.compiler.constant(edge(count)), False)) for count in (1, 5))
    if far < near / arb(2) ** ctx.prec:
        return None
    first = replace(span, integrand=periodic).between(edge(0), edge(1))
    mean = integrate(first) / span.compiler.constant(period)
    head, ramp = _periods_to_settle(span, slow, period), ctx.prec // 2
    if head + ramp > MAX_PERIODS:
        raise OutOfReachError("the integrand has too many periods before it settles")
    rest = _steady_part(replace(span, integrand=slow).between(edge(head), oo), mean)
    level, width = Dummy(), period * sympy.Rational(math.sqrt(ctx.prec * math.log(2)) / math.pi)
    fade = sympy.erfc((variable - edge(head + ramp / 2)) / width) / 2
    compiler = span.compiler.fresh(
        {level: to_rational(mean.real) + sympy.I * to_rational(mean.imag)}
    )
    faded = replace(span, compiler=compiler, integrand=slow * (periodic - level) * fade)
    parts = [integrate(span.between(edge(count), edge(count + 1))) for count in range(head)]
    parts.append(_over_periods(faded, first, range(head, head + ramp), integrate))
    total = sum(parts, acb(0) if rest is None else mean * integrate(rest))
    return estimated(total, (parts[head - 1].abs_upper() / arb(2) ** (ctx.prec - 16)).upper())


def _over_periods(span: Span, first: Span, counts: range, integrate: Callable[[Span], acb]) -> acb:
    """The integral over whole periods, each cut where the first has a kink or a singularity."""
    lower, upper = (end.real for end in first.ends())
    marks = landmarks(first.compiler, first.integrand, first.variable, lower, upper)
    cuts, period = [first.lower, *(mark.point for mark in marks)], first.upper - first.lower
    edges = [cut + count * period for count in counts for cut in cuts]
    edges.append(first.lower + counts.stop * period)
    factor = first.function(first.integrand)
    beside = (first.compiler.constant(cut) + arb(0, 2.0**-20) for cut in cuts)
    powers = first.integrand.atoms(sympy.Pow)
    if all(p.exp.is_Integer for p in powers) and all(factor(z, False).is_finite() for z in beside):
        with precision(2 * ctx.prec):
            compiler = span.compiler.fresh()
            points = [compiler.constant(edge).real.mid() for edge in edges]
        return integrate_sampled(Sampler(lambda: span.function(span.integrand)), points)
    return sum((integrate(span.between(*ends)) for ends in pairwise(edges)), acb(0))


def _steady_part(tail: Span, mean: acb) -> Span | None:
    """The slow factor's tail, unless the mean that multiplies it is zero."""
    verdict = dies_away(tail.function(tail.integrand))
    if verdict is None:
        raise OutOfReachError("the integral converges too slowly at infinity, if at all")
    if not verdict:
        raise DivergentError("the integral diverges at infinity")
    return None if mean.contains(0) else tail


def _periods_to_settle(span: Span, slow: Expr, period: Expr) -> int:
    lower, length = (span.compiler.constant(part).real for part in (span.lower, period))
    marks = landmarks(span.compiler, slow, span.variable, lower, arb.pos_inf())
    return 2 + int(float((marks[-1].value - lower) / length)) if marks else 1


def periodic_calls(expression: Expr, variable: Symbol) -> list[Expr]:
    """The calls of trigonometric and step functions that depend on the variable."""
    calls = expression.atoms(*_PERIODIC)
    return sorted((call for call in calls if variable in call.free_symbols), key=str)


def _period(expression: Expr, variable: Symbol) -> Expr | None:
    """A period or its negative, among the small multiples of those of the calls."""

    def moved(step: Expr) -> Expr:
        shifted = expression.xreplace({variable: variable + step})
        return shifted.replace(
            lambda part: isinstance(part, _PERIODIC),
            lambda call: call.func(sympy.expand_mul(call.args[0])),
        )

    for call in periodic_calls(expression, variable):
        if (frequency := call.args[0].diff(variable)).has(variable, sympy.I):
            return None
        unit = (pi if isinstance(call, TrigonometricFunction) else 1) / frequency
        for multiple in (1, 2, 4, 6):
            if moved(multiple * unit) == moved(sympy.S.Zero):
                return multiple * unit
    return None
