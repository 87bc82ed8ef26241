"""Mellin transforms: the integral over x > 0 of x**(z − 1) times a function, continued in z.

Their Laurent coefficients are the finite parts of the function times powers and logarithms. Each
function here returns None for a kernel that is not of its kind. Kernels are smooth for x > 0 and
do not grow exponentially, which settles the signs of their parameters.
"""

from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy import (
    Add,
    Dummy,
    Expr,
    Mul,
    Poly,
    S,
    Symbol,
    airyai,
    airyaiprime,
    atan,
    besseli,
    besselj,
    besselk,
    bessely,
    cos,
    exp,
    factorial,
    gamma,
    gcd_list,
    log,
    pi,
    rf,
    sin,
    sqrt,
)

from asymptotics.algebra import known_sign, tidy
from asymptotics.integrals.definite.closed_forms import as_monomial, terms_of
from asymptotics.integrals.definite.laurent import laurent
from asymptotics.integrals.definite.rational import partial_fractions
from asymptotics.integrals.definite.zeta import (
    UNKNOWN,
    BesselK,
    Dirichlet,
    OddAlternating,
    written_out,
)

_Z, _S, _Y = Dummy("z"), Dummy("s", positive=True), Dummy("y", positive=True)

_SIMPLER_DERIVATIVE = (
    *(log, atan, sympy.acot, sympy.asinh, sympy.erf, sympy.erfc, sympy.Ei, sympy.Si, sympy.Ci),
    *(sympy.uppergamma, sympy.lowergamma, sympy.fresnels, sympy.fresnelc, sympy.expint),
)


@lru_cache(maxsize=1024)
def moment(kernel: Expr, x: Symbol, power: Expr, logs: int = 0) -> Expr | None:
    """The finite part over x > 0 of x**power·log(x)**logs times the kernel.

    >>> x = Symbol("x", positive=True)
    >>> moment(1 / (exp(x) + 1), x, S.One)
    pi**2/12
    >>> moment(besselj(0, x), x, S.NegativeOne)
    -EulerGamma + log(2)
    """
    if (transform := _of_kernel(kernel, x)) is None:
        return None
    parts = Add.make_args(transform.xreplace({_Z: power + 1 + _S}))
    values = [laurent(written_out(part, _S), _S, logs) for part in parts]
    if any(value.has(UNKNOWN) for value in values):
        return None
    return tidy(factorial(logs) * Add(*values))


@lru_cache(maxsize=1024)
def _of_kernel(kernel: Expr, x: Symbol) -> Expr | None:
    if kernel == 1:
        return S.Zero
    methods = (_of_binomial, _of_wave, _of_exponentials, _of_two_rates, _of_special, _by_parts)
    return next((found for method in methods if (found := method(kernel, x)) is not None), None)


def _of_sum(function: Expr, x: Symbol) -> Expr | None:
    total = S.Zero
    for term in terms_of(function, x):
        if term.logs or (transform := _of_kernel(term.kernel, x)) is None:
            return None
        total += term.coefficient * transform.xreplace({_Z: _Z + term.power})
    return total


def _scaled(transform: Expr, factor: Expr, degree: Expr) -> Expr | None:
    """From the transform of g(x), that of g(factor·x**degree)."""
    if known_sign(factor) == -1 or factor.has(S.ImaginaryUnit) or not (side := known_sign(degree)):
        return None
    parts = Add.make_args(transform.xreplace({_Z: _Z / degree}))
    return Add(*(part * factor ** (-_Z / degree) * side / degree for part in parts))


def _by_parts(kernel: Expr, x: Symbol) -> Expr | None:
    if not isinstance(kernel, _SIMPLER_DERIVATIVE):
        return None
    transform = _of_sum(tidy(x * kernel.diff(x)), x)
    return None if transform is None else Add(*(-part / _Z for part in Add.make_args(transform)))


