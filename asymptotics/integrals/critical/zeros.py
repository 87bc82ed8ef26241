"""The real zeros of a function inside a range: found by their digits, then named exactly."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from sympy import Add, Expr, Lambda, Mul, Rational, S, Symbol, ceiling, exp, floor, powsimp

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import OutOfReachError, UnsupportedError
from asymptotics.integrals.critical.complex_parts import is_complex, parts
from asymptotics.integrals.critical.guide import BITS, Guide
from asymptotics.integrals.critical.naming import guesses
from asymptotics.integrals.critical.scales import approach, first_term
from asymptotics.nodes import Root
from asymptotics.numerics.balls import precision, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.zeros import Bracket, located, refined

_MAX_TURNS = 8


@dataclass(frozen=True)
class Range:
    """The values of a variable strictly between two ends."""

    variable: Symbol
    lower: Expr
    upper: Expr
    guide: Guide

    def zeros(self, functions: Iterable[Expr], turns: int = _MAX_TURNS) -> list[Expr]:
        """Where any of the functions vanishes, in order. A zero without a change of sign counts."""
        factors = dict.fromkeys(f for each in functions for f in self._factors(each))
        found = {zero for factor in factors for zero in self._zeros_of(factor, turns)}
        points = sorted(found, key=lambda zero: (self.guide.place(zero), zero.has(Root), str(zero)))
        points[1:] = [b for a, b in pairwise(points) if self.guide.sign(b - a)]
        return [self.guide.named(point) if isinstance(point, Root) else point for point in points]

    def _factors(self, function: Expr) -> Iterator[Expr]:
        for factor in Mul.make_args(tidy(function)):
            base, power = factor.as_base_exp()
            if base.has(self.variable) and not (power.is_negative or _is_definite(base)):
                if is_complex(base):
                    yield from self._factors(Add(*(part**2 for part in parts(base))))
                else:
                    yield from [base] if factor == base else self._factors(base)

    def _zeros_of(self, factor: Expr, turns: int) -> list[Expr]:
        s, guide = self.variable, self.guide
        if not (slope := factor.diff(s)).has(s):
            return self._inside(tidy(-factor.xreplace({s: S.Zero}) / slope))
        if s.is_positive and (binomial := _as_binomial(factor, s)):
            level, power = binomial
            is_met = guide.sign(level) > 0 and guide.sign(power) != 0
            return self._inside(level ** (1 / power)) if is_met else []
        try:
            with precision(BITS):
                found = list(located(Compiler(guide.sample), factor, s, self.lower, self.upper))
        except OutOfReachError:
            raise UnsupportedError(f"the zeros of {factor} could not be located") from None
        if factor.free_symbols != {s}:
            self._pin_count(factor, slope, turns)
        return [self._named(factor, *each) for each in found]

    def _inside(self, zero: Expr) -> list[Expr]:
        gaps = (zero - self.lower, self.upper - zero)
        is_inside = all(gap.has(S.Infinity) or self.guide.sign(gap) > 0 for gap in gaps)
        return [zero] if is_inside else []

    def _named(self, factor: Expr, changing: Expr, bracket: Bracket) -> Expr:
        s, guide = self.variable, self.guide
        with precision(BITS):
            function = Compiler(guide.sample).function(changing, s)
            if not (ball := refined(function, bracket)).is_finite():
                raise UnsupportedError(f"a zero of {factor} could not be located")
            place = to_rational(ball.real.mid())
        for guess in guesses(changing, s, lambda part: complex(guide.value(part, {s: place}))):
            value = factor.xreplace({s: guess})
            if not value.has(S.NaN, S.ComplexInfinity) and is_zero(value):
                return guess
        if factor.free_symbols != {s}:
            raise UnsupportedError(
                f"a zero of {factor} has no closed form: give the parameters values"
            )
        return Root(Lambda(s, changing), *_decimals(place, *map(to_rational, bracket)))

    def _pin_count(self, factor: Expr, slope: Expr, turns: int) -> None:
        """By Rolle's theorem, the signs at the ends and turning points fix the number of zeros."""
        for end, inward in ((self.lower, 1), (self.upper, -1)):
            coefficient = first_term(factor.xreplace({self.variable: approach(end, inward)}))[2]
            if coefficient.free_symbols <= set(self.guide.sample):
                self.guide.sign(coefficient)
        # Only a polynomial's derivatives come to an end, so others are followed one step.
        further = turns - 1 if factor.is_polynomial(self.variable) else 0
        for point in self.zeros([slope], further) if turns else ():
            self.guide.sign(factor.xreplace({self.variable: point}))


def _as_binomial(factor: Expr, s: Symbol) -> tuple[Expr, Expr] | None:
    """The c and the symbolic p for which the factor vanishes where s**p = c."""
    if not factor.is_Add or len(factor.args) != 2:
        return None
    level, moving = powsimp(-factor.args[0] / factor.args[1]).as_independent(s, as_Add=False)
    base, power = moving.as_base_exp()
    if base != s or power.has(s) or not power.free_symbols:
        return None
    return (level, -power) if power.could_extract_minus_sign() else (1 / level, power)


def _decimals(place: Rational, lower: Rational, upper: Rational) -> tuple[Rational, Rational]:
    """The shortest decimals around a place that lie within its bracket, and clear of the place."""
    for step in (Rational(1, 10**digits) for digits in range(1, 20)):
        clearance = step / 10**6
        left, right = floor((place - clearance) / step), ceiling((place + clearance) / step)
        if lower <= left * step and right * step <= upper:
            return left * step, right * step
    return lower, upper


def _is_definite(factor: Expr) -> bool:
    return bool(isinstance(factor, exp) or factor.is_positive or factor.is_negative)
