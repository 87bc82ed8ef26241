"""Functions of a large argument, by the identities of the DLMF that are cited.

All but the gamma and zeta functions are Tricomi's U in disguise, so that one series serves them.
"""

from collections.abc import Callable

import sympy
from sympy import Expr, Rational, S, bernoulli, cos, exp, factorial, gamma, log, pi, rf, sin, sqrt

from asymptotics.series.special.formal import formal

Rule = Callable[..., Expr]
_HALF, _THIRD = S.Half, Rational(1, 3)


def _watson(a: Expr, b: Expr, k: Expr) -> Expr:
    """The term that Watson's lemma gives for exp(−t)·t**(a−1)·(1 − w·t)**(−b)/Γ(a); 13.7.3."""
    return rf(a, k) * rf(b, k) / factorial(k)


def _tricomi(a: Expr, b: Expr, w: Expr) -> Expr:
    return formal(lambda k: _watson(a, b, k), w)


def _wave(a: Expr, b: Expr, w: Expr, phase: Expr) -> Expr:
    """The real part of exp(i·phase) times Tricomi's series at i·w."""
    even = formal(lambda k: _watson(a, b, 2 * k), -(w**2))
    odd = w * formal(lambda k: _watson(a, b, 2 * k + 1), -(w**2))
    return even * cos(phase) - odd * sin(phase)


def _decaying(order: Expr, z: Expr) -> Expr:
    """10.40.2, without its algebraic factor."""
    return exp(-z) * _tricomi(_HALF - order, _HALF + order, -1 / (2 * z))


def _oscillating(order: Expr, z: Expr, lag: Expr) -> Expr:
    """10.17.3, without its algebraic factor."""
    return _wave(_HALF - order, _HALF + order, -1 / (2 * z), z - lag)


def _besseli(order: Expr, z: Expr) -> Expr:
    """The mean of the two forms of 10.40.5. The second part shows only where the first one ends."""
    return (_decaying(order, -z) - sin(pi * order) * _decaying(order, z)) / sqrt(2 * pi * z)


def _airy(order: Expr, factor: Expr, side: int) -> Rule:
    """9.7.5 to 9.7.8: the order is 1/3 for a function and 2/3 for its derivative."""
    return lambda z: factor * _airy_size(order, z) * _decaying(order, side * _airy_phase(z))


def _airy_wave(order: Expr, lag: Expr) -> Rule:
    """9.7.9 to 9.7.12."""
    return lambda z: _airy_size(order, -z) * _oscillating(order, _airy_phase(-z), lag)


def _airy_size(order: Expr, z: Expr) -> Expr:
    return z ** (3 * (order - _HALF) / 2) / sqrt(pi)


def _airy_phase(z: Expr) -> Expr:
    return 2 * z ** Rational(3, 2) / 3


def _expint(order: Expr, z: Expr) -> Expr:
    """8.20.2."""
    return exp(-z) / z * _tricomi(S.One, order, -1 / z)


def _erfc(z: Expr) -> Expr:
    """7.12.1."""
    return exp(-(z**2)) / (z * sqrt(pi)) * _tricomi(S.One, _HALF, -1 / z**2)


def _erfi(z: Expr) -> Expr:
    return exp(z**2) / (z * sqrt(pi)) * _tricomi(S.One, _HALF, 1 / z**2)


def _fresnel(lag: Expr) -> Rule:
    """7.5.3 and 7.5.4, with 7.12.2 and 7.12.3."""
    return lambda z: _HALF + _wave(S.One, _HALF, -2 / (pi * z**2), pi * z**2 / 2 - lag) / (pi * z)


def _sine_integral(z: Expr) -> Expr:
    """6.2.19, with 6.12.3 and 6.12.4."""
    return pi / 2 - _wave(S.One, S.One, -1 / z, z) / z


def _binet(derivatives: Expr, z: Expr) -> Expr:
    """A derivative of Binet's integral 5.9.10_2, up to its sign, by Watson's lemma."""
    return z ** (-derivatives - 1) * formal(
        lambda k: bernoulli(2 * k + 2) * factorial(2 * k + derivatives) / factorial(2 * k + 2),
        z**-2,
    )


