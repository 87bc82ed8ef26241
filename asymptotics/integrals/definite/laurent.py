"""Laurent coefficients of products of gamma functions and the like, in familiar constants.

`series_of` could find them, but takes twenty times as long on the two or three terms needed here.
"""

from dataclasses import dataclass
from functools import lru_cache, reduce

from sympy import (
    Add,
    Dummy,
    Expr,
    Mul,
    S,
    Symbol,
    ceiling,
    cos,
    cot,
    expand_log,
    factorial,
    gamma,
    log,
    oo,
    pi,
    polygamma,
    sin,
    zeta,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.nodes import HeldSum

_N = Dummy("n")


@dataclass(frozen=True)
class _Head:
    """The first coefficients of a Laurent series, from this power on."""

    power: int
    terms: tuple[Expr, ...]

    def at(self, power: int) -> Expr:
        return self.terms[power - self.power] if power >= self.power else S.Zero

    def __mul__(self, other: "_Head") -> "_Head":
        a, b = self.terms, other.terms
        terms = (Add(*(a[k] * b[n - k] for k in range(n + 1))) for n in range(len(a)))
        return _Head(self.power + other.power, tuple(terms))

    def __pow__(self, exponent: int) -> "_Head":
        if exponent >= 0:
            return reduce(_Head.__mul__, [self] * exponent)
        a, b = self.terms, [1 / self.terms[0]]
        if a[0] == 0:
            raise UnsupportedError("cannot divide by a sum whose first terms cancel")
        for n in range(1, len(a)):
            b.append(-b[0] * Add(*(a[k] * b[n - k] for k in range(1, n + 1))))
        return _Head(-self.power, tuple(b)) ** -exponent


def laurent(expression: Expr, s: Symbol, power: int = 0) -> Expr:
    """A coefficient of the Laurent series at s = 0, where factors Γ may have poles.

    >>> s = Symbol("s")
    >>> laurent(gamma(s), s)
    -EulerGamma
    >>> laurent(gamma(S(1) / 3 + s) * gamma(S(5) / 3 - s), s)
    4*sqrt(3)*pi/9
    """
    count = power - _head(expression, s, 1).power + 1
    return _reflected(tidy(_head(expression, s, count).at(power))) if count > 0 else S.Zero


@lru_cache(maxsize=4096)
def _head(part: Expr, s: Symbol, count: int) -> _Head:
    if not part.has(s):
        return _Head(0, (part, *[S.Zero] * (count - 1)))
    if part == s:
        return _Head(1, _head(S.One, s, count).terms)
    if part.is_Mul:
        return reduce(_Head.__mul__, (_head(factor, s, count) for factor in part.args))
    if part.is_Add:
        heads = [_head(term, s, count) for term in part.args]
        first = min(head.power for head in heads)
        return _Head(first, tuple(Add(*(h.at(first + k) for h in heads)) for k in range(count)))
    base, exponent = part.as_base_exp()
    if exponent.is_Integer and exponent != 1:
        return _head(base.expand() if base.is_polynomial(s) else base, s, count) ** int(exponent)
    if exponent.has(s) and not base.has(s):
        centre, slope = _split(exponent, s)
        rate = slope * expand_log(log(base), factor=True)
        return _Head(0, tuple(base**centre * rate**k / factorial(k) for k in range(count)))
    if isinstance(part, gamma | polygamma | zeta | sin | cos):
        return _of_call(part, *_split(part.args[-1], s), count)
    raise UnsupportedError(f"no Laurent series of {part} is known")


def _split(argument: Expr, s: Symbol) -> tuple[Expr, Expr]:
    """The value and the slope of a linear function."""
    argument = argument.expand()
    return argument.subs(s, 0), argument.diff(s)


def _of_call(call: Expr, centre: Expr, slope: Expr, count: int) -> _Head:
    if isinstance(call, gamma):
        unit = _gamma(centre, count)
    elif isinstance(call, polygamma):
        unit = _polygamma(int(call.args[0]), centre, count)
    elif isinstance(call, zeta):
        sums = (HeldSum(log(_N) ** k / _N**centre, (_N, 1, oo)) for k in range(1, count))
        unit = _taylor(0, [zeta(centre), *((-1) ** k * v for k, v in enumerate(sums, 1))])
    else:
        first = int(call.func(centre) == 0)
        unit = _taylor(first, [call.func(centre + (first + k) * pi / 2) for k in range(count)])
    return _Head(unit.power, tuple(c * slope**k for k, c in enumerate(unit.terms, unit.power)))


def _taylor(first: int, derivatives: list[Expr]) -> _Head:
    return _Head(first, tuple(d / factorial(k) for k, d in enumerate(derivatives, first)))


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


def _regular_polygamma(order: int, centre: Expr) -> Expr:
    """The value, or at a pole the constant term."""
    base, direction, rungs = _ladder(centre)
    climbed = Add(*(rung ** (-order - 1) for rung in rungs if rung != 0))
    return polygamma(order, base) + direction * (-1) ** order * factorial(order) * climbed


def _gamma(centre: Expr, count: int) -> _Head:
    """From Γ' = ψ·Γ."""
    base, direction, rungs = _ladder(centre)
    slope = [_regular_polygamma(k, centre) / factorial(k) for k in range(count - 1)]
    terms = [gamma(base) * Mul(*(rung for rung in rungs if rung != 0)) ** direction]
    for n in range(1, count):
        terms.append(Add(*(slope[k] * terms[n - 1 - k] for k in range(n))) / n)
    return _Head(-rungs.count(S.Zero), tuple(terms))


def _polygamma(order: int, centre: Expr, count: int) -> _Head:
    regular = _taylor(0, [_regular_polygamma(order + k, centre) for k in range(count)])
    if not (centre.is_Integer and centre <= 0):
        return regular
    pole = (-((-1) ** order) * factorial(order), *[S.Zero] * order)
    return _Head(-order - 1, (*pole, *regular.terms)[:count])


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
