"""Powers, functions, composition and reversion of series."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import sympy
from sympy import Add, Dummy, Expr, Mul, Rational, S, Symbol, exp, expand_log, expand_mul, log

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.series import recurrences
from asymptotics.series.analytic import check_analytic, check_side_of_cut
from asymptotics.series.recurrences import Coefficients
from asymptotics.series.ring import generators, ring_of, to_polynomial
from asymptotics.series.series import (
    EXACT,
    CancelledError,
    Series,
    build,
    common_step,
    from_terms,
    leading,
    monomial,
    over,
    size,
)

_ENDLESS = "the result has no last term: truncate the series first"


@dataclass(frozen=True)
class Grid:
    """A series that tends to zero, as a list of coefficients at multiples of one exponent."""

    series: Series
    step: Fraction

    @classmethod
    def of(cls, series: Series) -> "Grid":
        if series.order == EXACT and series._terms:
            raise UnsupportedError(_ENDLESS)
        return cls(series, common_step(list(series._terms)) or Fraction(1))

    @property
    def coefficients(self) -> Coefficients:
        """Through the remainder's own order, so that the result's logarithms there are counted."""
        series = self.series
        count = 0 if series.order == EXACT else math.floor(series.order / self.step)
        return [series._terms.get(n * self.step, series._ring.zero) for n in range(count + 1)]

    def rebuild(self, coefficients: Coefficients) -> Series:
        series = self.series
        terms = {n * self.step: value for n, value in enumerate(coefficients)}
        return build(series.variable, series._ring, terms, series.order, series.logs)


def split(series: Series) -> tuple[Expr, Series]:
    """The terms that do not tend to zero, as an expression, and the series of the others."""
    if series.order <= 0:
        raise CancelledError("the remainder does not tend to zero, so it cannot enter a function")
    head = {exponent: value for exponent, value in series._terms.items() if exponent <= 0}
    tail = {exponent: value for exponent, value in series._terms.items() if exponent > 0}
    return build(series.variable, series._ring, head).expr, replace(series, _terms=tail)


def normalise(series: Series) -> tuple[Rational, Expr, Series]:
    """The exponent p, the coefficient c and the small series s in c·x**p·(1 + s)."""
    exponent, coefficient = leading(series)
    scaled = series._trimmed * monomial(series.variable, 1 / coefficient, -exponent)
    tail = {power: value for power, value in scaled._terms.items() if power > 0}
    return exponent, coefficient, replace(scaled, _terms=tail)


def power(series: Series, exponent: Expr) -> Series:
    if exponent.is_Integer and exponent >= 0:
        if exponent <= 1:
            return series if exponent else monomial(series.variable, 1)
        half = power(series, exponent // 2)
        return half * half * series if exponent % 2 else half * half
    valuation, coefficient, small = normalise(series)
    if not exponent.is_Integer:
        check_side_of_cut(coefficient, small)
    if not (valuation * exponent).is_Rational:
        raise UnsupportedError(f"a series cannot hold {series.variable ** (valuation * exponent)}")
    ring = ring_of((*small._ring.symbols, *generators(exponent)))
    grid = Grid.of(over(small, ring))
    unit = grid.rebuild(recurrences.power(grid.coefficients, to_polynomial(exponent, ring)))
    return unit * monomial(series.variable, coefficient**exponent, valuation * exponent)


def apply(function: Callable[[Expr], Expr], series: Series) -> Series:
    """A function of a series: by a recurrence where there is one, and else by Taylor's formula."""
    if isinstance(function, type) and function in _RULES:
        return _RULES[function](series)
    point = Dummy("y")
    formula = function(point)
    if formula.args == (point,) and formula.func in _RULES:
        return _RULES[formula.func](series)
    if formula.is_Pow and formula.base == point and point not in formula.exp.free_symbols:
        return power(series, formula.exp)
    centre, small = split(series)
    if series.variable in centre.free_symbols:
        raise UnsupportedError(f"no expansion of {formula.func.__name__} at infinity is known")
    return compose(_taylor(formula, point, centre, degree_needed(small)), small)


def degree_needed(small: Series) -> int:
    """How many powers of a small series reach down to its remainder."""
    if not small._terms:
        return 1
    if small.order == EXACT:
        raise UnsupportedError(_ENDLESS)
    return math.ceil(small.order / next(iter(small._terms)))


def _taylor(formula: Expr, point: Dummy, centre: Expr, count: int) -> Series:
    check_analytic(formula, point, centre)
    terms = {}
    for n in range(count + 1):
        terms[n] = formula.subs(point, centre) / math.factorial(n)
        if terms[n].has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise UnsupportedError(f"cannot expand a function at its singular point {centre}")
        formula = tidy(formula.diff(point)) if n < count else formula
    return from_terms(point, terms, Fraction(count))


def _exp(series: Series) -> Series:
    head, small = split(series)
    constant = _exp_of_head(head, series.variable)
    grid = Grid.of(small)
    return grid.rebuild(recurrences.exponential(grid.coefficients)) * constant


@lru_cache(maxsize=256)
def _exp_of_head(head: Expr, variable: Symbol) -> Series:
    """The exponential of a constant plus a rational multiple of the variable's logarithm."""
    rest = head = expand_mul(head)
    shift = head.coeff(log(variable)) if head.has(variable) else S.Zero
    if shift != 0:
        rest = expand_mul(head - shift * log(variable))
    if variable in rest.free_symbols or not shift.is_Rational:
        raise UnsupportedError(f"a series cannot hold {exp(head)}: use an Expansion")
    return monomial(variable, Mul(*map(exp, Add.make_args(rest))), shift)


