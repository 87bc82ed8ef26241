"""Hadamard's finite part: a divergent integral without its powers and logarithms of the cut."""

from functools import lru_cache
from typing import Any

from flint import acb, ctx
from sympy import (
    Add,
    Dummy,
    Expr,
    Lambda,
    Pow,
    S,
    Symbol,
    Tuple,
    expand_log,
    log,
    oo,
    radsimp,
    sympify,
)

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.definite.closed_forms import primitive
from asymptotics.integrals.definite.ends import (
    Values,
    integrand_near,
    singular_terms,
    stand_ins,
    terms_below,
    waves_of,
)
from asymptotics.integrals.definite.reductions import closed_form, weighted_fractions
from asymptotics.integrals.definite.substitutions import by_substitution
from asymptotics.nodes import Computed, HeldIntegral, integral
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import sign_of
from asymptotics.numerics.integrating.cancelling import integrate_cancelling
from asymptotics.numerics.integrating.quadrature import Problem
from asymptotics.series.smoothness import sign_for_positive

_U = Dummy("u", positive=True)
_BITS_STEP = 128
"""Precisions are rounded up to multiples of this, so that one quadrature serves many requests."""


def finite_part(integrand: Any, span: tuple[Symbol, Any, Any]) -> Expr:
    """The constant term of the integral from lower + δ to upper − δ, as δ → 0+.

    An infinite upper end is cut at 1/δ. A convergent integral is its own finite part.
    Where no closed form is known the result is a constant that evaluates to any precision.

    >>> from sympy import Pow, radsimp, exp, sin
    >>> from sympy.abc import t
    >>> from asymptotics import evaluate
    >>> finite_part(exp(-t) / t**2, (t, 0, oo))
    -1 + EulerGamma
    >>> print(evaluate(finite_part(t / sin(t) ** 2, (t, 0, 1)), digits=12))
    0.185303637797

    The integrand must expand in powers and logarithms at those ends, and be smooth between them.
    Parameters are taken to be positive.
    The quadrature's error is estimated, not bounded: it could overlook a very narrow peak.
    """
    variable, lower, upper = (sympify(part, strict=True) for part in span)
    if lower.is_infinite or upper == -oo:
        raise UnsupportedError("only the upper end may be infinite: reflect or split the range")
    given = sympify(integrand, strict=True)
    is_negative = any(sign_for_positive(end) == -1 for end in (lower, upper) if end != oo)
    if is_negative and given.subs(variable, _U).subs(_U, variable) != given:
        # A positive variable would open a modulus or a radical on the wrong side.
        return FinitePart(Lambda(variable, given), lower, upper)
    body = tidy(given.subs(variable, _U))
    if body == 0 or lower == upper:
        return S.Zero
    fixed, moving = body.as_independent(_U, as_Add=False)
    positive = stand_ins(Tuple(moving, lower, upper), _U)
    value = _evaluated(*(part.xreplace(positive) for part in (moving, lower, upper)))
    return fixed * value.xreplace({stand_in: symbol for symbol, stand_in in positive.items()})


@lru_cache(maxsize=1024)
def _evaluated(function: Expr, lower: Expr, upper: Expr) -> Expr:
    closed = closed_form(function, _U, lower, upper)
    if closed is None and not lower.is_negative:
        closed = by_substitution(function, _U, lower, upper)
    if closed is not None:
        surds = (
            p for p in closed.atoms(Pow) if p.base.is_Add and p.exp.is_Integer and p.is_algebraic
        )
        return expand_log(closed.xreplace({p: radsimp(p).expand() for p in surds}))
    is_holdable = upper != oo or not _swings(function)
    parts = weighted_fractions(function, _U)
    if len(parts) > 1 and (function.has(log) or not is_holdable):
        total = Add(*(finite_part(part, (_U, lower, upper)) for part in parts))
        if not (is_holdable and total.has(FinitePart)):
            return total
    if not is_holdable:
        raise UnsupportedError("a term of the integrand oscillates at infinity without decay")
    return FinitePart(Lambda(_U, function), lower, upper)


