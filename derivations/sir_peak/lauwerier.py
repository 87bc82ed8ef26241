"""Lauwerier's formula to any order in 1/N, and its constant f for R0 near 1 and for large R0.

In u = −ln s, eq. (5) is (a − b)T = μ∫du/(g(u) + (1 − μ)η) from η = −ln(1 − i/N) to L = ln R0,
where μ = 1 − 1/R0 and g is I/N for a vanishing number of first cases. It has a pole at u = O(η).
"""

from collections.abc import Mapping
from functools import cache

from sympy import (
    Add,
    Dummy,
    EulerGamma,
    Expr,
    Function,
    Lambda,
    Mul,
    Poly,
    S,
    Symbol,
    binomial,
    exp,
    expand_func,
    expand_log,
    gamma,
    log,
    oo,
    symbols,
    zeta,
)

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion, Step, after, as_graded, from_graded, noted
from asymptotics.integrals.definite.closed_forms import by_logarithm
from asymptotics.integrals.definite.finite_part import FinitePart
from asymptotics.integrals.definite.laurent import laurent
from asymptotics.integrals.near_singular import near_singular, termwise
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import Named, integral
from asymptotics.series.graded import Graded
from asymptotics.series.series import Series, from_terms
from asymptotics.series.taylor import series_of
from derivations.sir_peak import model
from derivations.sir_peak.model import R0, N, T, a, b, i

MU, L, ETA, U = (Dummy(name, positive=True) for name in ("mu", "L", "eta", "u"))
_F = Function("f")(R0)


def integrand(offset: Expr = ETA) -> Expr:
    """(a − b)·dt/du, if −ln(S(0)/N) is the offset in the first integral."""
    infected = expand_log(model.infected(exp(-U), exp(-offset), 1 - MU))
    return a * MU * exp(-U) * model.pace(exp(-U), infected)


def for_ratio(expression: Expr, r0: Expr) -> Expr:
    return expression.xreplace({MU: tidy(1 - 1 / r0), 1 - MU: 1 / r0, MU - 1: -1 / r0, L: log(r0)})


def _moment(power: int) -> FinitePart:
    """The finite part of the integral of 1/g**power."""
    return FinitePart(Lambda(U, (integrand(S.Zero) / MU) ** power), S.Zero, L)


@cache
def _name(power: int) -> Dummy:
    """A stand-in for that finite part, which keeps algebra out of it."""
    return Dummy(f"Q_{power}")


def _matched(body: Expr, terms: int) -> Series:
    """The integral from η to L as a series in η, with its finite parts named."""
    series = as_graded(near_singular(body, (U, ETA, L), ETA, terms=terms)).series
    names = {}
    for part in series.expr.atoms(FinitePart):
        power = -int(min(factor.as_base_exp()[1] for factor in Mul.make_args(part.function.expr)))
        names[part] = tidy(part.function(U) / _moment(power).function(U)) * _name(power)
    renamed = {power: coefficient.xreplace(names) for power, coefficient in series.terms()}
    return from_terms(SMALL, renamed, series.order, series.logs)


@cache
def _constant() -> Expr:
    return by_logarithm(_matched(integrand(), 1).coefficient(0), SMALL)[0]


def constant(r0: Expr = R0) -> Expr:
    """f(R0): the constant term of the near-singular expansion.

    >>> from asymptotics import evaluate
    >>> print(evaluate(constant(S(2)), digits=12))
    -0.136744115990
    """
    return for_ratio(_constant().xreplace({_name(1): _moment(1)}), r0)


@cache
def constant_parts() -> tuple[Expr, Expr]:
    """f as a closed part plus the ordinary integral from 0 to L of a function of `U`."""
    closed, rest = _moment(1).subtracted()
    weight, free = _linear(_constant(), _name(1))
    return tidy(free + weight * closed), tidy(weight * rest(U))


def _linear(expression: Expr, part: Expr) -> tuple[Expr, Expr]:
    """The factor of a part that enters linearly, and the rest."""
    free = expression.xreplace({part: S.Zero})
    return tidy(expression.xreplace({part: S.One}) - free), tidy(free)


def in_population(body: Expr, terms: int) -> Expansion:
    """An integral from η to L, as N → ∞."""
    matched = _matched(body, terms)
    series = matched.compose(series_of(-log(1 - SMALL), SMALL, matched.order + 1))
    (weight, free), f = _linear(_constant(), _name(1)), Dummy("f")
    moments = {n: for_ratio(_moment(n), a / b) for n in range(2, terms + 1)}
    shown = {
        log(SMALL): -log(N / i),
        f: Named("f", constant(a / b)),
        **{_name(n): Named(f"Q_{n}", moment) for n, moment in moments.items()},
        log(MU): for_ratio(log(MU), a / b),
    }
    written = tuple(
        _collected(coefficient.xreplace({_name(1): (f - free) / weight}), shown) * (i / N) ** n
        for n, coefficient in series.terms()
    )
    remainder = log(N) ** series.logs / N ** S(series.order)
    return Expansion(Limit(N), written, remainder, model.EPIDEMIC)


def _collected(coefficient: Expr, shown: Mapping[Expr, Expr]) -> Expr:
    """A sum over the transcendental parts, as they are shown, with factors in a and b."""
    total = S.Zero
    for part, name in shown.items():
        weight, coefficient = _linear(coefficient, part)
        total += tidy(for_ratio(weight, a / b)) * name
    return total + tidy(for_ratio(coefficient, a / b))


