"""Roots and extrema of an expansion whose coefficients are functions of an unknown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from sympy import Expr, Lambda, Mul, Rational, S, Symbol, sympify

from asymptotics.algebra import is_closed, is_zero, known_sign, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion, as_graded, first_terms, from_graded
from asymptotics.nodes import Named, Root
from asymptotics.numerics.balls import from_rational, precision
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.roots import sign_changes, signs_of
from asymptotics.series.graded import Graded
from asymptotics.series.series import Series, from_terms, leading, monomial
from asymptotics.series.smoothness import check_no_kink


@dataclass(frozen=True)
class Extremum:
    """Where an expansion is stationary, its value there, and the limit of that place.

    `curvature` is -1 at a maximum, 1 at a minimum, and None where parameters decide.
    """

    place: Expansion
    value: Expansion
    centre: Expr
    curvature: int | None


def root_of(
    expansion: Expansion, unknown: Symbol, near: Any, *, terms: int = 3, name: str = "theta"
) -> Expansion:
    """The value of the unknown at which the expansion vanishes.

    `near` is a root of the leading coefficient, or a pair of rationals with one root between them.
    A root with no closed form gets the `name`, and evaluates to any precision. There are fewer than
    `terms` terms if the expansion's remainder allows no more.

    >>> from sympy.abc import h, x
    >>> root_of(Expansion.of(x**2 + h * x - 1, "h -> 0+"), x, near=1)
    1 - h/2 + h**2/8 + O(h**4)

    It fails at a multiple root. The remainder must be uniform in the unknown near the root.
    """
    check_no_kink(expansion.expr, [unknown])
    series = as_graded(expansion).series
    local = _Local(unknown, _centre(_leading(series), unknown, near, name))
    return _expanded(lambda part: local.shift(part) + local.centre, expansion, series, terms)


def extremum_of(
    expansion: Expansion,
    unknown: Symbol,
    near: Any,
    *,
    terms: int = 3,
    name: str = "theta",
    identities: Mapping[Expr, Expr] | None = None,
) -> Extremum:
    """The stationary point of the expansion in the unknown, as `root_of` its derivative.

    `identities` shorten the coefficients: each replaces a function of the unknown by another that
    has the same value at the leading root, which is checked.

    >>> from sympy import cosh
    >>> from sympy.abc import h, x
    >>> top = extremum_of(Expansion.of(x / cosh(x) + h * x, "h -> 0+"), x, near=(1, 2), terms=2)
    >>> top.value, top.curvature
    (theta/cosh(theta) + h*theta + O(h**2), -1)

    It fails at a flat extremum. The remainder must keep its size when it is differentiated.
    """
    check_no_kink(expansion.expr, [unknown])
    series = as_graded(expansion).series
    slope = _derivative(series, unknown)
    centre = _centre(_leading(slope), unknown, near, name)
    for left, right in (identities or {}).items():
        if not is_zero((left - right).subs(unknown, centre)):
            raise DomainError(f"{left} is not {right} at the leading root")
    local = _Local(unknown, centre, tuple((identities or {}).items()))
    return Extremum(
        _expanded(lambda part: local.shift(part) + centre, expansion, slope, terms),
        _expanded(
            lambda part: local.value(part, local.shift(_derivative(part, unknown))),
            expansion,
            series,
            terms,
        ),
        centre,
        known_sign(local.taylor(_leading(slope), 1), expansion.conditions),
    )


def _expanded(
    compute: Callable[[Series], Series], expansion: Expansion, series: Series, terms: int
) -> Expansion:
    limit, first = expansion.limit, leading(series)[0]
    if expansion.remainder == 0:
        result = first_terms(
            lambda depth: Graded.of(compute(series.truncate(first + depth + 1))), limit, terms
        )
    else:
        result = from_graded(Graded.of(compute(series)), limit).truncate(terms)
    return replace(result, conditions=expansion.conditions)


def _derivative(series: Series, unknown: Symbol) -> Series:
    terms = {power: tidy(coefficient.diff(unknown)) for power, coefficient in series.terms()}
    return from_terms(series.variable, terms, series.order, series.logs)


def _leading(series: Series) -> Expr:
    if not any(series.terms()):
        raise DomainError("no known term of the expansion depends on the unknown")
    coefficient = leading(series)[1]
    if coefficient.has(series.variable):
        raise UnsupportedError("the leading equation holds a logarithm of the small parameter")
    return coefficient


def _centre(equation: Expr, unknown: Symbol, near: Any, name: str) -> Expr:
    """The root of the leading equation."""
    if not isinstance(near, tuple):
        centre = sympify(near, strict=True)
        if not is_zero(equation.subs(unknown, centre)):
            raise DomainError(f"{centre} is not a root of the leading equation, {equation} = 0")
        return centre
    lower, upper = map(Rational, near)
    powers = (factor.as_base_exp() for factor in Mul.make_args(equation))
    factors = [base for base, power in powers if base.has(unknown) and power.is_positive]
    crossing = [base for base in factors for _ in range(_crossings(base, unknown, lower, upper))]
    if len(crossing) != 1:
        raise DomainError(
            f"the leading equation, {equation} = 0, must have one root between {lower} and "
            f"{upper}, and it has {len(crossing)}"
        )
    (factor,) = crossing
    if not factor.diff(unknown).has(unknown):
        return tidy(unknown - factor / factor.diff(unknown))
    return _centre(
        equation, unknown, Named(name, Root(Lambda(unknown, factor), lower, upper)), name
    )


def _crossings(function: Expr, unknown: Symbol, lower: Rational, upper: Rational) -> int:
    if not is_closed(Lambda(unknown, function)):
        raise UnsupportedError(f"the root of {function} depends on a parameter: give it as `near`")
    with precision(128):
        left, right = (from_rational(end).mid() for end in (lower, upper))
        return len(sign_changes(signs_of(Compiler(), function, unknown, left, right)))


@cache
def _differentiated(function: Expr, unknown: Symbol, count: int) -> Expr:
    """Taylor's coefficient of this order, at a general point."""
    if count == 0:
        return function
    return tidy(_differentiated(function, unknown, count - 1).diff(unknown) / count)