def _swings(function: Expr) -> bool:
    large = terms_below(integrand_near(function, _U, oo, -1), _U, lambda _: S(-2))
    return any(waves_of(coefficient, _U)[1] for _, coefficient in large)


class FinitePart(Computed):
    """A finite part with no closed form. Its arguments are a `Lambda` and the two ends."""

    @property
    def function(self) -> Lambda:
        return self.args[0]

    def subtracted(self) -> tuple[Expr, Lambda]:
        """A constant, and an integrand that converges over the same range, which must be finite."""
        function, lower, upper = self.args
        constant, rest = _subtracted(function(lower + _U), upper - lower)
        return constant, Lambda(_U, rest.subs(_U, _U - lower))

    def as_integrals(self, values: Values) -> Expr:
        """The same constant in terms of convergent integrals. The values size symbolic powers."""
        function, lower, upper = self.args
        if upper != oo:
            constant, rest = _subtracted(function(lower + _U), upper - lower, values)
            return constant + _held(rest.subs(_U, _U - lower), lower, upper)
        near, far = (
            singular_terms(integrand_near(function(_U), _U, *end), _U, values)
            for end in ((lower, 1), (oo, -1))
        )
        middle = lower + 1 if near or (far and lower == 0) else lower
        head = FinitePart(function, lower, middle).as_integrals(values) if middle != lower else 0
        constant, singular = _integrated(far, 1 / middle)
        tail = function(_U) - integrand_near(singular, _U, oo, -1)
        return head + constant + _held(tail, middle, oo)

    def enclosure(self, compiler: Compiler) -> acb:
        function, lower, upper = self.args
        middle = abs(lower) + 1 if upper == oo else upper
        pieces = [(function(lower + _U), middle - lower)]
        if upper == oo:
            pieces.append((function(1 / _U) / _U**2, 1 / middle))
        total, bits = acb(0), -(-ctx.prec // _BITS_STEP) * _BITS_STEP
        for body, length in pieces:
            constant, rest = _subtracted(body, length)
            total += _convergent(compiler.closed(rest), compiler.closed(length), bits)
            total += compiler.constant(constant)
        return total

    def _as_integral(self) -> Expr:
        (variable,), body = self.function.args
        return HeldIntegral(body, (variable, *self.args[1:]))

    def _sympystr(self, printer: Any) -> str:
        return "FinitePart" + printer._print(self._as_integral()).removeprefix("Integral")

    def _latex(self, printer: Any) -> str:
        return r"\operatorname{f.p.}" + printer._print(self._as_integral())


def _held(body: Expr, lower: Expr, upper: Expr) -> Expr:
    return S.Zero if body == 0 else integral(lambda v: body.subs(_U, v), lower, upper, "u")


def _subtracted(body: Expr, length: Expr, values: Values | None = None) -> tuple[Expr, Expr]:
    """The finite part of the singular terms from 0 to the length, and the body without them."""
    near, far = (
        _integrated(singular_terms(integrand_near(body, _U, *end), _U, values or {}), length)
        for end in ((S.Zero, 1), (length, -1))
    )
    rest = body - near[1] - far[1].subs(_U, length - _U)
    return near[0] + far[0], S.Zero if rest != body and is_zero(rest) else rest


def _integrated(terms: list[tuple[Expr, Expr]], length: Expr) -> tuple[Expr, Expr]:
    """The finite part of a sum of powers from 0 to the length, and that sum."""
    constant = Add(*(primitive(coefficient, power, _U) for power, coefficient in terms))
    return constant.subs(_U, length), Add(
        *(coefficient * _U**power for power, coefficient in terms)
    )


@lru_cache(maxsize=256)
def _convergent(body: Expr, length: Expr, bits: int) -> acb:
    if sign_of(length) <= 0:
        raise DomainError("a finite part needs its upper end above its lower end")

    def pose() -> Problem:
        compiler = Compiler()
        return Problem(compiler.function(body, _U), acb(0), compiler.constant(length))

    with precision(bits):
        return integrate_cancelling(pose)
