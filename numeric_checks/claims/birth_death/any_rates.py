"""What the paper states for any periodic rates, its errata, and what lies past it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sympy import Expr, Rational, S, exp, pi, sqrt

from asymptotics.expansion import Expansion, along
from asymptotics.limit import Limit
from asymptotics.nodes import PHASE, integral
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Identity
from derivations import birth_death as derived
from derivations.birth_death import A, B, T, abar, bbar, growth, tau0, tau2, tau_star, z
from numeric_checks.claims.birth_death.domains import (
    FIGURE_2,
    MODELS,
    VARYING_DEATH,
    Phases,
    cosine_rates,
    rates,
)
from numeric_checks.exact.birth_death import survival_probability
from numeric_checks.exact.birth_death_routes import survival_by_definition, survival_by_riccati

SHORT, LONG = Limit(T, S.Zero), Limit(T)
# The probability is smooth in T, and each point costs a quadrature.
LADDER = Ladder(start=1e6, reach=1e24, rungs=10, cluster=1)


def survival(phase: Expr) -> Expr:
    return survival_probability(A(PHASE), B(PHASE), T, phase)


def as_printed(limit: Limit, *terms: Expr, little_o: Expr = S.Zero) -> Expansion:
    return Expansion(limit, terms, little_o)


def _equation_2() -> Expansion:
    nested = integral(lambda u: B(tau0 + u) * integral(A, tau0, tau0 + u), 0, 1, "u")
    limit = 1 - bbar / abar
    return as_printed(SHORT, limit, limit * T * (-bbar / 2 + nested / abar), little_o=T)


def _equation_4() -> Expansion:
    a, b = A(tau0), B(tau0)
    correction = (a * b.diff(tau0) - a.diff(tau0) * b) / (T * a * (a - b) ** 2)
    return as_printed(LONG, 1 - b / a, -(1 - b / a) * correction, little_o=1 / T)


def _equation_5(phase: Expr) -> Expansion:
    prefactor = sqrt(2) * sqrt(growth(tau2).diff(tau2)) / (B(phase) * sqrt(pi) * sqrt(T))
    depth = S.Zero if phase == tau2 else integral(growth, phase, tau2)
    return as_printed(LONG, prefactor * exp(T * depth))


def small_period(terms: int) -> Asymptotic:
    return Asymptotic(survival(tau0), derived.small_period(terms), "O", LADDER, _equation_2())


def large_period(terms: int) -> Asymptotic:
    return Asymptotic(survival(tau0), derived.large_period(terms), "O", LADDER, _equation_4())


def laplace(terms: int) -> Asymptotic:
    return Asymptotic(survival(tau0), derived.doomed(terms), "O", LADDER)


def _laplace_as_printed() -> Asymptotic:
    return Asymptotic(survival(tau0), _equation_5(tau0), "~", LADDER)


def _season_end(terms: int) -> Asymptotic:
    return Asymptotic(survival(tau2), derived.at_season_end(terms), "O", LADDER, _equation_5(tau2))


def _season_end_layer(terms: int) -> Asymptotic:
    return Asymptotic(survival(tau2 + z / sqrt(T)), derived.season_end_layer(terms), "O", LADDER)


def _threshold(terms: int) -> Asymptotic:
    return Asymptotic(survival(tau_star), derived.at_threshold(terms), "O", LADDER)


def _threshold_as_printed() -> Asymptotic:
    terms = (term.subs(tau0, tau_star) for term in _equation_4().terms)
    return Asymptotic(survival(tau_star), as_printed(LONG, *terms, little_o=1 / T), "o", LADDER)


def _threshold_layer() -> Asymptotic:
    return Asymptotic(survival(derived.threshold_path()), derived.threshold_layer(1), "O", LADDER)


def _limit(derivation: Callable[[int], Expansion], terms: int) -> Asymptotic:
    """The first term of a derivation, or none if that term tends to zero, plus o(1)."""
    formula = derivation(1)
    limit = replace(formula, terms=formula.terms[:terms], remainder=S.One)
    return Asymptotic(survival(tau0), limit, "o", LADDER)


def _jump() -> Asymptotic:
    """On the right of τ* the probability is exponentially small, so the left side is the jump."""
    gap = 1 / sqrt(T)
    # At τ* itself F ties between two points, so that condition holds along the path only.
    formula = derived.large_period(1)
    conditions = tuple(c for c in formula.conditions if c != derived.least_at(tau0))
    left = along(replace(formula, conditions=conditions), tau0, tau_star - gap).truncate(1)
    return Asymptotic(survival(tau_star - gap) - survival(tau_star + gap), left, "O", LADDER)


def _three_routes() -> Identity:
    routes = (survival_by_definition, survival_probability, survival_by_riccati)
    return Identity(tuple(route(A(PHASE), B(PHASE), T, tau0) for route in routes))


_PERIODS = (
    {**cosine_rates(FIGURE_2), "T": S(3), "tau0": Rational(9, 20)},
    {**VARYING_DEATH, "T": S(7), "tau0": Rational(83, 100)},
)
_AT_FIXED_PERIOD = rates(Phases.ANY, _PERIODS, T="the period")
_SEASON = rates(Phases.NEAR_SEASON)
_LAYER = ((MODELS[0], Rational(-1, 2)), (MODELS[0], Rational(7, 10)), (MODELS[1], Rational(3, 10)))
_TAU2 = "τ2 is the end of the unfavourable season, in which A < B, and τ* solves eq. (3)."
_FORMAL = "This is a formal derivation, checked numerically."

CLAIMS = (
    Claim(
        "birth-death/three-routes",
        "The integral, its geometric sum and the Riccati equation agree",
        "Bacaër 2020, eqs. (1), (7) and (10)",
        "paper",
        _three_routes,
        _AT_FIXED_PERIOD,
    ),
    Claim(
        "birth-death/small-period",
        "The survival probability for short periods",
        "Bacaër 2020, eq. (2)",
        "paper",
        small_period,
        rates(Phases.ANY),
        terms=2,
    ),
    Claim(
        "birth-death/small-period-limit",
        "For short periods only the mean rates count",
        "Bacaër 2020, section 1",
        "paper",
        partial(_limit, derived.small_period, 1),
        rates(Phases.ANY),
    ),
    Claim(
        "birth-death/large-period",
        "The survival probability for long periods, from a favourable phase",
        "Bacaër 2020, eqs. (8) and (4)",
        "paper",
        large_period,
        rates(Phases.FAVOURABLE),
        terms=2,
        note=f"{_TAU2} The formula is not uniform near either: see the two layers.",
    ),
    Claim(
        "birth-death/large-period-limit",
        "For long periods only the rates at a favourable phase count",
        "Bacaër 2020, section 1",
        "paper",
        partial(_limit, derived.large_period, 1),
        rates(Phases.FAVOURABLE),
    ),
    Claim(
        "birth-death/laplace",
        "The exponentially small survival probability between τ* and τ2",
        "Bacaër 2020, eq. (5)",
        "correction",
        laplace,
        rates(Phases.DOOMED),
        terms=2,
        note=f"{_TAU2} The first term corrects eq. (5), and the others go past it. {_FORMAL}",
    ),
    Claim(
        "birth-death/laplace-as-printed",
        "Eq. (5) as printed",
        "Bacaër 2020, eq. (5)",
        "paper",
        _laplace_as_printed,
        rates(Phases.DOOMED),
        expected="refuted",
        note="In the text we read, Laplace's method takes one side of an interior minimum, which "
        "loses a factor 2, and takes the amplitude at τ0 in place of τ2. So exact/formula tends to "
        "B(τ0)/(2·B(τ2)).",
        correction="birth-death/laplace",
    ),
    Claim(
        "birth-death/laplace-limit",
        "For long periods the probability tends to 0 from τ* on, before the season starts",
        "Bacaër 2020, sections 1 and 2.6",
        "paper",
        partial(_limit, derived.doomed, 0),
        rates(Phases.DOOMED),
        note=_TAU2,
    ),
    Claim(
        "birth-death/jump",
        "The limit jumps at τ*",
        "Bacaër 2020, eq. (3)",
        "paper",
        _jump,
        _SEASON,
        note=_TAU2,
    ),
    Claim(
        "birth-death/threshold",
        "The survival probability at τ0 = τ*",
        "Bacaër 2020, eq. (4)",
        "correction",
        _threshold,
        _SEASON,
        terms=2,
        note=f"{_TAU2} {_FORMAL}",
    ),
    Claim(
        "birth-death/threshold-as-printed",
        "Eq. (4) at τ0 = τ*, which its printed range includes",
        "Bacaër 2020, eq. (4)",
        "paper",
        _threshold_as_printed,
        _SEASON,
        expected="refuted",
        note="In the text we read, section 1 states eq. (4) outside ]τ*, τ2]. It must exclude τ* "
        "too, as section 2.5 does.",
        correction="birth-death/threshold",
    ),
    Claim(
        "birth-death/threshold-layer",
        "The logistic layer of width 1/T, which lies (log T)/T before τ*",
        "Bacaër 2020, past eq. (3)",
        "extension",
        _threshold_layer,
        rates(
            Phases.NEAR_SEASON,
            tuple({**model, "y": 3 * place} for model, place in _LAYER),
            y="the place in the layer: at 0 the probability is halved",
        ),
        note=f"{_TAU2} {_FORMAL}",
    ),
    Claim(
        "birth-death/season-end",
        "The survival probability at τ0 = τ2, where eq. (5) is right as printed",
        "Bacaër 2020, section 2.5",
        "paper",
        _season_end,
        _SEASON,
        terms=2,
        note=_TAU2,
    ),
    Claim(
        "birth-death/season-end-layer",
        "The erfc layer of width 1/√T at τ2",
        "Bacaër 2020, past section 2.5",
        "extension",
        _season_end_layer,
        rates(
            Phases.NEAR_SEASON,
            tuple({**model, "z": place} for model, place in _LAYER),
            z="the place in the layer",
        ),
        terms=2,
        note=f"{_TAU2} {_FORMAL}",
    ),
)
