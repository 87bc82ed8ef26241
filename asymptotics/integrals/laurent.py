"""Laurent coefficients of products of gamma and zeta functions, in familiar constants."""

from functools import lru_cache
from itertools import count

from sympy import (
    Add,
    Catalan,
    Dummy,
    EulerGamma,
    Expr,
    Function,
    Mul,
    Rational,
    S,
    Symbol,
    besselk,
    ceiling,
    cot,
    euler,
    exp,
    expand_log,
    factorial,
    gamma,
    log,
    oo,
    pi,
    polygamma,
    polylog,
    sin,
    sqrt,
    zeta,
)

from asymptotics.algebra import tidy
from asymptotics.nodes import HeldSum
from asymptotics.series.taylor import series_of

UNKNOWN = Dummy("unknown")
"""Stands for a derivative that has no closed form, such as ζ'(1/2)."""

_FURTHER = Dummy("further")
"""Marks the first term that a Taylor polynomial leaves out."""

_N = Dummy("n")


class Dirichlet(Function):
    """The sum over n ≥ 1 of ratio**n/n**s, with the arguments s and ratio."""


class OddAlternating(Function):
    """Dirichlet's beta function, 1 − 1/3**s + 1/5**s − ..."""


class BesselK(Function):
    """Bessel's K as a function of its order, which is the first argument."""


def laurent(expression: Expr, s: Symbol, power: int = 0) -> Expr:
    """A coefficient of the Laurent series at s = 0, where factors Γ may have poles.

    >>> s = Symbol("s")
    >>> laurent(gamma(s), s)
    -EulerGamma
    >>> laurent(gamma(S(1) / 3 + s) * gamma(S(5) / 3 - s), s)
    4*sqrt(3)*pi/9
    """
    body = expression.replace(Dirichlet, lambda order, ratio: _dirichlet(order, ratio, s))
    body = body.replace(OddAlternating, lambda order: _odd_alternating(order, s))
    body = body.replace(BesselK, lambda order, at: _bessel(order.subs(s, 0), at) + UNKNOWN * s)
    attempts = (series_of(_truncated(body, s, n), s, power + 1) for n in count(max(power, 0) + 1))
    coefficients = (series.coefficient(power) for series in attempts)
    return _reflected(next(value for value in coefficients if not value.has(_FURTHER)))


def _truncated(expression: Expr, s: Symbol, degree: int) -> Expr:
    """With each special function as a Taylor polynomial, or as the exponential of one."""
    cases = {call: _polygamma(*call.args, s, degree) for call in expression.atoms(polygamma)}
    for call in expression.atoms(gamma):
        cases[call] = _gamma(call.args[0], s) * exp(_polygamma(-1, call.args[0], s, degree))
    for call in (call for call in expression.atoms(zeta) if call.has(s)):
        cases[call] = _zeta_sums(*_split(call.args[0], s), degree)
    for part in expression.find(lambda part: part.is_Pow and part.exp.has(s)):
        centre, step = _split(part.exp, s)
        cases[part] = part.base**centre * exp(step * expand_log(log(part.base), factor=True))
    factors = Mul.make_args(expression.xreplace(cases))
    exponent = Add(*(factor.args[0] for factor in factors if isinstance(factor, exp)))
    return exp(exponent) * Mul(*(factor for factor in factors if not isinstance(factor, exp)))


def _split(argument: Expr, s: Symbol) -> tuple[Expr, Expr]:
    return argument.expand().as_independent(s, as_Add=True)


def _ladder(centre: Expr) -> tuple[Expr, int, list[Expr]]:
    """A base whose rational part is in (0, 1], and the way from it to the centre in steps of 1.

    Γ(centre) is Γ(base) times the product of the rungs, to the power of the direction.
    """
    shift, symbolic = centre.as_coeff_Add(rational=True)
    # Γ(a) and Γ(1 − a) are the usual forms.
    is_plain = symbolic != 0 and shift.is_Integer and not symbolic.could_extract_minus_sign()
    steps = int(shift if is_plain else ceiling(shift) - 1)
    rungs = [centre - steps + k for k in range(min(steps, 0), max(steps, 0))]
    return centre - steps, 1 if steps > 0 else -1, rungs


def _gamma(argument: Expr, s: Symbol) -> Expr:
    """The leading term."""
    centre, step = _split(argument, s)
    base, direction, rungs = _ladder(centre)
    return gamma(base) * Mul(*(rung if rung != 0 else step for rung in rungs)) ** direction


