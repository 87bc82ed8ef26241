"""The series type and its ring operations."""

import math
import operator
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from sympy import Add, Expr, I, Rational, S, Symbol, cos, exp, expand_mul, log, sin, sympify
from sympy.polys.rings import PolyElement, PolyRing

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.series.coefficients import factored, vanishes
from asymptotics.series.ring import generators, moved, reduced, ring_of, to_polynomial

Order = Fraction | float
"""A rational exponent, or `EXACT`."""

EXACT = math.inf


class CancelledError(UnsupportedError):
    """Every known term of a series has cancelled, so more are needed."""


@dataclass(frozen=True, eq=False, repr=False)
class Series:
    """Σ c·x**p + O(x**order · log(x)**logs) as x → 0+, for rational exponents p.

    A coefficient may hold parameters, unknown functions, log(x) and bounded oscillations. Every
    operation carries the remainder along. Build one with `series_of`.

    >>> from sympy import exp, sin
    >>> from sympy.abc import x
    >>> from asymptotics import series_of
    >>> s = series_of(sin(x), x, 6)
    >>> s / x - 1
    -x**2/6 + x**4/120 + O(x**5)
    >>> s.revert()
    x + x**3/6 + 3*x**5/40 + O(x**6)
    >>> s.apply(exp).truncate(4)
    1 + x + x**2/2 + O(x**4)

    Division and fractional powers fail when no non-zero term is known.
    """

    variable: Symbol
    # The two private fields are shared within the library, and are no part of its interface.
    _ring: PolyRing
    _terms: Mapping[Fraction, PolyElement]
    order: Order = EXACT
    logs: int = 0

    def terms(self) -> Iterator[tuple[Rational, Expr]]:
        """The exponents and factored coefficients of the non-zero terms, largest first."""
        for exponent in powers(self):
            yield Rational(exponent), factored(self._terms[exponent])

    def coefficient(self, exponent: Rational | int) -> Expr:
        """The coefficient of one power, which must be within the known terms."""
        power = as_fraction(exponent)
        if power >= self.order:
            raise DomainError(f"the series is known only below the power {self.order}")
        return factored(self._terms.get(power, self._ring.zero))

    @property
    def expr(self) -> Expr:
        """The known terms, as a SymPy expression."""
        return Add(*(c * self.variable**power for power, c in self.terms()))

    def truncate(self, order: Rational | Order) -> "Series":
        """Keep the powers below this one."""
        order = order if order == EXACT else as_fraction(order)
        return self if order >= self.order else build(self.variable, self._ring, self._terms, order)

    def apply(self, function: Callable[[Expr], Expr]) -> "Series":
        """A function of the series, such as `sympy.log` or an unknown `sympy.Function`."""
        return _functions().apply(function, self)

    def compose(self, inner: "Series") -> "Series":
        """The series with its variable replaced by another series, which must tend to zero.

        A series describes its function for x > 0 only. So the inner one must be positive, unless
        that function is analytic at zero.
        """
        return _functions().compose(self, inner)

    def revert(self) -> "Series":
        """The inverse function of a series that tends to zero like a power, without logarithms."""
        return _functions().revert(self)

    def __pow__(self, exponent: Any) -> "Series":
        return _functions().power(self, sympify(exponent, strict=True))

    def __add__(self, other: Any) -> "Series":
        left, right = self._beside(other)
        terms = dict(left._terms)
        for exponent, value in right._terms.items():
            terms[exponent] = terms.get(exponent, left._ring.zero) + value
        remainder = _largest((left.order, left.logs), (right.order, right.logs))
        return build(self.variable, left._ring, terms, *remainder)

    def __mul__(self, other: Any) -> "Series":
        left, right = self._beside(other)
        order, logs = _largest(_times_remainder(left, right), _times_remainder(right, left))
        return build(self.variable, left._ring, _product(left, right, order), order, logs)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Series":
        return replace(self, _terms={exponent: -value for exponent, value in self._terms.items()})

    def __sub__(self, other: Any) -> "Series":
        return self + -other

    def __rsub__(self, other: Any) -> "Series":
        return -self + other

    def __truediv__(self, other: Any) -> "Series":
        return self * self._coerce(other) ** -1

    def __rtruediv__(self, other: Any) -> "Series":
        return self**-1 * other

    def __repr__(self) -> str:
        parts = [str(c * self.variable**power) for power, c in self.terms()]
        if self.order != EXACT:
            scale = self.variable ** Rational(self.order) * log(self.variable) ** self.logs
            parts.append(f"O({scale})")
        return " + ".join(parts or ["0"]).replace("+ -", "- ")

    @cached_property
    def _trimmed(self) -> "Series":
        """The series without leading coefficients that only look non-zero."""
        first = next(powers(self), EXACT)
        if first is next(iter(self._terms), EXACT):
            return self
        return replace(self, _terms={p: c for p, c in self._terms.items() if p >= first})

    def _coerce(self, other: Any) -> "Series":
        if isinstance(other, Series):
            if other.variable != self.variable:
                raise DomainError(f"cannot mix series in {self.variable} and {other.variable}")
            return other
        terms: dict[Rational, Expr] = {}
        for term in Add.make_args(sympify(other, strict=True)):
            coefficient, exponent = term.as_coeff_exponent(self.variable)
            if self.variable in coefficient.free_symbols or not exponent.is_Rational:
                raise UnsupportedError(f"expand {other} with series_of before using it in a series")
            terms[exponent] = terms.get(exponent, 0) + coefficient
        return from_terms(self.variable, terms)

    def _beside(self, other: Any) -> tuple["Series", "Series"]:
        """Both operands, over one ring."""
        other = self._coerce(other)
        if other._ring is self._ring:
            return self, other
        ring = ring_of((*self._ring.symbols, *other._ring.symbols))
        return over(self, ring), over(other, ring)