def _regions() -> tuple[Step, ...]:
    """The integral and the first terms of its two expansions, for `show`."""
    eta, u, xi, F = symbols("eta u xi F")
    names = {MU: Named("mu", 1 - b / a), L: log(a / b), ETA: eta, U: u}
    whole = integral(lambda v: integrand().subs(U, v), ETA, L, "u")
    outer, inner = (
        Expansion.of(body, Limit(ETA, S.Zero), 2)
        for body in (integrand(), ETA * integrand().subs(U, ETA * xi))
    )

    def shown(part: Expansion) -> Expansion:
        terms = tuple(term.xreplace(names) for term in part.terms)
        return Expansion(Limit(eta, S.Zero), terms, part.remainder.xreplace(names))

    return (
        Step("Put s = exp(−u) and η = −log(1 − i/N)", (a - b) * T, whole.xreplace(names)),
        Step("The integrand F has a pole at u = O(η). Away from it", F, shown(outer)),
        Step("Near it, with u = ηξ", eta * F, shown(inner)),
    )


@cache
def lauwerier(terms: int = 2) -> Expansion:
    """(a − b)T to any order in 1/N. The first term is Lauwerier's formula (2021, section 2.2).

    >>> lauwerier(1)
    log(N/i) + f + O(log(N)/N)

    It needs i/N ≪ (R0 − 1)²: each term gains a factor 1/(R0 − 1)².
    """
    return noted(
        after((*model.steps(), *_regions()), in_population(integrand(), terms)),
        "Add the finite parts of both expansions' integrals. Each term in 1/u that they share "
        "gives a logarithm of η. Then expand η in i/N",
        (a - b) * T,
    )


def _definition() -> Step:
    closed, rest = constant_parts()
    ordinary = closed + integral(lambda u: rest.subs(U, u), 0, L, "u")
    return Step(
        "Take the pole out of the finite part in Lauwerier's constant", _F, for_ratio(ordinary, R0)
    )


def near_one(body: Expr, order: int) -> Series:
    """The integral from 0 to L of a function of `U`, as a series in R0 − 1."""
    v = Dummy("v", positive=True)
    stretched = SMALL * for_ratio(body, 1 + SMALL).subs(U, SMALL * v)
    return termwise(stretched, (v, 0, log(1 + SMALL) / SMALL), SMALL, order)


def toward_one(series: Series) -> Expansion:
    return from_graded(Graded.of(series), Limit(R0, S.One))


@cache
def f_near_one(terms: int = 3) -> Expansion:
    """Eq. (6) of 2021, to any order in R0 − 1.

    >>> f_near_one(1)
    2*log(R0 - 1) + log(2) + O(R0 - 1)
    """
    closed, rest = constant_parts()
    regular = near_one(rest, terms)
    stretched = Step(
        "With u = (R0 − 1)v the integrand expands in rational functions of v, so its integral is",
        Symbol("J"),
        toward_one(regular),
    )
    total = toward_one(regular + series_of(for_ratio(closed, 1 + SMALL), SMALL, terms))
    return noted(after((_definition(), stretched), total), "Add the logarithms", _F)


def _bose(power: int, order: int) -> Expr:
    """The finite part of uⁿ/(1 − exp(−u))ⁿ⁺¹ from 0 to L, with exp(−L) as `SMALL`.

    It is a sum of uⁿ·exp(−ku) with binomial weights, which are polynomials in k. Over u > 0 that
    gives values of ζ, from which the tails beyond L are taken.
    """
    k, z = Dummy("k"), Dummy("z", positive=True)
    weight = Poly(expand_func(binomial(k + power, power)), k)
    # Only the constant term is needed, and the pole of ζ is simple.
    zetas = Add(
        *(
            c * (zeta(power + 1 - j) if j < power else 1 / z + EulerGamma)
            for (j,), c in weight.terms()
        )
    )
    whole = L ** (power + 1) / (power + 1) + laurent(gamma(power + 1 + z) * zetas, z)
    tail = ((-1) ** power * (exp(-k * L) / k).diff(k, power) * exp(k * L)).expand()
    return whole - Add(*(weight(n) * tail.subs(k, n) * SMALL**n for n in range(1, order + 1)))


@cache
def f_large(terms: int = 2) -> Expansion:
    """f to any order in 1/R0 and log R0.

    >>> f_large(1)
    log(R0) + O(log(R0)**2/R0)
    """
    body = _moment(1).function(U).subs(MU, 1 - SMALL)
    moment = S.Zero
    for n, coefficient in series_of(body, SMALL, terms + 1).terms():
        weight = tidy(coefficient * (1 - exp(-U)) ** (n + 1) / U**n)
        moment += weight * SMALL**n * _bose(int(n), terms - n)
    total = _constant().xreplace({_name(1): moment}).subs({MU: 1 - SMALL, L: -log(SMALL)})
    result = from_graded(Graded.of(series_of(total, SMALL, terms + 1)), Limit(R0, oo))
    return noted(
        after([Step("Lauwerier's constant is", _F, constant())], result.truncate(terms)),
        "Expand the integrand in 1/R0, and each term in powers of exp(−u). The finite parts over "
        "u > 0 are values of ζ, and the tails beyond log R0 are powers of 1/R0",
        _F,
    )