@dataclass(frozen=True)
class _Local:
    """Series in the small parameter, with the unknown near the centre."""

    unknown: Symbol
    centre: Expr
    identities: tuple[tuple[Expr, Expr], ...] = ()

    def taylor(self, function: Expr, count: int) -> Expr:
        general = _differentiated(function, self.unknown, count).xreplace(dict(self.identities))
        value = general.subs(self.unknown, self.centre)
        if value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise UnsupportedError(f"the coefficient {function} is singular at {self.centre}")
        return S.Zero if is_zero(value := tidy(value)) else value

    def value(self, series: Series, shift: Series) -> Series:
        """The series at centre + shift."""
        h = series.variable
        total = from_terms(h, {}, series.order, series.logs)
        for power, function in series.terms():
            raised, count = monomial(h, 1, power), 0
            while raised._terms:
                total += raised * monomial(h, self.taylor(function, count))
                raised, count = (raised * shift).truncate(series.order + 1), count + 1
        return total

    def shift(self, series: Series) -> Series:
        """Root minus centre. Each correction removes the largest term that the series has left."""
        h, (first, equation) = series.variable, leading(series)
        slope = self.taylor(equation, 1)
        if slope == 0:
            raise UnsupportedError(f"{self.centre} is a multiple root of the leading equation")
        corrections: dict[Rational, Expr] = {}
        while True:
            left = self.value(series, from_terms(h, corrections))
            if (term := next(left.terms(), None)) is None:
                return from_terms(h, corrections, left.order - first, left.logs)
            corrections[term[0] - first] = tidy(-term[1] / slope)
