"""Exact complex numbers in real and imaginary parts, on the branches that a sample selects."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from flint import acb
from sympy import (
    Add,
    Expr,
    I,
    Mul,
    Pow,
    Rational,
    S,
    Symbol,
    atan,
    cos,
    cosh,
    exp,
    expand,
    expand_trig,
    log,
    pi,
    radsimp,
    sin,
    sinh,
    sqrtdenest,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler

Pair = tuple[Expr, Expr]

_BITS = 256
_FINEST_ANGLE = 48
"""An angle is recognised as a fraction of π if its denominator is no larger."""


@dataclass(frozen=True, eq=False)
class Plane:
    """Arithmetic for real parameters near `sample`, which is generic.

    Every factor whose sign was read at the sample is kept in `positive`, since the results hold
    only where it keeps that sign.

    >>> from sympy import sqrt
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

    def vanishes(self, expression: Expr, values: Mapping[Symbol, Expr] | None = None) -> bool:
        return bool(self._ball(expression, values or {}).contains(0))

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

    def polar(self, expression: Expr) -> Pair:
        """The modulus and the principal argument."""
        x, y = self.parts(expression)
        if y == 0:
            return (x, S.Zero) if self.sign(x) > 0 else (-x, pi)
        if x == 0:
            return self.sign(y) * y, self.sign(y) * pi / 2
        modulus = self.power(self._normal(expand(x**2 + y**2)), S.Half)
        turns = math.atan2(self.number(y).real, self.number(x).real) / math.pi
        angle = pi * Rational(Fraction(turns).limit_denominator(_FINEST_ANGLE))
        side = self.sign(y)
        if not self.vanishes(x * sin(angle) - y * cos(angle)):
            angle = atan(self._normal(y / x)) + (0 if self.sign(x) > 0 else side * pi)
        return modulus, angle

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
            if base.free_symbols:
                self.positive.add(side * base)
            found.append((side, side * base, count))
        return found

    def _split(self, expression: Expr) -> Pair:
        if expression is I:
            return S.Zero, S.One
        if expression.is_Add:
            reals, imaginaries = zip(*map(self.parts, expression.args), strict=True)
            return Add(*reals), Add(*imaginaries)
        if expression.is_Mul:
            return _expanded(Mul(*map(self.explicit, expression.args)))
        if expression.is_Pow:
            return self._of_power(*expression.args)
        if isinstance(expression, log):
            modulus, angle = self.polar(expression.args[0])
            return log(modulus), angle
        if isinstance(expression, exp | sin | cos | sinh | cosh):
            return _of_entire(expression.func, *self.parts(expression.args[0]))
        if self.number(expression).imag:
            raise UnsupportedError(f"cannot separate the real and imaginary parts of {expression}")
        return expression, S.Zero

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
        if exponent == S.Half and angle.has(atan):
            real, imaginary = (self.power((modulus + side * x) / 2, S.Half) for side in (1, -1))
            return real, self.sign(y) * imaginary
        size = self.power(modulus, exponent)
        return size * cos(exponent * angle), size * sin(exponent * angle)

    def _normal(self, real: Expr) -> Expr:
        """A real expression in a short form, with no sum of square roots in its denominator."""
        if real.is_Rational:
            return real
        if self.vanishes(real):
            return S.Zero
        real = tidy(real)
        if any(_has_root(part.base) and part.exp.is_negative for part in real.atoms(Pow)):
            real = tidy(radsimp(real))
        if not real.free_symbols and any(_has_root(part.base) for part in real.atoms(Pow)):
            real = tidy(sqrtdenest(real))
        return real

    def _ball(self, expression: Expr, values: Mapping[Symbol, Expr]) -> acb:
        with precision(_BITS):
            ball = Compiler({**self.sample, **values}).constant(expression)
        if not ball.is_finite():
            raise UnsupportedError("the integrand cannot be evaluated near a critical point")
        return ball


def _has_root(base: Expr) -> bool:
    return base.is_Add and any(part.exp == S.Half for part in base.atoms(Pow))


def _expanded(polynomial: Expr) -> Pair:
    """The parts of a polynomial in I with real coefficients."""
    total = expand(polynomial, power_base=False, power_exp=False, log=False)
    real, imaginary = total.as_independent(I, as_Add=True)
    return real, imaginary.xreplace({I: S.One})


def _of_entire(function: type, x: Expr, y: Expr) -> Pair:
    def circular(angle: Expr) -> Pair:
        pair = cos(angle), sin(angle)
        return (expand_trig(pair[0]), expand_trig(pair[1])) if angle.has(atan) else pair

    def hyperbolic(real: Expr) -> Pair:
        up, down = exp(real), exp(-real)
        return ((up + down) / 2, (up - down) / 2) if real.has(log) else (cosh(real), sinh(real))

    if function in (sin, cos):
        (c, s), (ch, sh) = circular(x), hyperbolic(y)
        return (s * ch, c * sh) if function is sin else (c * ch, -s * sh)
    (c, s), (ch, sh) = circular(y), hyperbolic(x)
    if function is exp:
        return exp(x) * c, exp(x) * s
    return (sh * c, ch * s) if function is sinh else (ch * c, sh * s)
