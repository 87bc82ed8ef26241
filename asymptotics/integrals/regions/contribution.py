"""What one region adds to the integral.

The range is cut between each two scales, at a distance δ from their common centre. Within a region
each term of the integrand's expansion is integrated up to the cuts. The powers and logarithms of δ
cancel between neighbours, so they are left out. What remains is the term's finite part, and a
logarithm of `SMALL` wherever the term is like 1/distance at a cut.
"""

from functools import lru_cache

import sympy
from sympy import Abs, Add, Expr, I, Pow, Rational, S, log, oo

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.closed_forms import by_logarithm, primitive, terms_of
from asymptotics.integrals.definite.ends import (
    algebraic,
    approximately,
    expanded,
    integrand_near,
    leading_block,
    order_of,
    point_near,
    singular_terms,
    terms_below,
    waves_of,
)
from asymptotics.integrals.definite.finite_part import finite_part
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.integrals.regions.scales import X
from asymptotics.integrals.regions.stretches import KINKS, sign_within
from asymptotics.integrals.regions.survey import End, Region, Survey
from asymptotics.integrals.regions.zeros import a_zero
from asymptotics.limit import SMALL
from asymptotics.nodes import HeldIntegral
from asymptotics.series.graded import Graded
from asymptotics.series.series import EXACT, Series, as_fraction, from_terms, leading, monomial
from asymptotics.series.taylor import deepen, series_of

Families = dict[Expr, Series]
"""A sum of series, each times the power of `SMALL` that is its key: zero, or a symbolic one."""

_AIRY = Rational(3, 2)
_WAVE_POWERS = {
    **dict.fromkeys((sympy.sin, sympy.cos, sympy.sinc, sympy.Si, sympy.Ci), 1),
    **dict.fromkeys((sympy.besselj, sympy.bessely), 1),
    **dict.fromkeys((sympy.airyai, sympy.airybi, sympy.airyaiprime, sympy.airybiprime), _AIRY),
    **dict.fromkeys((sympy.fresnels, sympy.fresnelc), 2),
}
"""The power of its argument that is the phase of each function, far out."""


def first_order(region: Region, given: Parameters) -> Rational | None:
    """The power of the integrand's first term, unless it is exponentially small."""
    stretch = region.stretch
    block = leading_block(stretch.body, SMALL, stretch.conditions)
    graded = Graded(SMALL, (block,) if block else (), stretch.conditions)
    powers = (offset(power, given) + leading(b.series)[0] for power, b in algebraic(graded))
    return next(powers, None)


def offset(power: Expr, given: Parameters) -> Rational:
    return approximately(power, given.sample or {})


def is_whole(region: Region, survey: Survey) -> bool:
    """Whether the range stands still on this scale, and the integrand is a finite sum of terms."""
    if any(region.zoom.of(end).has(SMALL) for end in (survey.lower, survey.upper)):
        return False
    if len(survey.addends()) > 1:
        return False
    if any(kink.has(SMALL) for kink in survey.body.atoms(*KINKS)):
        return False  # It was opened, as is right on this scale only.
    graded = expanded(region.stretch.body, SMALL, 2, region.stretch.conditions)
    is_plain = len(list(algebraic(graded))) == len(graded.blocks)
    return (
        graded.is_exact and is_plain and not any(waves_of(c, SMALL)[1] for *_, c in graded.terms())
    )


def contribution(region: Region, order: Rational, given: Parameters) -> Families:
    """The terms through this order. The result is exact only if nothing at all was left out."""
    stretch, first = region.stretch, first_order(region, given)

    def wanted(power: Expr) -> Rational:
        return order - offset(power, given)

    graded = deepen(
        lambda depth: expanded(stretch.body, SMALL, depth, stretch.conditions),
        lambda found: all(b.series.order > wanted(power) for power, b in algebraic(found)),
        1 if first is None else max(1, int(order - first) + 1),
    )
    blocks, total = list(algebraic(graded)), Families()
    for inward, end in zip((1, -1), region.ends, strict=True):
        if (tail := _slow_tail(region, end, inward)) is not None:
            total[S.Zero] = (
                series_of(tail, SMALL, order + 1) + _beyond(order) + total.get(S.Zero, 0)
            )
    for power, block in blocks:
        total[power] = _integrated(block.series, region, wanted(power), given) + total.get(power, 0)
    if len(blocks) < len(graded.blocks):
        total[S.Zero] = total.get(S.Zero, monomial(SMALL, 0)) + _beyond(order)
    return total


