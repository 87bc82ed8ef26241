"""Closed forms for finite parts: the kinds that are known, and changes of variable to those kinds.

Each function returns None for an integrand that is not of its kind. The variable is positive.
"""

from dataclasses import replace

from sympy import (
    Ci,
    Dummy,
    Ei,
    Expr,
    Mul,
    S,
    Si,
    Symbol,
    cos,
    exp,
    floor,
    log,
    oo,
    pi,
    sin,
    uppergamma,
)

from asymptotics.algebra import known_sign, tidy
from asymptotics.integrals.definite.closed_forms import (
    Term,
    as_monomial,
    of_powers,
    primitive,
    terms_of,
)
from asymptotics.integrals.definite.ends import with_exponentials
from asymptotics.integrals.definite.mellin import moment
from asymptotics.integrals.definite.rational import of_quadratics, of_rational, partial_fractions
from asymptotics.integrals.definite.trigonometric import as_harmonics, close_integrals
from asymptotics.nodes import HeldIntegral


def closed_form(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """The finite part, if it is of a known kind as it stands."""
    methods = (of_rational, of_powers, _of_waves, _of_kernels, of_quadratics, _of_fractions)
    found = (method(function, x, lower, upper) for method in methods)
    return next((value for value in found if value is not None), None)


def _of_waves(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    if not function.has(sin, cos):
        return None
    total = close_integrals(held := HeldIntegral(function, (x, lower, upper)))
    return None if total == held else total


def _of_kernels(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    function = with_exponentials(function, x)
    if any(wave.has(x) for wave in function.atoms(sin, cos)):
        function = as_harmonics(function)
    total = S.Zero
    for term in terms_of(function, x):
        near, far = (_tail(term, x, end) for end in (lower, upper))
        if near is None or far is None:
            return None
        total += term.coefficient * (near - far)
    return total


def _tail(term: Term, x: Symbol, start: Expr) -> Expr | None:
    """The finite part from the start to infinity, without the coefficient."""
    kernel, power = term.kernel, term.power
    if start == oo:
        return S.Zero
    if isinstance(kernel, exp) and known_sign(rate := tidy(kernel.args[0] / x)) == 1:
        return _growing_tail(term, x, start, rate)
    if start == 0:
        return moment(kernel, x, power, term.logs)
    if kernel == 1:
        return -primitive(log(x) ** term.logs, power, x).subs(x, start)
    if term.logs or not isinstance(kernel, exp | sin | cos):
        return None
    offset, moving = kernel.args[0].expand().as_independent(x, as_Add=True)
    if (scale := as_monomial(moving, x)) is None or not known_sign(scale[1]):
        return None
    if known_sign(scale[1]) == -1:
        mirrored = Term(S.One, -power - 2, 0, kernel.subs(x, 1 / x))
        whole, head = moment(kernel, x, power), _tail(mirrored, x, 1 / start)
        return None if whole is None or head is None else whole - head
    order, side = ((power + 1) / scale[1]).expand(), known_sign(scale[0])
    rate = -scale[0] if isinstance(kernel, exp) else scale[0]
    if isinstance(kernel, exp) and side == -1:
        unit = exp(offset) * _upper_gamma(order, rate * start ** scale[1])
    elif isinstance(kernel, sin | cos) and side == 1 and order.is_Integer and order <= 0:
        unit = _wave_tail(kernel.func(x + offset), x, order, rate * start ** scale[1])
    else:
        return None
    return unit / (scale[1] * rate**order)


def _growing_tail(term: Term, x: Symbol, start: Expr, rate: Expr) -> Expr | None:
    """For exp(rate·x), the tail's real continuation. Only a difference of two has a meaning."""
    if term.logs or not term.power.is_Integer or rate.has(x):
        return None
    k = Dummy("k", positive=True)
    decaying = _tail(replace(term, kernel=exp(-k * x)), x, start)
    return None if decaying is None else decaying.xreplace({log(k): log(rate), k: -rate})


def _upper_gamma(order: Expr, start: Expr) -> Expr:
    """By the recurrence, in an order whose rational part is in [0, 1)."""
    steps = floor(order.as_coeff_Add(rational=True)[0])
    if steps < 0:
        return (_upper_gamma(order + 1, start) - start**order * exp(-start)) / order
    if steps > 0 and order != 1:
        return (order - 1) * _upper_gamma(order - 1, start) + start ** (order - 1) * exp(-start)
    return -Ei(-start) if order == 0 else uppergamma(order, start)


def _wave_tail(wave: Expr, x: Symbol, order: int, start: Expr) -> Expr:
    """The integral from the start to infinity of x**(order − 1) times a wave of frequency 1."""
    if order == 0:
        return wave.diff(x).subs(x, 0) * (pi / 2 - Si(start)) - wave.subs(x, 0) * Ci(start)
    by_parts = _wave_tail(wave.diff(x), x, order + 1, start)
    return -(start**order * wave.subs(x, start) + by_parts) / order


def weighted_fractions(function: Expr, x: Symbol) -> list[Expr]:
    """The function as a sum, by the partial fractions of its rational factor."""
    factors = Mul.make_args(function)
    rational = Mul(*(factor for factor in factors if factor.is_rational_function(x)))
    weight = Mul(*(factor for factor in factors if not factor.is_rational_function(x)))
    if (split := partial_fractions(rational, x)) is None or not split[1]:
        return [function]
    parts = (split[0], *(top / base**order for top, base, order in split[1]))
    return [weight * part for part in parts if part != 0]


def _of_fractions(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    total = S.Zero
    for part in weighted_fractions(function, x):
        value = _of_kernels(part, x, lower, upper)
        if value is None and (value := _about_pole(part, x, lower, upper)) is None:
            return None
        total += value
    return total


def _about_pole(function: Expr, x: Symbol, lower: Expr, upper: Expr) -> Expr | None:
    """An exponential or a wave over a power of x + c, in the variable x + c."""
    bases = [power.base for power in Mul.make_args(function) if power.is_Pow and power.has(x)]
    if len(bases) != 1 or (slope := bases[0].diff(x)).has(x) or not function.has(exp, sin, cos):
        return None
    shift = tidy(bases[0] / slope - x)
    if shift == 0 or (side := known_sign(lower + shift)) is None:
        return None
    side = side or 1
    moved = function.xreplace({bases[0]: slope * (x + shift)}).subs(x, side * x - shift)
    terms = terms_of(moved, x)
    if upper == oo and any(term.kernel == 1 for term in terms):
        return None  # The finite part of a bare power would depend on the origin.
    return _of_kernels(tidy(moved), x, *(side * (end + shift) for end in (lower, upper)[::side]))
