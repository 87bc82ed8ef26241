"""Near the threshold, where R0 − 1 is like √(i/N) and Lauwerier's formula fails.

With δ = √(2i/N) and R0 = 1 + δ·sinh t, the first integral is quadratic at leading order, and its
zeros are rational in exp(t). So every term of eq. (5) has a closed form.
"""

from dataclasses import dataclass, replace
from functools import cache

from sympy import (
    Add,
    Dummy,
    Expr,
    Function,
    Gt,
    S,
    cosh,
    exp,
    expand_log,
    log,
    sinh,
    solve,
    sqrt,
    symbols,
)

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion, Step, after, as_graded, from_graded, noted
from asymptotics.integrals.near_singular import termwise
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import Named
from asymptotics.series.graded import Graded
from asymptotics.series.roots import Extremum, extremum_of
from asymptotics.series.series import monomial
from derivations.sir_peak import model
from derivations.sir_peak.lauwerier import f_near_one, lauwerier
from derivations.sir_peak.model import R0, N, T, a, b, i

t, delta, T_max, R_star = symbols("t delta T_max R0_star")
_Q, _X = Dummy("q", positive=True), Dummy("x", positive=True)
_SEED = delta**2 / 2
_POSITIVE = (Gt(b, 0), Gt(i, 0))
_BRACKET = (0, 10)
"""Where the leading equation's root is sought. That it holds just one is checked."""


@cache
def scaled_peak_time(terms: int = 2) -> Expansion:
    """bT at a fixed t, to any order in δ.

    >>> scaled_peak_time(1)
    2*t/(delta*cosh(t)) + O(1)
    """
    r0, start = 1 + delta * (_Q - 1 / _Q) / 2, 1 - _SEED
    # With s = s(0)·exp(−δx), ds/s is −δ·dx.
    body = b * delta * model.pace(S.One, model.infected_at_depth(delta * _X, start, 1 / r0))
    series = termwise(body.subs(a, b * r0), (_X, 0, log(r0 * start) / delta), delta, terms - 1)
    written = tuple(_hyperbolic(coefficient) * delta**n for n, coefficient in series.terms())
    return Expansion(Limit(delta, S.Zero), written, delta ** (terms - 1))