def _of_binomial(kernel: Expr, x: Symbol) -> Expr | None:
    """A power of C + A·x**m, times a power of its logarithm, gives a beta function."""
    factors = [factor.as_base_exp() for factor in Mul.make_args(kernel)]
    logs = [(base.args[0], n) for base, n in factors if isinstance(base, log)]
    plain = [(base, n) for base, n in factors if not isinstance(base, log)]
    if not all(base.is_Add and not n.has(x) for base, n in plain):
        return None
    # A binomial may have been factored, as 1 + x**3 is.
    whole = [base for base, n in (*logs, *plain) if (base, n) in logs or not n.is_Integer]
    binomial = whole[0] if whole else Mul(*(base for base, _ in plain)).expand()
    constant, moving = binomial.as_independent(x, as_Add=True)
    count = Add(*(n for _, n in logs))
    if constant == 0 or set(whole) - {binomial} or not (count.is_Integer and count >= 0):
        return None
    if (scale := as_monomial(moving, x)) is None:
        return None
    power = Add(*(n for base, n in plain if base == binomial))
    others = [(base, n) for base, n in plain if base != binomial]
    if others:
        lowest = min(n for _, n in others)
        rest = tidy(Mul(*(base**n for base, n in others)) / binomial**lowest)
        terms, power = terms_of(rest, x), power + lowest
    else:
        terms = terms_of(S.One, x)
    beta = _scaled(_beta(constant, power, count), tidy(scale[0] / constant), scale[1])
    if beta is None or any(term.kernel != 1 for term in terms):
        return None
    return Add(*(term.coefficient * beta.xreplace({_Z: _Z + term.power}) for term in terms))


def _beta(constant: Expr, power: Expr, logs: int) -> Expr:
    """The transform of B**power·log(B)**logs, where B is constant·(1 + x)."""
    a = Dummy("a")
    is_polynomial = power.is_Integer and power >= 0
    reciprocal = -gamma(1 + a) * sin(pi * a) / pi if is_polynomial else 1 / gamma(-a)
    return (constant**a * gamma(_Z) * gamma(-a - _Z) * reciprocal).diff(a, logs).subs(a, power)


def _exponent(kernel: Expr) -> tuple[Expr, Expr]:
    """The sum of the arguments of the factors that are exponentials, and the other factors."""
    factors = Mul.make_args(kernel)
    exponent = Add(*(factor.args[0] for factor in factors if isinstance(factor, exp)))
    return exponent, Mul(*(factor for factor in factors if not isinstance(factor, exp)))


def _of_wave(kernel: Expr, x: Symbol) -> Expr | None:
    """exp(−a·y), a sine or a cosine of b·y + c, or their product, where y = x**m."""
    exponent, wave = _exponent(kernel)
    if wave != 1 and not isinstance(wave, sin | cos):
        return None
    phase, angle = (S.Zero if wave == 1 else wave.args[0]).expand().as_independent(x, as_Add=True)
    offset, decay = (-exponent).expand().as_independent(x, as_Add=True)
    scales = [as_monomial(part, x) for part in (decay, angle) if part != 0]
    if None in scales or len(degrees := {scale[1] for scale in scales if scale}) != 1:
        return None
    (degree,) = degrees
    a, b = (tidy(part / x**degree) for part in (decay, angle))
    if wave == 1:
        return _scaled(exp(-offset) * gamma(_Z), a, degree)
    if a == 0 and not known_sign(b):
        return None
    turn = atan(b / a) if a != 0 else known_sign(b) * pi / 2
    transform = exp(-offset) * gamma(_Z) * wave.func(turn * _Z + phase)
    return _scaled(transform, sqrt(a**2 + b**2), degree)


def _of_two_rates(kernel: Expr, x: Symbol) -> Expr | None:
    """exp(−a·y − b/y) gives a Bessel function, whose derivative in the order is not known."""
    exponent, rest = _exponent(kernel)
    terms = terms_of(-exponent, x)
    if rest != 1 or len(terms) != 2 or any(term.logs or term.kernel != 1 for term in terms):
        return None
    (a, m), (b, n) = ((term.coefficient, term.power) for term in terms)
    if m + n != 0:
        return None
    return _scaled(2 * BesselK(_Z, 2 * sqrt(a * b)), sqrt(a / b), m)


def _of_exponentials(kernel: Expr, x: Symbol) -> Expr | None:
    """A rational function of q = exp(−k·x**m) is a power series in q, and gives a zeta function."""
    calls = sorted((call for call in kernel.atoms(exp) if call.has(x)), key=Expr.sort_key)
    if not calls or (scale := as_monomial(calls[0].args[0], x)) is None:
        return None
    ratios = [tidy(call.args[0] / calls[0].args[0]) for call in calls]
    if not (side := known_sign(scale[0])) or not all(ratio.is_Rational for ratio in ratios):
        return None
    step = side * gcd_list(ratios)
    function = kernel.xreplace({e: _Y ** (-r / step) for e, r in zip(calls, ratios, strict=True)})
    if function.has(x) or not function.is_rational_function(_Y):
        return None
    total = _dirichlet_series(function)
    if total is None:
        return None
    return _scaled(Add(*(gamma(_Z) * part for part in total)), step * scale[0], scale[1])


