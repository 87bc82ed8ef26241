"""The first integral, the bounds, the leading order and the peak's height (Bacaër 2020)."""

from dataclasses import replace

from sympy import Expr, Rational, S, Symbol, log

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion, Step, noted
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Bound, Identity, PrintedNumber
from derivations.sir_peak import lauwerier, model
from derivations.sir_peak.model import N, T, a, b, i
from numeric_checks.claims.outbreaks import outbreak
from numeric_checks.claims.sir_peak.common import (
    ANY_RATES,
    ANY_SIZE,
    FINITE,
    FIRST,
    LADDER,
    LARGE,
    PEAK,
    RATES,
    SLOW_LADDER,
    as_printed,
)
from numeric_checks.exact.sir_ode import sir_state
from numeric_checks.exact.sir_peak import sir_peak_time, sir_upper_bound

_T = Symbol("t")
_ONE_CASE = PEAK.subs(i, 1)
_UPPER = sir_upper_bound(a, b, N)
_EQUIVALENT = log(N) / (a - b)
_FIGURE_1 = {a: Rational(1, 2), b: Rational(1, 4), N: 65_000_000}
_FIGURE_2 = outbreak(
    *(
        {"a": rate, "b": "1/4", "N": size}
        for rate in ("3/8", "1/2", "3/4")
        for size in (10, 1000, 10**5, 10**8)
    )
)
_PRINTED_LOWER = (
    log(N) + log((1 - 1 / N) / (b / a) * ((1 - b / a) ** 2 + 2 * b / (a * N)) / (1 + b / a))
) / (a - b + 2 * b / N)


def _first_integral() -> Identity:
    susceptible, removed = (sir_state(a, b, N, i, _T, j) for j in (1, 3))
    derived = 1 - susceptible / N - model.infected(susceptible / N)
    printed = -b / a * log(susceptible / (N - i))
    return Identity((removed / N, derived, printed), model.steps()[:1])


def _leading(exact: Expr, scaled: Expansion) -> Asymptotic:
    """The largest part of a derived expansion of (a − b)T, as an equivalent of T."""
    term = tidy((N * scaled.terms[0].diff(N)) / (a - b)) * log(N)
    formula = replace(scaled.subs(i=1), terms=(term,), remainder=S.Zero)
    printed = Expansion(LARGE, (_EQUIVALENT,), S.Zero)
    return Asymptotic(exact, noted(formula, "Its largest part gives", T), "~", LADDER, printed)


def _upper_limit() -> Asymptotic:
    scaled = lauwerier.in_population(lauwerier.integrand(S.Zero), 1)
    sentence = "U is eq. (1) without ln(1 − 1/N). Its pole stays put while the end approaches it"
    return _leading(_UPPER, noted(scaled, sentence, (a - b) * Symbol("U")))


def _lower_formula() -> Identity:
    sentence = "Use ln s ≤ s − 1 and ln(1 − 1/N) ≥ −2/N in eq. (1), then partial fractions"
    derived = model.lower_bound()
    return Identity((derived, _PRINTED_LOWER), (Step(sentence, Symbol("V"), derived),))


def _height() -> Identity:
    printed = 1 - b / a + b / a * log(N / (N - i) * b / a)
    exact = sir_state(a, b, N, i, PEAK, 2) / N
    return Identity((exact, model.peak_height(), printed), model.steps()[:1])


def _height_limit() -> Asymptotic:
    formula = Expansion.of(model.peak_height().subs(i, 1), LARGE, 1)
    printed = as_printed(LARGE, 1 - b / a + b / a * log(b / a))
    exact = sir_state(a, b, N, 1, _ONE_CASE, 2) / N
    return Asymptotic(exact, formula, "O", SLOW_LADDER, printed)


def _either_sign() -> Bound:
    size, recovery = S(10) ** 8, Rational(1, 4)
    early, late = (
        sir_peak_time(rate, recovery, size, 1) - log(size) / (rate - recovery)
        for rate in (Rational(3, 8), Rational(3, 4))
    )
    return Bound((early, S.Zero, late))


CLAIMS = (
    Claim(
        "sir-peak/first-integral",
        "The number removed is a function of the number susceptible",
        FIRST,
        "paper",
        _first_integral,
        outbreak(*({**case, "t": time} for case, time in zip(FINITE, (30, 11, 2), strict=True))),
    ),
    Claim(
        "sir-peak/bounds",
        "The time of the peak lies between V and U (sampled)",
        FIRST,
        "paper",
        lambda: Bound((_PRINTED_LOWER, _ONE_CASE, _UPPER)),
        _FIGURE_2,
        note="The paper proves it, and we sample it. U is eq. (1) without its ln(1 − 1/N).",
    ),
    Claim(
        "sir-peak/lower-bound-formula",
        "The lower bound V in closed form",
        FIRST,
        "paper",
        _lower_formula,
        outbreak(*({**rates, "N": 50} for rates in RATES)),
    ),
    Claim(
        "sir-peak/lower-bound-limit",
        "The lower bound V is equivalent to ln N/(a − b)",
        FIRST,
        "paper",
        lambda: Asymptotic(_PRINTED_LOWER, Expansion(LARGE, (_EQUIVALENT,), S.Zero), "~", LADDER),
        ANY_RATES,
    ),
    Claim(
        "sir-peak/upper-bound-limit",
        "The upper bound U is equivalent to ln N/(a − b)",
        FIRST,
        "paper",
        _upper_limit,
        ANY_RATES,
    ),
    Claim(
        "sir-peak/leading-order",
        "The time of the peak is equivalent to ln N/(a − b)",
        FIRST,
        "paper",
        lambda: _leading(_ONE_CASE, lauwerier.lauwerier(1)),
        ANY_RATES,
    ),
    Claim(
        "sir-peak/either-sign",
        "That equivalent is too late for R0 = 1.5 and too early for R0 = 3",
        f"{FIRST}, figure 2",
        "paper",
        _either_sign,
    ),
    Claim(
        "sir-peak/printed-time",
        "The peak of figure 1 comes after 71.4 days",
        f"{FIRST}, figure 1",
        "paper",
        lambda: PrintedNumber(_ONE_CASE.subs(_FIGURE_1), "71.4"),
    ),
    Claim(
        "sir-peak/printed-equivalent",
        "The equivalent ln N/(a − b) gives 72.0 days for figure 1",
        f"{FIRST}, figure 1",
        "paper",
        lambda: PrintedNumber(_EQUIVALENT.subs(_FIGURE_1), "72.0"),
    ),
    Claim("sir-peak/height", "The height of the peak", FIRST, "paper", _height, ANY_SIZE),
    Claim(
        "sir-peak/height-limit",
        "The height of the peak in a large population",
        FIRST,
        "paper",
        _height_limit,
        outbreak(RATES[0], RATES[2]),
    ),
)