def _hyperbolic(coefficient: Expr) -> Expr:
    """A function of q = exp(t), in sinh t and cosh t."""
    C, H, logarithm = Dummy("C"), Dummy("H"), Dummy("L")
    logs = {log(_Q): t, log(_Q**2 + 1): log(2) + t + logarithm}
    opened = coefficient.replace(log, lambda part: Add(*map(log, part.as_content_primitive())))
    fraction = tidy(expand_log(opened, factor=True).xreplace(logs))
    powers = Add.make_args(fraction.xreplace({_Q**2 + 1: 2 * _Q * C}).expand())
    parts = (power.as_coeff_exponent(_Q) for power in powers)
    total = Add(*(c * (C + H if n > 0 else C - H) ** abs(n) for c, n in parts)).expand()
    parts = (term.as_coeff_exponent(H) for term in Add.make_args(total))
    reduced = Add(*(c * (C**2 - 1) ** (n // 2) * H ** (n % 2) for c, n in parts))
    return tidy(reduced).xreplace({C: cosh(t), H: sinh(t), logarithm: log(cosh(t))})


@cache
def _maximum(terms: int) -> Extremum:
    # These follow from t·tanh t = 1, and the method checks them at the root that it finds.
    identities = {sinh(t): 1 / sqrt(t**2 - 1), cosh(t): t / sqrt(t**2 - 1)}
    return extremum_of(scaled_peak_time(terms), t, _BRACKET, terms=terms, identities=identities)


def _in_population(expansion: Expansion, theta: Expr) -> Expansion:
    series = as_graded(expansion).series.compose(monomial(SMALL, sqrt(2) * sqrt(i), S.Half))
    result = from_graded(Graded.of(series, conditions=_POSITIVE), Limit(N))
    # Factoring has split θ² − 1, which reads better whole.
    whole = {theta - 1: (theta**2 - 1) / (theta + 1)}
    return replace(result, terms=tuple(term.xreplace(whole) for term in result.terms))


@cache
def slowest_r0(terms: int = 3) -> Expansion:
    """The ratio a/b at which the peak is latest, to any order in √(i/N).

    >>> slowest_r0(2)
    1 + sqrt(2)*sqrt(i)/(sqrt(N)*sqrt(theta**2 - 1)) + O(N**(-3/2))
    """
    top = _maximum(max(terms, 2))
    theta, ratio = top.centre, 1 + delta * top.place.apply(sinh)
    values = {sinh(theta): 1 / sqrt(theta**2 - 1), cosh(theta): theta / sqrt(theta**2 - 1)}
    ratio = replace(ratio, terms=tuple(tidy(term.xreplace(values)) for term in ratio.terms))
    steps = (
        *model.steps(),
        Step(
            "The maximum lies where R0 − 1 is like √(i/N), so the two must be expanded together. "
            "Put δ = √(2i/N), a/b = 1 + δ·sinh t and s = (1 − i/N)·exp(−δx). Each term of the "
            "integrand is then rational in x, and integrates to",
            b * T,
            scaled_peak_time(max(terms, 2)),
        ),
        Step("Solve ∂T/∂a = 0, which is ∂T/∂t = 0, order by order", t, top.place),
    )
    result = after(steps, _in_population(ratio, theta).truncate(terms))
    return noted(replace(result, conditions=_POSITIVE[1:]), "So a*/b is", R_star)


@cache
def slowest_epidemic(terms: int = 3) -> Expansion:
    """The latest peak over all contact rates, to any order in √(i/N).

    >>> slowest_epidemic(1)
    sqrt(2)*sqrt(N)*sqrt(theta**2 - 1)/(b*sqrt(i)) + O(1)
    """
    top = _maximum(max(terms, 2))
    value = _in_population(top.value / b, top.centre).truncate(terms)
    return noted(after(slowest_r0(terms).steps, value), "The time of the peak there is", T_max)


def two_limits() -> Expr:
    """T from Lauwerier's formula and eq. (6), which needs i/N ≪ (R0 − 1)² ≪ 1."""
    (f,) = (name for name in lauwerier(1).terms[0].atoms(Named))
    return lauwerier(1).terms[0].xreplace({f: f_near_one(1).expr.subs(R0, a / b)}) / (a - b)


@dataclass(frozen=True)
class Route:
    """The way of section 2.4 to the maximum: ∂T/∂a, then a*/b and Tmax."""

    slope: Expr
    ratio: Expr
    maximum: Expr
    steps: tuple[Step, ...]


@cache
def paper_route() -> Route:
    """Maximise `two_limits` in a, as section 2.4 does.

    >>> paper_route().maximum
    2*sqrt(2)*sqrt(N)*exp(-1)/(b*sqrt(i))
    """
    level, population, cases = Dummy(real=True), Dummy(positive=True), Dummy(positive=True)
    positive, plain = {N: population, i: cases}, {population: N, cases: i}
    time = two_limits()
    slope = tidy(time.diff(a))
    # The equation is linear in the logarithm of a/b − 1.
    (logarithm,) = solve(expand_log(slope.subs(a, b * (1 + exp(level))).subs(positive)), level)
    root = exp(logarithm).expand()
    maximum = tidy(expand_log(time.subs(positive).subs(a, b * (1 + root)))).subs(plain)
    ratio = 1 + root.subs(plain)
    steps = (
        Step("Join Lauwerier's formula to eq. (6). That needs i/N ≪ (a/b − 1)² ≪ 1", T, time),
        Step("Differentiate in a", Function("T")(a).diff(a), slope),
        Step("This vanishes at", R_star, ratio),
        Step(
            "The algebra is right, but here the approximation is used outside its range: the "
            "quantity that must be large is a constant, however large N is",
            N * (R_star - 1) ** 2 / i,
            tidy(root**2 * population / cases),
        ),
        Step("So the terms left out are as large as the one that is kept", T_max, maximum),
    )
    return Route(slope, ratio, maximum, steps)