def _log(series: Series) -> Series:
    exponent, coefficient, small = normalise(series)
    check_side_of_cut(coefficient, small)
    grid = Grid.of(small)
    constant = monomial(
        series.variable, expand_log(log(coefficient)) + exponent * log(series.variable)
    )
    return grid.rebuild(recurrences.logarithm(grid.coefficients)) + constant


def _sin_cos(series: Series) -> tuple[Series, Series]:
    head, small = split(series)
    if series.variable in head.free_symbols and head.has(S.ImaginaryUnit):
        raise UnsupportedError(f"sin({head}) is not a bounded oscillation")
    grid = Grid.of(small)
    sine, cosine = map(grid.rebuild, recurrences.sine_and_cosine(grid.coefficients))
    s, c = (monomial(series.variable, wave(head)) for wave in (sympy.sin, sympy.cos))
    return s * cosine + c * sine, c * cosine - s * sine


def _sinh_cosh(series: Series) -> tuple[Series, Series]:
    head, small = split(series)
    if series.variable in head.free_symbols:
        raise UnsupportedError(f"a series cannot hold cosh({head}): write it with exp")
    up, down = _exp(small) / 2, _exp(-small) / 2
    s, c = sympy.sinh(head), sympy.cosh(head)
    return (up + down) * s + (up - down) * c, (up + down) * c + (up - down) * s


def _abs(series: Series) -> Series:
    _, coefficient = leading(series)
    if series.expr.has(S.ImaginaryUnit) or not (side := known_sign(coefficient)):
        raise UnsupportedError(f"the modulus needs a real argument of known sign, not {series}")
    return series * side


def _quotient(
    pair: Callable[[Series], tuple[Series, Series]], top: int, bottom: int
) -> Callable[[Series], Series]:
    """One of the six functions made from a sine (0), a cosine (1) and the constant 1 (2)."""

    def function(series: Series) -> Series:
        parts = (*pair(series), monomial(series.variable, 1))
        return parts[top] / parts[bottom]

    return function


_QUOTIENTS = {
    "sin": (0, 2),
    "cos": (1, 2),
    "tan": (0, 1),
    "cot": (1, 0),
    "sec": (2, 1),
    "csc": (2, 0),
}
_RULES: dict[type, Callable[[Series], Series]] = {
    exp: _exp,
    log: _log,
    sympy.Abs: _abs,
    **{getattr(sympy, n): _quotient(_sin_cos, *parts) for n, parts in _QUOTIENTS.items()},
    **{getattr(sympy, f"{n}h"): _quotient(_sinh_cosh, *parts) for n, parts in _QUOTIENTS.items()},
}


def compose(outer: Series, inner: Series) -> Series:
    inner = inner._trimmed
    valuation, _ = size(inner)
    if valuation <= 0:
        raise DomainError("only a series that tends to zero can be put into another")
    total = _composed_remainder(outer, inner)
    if total.order != EXACT:
        # Terms of the inner series beyond this cannot reach the result.
        lowest = min(0, next(iter(outer._terms), 0))
        inner = inner.truncate(total.order + valuation * (1 - lowest) + 1)
    reached, raised = S.Zero, monomial(inner.variable, 1)
    for exponent, coefficient in outer.terms():
        follows = exponent.is_Integer and reached.is_Integer and reached >= 0 and exponent >= 0
        raised = raised * inner ** (exponent - reached) if follows else inner**exponent
        reached, raised = exponent, raised.truncate(total.order + 1)
        total += raised * _composed_coefficient(coefficient, outer.variable, inner)
    return total


def _composed_remainder(outer: Series, inner: Series) -> Series:
    if outer.order == EXACT or (inner.order == EXACT and not inner._terms):
        return monomial(inner.variable, 0)
    exponent, logs = size(inner)
    logs = max(0, math.ceil(logs * outer.order)) + outer.logs
    return from_terms(inner.variable, {}, exponent * outer.order, logs)


def _composed_coefficient(coefficient: Expr, variable: Expr, inner: Series) -> Series:
    """A polynomial in log(variable), at the inner series."""
    if variable not in coefficient.free_symbols:
        return monomial(inner.variable, coefficient)
    stand_in = Dummy("L")
    polynomial = coefficient.xreplace({log(variable): stand_in}).as_poly(stand_in)
    if polynomial is None or variable in polynomial.free_symbols:
        raise UnsupportedError(f"cannot compose a series whose coefficient is {coefficient}")
    total, logarithm = monomial(inner.variable, 0), _log(inner)
    for part in polynomial.all_coeffs():
        total = total * logarithm + part
    return total


def revert(series: Series) -> Series:
    """By Lagrange's inversion formula, which holds for fractional exponents too."""
    x = series.variable
    exponent, coefficient, small = normalise(series)
    if exponent <= 0 or series.logs or any(x in c.free_symbols for _, c in series.terms()):
        raise UnsupportedError("only a series that tends to zero like a power can be reverted")
    grid = Grid.of(small)
    ring, a = small._ring, grid.coefficients
    terms = {}
    for n in range(len(a)):
        reached = 1 + n * grid.step
        unit = recurrences.power(a[: n + 1], to_polynomial(-Rational(reached) / exponent, ring))
        terms[reached] = unit[n] * to_polynomial(1 / Rational(reached), ring)
    inverse = build(x, ring, terms, small.order + 1)
    return compose(inverse, monomial(x, coefficient ** (-1 / exponent), 1 / exponent))


def antiderivative(series: Series) -> Series:
    """The integral from zero, of a series without logarithms."""
    x = series.variable
    terms = {power + 1: coefficient / (power + 1) for power, coefficient in series.terms()}
    if any(power <= 0 or x in coefficient.free_symbols for power, coefficient in terms.items()):
        raise UnsupportedError(
            "cannot expand an integral at a pole or a logarithm of its integrand"
        )
    return from_terms(x, terms, series.order + 1, series.logs)
