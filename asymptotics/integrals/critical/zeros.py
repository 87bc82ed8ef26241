"""The real zeros of a function inside a range: found by their digits, then named exactly."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from flint import acb, arb
from sympy import Add, Expr, Lambda, Mul, Rational, S, Symbol, exp

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import OutOfReachError, UnsupportedError
from asymptotics.integrals.critical.complex_parts import is_complex, parts
from asymptotics.integrals.critical.guide import BITS, Guide
from asymptotics.integrals.critical.naming import guesses
from asymptotics.integrals.critical.scales import approach, first_term
from asymptotics.nodes import Root
from asymptotics.numerics.balls import BallFunction, precision, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.roots import refine_root, sign, sign_changes, signs_of

Bracket = tuple[arb, arb]

_REACH = (0.0, 1.0373, 4.1137, 16.271, 49.313)
"""An infinite range is searched thoroughly between these distances, and sampled beyond them."""
_FAR = tuple(_REACH[-1] * 1.25**n for n in range(64))
_MAX_FAR_ZEROS = 4
_MAX_TURNS = 8


class EndlessError(UnsupportedError):
    """A function goes on changing sign toward an infinite end."""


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
            zero = tidy(-factor.xreplace({s: S.Zero}) / slope)
            gaps = (zero - self.lower, self.upper - zero)
            return [zero] if all(gap.has(S.Infinity) or guide.sign(gap) > 0 for gap in gaps) else []
        try:
            with precision(BITS):
                found = list(self._located(factor, slope))
        except OutOfReachError:
            raise UnsupportedError(f"the zeros of {factor} could not be located") from None
        if factor.free_symbols != {s}:
            self._pin_count(factor, slope, turns)
        return [self._named(factor, *each) for each in found]

    def _located(self, factor: Expr, slope: Expr) -> Iterator[tuple[Expr, Bracket]]:
        """Brackets, each with what changes sign there: the slope, where the factor only touches."""
        compiler = Compiler(self.guide.sample)
        value, steepness = (compiler.function(f, self.variable) for f in (factor, slope))
        yield from ((factor, bracket) for bracket in self._brackets(compiler, factor))
        for bracket in self._brackets(compiler, slope, far=False):
            height = value(_refined(steepness, bracket), False)
            if height.is_finite() and height.contains(acb(0)):
                yield slope, bracket

    def _brackets(self, compiler: Compiler, function: Expr, far: bool = True) -> list[Bracket]:
        near, *beyond = self._stations(compiler)
        if function.is_polynomial(self.variable):  # It is cheap to search all the way.
            near, beyond = sorted([*near, *(p for side in beyond for p in side[3::6])]), []
        points = [
            point
            for ends in pairwise(near)
            for point in signs_of(compiler, function, self.variable, *ends)
        ]
        changes, value = sign_changes(iter(points)), compiler.function(function, self.variable)
        for stations in beyond if far else ():
            more = sign_changes((point, sign(value(acb(point), False))) for point in stations)
            if len(more) > _MAX_FAR_ZEROS:
                raise EndlessError(f"{function} has infinitely many zeros in the range")
            changes += more
        return [(left, right) for left, right, _ in changes]

    def _stations(self, compiler: Compiler) -> list[list[arb]]:
        """The points between which to search, then those to sample toward each infinite end."""
        left, right = (compiler.end(end).real for end in (self.lower, self.upper))
        finite = [end for end in (left, right) if end.is_finite()]
        margin = (right - left if len(finite) == 2 else arb(1)) / 2**24
        inside = [end + margin * side for end, side in ((left, 1), (right, -1)) if end.is_finite()]
        sides = [side for end, side in ((left, -1), (right, 1)) if not end.is_finite()]
        origin = finite[0] if finite else arb(0)
        near = [*inside, *(origin + side * step for side in sides for step in _REACH[1:])]
        far = ([origin + side * step for step in _FAR] for side in sides)
        return [sorted(point.mid() for point in each) for each in (near, *far)]

    def _named(self, factor: Expr, changing: Expr, bracket: Bracket) -> Expr:
        s, guide = self.variable, self.guide
        with precision(BITS):
            function = Compiler(guide.sample).function(changing, s)
            place = to_rational(_refined(function, bracket).real.mid())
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


def _refined(function: BallFunction, bracket: Bracket) -> acb:
    """The zero in a bracket. At 0 it would have no relative precision to stop at."""
    if bracket[0] < 0 < bracket[1] and not sign(function(acb(0), False)):
        return acb(0)
    return refine_root(function, *bracket)


def _decimals(place: Rational, lower: Rational, upper: Rational) -> tuple[Rational, Rational]:
    """The shortest decimals around a place that lie within its bracket."""
    for scale in (10**digits for digits in range(1, 20)):
        left = Rational(place.p * scale // place.q, scale)
        if lower <= left < place < left + Rational(1, scale) <= upper:
            return left, left + Rational(1, scale)
    return lower, upper


def _is_definite(factor: Expr) -> bool:
    return bool(isinstance(factor, exp) or factor.is_positive or factor.is_negative)
