"""Real and imaginary parts, modulus and angle, of expressions whose symbols are all real."""

import math
import random
from fractions import Fraction
from functools import lru_cache, reduce

from flint import acb
from sympy import (
    Add,
    Dummy,
    Expr,
    I,
    Pow,
    Rational,
    S,
    atan2,
    cos,
    default_sort_key,
    exp,
    expand_mul,
    log,
    pi,
    sin,
    sqrt,
)

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import AsymptoticsError
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler

Parts = tuple[Expr, Expr]

_MAX_DENOMINATOR = 120


def is_complex(value: Expr) -> bool:
    """Whether the imaginary unit is in sight, written out or as a root of a negative number."""
    roots = (power for power in value.atoms(Pow) if not power.exp.is_Integer)
    return value.has(I) or any(root.base.is_Rational and root.base < 0 for root in roots)


@lru_cache(maxsize=4096)
def parts(value: Expr) -> Parts:
    """The real and the imaginary part. Whatever `is_complex` does not see is taken to be real.

    >>> from sympy.abc import a
    >>> parts(exp(I * a) / (1 + I))
    (sin(a)/2 + cos(a)/2, sin(a)/2 - cos(a)/2)
    """
    if not is_complex(value):
        return value, S.Zero
    if value.is_Add:
        real, imaginary = zip(*map(parts, value.args), strict=True)
        return Add(*real), Add(*imaginary)
    if value.is_Mul:
        return reduce(_times, map(parts, value.args))
    if isinstance(value, exp):
        growth, angle = parts(value.args[0])
        return exp(growth) * cos(angle), exp(growth) * sin(angle)
    if isinstance(value, log):
        modulus, angle = polar(value.args[0])
        return log(modulus), angle
    if value.is_Pow:
        return _power(*value.args)
    reals = {symbol: Dummy(real=True) for symbol in value.free_symbols if not symbol.is_real}
    back = {stand_in: symbol for symbol, stand_in in reals.items()}
    real, imaginary = value.xreplace(reals).as_real_imag()
    return real.xreplace(back), imaginary.xreplace(back)


@lru_cache(maxsize=1024)
def polar(value: Expr) -> Parts:
    """The modulus and the principal angle, for positive parameters.

    >>> polar(1 + I)
    (sqrt(2), pi/4)
    """
    if (angle := fixed_angle(value)) is not None:
        return along(value, angle), angle
    real, imaginary = map(tidy, parts(value))
    return sqrt(tidy(real**2 + imaginary**2)), atan2(imaginary, real)


def along(value: Expr, angle: Expr) -> Expr:
    """The component of a complex value in the direction with this angle."""
    return tidy(parts(expand_mul(value * exp(-I * angle)))[0])


def fixed_angle(value: Expr) -> Expr | None:
    """A simple multiple of π that is the value's angle, or its opposite for some parameters."""
    draw = random.Random(0)
    symbols = sorted(value.free_symbols, key=default_sort_key)
    compiler = Compiler({symbol: Rational(draw.randint(1009, 2003), 1009) for symbol in symbols})
    try:
        with precision(128):
            # Such values may make both parts complex, but they keep a ratio that is constant.
            real, imaginary = map(compiler.constant, parts(value))
            larger = max(real, imaginary, key=acb.abs_lower)
            side = -1 if larger.real < 0 else 1
            x, y = (side * float((part / larger).real) for part in (real, imaginary))
    except AsymptoticsError:
        return None
    if math.isnan(turn := math.atan2(y, x) / math.pi):
        return None
    simple = Fraction(turn).limit_denominator(_MAX_DENOMINATOR)
    angle = pi if simple == -1 else Rational(simple) * pi
    return angle if abs(simple - turn) < 1e-12 and is_zero(along(value, angle + pi / 2)) else None


def _times(left: Parts, right: Parts) -> Parts:
    return left[0] * right[0] - left[1] * right[1], left[0] * right[1] + left[1] * right[0]


def _power(base: Expr, exponent: Expr) -> Parts:
    if exponent.is_Integer:
        real, imaginary = parts(base)
        if exponent < 0:
            norm = tidy(real**2 + imaginary**2)
            real, imaginary = real / norm, -imaginary / norm
        return reduce(_times, [(real, imaginary)] * abs(int(exponent)))
    modulus, angle = polar(base) if is_complex(base) or base.is_negative else (base, S.Zero)
    real, imaginary = parts(exponent)
    size = modulus**real * exp(-angle * imaginary)
    turned = angle * real + imaginary * log(modulus)
    return size * cos(turned), size * sin(turned)
