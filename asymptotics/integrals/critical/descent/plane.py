"""Exact complex numbers in real and imaginary parts, on the branches that a sample selects."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from flint import acb
from sympy import (
    Add,
    Expr,
    I,
    Mul,
    S,
    Symbol,
    acos,
    asin,
    atan,
    cos,
    cosh,
    default_sort_key,
    exp,
    expand,
    expand_trig,
    log,
    pi,
    sin,
    sinh,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent.recognition import BITS, simple_angle, simple_polar
from asymptotics.integrals.critical.descent.surds import rationalised
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler

Pair = tuple[Expr, Expr]

_ARCS = (acos, asin, atan)


@dataclass(frozen=True, eq=False)
class Plane:
    """Arithmetic for real parameters near `sample`, which is generic.

    Every factor whose sign was read at the sample is kept in `positive`, since the results hold
    only where it keeps that sign.

    >>> from sympy import Rational, sqrt
    >>> from sympy.abc import a
    >>> plane = Plane({a: Rational(3, 7)})
    >>> plane.explicit(sqrt(a**2 - a**3) + sqrt(-a**2))
    a*sqrt(1 - a) + I*a
    >>> sorted(plane.positive, key=str)
    [1 - a, a]
    """

    sample: Mapping[Symbol, Expr]
    positive: set[Expr] = field(default_factory=set)
    _parts: dict[Expr, Pair] = field(default_factory=dict)

    def number(self, expression: Expr) -> complex:
        ball = self._ball(expression, {})
        return complex(*(0 if part.contains(0) else part for part in (ball.real, ball.imag)))

    def place(self, real: Expr) -> float:
        """A point of the real line, which may be infinite."""
        return float(real) if real.is_infinite else self.number(real).real

    def vanishes(self, expression: Expr, values: Mapping[Symbol, Expr] | None = None) -> bool:
        return bool(self._ball(expression, values or {}).contains(0))

    def are_conjugate(self, first: Expr, second: Expr, values: Mapping[Symbol, Expr]) -> bool:
        with precision(BITS):
            return self._ball(first, values).conjugate().overlaps(self._ball(second, values))

    def sign(self, expression: Expr) -> int:
        """The sign of a real expression that is not zero."""
        return math.prod(side for side, _, count in self._factors(expression) if count.is_odd)

    def explicit(self, expression: Expr) -> Expr:
        """The expression as a + b·I."""
        real, imaginary = self.parts(expression)
        return real + I * imaginary

    def parts(self, expression: Expr) -> Pair:
        if expression.is_Rational:
            return expression, S.Zero
        if expression not in self._parts:
            real, imaginary = map(self._normal, self._split(expression))
            self._parts[expression] = real, imaginary
        return self._parts[expression]

    def compact(self, expression: Expr) -> Expr:
        """The expression as r·exp(iθ) if both are simple, since products of such stay short."""
        simple = self._simple_polar(expression)
        if simple and not all((simple[0] * wave(simple[1])).is_Rational for wave in (cos, sin)):
            return simple[0] * exp(I * simple[1])
        return self.explicit(expression)

    def polar(self, expression: Expr) -> Pair:
        """The modulus and the principal argument."""
        if simple := self._simple_polar(expression):
            return simple
        x, y = self.parts(expression)
        if y == 0:
            return (x, S.Zero) if self.sign(x) > 0 else (-x, pi)
        if x == 0:
            return self.sign(y) * y, self.sign(y) * pi / 2
        modulus = self.power(self._normal(expand(x**2 + y**2)), S.Half)
        return modulus, self._angle(x, y)

    def _angle(self, x: Expr, y: Expr) -> Expr:
        """A fraction of π, an angle that is in sight give or take such a fraction, or an arc."""
        measured = cmath.phase(self.number(x + I * y))
        in_sight = sorted((wave.args[0] for wave in (x + y).atoms(sin, cos)), key=default_sort_key)
        for part in (S.Zero, *in_sight, *(-angle for angle in in_sight)):
            angle = part + simple_angle(measured - self.number(part).real)
            if self.vanishes(x * sin(angle) - y * cos(angle)):
                self.sign((pi - angle) * (pi + angle))
                return angle
        if self.vanishes(x**2 + y**2 - 1):
            if y.count_ops() < x.count_ops():
                return asin(y) if self.sign(x) > 0 else self.sign(y) * pi - asin(y)
            return self.sign(y) * acos(x)
        if x.is_positive:
            return atan(self._normal(y / x))
        return self.sign(y) * pi / 2 - atan(self._normal(x / y))

    def _simple_polar(self, expression: Expr) -> Pair | None:
        """A root of a rational and a fraction of π, if the number is seen to have that form."""
        if expression.free_symbols or self.vanishes(expression):
            return None
        return simple_polar(self._ball(expression, {}))

    def power(self, positive: Expr, exponent: Expr) -> Expr:
        """A power of a positive expression, factor by factor."""
        factors = self._factors(positive)
        return Mul(*(base ** (count * exponent) for _, base, count in factors))

    def _factors(self, expression: Expr) -> list[tuple[int, Expr, Expr]]:
        """The sign, modulus and multiplicity of each factor."""
        found = []
        for factor in Mul.make_args(tidy(expression)):
            base, count = factor.args if factor.is_Pow else (factor, S.One)
            side = 1 if self.number(base).real > 0 else -1
            if isinstance(base, log):
                self.sign(base.args[0] - 1)
            elif base.free_symbols:
                self.positive.add(side * base)
            found.append((side, side * base, count))
        return found

    def _split(self, expression: Expr) -> Pair:
        if expression is I:
            return S.Zero, S.One
        if simple := self._simple_polar(expression):
            return simple[0] * cos(simple[1]), simple[0] * sin(simple[1])
        if expression.is_Add:
            reals, imaginaries = zip(*map(self.parts, expression.args), strict=True)
            return Add(*reals), Add(*imaginaries)
        if expression.is_Mul:
            return _expanded(Mul(*map(self.explicit, expression.args)))
        if expression.is_Pow:
            return self._of_power(*expression.args)
        if isinstance(expression, log):
            modulus, angle = self.polar(expression.args[0])
            return self._logarithm(modulus), angle
        if isinstance(expression, exp | sin | cos | sinh | cosh):
            return self._of_entire(expression.func, *self.parts(expression.args[0]))
        if self.number(expression).imag:
            raise UnsupportedError(f"cannot separate the real and imaginary parts of {expression}")
        return expression, S.Zero

    def _of_entire(self, function: type, x: Expr, y: Expr) -> Pair:
        if function in (sin, cos):
            (c, s), (ch, sh) = self._circular(x), self._hyperbolic(y)
            return (s * ch, c * sh) if function is sin else (c * ch, -s * sh)
        (c, s), (ch, sh) = self._circular(y), self._hyperbolic(x)
        if function is exp:
            return exp(x) * c, exp(x) * s
        return (sh * c, ch * s) if function is sinh else (ch * c, sh * s)

    def _circular(self, angle: Expr) -> Pair:
        pair = cos(angle), sin(angle)
        return self._if_algebraic(*map(expand_trig, pair)) if angle.has(*_ARCS) else pair

    def _hyperbolic(self, real: Expr) -> Pair:
        if real.has(log):
            return (exp(real) + exp(-real)) / 2, (exp(real) - exp(-real)) / 2
        return self._if_algebraic(cosh(real), sinh(real))

    def _if_algebraic(self, first: Expr, second: Expr) -> Pair:
        """SymPy leaves the root in cos(atan(y/x)) as it comes."""
        if any(part.has(sin, cos, sinh, cosh) for part in (first, second)):
            return first, second
        return self.parts(first)[0], self.parts(second)[0]

    def _logarithm(self, positive: Expr) -> Expr:
        """The logarithm of cosh(a) + √(cosh²(a) − 1) is a."""
        for call in sorted(positive.atoms(sinh, cosh, exp), key=default_sort_key):
            for candidate in (call.args[0], -call.args[0]):
                if self.vanishes(positive - exp(candidate)):
                    return candidate
        return -log(1 / positive) if positive.as_numer_denom()[0] == 1 else log(positive)

    def _of_power(self, base: Expr, exponent: Expr) -> Pair:
        x, y = self.parts(base)
        if x == y == 0 or (y == 0 and exponent.is_Integer):
            return x**exponent, S.Zero
        if exponent.is_Integer:
            if exponent < 0:
                x, y = self.parts((x - I * y) / self._normal(expand(x**2 + y**2)))
            return _expanded((x + I * y) ** abs(exponent))
        if self.parts(exponent)[1] != 0:
            return self.parts(exp(exponent * self.explicit(log(base)), evaluate=False))
        modulus, angle = self.polar(base)
        if exponent == S.Half and angle.has(*_ARCS):
            halves = (self._normal((modulus + side * x) / 2) for side in (1, -1))
            real, imaginary = (self.power(half, S.Half) for half in halves)
            return real, self.sign(y) * imaginary
        size = self.power(modulus, exponent)
        return size * cos(exponent * angle), size * sin(exponent * angle)

    def _normal(self, real: Expr) -> Expr:
        """A real expression in a short form, with no sum of square roots in its denominator."""
        if real.is_Rational:
            return real
        if self.vanishes(real):
            return S.Zero
        if simple := self._simple_polar(real):
            return simple[0] * cos(simple[1])
        return rationalised(real)

    def _ball(self, expression: Expr, values: Mapping[Symbol, Expr]) -> acb:
        with precision(BITS):
            ball = Compiler({**self.sample, **values}).constant(expression)
        if not ball.is_finite():
            raise UnsupportedError("the integrand cannot be evaluated near a critical point")
        return ball


def _expanded(polynomial: Expr) -> Pair:
    """The parts of a polynomial in I with real coefficients."""
    total = expand(polynomial, power_base=False, power_exp=False, log=False)
    real, imaginary = total.as_independent(I, as_Add=True)
    return real, imaginary.xreplace({I: S.One})
