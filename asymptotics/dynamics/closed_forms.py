"""Integrals along an orbit in closed form: of rational functions, and against waves.

Both come from partial fractions. `sympy.integrate` takes minutes on them once they hold parameters,
and picks branches of the logarithm that are not real. What has no closed form here is held as an
integral, which still evaluates to any precision.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from sympy import (
    Add,
    Dummy,
    Expr,
    I,
    Mul,
    Poly,
    S,
    Symbol,
    cos,
    exp,
    expand_trig,
    factorial,
    gcd_list,
    log,
    oo,
    pi,
    posify,
    rf,
    sin,
)
from sympy.core.relational import Relational
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.simplify.fu import TR8

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import DivergentError
from asymptotics.nodes import integral
from asymptotics.series.taylor import series_of


@dataclass(frozen=True)
class _Pole:
    """The partial fraction coefficient/(x − place)**order."""

    place: Expr
    order: int
    coefficient: Expr


def tidy_exponentials(expression: Expr) -> Expr:
    """`tidy`, knowing that exp(2p) and exp(−p) are powers of exp(p).

    >>> from sympy.abc import p
    >>> tidy_exponentials(exp(p) - 2 + exp(-p))
    (exp(p) - 1)**2*exp(-p)
    """
    splits = {call: call.args[0].as_coeff_Mul() for call in expression.atoms(exp)}
    bases = {rest: Dummy() for _, rest in splits.values()}
    powers = {call: bases[rest] ** k for call, (k, rest) in splits.items() if k.is_Integer}
    return tidy(expression.xreplace(powers)).xreplace({b: exp(rest) for rest, b in bases.items()})


def _poles(function: Expr, x: Symbol) -> list[_Pole] | None:
    """The partial fractions of a rational function whose denominator has only linear factors."""
    if not function.is_rational_function(x):
        return None
    poles = []
    for factor in Mul.make_args(tidy(function)):
        base, power = factor.as_base_exp()
        if not base.has(x) or power > 0:
            continue
        if (slope := tidy(base.diff(x))).has(x):
            return None
        place = tidy(x - base / slope)
        regular = tidy(function * (x - place) ** -power)
        for k in range(-power):
            value = tidy(regular.diff(x, k).subs(x, place) / factorial(k))
            poles.append(_Pole(place, -power - k, value))
    return poles


def definite_integral(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr:
    """The integral of a function that is continuous on the range.

    >>> from sympy.abc import a, x
    >>> definite_integral(log(a * (1 - x)), x, S.Zero, 1 - 1 / a)
    log(a) - 1 + 1/a

    It is closed if the function or its derivative is rational, with poles that are rational in the
    parameters. Otherwise it is held.
    """
    if (closed := _rational_integral(function, x, lower, upper)) is not None:
        return closed
    parts = _rational_integral(tidy(x * function.diff(x)), x, lower, upper)
    if parts is None:
        return integral(lambda v: function.subs(x, v), lower, upper)
    ends = (end * tidy_logs(function.subs(x, end)) if end != 0 else 0 for end in (upper, lower))
    return (next(ends) - next(ends) - parts).expand(log=False)


def tidy_logs(expression: Expr) -> Expr:
    """The expression with each logarithm's argument factored, and −log(y) for log(1/y)."""

    def tidied(argument: Expr) -> Expr:
        top, bottom = tidy(argument).as_numer_denom()
        return -log(bottom) if top == 1 else log(top / bottom)

    return expression.replace(log, tidied)