@lru_cache(maxsize=64)
def _slow_tail(region: Region, end: End, inward: int) -> Expr | None:
    """The share of an end at which a power like distance**(SMALL − 1) only just converges.

    It comes from distances that are exponentially small, where that power is all that matters.
    """
    body, conditions = region.stretch.body, region.stretch.conditions
    exponents = [p.exp for p in body.atoms(Pow) if p.exp.has(SMALL) and p.base.has(X)]
    if end.is_cut or not exponents or not all(e.is_polynomial(SMALL) for e in exponents):
        return None
    local = (integrand_near(term.written(X), X, end.place, inward) for term in terms_of(body, X))
    terms = [term for f in local for term in terms_below(f, X, _converging, conditions)]
    if not terms:
        return None
    if not all(power.has(SMALL) and power.subs(SMALL, 0) == -1 for power, _ in terms):
        raise UnsupportedError("the integrand's expansion cannot be integrated up to an end")
    return Add(*(primitive(c, power, X).subs(X, 1) for power, c in terms))


def _converging(power: Expr) -> Rational:
    """The order from which the terms after this symbolic power can be integrated, in the limit."""
    if not (limit := power.subs(SMALL, 0)).is_Rational:
        raise UnsupportedError("a power in the integrand holds both a parameter and the variable")
    return -1 - limit


def _beyond(order: Rational) -> Series:
    """A remainder that lets the terms of this order through."""
    return from_terms(SMALL, {}, as_fraction(order + Rational(1, 10**6)))


def _integrated(series: Series, region: Region, order: Rational, given: Parameters) -> Series:
    if series.order <= order:
        raise UnsupportedError("too many orders cancel in the integrand")
    total = monomial(SMALL, 0)
    if series.order != EXACT:
        total, series = _beyond(order), series + _beyond(order)
    for power, coefficient in series.terms():
        steady, waves = waves_of(coefficient, SMALL)
        for wave in waves:
            _check_negligible(wave, coefficient, region, given)
            total += _beyond(order)
        for logs, function in enumerate(by_logarithm(steady, SMALL)):
            if function != 0:
                term = _of_term(
                    _unsigned(tidy(function), region, given), region, order - power, given
                )
                total += monomial(SMALL, log(SMALL) ** logs, power) * term
    return total


def _check_negligible(wave: Expr, term: Expr, region: Region, given: Parameters) -> None:
    """A fast wave adds nothing, unless its phase is stationary or the integrand ends abruptly."""
    stretch = region.stretch
    block = leading_block(wave.args[0].diff(X), SMALL, stretch.conditions)
    power, slope = leading(block.series) if block else (S.Zero, S.Zero)
    if (
        power >= 0
        or slope.has(SMALL)
        or not all(end.is_cut or end.place == oo for end in region.ends)
        or a_zero(slope, X, (stretch.start, stretch.stop), given) is not None
        or any(_overtakes(call, slope, region) for call in term.atoms(*_WAVE_POWERS))
    ):
        raise UnsupportedError("a fast oscillation contributes, from an end or a stationary point")


def _overtakes(call: Expr, slope: Expr, region: Region) -> bool:
    """Whether a slow wave outruns a fast one toward an end, so that they are in step somewhere."""
    argument, conditions = call.args[-1], region.stretch.conditions
    power = _WAVE_POWERS[call.func]
    if call.has(SMALL) or not argument.has(X) or (power == _AIRY and argument.is_positive):
        return False
    for inward, end in zip((1, -1), region.ends, strict=True):
        near = {X: point_near(end.place, inward, X)}
        size, pace = (
            order_of(part.xreplace(near), X, conditions)
            for part in (argument, argument.diff(X) / slope)
        )
        if size.is_negative and (size.is_infinite or (pace + (power - 1) * size).is_negative):
            return True
    return False


def _unsigned(function: Expr, region: Region, given: Parameters) -> Expr:
    """Open the moduli that SymPy makes of square roots of squares."""

    def opened(argument: Expr) -> Expr:
        side = not argument.has(I) and sign_within(argument, region.stretch, given)
        return side * argument if side else Abs(argument)

    return function.replace(Abs, opened)


def _of_term(function: Expr, region: Region, order: Rational, given: Parameters) -> Series:
    total = monomial(SMALL, 0)
    for inward, end in zip((1, -1), region.ends, strict=True):
        if (end.is_cut and region.zoom.width == 0) or _slow_tail(region, end, inward) is not None:
            continue
        singular = singular_terms(
            integrand_near(function, X, end.place, inward), X, None, given.known
        )
        if singular and not end.is_cut:
            raise UnsupportedError(
                "a term of the integrand's expansion cannot be integrated up to an end: "
                "the integral diverges, or has a scale that is not a power"
            )
        # At the cut, the distance from the end is δ over the scale, or the reciprocal of that.
        distance = region.zoom.width * log(SMALL) * (1 if end.place == oo else -1)
        for power, coefficient in singular:
            if power == -1:
                total -= monomial(
                    SMALL, primitive(coefficient, power, X).xreplace({log(X): distance})
                )
        if end.moving is not None and not is_zero(end.moving - end.place):
            sliver = HeldIntegral(-inward * function, (X, end.place, end.moving))
            total += series_of(sliver, SMALL, order + S.Half) + _beyond(order)
    start, stop = (end.place for end in region.ends)
    return total + monomial(SMALL, finite_part(function, (X, start, stop)))