def _polygamma(order: int, argument: Expr, s: Symbol, degree: int) -> Expr:
    """The pole and Taylor's polynomial. Order −1 is the logarithm of Γ over its leading term."""
    centre, step = _split(argument, s)
    base, direction, rungs = _ladder(centre)

    def derivative(n: int) -> Expr:
        climbed = Add(*(rung ** (-n - 1) for rung in rungs if rung != 0))
        return polygamma(n, base) + direction * (-1) ** n * factorial(n) * climbed

    terms = [
        derivative(order + k) * step**k / factorial(k) for k in range(degree + 1) if order + k >= 0
    ]
    if order >= 0 and 0 in rungs:
        terms.append(-factorial(order) * (-1) ** order / step ** (order + 1))
    # Each mark has its own factor, so that no two of them cancel.
    return Add(*terms) + _FURTHER * Dummy() * step ** (degree + 1)


def _reflected(expression: Expr) -> Expr:
    """Euler's reflection formula, wherever there are functions of both z and 1 − z."""
    calls, y = expression.atoms(gamma, polygamma), Dummy("y")
    present, cases = {call.args[-1] for call in calls}, {}
    for call in calls:
        z = 1 - call.args[-1]
        if z in present and z.sort_key() < (1 - z).sort_key():
            if isinstance(call, gamma):
                cases[call] = pi / (sin((pi * z).expand()) * gamma(z))
            else:
                n = call.args[0]
                cases[call] = (-1) ** n * (polygamma(n, z) + pi * cot(pi * y).diff(y, n).subs(y, z))
    return tidy(expression.xreplace(cases))


def _dirichlet(order: Expr, ratio: Expr, s: Symbol) -> Expr:
    if ratio in (1, -1):
        return _zeta(order, s) * (1 if ratio == 1 else 2 ** (1 - order) - 1)
    return polylog(_split(order, s)[0], ratio).expand(func=True) + UNKNOWN * s


def _zeta(order: Expr, s: Symbol) -> Expr:
    """As far as it is known, or in terms of a zeta function whose series converges."""
    centre, step = _split(order, s)
    if centre == 1:
        return 1 / step + EulerGamma + UNKNOWN * s
    if centre == 0:
        return -(1 + step * (log(2) + log(pi))) / 2 + UNKNOWN * s**2
    if not centre.is_Integer:
        return zeta(centre) + UNKNOWN * s
    if centre > 1:
        return zeta(order)
    return 2 * (2 * pi) ** (order - 1) * sin(pi * order / 2) * gamma(1 - order) * zeta(1 - order)


def _zeta_sums(centre: Expr, step: Expr, degree: int) -> Expr:
    sums = (HeldSum(log(_N) ** k / _N**centre, (_N, 1, oo)) for k in count(1))
    terms = (next(sums) * (-step) ** k / factorial(k) for k in range(1, degree + 1))
    return zeta(centre) + Add(*terms) + _FURTHER * Dummy() * step ** (degree + 1)


def _odd_alternating(order: Expr, s: Symbol) -> Expr:
    centre, step = _split(order, s)
    if centre.is_Integer and centre.is_odd and centre < 0:
        factor = (-1) ** ((-centre - 1) / 2) * factorial(-centre) * (2 / pi) ** -centre
        return step * factor * _beta_at(1 - centre) + UNKNOWN * s**2
    return _beta_at(centre) + UNKNOWN * s


def _beta_at(order: Expr) -> Expr:
    if order == 2:
        return Catalan
    if order.is_Integer and order <= 0:
        return euler(-order) / S(2)
    if order.is_Integer and order.is_odd:
        return abs(euler(order - 1)) * (pi / 2) ** order / (2 * factorial(order - 1))
    return (zeta(order, Rational(1, 4)) - zeta(order, Rational(3, 4))) / 4**order


@lru_cache(maxsize=256)
def _bessel(order: Expr, argument: Expr) -> Expr:
    """By the recurrence, in the two lowest orders."""
    if order.could_extract_minus_sign():
        return _bessel(-order, argument)
    if order.is_Rational and order > 1:
        lower, lowest = (_bessel(order - k, argument) for k in (1, 2))
        return tidy(lowest + 2 * (order - 1) * lower / argument)
    if order == S.Half:
        return sqrt(pi / (2 * argument)) * exp(-argument)
    return besselk(order, argument)
