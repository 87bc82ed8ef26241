"""The contribution of one ray from a critical point. Every method here is a sum of these."""

import math
import operator
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, reduce

from sympy import Add, Expr, I, Mul, Rational, S, Symbol, exp, expand_log, expand_mul, log

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.critical.amplitudes import DISTANCE, Amplitude, expand_amplitude
from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.perron import Rise, perron_series
from asymptotics.limit import SMALL
from asymptotics.series.functions import normalise, split
from asymptotics.series.graded import Graded
from asymptotics.series.series import EXACT, Series, as_fraction, build, from_terms, monomial, size
from asymptotics.series.taylor import deepen, walk

__all__ = ["DISTANCE", "prefactor", "ray", "ray_of", "rise", "rise_of", "size_of_ray"]

Sample = Mapping[Symbol, Expr]


def ray(
    amplitude: Expr, phase: Expr, large: Expr, depth: int, sample: Sample | None = None
) -> Graded:
    """The integral of amplitude·exp(−large·phase) from `DISTANCE` = 0, to `depth` of its orders.

    Without a `sample`, the parameters in a complex phase are taken to be positive.

    >>> ray(log(DISTANCE), DISTANCE, 1 / SMALL, 1).series
    _h*(log(_h) - EulerGamma)
    """
    return ray_of(amplitude, rise(phase, depth), large, depth, sample)


def rise(phase: Expr, depth: int) -> Rise:
    """The local form of a phase that is written in `DISTANCE`."""
    found = deepen(
        lambda deeper: walk(phase, DISTANCE, deeper),
        lambda graded: any(power for power, _ in graded.series.terms()),
        depth + 2,
    )
    return rise_of(found.series, depth)


def rise_of(series: Series, depth: int) -> Rise:
    moving = build(
        DISTANCE, series._ring, {**series._terms, Fraction(0): series._ring.zero}, series.order
    )
    height = series.coefficient(0)
    has_logs = any(DISTANCE in symbol.free_symbols for symbol in series._ring.symbols) and any(
        DISTANCE in value.free_symbols for _, value in series.terms()
    )
    if has_logs or size(moving._trimmed)[0] < 0:
        raise UnsupportedError("the phase must be finite at the point, and free of logarithms")
    if not moving._trimmed._terms and series.order == EXACT:
        raise DomainError("the phase is constant, so it has no minimum")
    order, coefficient, correction = normalise(moving)
    if correction._terms:
        correction = correction.truncate(max(depth, 1))
    if any(len(value) > 1 for value in correction._terms.values()):
        # The ring knows no identity, and what it leaves uncancelled would swell in every power.
        correction = from_terms(DISTANCE, dict(correction.terms()), correction.order)
    return Rise(height, order, coefficient, correction)


def ray_of(
    amplitude: Expr, phase: Rise, large: Expr, depth: int, sample: Sample | None = None
) -> Graded:
    """`ray`, for a phase whose local form is known."""
    width = -large.as_coeff_exponent(SMALL)[1] / phase.order
    factor, exponent, body = _separated(amplitude)
    exponent -= large * phase.height
    shares = (
        prefactor(factor, exponent + local.exponent(width), math.ceil(depth * width))
        * Graded.of(_integrated(local, phase, width, sample or {}))
        for local in expand_amplitude(body, width, depth)
    )
    return reduce(operator.add, shares)


def _integrated(local: Amplitude, phase: Rise, width: Rational, sample: Sample) -> Series:
    speed, scale = width * phase.order, as_fraction(width)
    starts = [min(layer._terms) + small / scale for (small, _), layer in local.layers.items()]
    known = min(local.order, min(starts, default=EXACT) + phase.correction.order)
    series, pointing = monomial(SMALL, 0), phase.polar(sample)
    for (small, logs), layer in local.layers.items():
        share = perron_series(layer, local.singular, logs, phase, speed, pointing)
        series += share * monomial(SMALL, 1, small)
    return series + from_terms(SMALL, {}, (known + 1) * scale, local.logs)


def prefactor(factor: Expr, exponent: Expr, depth: int) -> Graded:
    """factor·exp(exponent) in `SMALL`. What oscillates goes into the coefficients."""
    found = deepen(lambda deeper: walk(factor, SMALL, deeper), lambda g: any(g.terms()), depth)
    if exponent == 0:
        return found
    series = deepen(
        lambda deeper: walk(exponent, SMALL, deeper), lambda g: g.series.order >= depth, depth
    ).series
    head, small = split(series)
    growth, angle = parts(expand_log(head))
    unit = (small.truncate(depth) if small._terms else small).apply(exp)
    wave = Mul(*(exp(I * term) for term in Add.make_args(expand_mul(angle))))
    return found * Graded.of(unit * monomial(SMALL, wave), growth)


def size_of_ray(amplitude: Expr, exponent: Expr) -> Expr:
    """The growing part of the logarithm of amplitude·exp(exponent) at the start of a ray."""
    factor, further, _ = _separated(amplitude)
    blocks = prefactor(factor, exponent + further, 1).blocks
    return blocks[0].exponent if blocks else S.Zero


@lru_cache(maxsize=64)
def _separated(amplitude: Expr) -> tuple[Expr, Expr, Expr]:
    """A factor and an exponent that do not vary along the ray, and the rest of the amplitude."""
    fixed, exponents, changes, moving = [], [], [], []
    for factor in Mul.make_args(amplitude):
        base, power = factor.as_base_exp()
        if base is S.Exp1 and power.has(SMALL):
            start = power.xreplace({DISTANCE: S.Zero})
            start = S.Zero if start.has(S.NaN, S.ComplexInfinity, S.Infinity) else start
            exponents.append(start)
            changes.append(power - start)
        elif not factor.has(DISTANCE):
            fixed.append(factor)
        elif base.has(SMALL) and not power.is_Rational and not power.has(DISTANCE):
            scale = SMALL ** Rational(size(walk(base, SMALL, 1).series._trimmed)[0])
            exponents.append(power * log(scale).expand())
            moving.append(expand_mul(base / scale) ** power)
        else:
            moving.append(factor)
    return Mul(*fixed), Add(*exponents), Mul(*moving, exp(Add(*changes)))
