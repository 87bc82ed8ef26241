"""An integral with few oscillations: cut at its landmarks, with each end sent to infinity."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

import sympy
from flint import acb, arb, ctx
from sympy import Add, Expr, S, Symbol, oo

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import BallFunction, precision
from asymptotics.numerics.integrating.landmarks import (
    HORIZON_BITS,
    MAX_ZEROS,
    Landmark,
    landmarks,
    steep_exponent,
)
from asymptotics.numerics.integrating.quadrature import Problem, integrate
from asymptotics.numerics.integrating.sampled import Sampler, integrate_outward
from asymptotics.numerics.integrating.trapezoid import integrate_lines
from asymptotics.numerics.integrating.waves import ScaledBesselK, ScaledU
from asymptotics.numerics.span import Span
from asymptotics.numerics.work import is_limited

# Arb's bounds on these are so loose on a wide ball that its quadrature crawls.
_LOOSE = (sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk, ScaledBesselK, ScaledU)
_LOOSE_FAR_OUT = (sympy.gamma, sympy.factorial, sympy.binomial, sympy.polygamma, sympy.zeta)


def by_arb(span: Span, *, patient: bool) -> acb:
    return integrate(lambda: Problem(span.function(span.integrand), *span.ends()), patient=patient)


def smooth_value(span: Span) -> acb:
    """By the quickest rule if work is limited, and else by Arb's proof wherever it succeeds."""
    if is_limited():
        with suppress(OutOfReachError):
            return by_trapezoids(span)
    lower, upper = (end.real for end in span.ends())
    loose = span.integrand.atoms(*_LOOSE, *(() if upper - lower < 100 else _LOOSE_FAR_OUT))
    is_loose = any(span.variable in call.free_symbols for call in loose)
    if not (span.is_infinite or is_loose):
        with suppress(OutOfReachError):
            return by_arb(span, patient=False)
    marks = _landmarks(span)
    if _has_countless_peaks(span, marks):
        return by_arb(span, patient=True)
    pieces = _pieces(span, marks)
    try_arb = not is_loose and (span.is_infinite or len(pieces) > 1)
    return sum((_piece(piece, try_arb) for piece in pieces), acb(0))


def by_trapezoids(span: Span) -> acb:
    """A peak of the whole integrand is no place to cut: the rule is at its best across one."""
    marks = _landmarks(span)
    if _has_countless_peaks(span, marks):
        raise OutOfReachError("the integrand has too many peaks")
    pieces = _pieces(span, [mark for mark in marks if not mark.is_of_whole])
    peaks = [mark.value for mark in marks if mark.is_of_whole]
    return integrate_lines([(Sampler(_on_line(p)), _places(p, peaks)) for p in pieces])


def _landmarks(span: Span) -> list[Landmark]:
    lower, upper = (end.real for end in span.ends())
    searched = _with_stirling(span.integrand, span.variable)
    return landmarks(span.compiler, searched, span.variable, lower, upper)


@lru_cache(maxsize=256)
def _with_stirling(integrand: Expr, variable: Symbol) -> Expr:
    """With Stirling's form of each term such as x**t/t!, whose peak the other terms may hide."""

    def stirling(z: Expr) -> Expr:
        return sympy.exp((z - S.Half) * sympy.log(z) - z, evaluate=False)

    forms = []
    for term in sympy.ordered({term for part in integrand.atoms(Add) for term in part.args}):
        calls = (c for c in term.atoms(sympy.gamma, sympy.factorial) if variable in c.free_symbols)
        if term.is_Mul and (swap := {c: stirling(c.rewrite(sympy.gamma).args[0]) for c in calls}):
            forms.append(term.xreplace(swap))
    return Add(integrand, *forms, evaluate=False) if forms else integrand


def _has_countless_peaks(span: Span, marks: list[Landmark]) -> bool:
    """Whether the search may have given up, and left narrow peaks for samples to miss."""
    exponent = steep_exponent(span.integrand, span.variable)
    waves = (call for call in exponent.atoms(sympy.sin, sympy.cos) if call.has(span.variable))
    most = MAX_ZEROS // (4 if span.is_infinite and list(waves) else 1)
    return sum(mark.is_peak for mark in marks) >= most


def _pieces(span: Span, marks: list[Landmark]) -> list[Span]:
    points = [span.lower, *(mark.point for mark in marks), span.upper]
    return [span.between(*ends) for ends in pairwise(points)]


def _places(span: Span, points: list[arb]) -> list[arb]:
    """Where those of the points that are inside the range lie in the variable of `_on_line`."""
    with precision(ctx.prec + HORIZON_BITS):
        lower, upper = (end.real for end in span.ends())
        inside = [point for point in points if lower < point < upper]
        if not (lower.is_finite() or upper.is_finite()):
            return [point.asinh().mid() for point in inside]
        if span.is_infinite:
            return [abs(p - (lower if lower.is_finite() else upper)).log().mid() for p in inside]
        return [((point - lower) / (upper - point)).log().mid() for point in inside]


def _on_line(span: Span) -> Callable[[], BallFunction]:
    """The integrand in a variable that, near each end, is the logarithm of the distance."""
    if (span.lower, span.upper) == (-oo, oo):

        def pose_whole_line() -> BallFunction:
            function = span.function(span.integrand)
            return lambda s, analytic: s.cosh() * function(s.sinh(), analytic)

        return pose_whole_line

    if span.is_infinite:
        origin, side = (span.lower, 1) if span.upper == oo else (span.upper, -1)

        def pose_half_line() -> BallFunction:
            function = span.function(_from(origin, span.integrand, span.variable))
            return lambda s, analytic: (gap := s.exp()) * function(side * gap, analytic)

        return pose_half_line

    def pose() -> BallFunction:
        compiler = span.compiler.fresh()
        length = compiler.constant(span.upper - span.lower)
        from_lower, from_upper = (
            compiler.function(_from(end, span.integrand, span.variable), span.variable)
            for end in (span.lower, span.upper)
        )

        def mapped(s: acb, analytic: bool) -> acb:
            is_low = s.real < 0
            odds = (s if is_low else -s).exp()
            share = 1 / (1 + odds)
            gap = length * odds * share
            return (
                gap * share * (from_lower(gap, analytic) if is_low else from_upper(-gap, analytic))
            )

        return mapped

    return pose


def _piece(span: Span, try_arb: bool) -> acb:
    """An integral with no landmark inside its range."""
    if try_arb:
        with suppress(OutOfReachError):
            return by_arb(span, patient=False)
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
    shifted = _from(origin, span.integrand, variable)

    def pose() -> BallFunction:
        function, unit = span.function(shifted), span.compiler.fresh().constant(stride)

        def mapped(s: acb, analytic: bool) -> acb:
            offset = unit * (s if is_far else -s).exp()
            return (offset if is_far else -offset) * function(offset, analytic)

        return mapped

    place = "infinity" if is_far else f"{float(span.compiler.constant(end).real):.6g}"
    return integrate_outward(Sampler(pose), place)


@lru_cache(maxsize=256)
def _from(origin: Expr, expression: Expr, variable: Symbol) -> Expr:
    """With a new origin. Short polynomials are expanded, so that 1 - (1 - u)**2 cancels exactly."""

    def is_short_polynomial(part: Expr) -> bool:
        powers = part.atoms(sympy.Pow) if part.is_Add else None
        return (
            powers is not None
            and all(power.exp in (2, 3, 4) for power in powers)
            and len(powers) < 4
            and bool(part.is_polynomial(variable))
        )

    return expression.xreplace({variable: origin + variable}).replace(
        is_short_polynomial, sympy.expand
    )