def _loggamma(z: Expr) -> Expr:
    return (z - _HALF) * log(z) - z + log(2 * pi) / 2 + _binet(S.Zero, z)


def _polygamma(order: Expr, z: Expr) -> Expr:
    first = -log(z) if order == 0 else gamma(order) / z**order
    second = factorial(order) / (2 * z ** (order + 1))
    return (-1) ** (order + 1) * (first + second + _binet(order + 1, z))


def _odd(rule: Rule) -> Rule:
    return lambda z: -rule(-z)


def _by_exponentials(function: Rule) -> Rule:
    return lambda z: function(y := sympy.Dummy()).rewrite(exp).xreplace({y: z})


_HYPERBOLIC = {
    function: _by_exponentials(function)
    for function in (sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sympy.sech, sympy.csch)
}
_ON_THE_AXIS: dict[type, Rule] = {
    **_HYPERBOLIC,
    sympy.Ei: lambda z: -_expint(S.One, -z),
    sympy.erfi: _erfi,
}
_ODD: dict[type, Rule] = {
    sympy.erf: lambda z: 1 - _erfc(z),
    sympy.atan: lambda z: pi / 2 - sympy.atan(1 / z, evaluate=False),
    sympy.asinh: lambda z: log(z + sqrt(z**2 + 1)),
    sympy.Si: _sine_integral,
    sympy.fresnels: _fresnel(pi),
    sympy.fresnelc: _fresnel(pi / 2),
}

RIGHT_HALF: dict[type, Rule] = {
    **_HYPERBOLIC,
    sympy.gamma: lambda z: exp(_loggamma(z), evaluate=False),
    sympy.loggamma: _loggamma,
    sympy.polygamma: _polygamma,
    sympy.erf: _ODD[sympy.erf],
    sympy.erfc: _erfc,
    sympy.expint: _expint,
    sympy.uppergamma: lambda a, z: z**a * _expint(1 - a, z),
    sympy.lowergamma: lambda a, z: gamma(a) - z**a * _expint(1 - a, z),
    sympy.besselk: lambda order, z: sqrt(pi / 2) * _decaying(order, z) / sqrt(z),
}
"""For an argument that grows in a direction whose real part is not negative."""

POSITIVE: dict[type, Rule] = {
    **RIGHT_HALF,
    **_ON_THE_AXIS,
    **_ODD,
    sympy.acosh: lambda z: log(z + sqrt(z**2 - 1)),
    sympy.zeta: lambda z: formal(lambda k: exp(-z * log(k + 1))),
    sympy.Ci: lambda z: _wave(S.One, S.One, -1 / z, z - pi / 2) / z,
    sympy.besseli: _besseli,
    sympy.besselj: lambda n, z: sqrt(2 / pi) * _oscillating(n, z, (2 * n + 1) * pi / 4) / sqrt(z),
    sympy.bessely: lambda n, z: sqrt(2 / pi) * _oscillating(n, z, (2 * n + 3) * pi / 4) / sqrt(z),
    sympy.airyai: _airy(_THIRD, _HALF, 1),
    sympy.airybi: _airy(_THIRD, S.One, -1),
    sympy.airyaiprime: _airy(2 * _THIRD, -_HALF, 1),
    sympy.airybiprime: _airy(2 * _THIRD, S.One, -1),
}

NEGATIVE: dict[type, Rule] = {
    **_ON_THE_AXIS,
    **{function: _odd(rule) for function, rule in _ODD.items()},
    sympy.erfc: lambda z: 2 - _erfc(-z),
    sympy.airyai: _airy_wave(_THIRD, pi / 4),
    sympy.airybi: _airy_wave(_THIRD, -pi / 4),
    sympy.airyaiprime: _airy_wave(2 * _THIRD, 3 * pi / 4),
    sympy.airybiprime: _airy_wave(2 * _THIRD, pi / 4),
}
