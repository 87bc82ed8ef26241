"""Hadamard's finite part: a divergent integral without its powers and logarithms of the cut."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from flint import acb, ctx
from sympy import Add, Dummy, Expr, Lambda, S, Symbol, expand_log, oo, sympify

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.closed_forms import of_kernel, of_powers, primitive
from asymptotics.integrals.rational import of_rational
from asymptotics.nodes import Computed, HeldIntegral
from asymptotics.numerics.balls import precision
from asymptotics.numerics.cancelling import integrate_cancelling
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import sign_of
from asymptotics.numerics.quadrature import Problem
from asymptotics.series.graded import Graded
from asymptotics.series.series import Series, from_terms
from asymptotics.series.smoothness import sign_for_positive
from asymptotics.series.taylor import deepen, walk

_U = Dummy("u", positive=True)
_BITS_STEP = 128
"""Precisions are rounded up to multiples of this, so that one quadrature serves many requests."""


def finite_part(integrand: Any, span: tuple[Symbol, Any, Any]) -> Expr:
    """The constant term of the integral from lower + δ to upper, as δ → 0+.

    An infinite upper end is cut at 1/δ likewise. A convergent integral is its own finite part.
    Where no closed form is known the result is a constant that evaluates to any precision.

    >>> from sympy import exp, sin
    >>> from sympy.abc import t
    >>> from asymptotics import evaluate
    >>> finite_part(exp(-t) / t**2, (t, 0, oo))
    -1 + EulerGamma
    >>> print(evaluate(finite_part(1 / sin(t), (t, 0, 1)), digits=12))
    0.0885647346184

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
    closed = of_rational(moving, _U, lower, upper)
    if closed is not None:
        return fixed * expand_log(closed)
    if lower == 0:
        closed = of_powers(moving, _U, lower, upper)
    if closed is None and (lower, upper) == (0, oo):
        closed = _for_positive(lambda part: of_kernel(part, _U), moving)
    return fixed * (FinitePart(Lambda(_U, moving), lower, upper) if closed is None else closed)


def _for_positive(method: Callable[[Expr], Expr | None], body: Expr) -> Expr | None:
    positive, back = _positive(body, _U)
    result = method(positive)
    return None if result is None else result.xreplace(back)


def _positive(expression: Expr, x: Symbol) -> tuple[Expr, dict[Symbol, Symbol]]:
    """The expression with positive stand-ins for its parameters, and the way back."""
    ordered = sorted(expression.free_symbols - {x}, key=str)
    back = {Dummy(str(parameter), positive=True): parameter for parameter in ordered}
    return expression.xreplace({p: stand_in for stand_in, p in back.items()}), back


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


@lru_cache(maxsize=256)
def _subtracted(body: Expr, length: Expr) -> tuple[Expr, Expr]:
    """The finite part of the singular terms from 0 to the length, and the body without them."""
    singular = list(singular_terms(body, _U).terms())
    constant = Add(*(primitive(coefficient, power, _U) for power, coefficient in singular))
    rest = body - Add(*(coefficient * _U**power for power, coefficient in singular))
    return constant.subs(_U, length), S.Zero if singular and is_zero(rest) else rest


@lru_cache(maxsize=256)
def _convergent(body: Expr, length: Expr, bits: int) -> acb:
    if sign_of(length) <= 0:
        raise DomainError("a finite part needs its upper end above its lower end")

    def pose() -> Problem:
        compiler = Compiler()
        return Problem(compiler.function(body, _U), acb(0), compiler.constant(length))

    with precision(bits):
        return integrate_cancelling(pose)


def powers_of(expression: Expr, x: Symbol, order: Expr) -> Series:
    """The series at 0+ without what is smaller than every power, for positive parameters."""
    (body, back), floor = _positive(expression, x), Graded.of(from_terms(x, {}, order))
    series = deepen(
        lambda depth: walk(body, x, depth) + floor,
        lambda graded: graded.series.order >= order,
        max(1, int(order)),
    ).series
    if series.order < order:
        raise UnsupportedError(f"too many orders cancel in {expression}")
    terms = {power: coefficient.xreplace(back) for power, coefficient in series.terms()}
    return from_terms(x, terms, series.order, series.logs)


def singular_terms(expression: Expr, x: Symbol) -> Series:
    """The terms that cannot be integrated from 0, as an exact series."""
    terms = powers_of(expression, x, S.Zero).terms()
    return from_terms(x, {power: coefficient for power, coefficient in terms if power <= -1})
