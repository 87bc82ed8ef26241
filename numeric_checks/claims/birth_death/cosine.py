"""The example of section 2.5, A = ā(1 + k cos 2πτ) and B = b̄, with its figures."""

from dataclasses import replace
from functools import partial

from sympy import Expr, Rational, exp, pi, sin, sqrt

from asymptotics.expansion import Expansion, noted
from asymptotics.nodes import PHASE
from asymptotics.substitution import Values, specialise
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Identity, PrintedNumber
from derivations.birth_death import T, p, tau0
from numeric_checks.claims.birth_death import any_rates
from numeric_checks.claims.birth_death.any_rates import LADDER, LONG, SHORT, as_printed, survival
from numeric_checks.claims.birth_death.domains import (
    COSINE,
    COSINE_SEASON,
    FIGURE_1,
    FIGURE_2,
    Phases,
    abar,
    bbar,
    cosine,
    k,
)
from numeric_checks.exact.birth_death import tau_star

_TAU1, _TAU2 = COSINE_SEASON
_SOURCE = "Bacaër 2020, section 2.5"
_OTHER: Values = {"abar": Rational(5, 2), "bbar": Rational(7, 5), "k": Rational(9, 10)}
"""With b̄ = 1, as in both figures, a wrong power of b̄ would pass."""


def _birth(phase: Expr) -> Expr:
    return COSINE["A"].subs(PHASE, phase)


def _specialised(general: Asymptotic, printed: Expansion | None) -> Asymptotic:
    statement = general.given({**COSINE, "tau2": _TAU2})
    formula = noted(statement.formula, "With A = ā(1 + k cos 2πτ) and B = b̄", p)
    return replace(statement, formula=formula, printed=printed)


def _small_period(terms: int) -> Asymptotic:
    limit = 1 - bbar / abar
    correction = bbar * k * T / (2 * pi) * sin(2 * pi * tau0)
    printed = as_printed(SHORT, limit, -limit * correction, little_o=T)
    return _specialised(any_rates.small_period(terms), printed)


def _large_period(terms: int) -> Asymptotic:
    a = _birth(tau0)
    correction = 2 * pi * abar * bbar * k * sin(2 * pi * tau0) / (T * a * (a - bbar) ** 2)
    printed = as_printed(LONG, 1 - bbar / a, -(1 - bbar / a) * correction, little_o=1 / T)
    return _specialised(any_rates.large_period(terms), printed)


def _laplace(terms: int) -> Asymptotic:
    return _specialised(any_rates.laplace(terms), None)


def _swing(start: Expr, end: Expr) -> Expr:
    return abar * k * (sin(2 * pi * end) - sin(2 * pi * start)) / (2 * pi)


def _laplace_as_printed() -> Asymptotic:
    prefactor = 2 * sqrt(-abar * k * sin(2 * pi * _TAU2)) / (bbar * sqrt(T))
    formula = prefactor * exp(T * ((abar - bbar) * (tau0 - _TAU2) + _swing(_TAU2, tau0)))
    return Asymptotic(specialise(survival(tau0), COSINE), as_printed(LONG, formula), "~", LADDER)


def _season() -> Identity:
    return Identity((_birth(_TAU1), _birth(_TAU2), bbar))


def _threshold_equation() -> Identity:
    start = tau_star(**COSINE)
    return Identity(((abar - bbar) * (_TAU2 - start), -_swing(start, _TAU2)))


def _printed(value: Expr, digits: str) -> PrintedNumber:
    return PrintedNumber(specialise(value, FIGURE_2), digits)


CLAIMS = (
    Claim(
        "birth-death/cosine-small-period",
        "Eq. (2) for a cosine birth rate",
        _SOURCE,
        "paper",
        _small_period,
        cosine(Phases.ANY, FIGURE_1, _OTHER),
        terms=2,
    ),
    Claim(
        "birth-death/cosine-large-period",
        "Eq. (4) for a cosine birth rate",
        _SOURCE,
        "paper",
        _large_period,
        cosine(Phases.FAVOURABLE, FIGURE_1, _OTHER),
        terms=2,
    ),
    Claim(
        "birth-death/cosine-laplace",
        "The corrected eq. (5) for a cosine birth rate",
        _SOURCE,
        "correction",
        _laplace,
        cosine(Phases.DOOMED, FIGURE_2, _OTHER),
        terms=2,
    ),
    Claim(
        "birth-death/cosine-laplace-as-printed",
        "The cosine form of eq. (5) as printed",
        _SOURCE,
        "paper",
        _laplace_as_printed,
        cosine(Phases.DOOMED, FIGURE_2),
        expected="refuted",
        note="In the text we read, it has the factor 2 of eq. (5), and the sign of its exponent is "
        "reversed.",
        correction="birth-death/cosine-laplace",
    ),
    Claim(
        "birth-death/cosine-season",
        "The unfavourable season's ends in closed form",
        _SOURCE,
        "paper",
        _season,
        cosine(Phases.NEAR_SEASON, FIGURE_2, _OTHER),
    ),
    Claim(
        "birth-death/cosine-threshold",
        "The equation of τ* for a cosine birth rate",
        _SOURCE,
        "paper",
        _threshold_equation,
        cosine(Phases.NEAR_SEASON, FIGURE_2, _OTHER),
    ),
    *(
        Claim(
            f"birth-death/printed-{name}",
            f"The printed {symbol} for ā = 3, b̄ = 1 and k = 0.75",
            _SOURCE,
            "paper",
            partial(_printed, value, digits),
        )
        for name, symbol, value, digits in (
            ("tau-star", "τ*", tau_star(**COSINE), "0.347"),
            ("tau1", "τ1", _TAU1, "0.424"),
            ("tau2", "τ2", _TAU2, "0.576"),
        )
    ),
)