def _functions() -> Any:
    from asymptotics.series import functions  # which is written in terms of this module

    return functions


def _product(left: Series, right: Series, order: Order) -> dict[Fraction, PolyElement]:
    """The terms through this order. Whole exponents add and hash far faster than fractions."""
    unit = math.lcm(*(exponent.denominator for exponent in (*left._terms, *right._terms)))
    firsts, seconds = (
        [(p.numerator * unit // p.denominator, c) for p, c in s._terms.items()]
        for s in (left, right)
    )
    last = order if order == EXACT else math.floor(order * unit)
    terms: dict[int, PolyElement] = {}
    for first, a in firsts:
        for second, b in seconds:
            if (exponent := first + second) > last:
                break
            terms[exponent] = terms[exponent] + a * b if exponent in terms else a * b
    return {Fraction(exponent, unit): value for exponent, value in terms.items()}


def _largest(*remainders: tuple[Order, int]) -> tuple[Order, int]:
    return min(remainders, key=lambda remainder: (remainder[0], -remainder[1]))


def _times_remainder(series: Series, other: Series) -> tuple[Order, int]:
    exponent, logs = size(series)
    return exponent + other.order, logs + other.logs


def powers(series: Series) -> Iterator[Fraction]:
    """The exponents of the non-zero terms, at less cost than `Series.terms`."""
    return (power for power, value in series._terms.items() if not vanishes(value))


def size(series: Series) -> tuple[Order, int]:
    """Powers of x and of log(x) that bound the series."""
    for exponent, coefficient in series._terms.items():
        return exponent, log_degree(coefficient, series.variable)
    return series.order, series.logs


def as_fraction(number: Rational | Order) -> Fraction:
    if isinstance(number, Fraction):
        return number
    exact = number if isinstance(number, Rational) else Rational(number)
    return Fraction(exact.p, exact.q)


def common_step(exponents: Sequence[Fraction]) -> Fraction:
    """The largest fraction of which all are multiples, or 0 if all are 0."""
    common = math.lcm(*(exponent.denominator for exponent in exponents))
    return Fraction(math.gcd(*(int(exponent * common) for exponent in exponents)), common)


def build(
    variable: Symbol,
    ring: PolyRing,
    terms: Mapping[Fraction, PolyElement],
    order: Order = EXACT,
    logs: int = 0,
) -> Series:
    """A series in normal form. A term of the remainder's own order lends it its logarithms."""
    if I in ring.symbols:
        terms = {power: reduced(value) for power, value in terms.items() if value}
    present = sorted((term for term in terms.items() if term[1]), key=operator.itemgetter(0))
    if order == EXACT:
        return Series(variable, ring, dict(present))
    if edge := terms.get(as_fraction(order)):
        logs = max(logs, log_degree(edge, variable))
    kept = present[: bisect_left(present, order, key=operator.itemgetter(0))]
    return Series(variable, ring, dict(kept), order, logs)


def from_terms(
    variable: Symbol, terms: Mapping[Rational, Expr], order: Order = EXACT, logs: int = 0
) -> Series:
    """The series with these coefficients, keyed by exponent."""
    values = {as_fraction(power): S(value) for power, value in terms.items()}
    ring = ring_of(generator for value in values.values() for generator in generators(value))
    polynomials = {power: to_polynomial(value, ring) for power, value in values.items()}
    return build(variable, ring, polynomials, order, logs)


def monomial(variable: Symbol, coefficient: Expr | int, exponent: Rational | Order = 0) -> Series:
    return from_terms(variable, {exponent: coefficient})


def over(series: Series, ring: PolyRing) -> Series:
    """The series over a ring with more generators."""
    if series._ring is ring:
        return series
    values = moved(series._terms.values(), series._ring, ring)
    return replace(series, _ring=ring, _terms=dict(zip(series._terms, values, strict=True)))


def leading(series: Series) -> tuple[Rational, Expr]:
    """The exponent and coefficient of the first term that is not zero."""
    if term := next(series.terms(), None):
        return term
    if series.order == EXACT:
        raise DomainError("division by zero, or a logarithm of zero")
    raise CancelledError("all known terms cancel, so the leading one is not known")


def log_degree(coefficient: PolyElement, variable: Symbol) -> int:
    """A power of log(x) that bounds the coefficient."""
    weights = [_log_weight(symbol, variable) for symbol in coefficient.ring.symbols]
    return max(sum(map(operator.mul, weights, degrees)) for degrees in coefficient)


def is_imaginary(exponent: Expr) -> bool:
    """Whether the exponent is visibly i times something real."""
    return not expand_mul(exponent / I).has(I)


def _is_wave(part: Expr) -> bool:
    return isinstance(part, sin | cos) or (isinstance(part, exp) and is_imaginary(part.args[0]))


@lru_cache(maxsize=4096)
def _log_weight(part: Expr, variable: Symbol) -> int:
    if variable not in part.free_symbols or _is_wave(part):
        return 0
    if part.is_Add or part.is_Mul:
        return (max if part.is_Add else sum)([_log_weight(arg, variable) for arg in part.args])
    oscillates = any(variable in wave.free_symbols for wave in part.atoms(sin, cos, exp))
    if part.is_Pow and part.exp.is_Rational and (part.exp > 0 or not oscillates):
        return max(0, math.ceil(part.exp * _log_weight(part.base, variable)))
    if isinstance(part, log) and not oscillates:
        return 1
    raise UnsupportedError(f"cannot bound {part} by a power of log({variable})")