def _dirichlet_series(function: Expr) -> list[Expr] | None:
    """The parts of Σ a(n)/n**z over n ≥ 1, where the function is Σ a(n)·y**n."""
    if (split := partial_fractions(function, _Y)) is None:
        return None
    polynomial, fractions = split
    parts = [c * S(n) ** -_Z for (n,), c in Poly(polynomial, _Y).terms() if n]
    n = Dummy("n")
    for top, base, order in fractions:
        constant, lead = base.subs(_Y, 0), Poly(base, _Y).LC()
        if constant == 0:
            return None
        degree, ratio = Poly(base, _Y).degree(), tidy(-lead / constant)
        if degree != 1 and base != 1 + _Y**2:
            return None
        for (shift,), c in Poly(top, _Y).terms():
            weight = rf((n - shift) / degree + 1, order - 1) / factorial(order - 1)
            for (j,), b in Poly(c * weight / constant**order, n).terms():
                even = S(degree) ** (j - _Z) * Dirichlet(_Z - j, ratio)
                parts.append(b * (OddAlternating(_Z - j) if shift else even))
    return parts


def _of_special(kernel: Expr, x: Symbol) -> Expr | None:
    """Airy and Bessel functions, and the products in the DLMF's sections 10.22 and 10.43."""
    exponent, rest = _exponent(kernel)
    powers = [factor.as_base_exp() for factor in Mul.make_args(rest)]
    if not all(n in (1, 2) and isinstance(call, sympy.Function) for call, n in powers):
        return None
    calls = [call for call, n in powers for _ in range(n)]
    argument, orders = calls[0].args[-1], [call.args[0] for call in calls if len(call.args) == 2]
    if any(call.args[-1] != argument for call in calls) or any(v.has(x) for v in orders):
        return None
    kinds = (tidy(exponent / argument), *(call.func for call in calls))
    if kinds not in _SPECIAL or (scale := as_monomial(argument, x)) is None:
        return None
    return _scaled(_SPECIAL[kinds](_Z, *orders), *scale)


def _pair(z: Expr, order: Expr) -> Expr:
    return gamma(z + order) * gamma(z - order)


def _airy(z: Expr) -> Expr:
    return gamma(z) / (3 ** ((z + 2) / 3) * gamma((z + 2) / 3))


def _two_js(z: Expr, u: Expr, v: Expr) -> Expr:
    top = 2 ** (z - 1) * gamma(1 - z) * gamma((u + v + z) / 2)
    return top / (_pair(1 - z / 2, (u - v) / 2) * gamma(1 + (u + v - z) / 2))


_SPECIAL: dict[tuple[object, ...], Callable[..., Expr]] = {
    (0, airyai): _airy,
    (0, airyaiprime): lambda z: (1 - z) * _airy(z - 1),
    (0, besselj): lambda z, v: 2 ** (z - 1) * gamma((v + z) / 2) / gamma(1 + (v - z) / 2),
    (0, bessely): lambda z, v: -(2 ** (z - 1)) * _pair(z / 2, v / 2) * cos(pi * (z - v) / 2) / pi,
    (0, besselk): lambda z, v: 2 ** (z - 2) * _pair(z / 2, v / 2),
    (0, besselj, besselj): _two_js,
    (0, besselk, besselk): lambda z, u, v: (
        2 ** (z - 3) * _pair(z / 2, (u + v) / 2) * _pair(z / 2, (u - v) / 2) / gamma(z)
    ),
    (-1, besselk): lambda z, v: sqrt(pi) * _pair(z, v) / (2**z * gamma(z + S.Half)),
    (1, besselk): lambda z, v: cos(pi * v) * _pair(z, v) * gamma(S.Half - z) / (2**z * sqrt(pi)),
    (-1, besseli): lambda z, v: (
        gamma(z + v) * gamma(S.Half - z) / (2**z * sqrt(pi) * gamma(1 + v - z))
    ),
}
"""By the multiple of the argument that is in an exponential, and the functions."""
