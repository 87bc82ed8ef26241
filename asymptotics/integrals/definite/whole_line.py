"""Integrals over all time of waves against a rational function of an exponential.

These are the integrals along a separatrix. Each partial fraction gives a beta function. What has no
closed form here is held as an integral, which still evaluates to any precision.
"""

import math
from collections.abc import Iterable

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

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import DivergentError
from asymptotics.integrals.definite.rational import poles_of
from asymptotics.integrals.definite.trigonometric import as_harmonics
from asymptotics.nodes import integral
from asymptotics.series.taylor import series_of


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
    if not body.is_polynomial(t, *waves) or any(
        v.has(w) or v.args[0].diff(t).has(t) for v in waves
    ):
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
    return rate, body.xreplace({v: _opened(v, w) for v in body.atoms(sin, cos) if v.has(w)})


def _opened(wave: Expr, w: Symbol) -> Expr:
    """The wave with its angle in w taken out. That is an arctangent, whose sine is rational."""
    rest, angle = wave.args[0].expand().as_independent(w, as_Add=True)
    phase = Dummy()
    return expand_trig(wave.func(angle + phase)).subs(phase, rest)


def _harmonics(body: Expr, t: Symbol, waves: set[Expr]) -> dict[tuple[int, Expr], Expr]:
    """The factor of each power of t times a single sine, a single cosine or 1."""
    names = {wave: Dummy() for wave in waves}
    found: dict[tuple[int, Expr], Expr] = {}
    fixed, moving = tidy(body.xreplace(names)).as_independent(t, *names.values(), as_Add=False)
    for (power, *counts), factor in Poly(moving, t, *names.values()).terms():
        product = Mul(*(wave**count for wave, count in zip(names, counts, strict=True)))
        for term in Add.make_args(as_harmonics(product)):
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
        poles = poles_of(share / Add(*(c * v ** (n // m) for (n,), c in bottom.terms())), v)
        if poles is None or not all(pole.place.is_negative for pole in poles):
            return None
        s = (j + I * k) / m
        for pole in poles:
            c, n = -pole.place, pole.order
            shift = c ** (S(j) / m - n) * (cos(k * log(c) / m) + I * sin(k * log(c) / m))
            beta = pi / sin((pi * s).expand()) * rf(1 - s, n - 1) / factorial(n - 1)
            total += pole.coefficient * shift * beta / m
    return total