def _rational_integral(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    if (poles := _poles(function, x)) is None:
        return None
    singular = Add(*(pole.coefficient / (x - pole.place) ** pole.order for pole in poles))
    scale, polynomial = tidy(function - singular).as_independent(x, as_Add=False)
    primitive = Poly(polynomial, x).integrate().as_expr()
    total = scale * (primitive.xreplace({x: upper}) - primitive.xreplace({x: lower}))
    for pole in poles:
        near, far, power = tidy(lower - pole.place), tidy(upper - pole.place), 1 - pole.order
        if near == 0 or far == 0:
            raise DivergentError(f"the integral of {function} diverges at {x} = {pole.place}")
        change = (far**power - near**power) / power if power else tidy_logs(log(far / near))
        total += pole.coefficient * change
    return tidy(total)


def integral_over_time(function: Expr, t: Symbol, conditions: Iterable[Relational] = ()) -> Expr:
    """The integral over all t of waves and powers of t, times a rational function of exp(rate·t).

    Parameters are taken to be positive, and `conditions` may give the sign of the rate.

    >>> from sympy import cosh
    >>> from sympy.abc import k, t
    >>> integral_over_time(cos(k * t) / cosh(t), t)
    pi/cosh(pi*k/2)
    >>> integral_over_time(t**2 * exp(t) / (1 + exp(t)) ** 2, t)
    pi**2/3

    It is closed if the poles in exp(rate·t), or in a power of it, are negative. Else it is held.
    """
    w = Dummy("w", positive=True)
    held = integral(lambda v: function.subs(t, v), -oo, oo, "s")
    if (scaled := _in_exponential(function, t, w, tuple(conditions))) is None:
        return held
    rate, body = scaled
    waves = {wave for wave in body.atoms(sin, cos) if wave.has(t)}
    if not body.is_polynomial(t, *waves) or any(v.args[0].diff(t).has(t, w) for v in waves):
        return held
    total = S.Zero
    for (power, wave), envelope in _harmonics(body, t, waves).items():
        frequency = wave.args[0].diff(t) if wave != 1 else S.Zero
        if (parts := _fourier(envelope, w, power, frequency / rate)) is None:
            return held
        in_phase, quadrature = wave.subs(t, 0), (wave.diff(t) / (frequency or 1)).subs(t, 0)
        total += (in_phase * parts[0] + quadrature * parts[1]) / rate ** (power + 1)
    return tidy(total)


def _in_exponential(
    function: Expr, t: Symbol, w: Symbol, conditions: tuple[Relational, ...]
) -> tuple[Expr, Expr] | None:
    """A positive rate, and the function with w for exp(rate·t)."""
    function = function.replace(
        lambda part: isinstance(part, HyperbolicFunction) and part.has(t),
        lambda part: part.rewrite(exp),
    )
    slopes = {call: tidy(call.args[0].diff(t)) for call in function.atoms(exp) if call.has(t)}
    if not slopes or any(slope.has(t) for slope in slopes.values()):
        return None
    first = min(slopes.values(), key=str)
    ratios = [tidy(slope / first) for slope in slopes.values()]
    side = known_sign(first, conditions) or known_sign(posify(first)[0])
    if not side or not all(ratio.is_Rational for ratio in ratios):
        return None
    rate = side * first * gcd_list(ratios)
    body = function.xreplace({e: e.subs(t, 0) * w ** tidy(k / rate) for e, k in slopes.items()})
    # An angle on a separatrix is an arctangent, whose sine is rational.
    angles = {wave: expand_trig(wave) for wave in body.atoms(sin, cos) if not wave.has(t)}
    return rate, body.xreplace({wave: new for wave, new in angles.items() if wave.has(w)})


def _harmonics(body: Expr, t: Symbol, waves: set[Expr]) -> dict[tuple[int, Expr], Expr]:
    """The factor of each power of t times a single sine, a single cosine or 1."""
    names = {wave: Dummy() for wave in waves}
    found: dict[tuple[int, Expr], Expr] = {}
    fixed, moving = tidy(body.xreplace(names)).as_independent(t, *names.values(), as_Add=False)
    for (power, *counts), factor in Poly(moving, t, *names.values()).terms():
        product = Mul(*(wave**count for wave, count in zip(names, counts, strict=True)))
        while (linear := TR8(product).expand()) != product:
            product = linear
        for term in Add.make_args(product):
            weight, wave = term.as_independent(t, as_Add=False)
            found[power, wave] = found.get((power, wave), 0) + weight * factor * fixed
    return found


def _fourier(envelope: Expr, w: Symbol, power: int, frequency: Expr) -> tuple[Expr, Expr] | None:
    """The integrals of u**power·envelope against cos and sin of frequency·u, where w = exp(u)."""
    k = Dummy("k", positive=True)
    envelope, plain = posify(tidy(envelope))
    if (transform := _transform(envelope, w, k)) is None:
        return None
    parts = ((-I) ** power * transform.diff(k, power)).expand().as_real_imag()
    real, imaginary = (
        tidy(part).subs(k, frequency) if frequency != 0 else series_of(part, k, 1).coefficient(0)
        for part in parts
    )
    return real.xreplace(plain), imaginary.xreplace(plain)


def _transform(envelope: Expr, w: Symbol, k: Symbol) -> Expr | None:
    """The integral of exp(iku)·envelope. In v = w**m each partial fraction is a beta function."""
    if not envelope.is_rational_function(w):
        return None
    top, bottom = (Poly(side, w) for side in envelope.as_numer_denom())
    if top.degree() >= bottom.degree() or top.eval(0) != 0:
        raise DivergentError("the integrand does not die away at both ends of the orbit")
    m, v, total = math.gcd(*(n for (n,) in bottom.monoms())), Dummy("v"), S.Zero
    for j in range(m):
        share = Add(*(c * v ** (n // m) for (n,), c in top.terms() if n % m == j))
        poles = _poles(share / Add(*(c * v ** (n // m) for (n,), c in bottom.terms())), v)
        if poles is None or not all(pole.place.is_negative for pole in poles):
            return None
        s = (j + I * k) / m
        for pole in poles:
            c, n = -pole.place, pole.order
            shift = c ** (S(j) / m - n) * (cos(k * log(c) / m) + I * sin(k * log(c) / m))
            beta = pi / sin((pi * s).expand()) * rf(1 - s, n - 1) / factorial(n - 1)
            total += pole.coefficient * shift * beta / m
    return total
