"""The peak is latest at a contact rate just above the threshold (2021, section 2.4)."""

from sympy import E, Expr, S, Symbol, log, sqrt

from asymptotics.expansion import Expansion
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Bound, Identity
from derivations.sir_peak import threshold as derived
from derivations.sir_peak.model import N, a, b, i
from numeric_checks.claims.outbreaks import FORMAL, SAMPLED, outbreak
from numeric_checks.claims.sir_peak.common import ANY_SIZE, LARGE, SECOND, SLOW_LADDER
from numeric_checks.exact.sir_peak import sir_max_peak_time, sir_peak_time, sir_slowest_r0

_SOURCE = f"{SECOND}, section 2.4"
_LATEST, _RATIO = sir_max_peak_time(b, N, i), sir_slowest_r0(N, i)
_PRINTED_EXCESS = E * sqrt(i) / (sqrt(2) * sqrt(N))
_PRINTED_MAXIMUM = 2 / (b * E) * sqrt(2) * sqrt(N) / sqrt(i)
_TIMED, _SEEDED = outbreak({"b": 1, "i": 1}, {"b": "0.3", "i": 3}), outbreak({"i": 1}, {"i": 3})
_OUTSIDE = (
    "In the text we read, a formula that needs N(R0 − 1)²/i large is maximised where that is e²/2."
)


def _as_a_limit(exact: Expr, printed: Expr) -> Asymptotic:
    formula = Expansion(LARGE, (printed,), S.Zero, steps=derived.paper_route().steps)
    return Asymptotic(exact, formula, "~", SLOW_LADDER)


def _route(derived_side: Expr, printed: Expr) -> Identity:
    return Identity((derived_side, printed), derived.paper_route().steps)


def _printed_slope() -> Expr:
    return (2 - log(N / i) - log(2) - 2 * log(a / b - 1)) / (a - b) ** 2


def _not_monotone() -> Bound:
    ratio = 1 + Symbol("kappa") * sqrt(i / N)
    return Bound((sir_peak_time(b * ratio, b, N, i), _LATEST))


CLAIMS = (
    Claim(
        "sir-peak/slowest-epidemic",
        "The latest peak over all contact rates",
        _SOURCE,
        "correction",
        lambda terms: Asymptotic(_LATEST, derived.slowest_epidemic(terms), "O", SLOW_LADDER),
        _TIMED,
        terms=3,
        note=f"The contact rate a* is that of sir-peak/slowest-r0. {FORMAL}",
    ),
    Claim(
        "sir-peak/slowest-epidemic-as-printed",
        "The printed Tmax, as a limit",
        _SOURCE,
        "paper",
        lambda: _as_a_limit(_LATEST, _PRINTED_MAXIMUM),
        _TIMED,
        expected="refuted",
        note=f"{_OUTSIDE} The algebra is right, but Tmax stays 11% too high however large N is.",
        correction="sir-peak/slowest-epidemic",
    ),
    Claim(
        "sir-peak/slowest-r0",
        "The reproduction number at which the peak is latest",
        _SOURCE,
        "correction",
        lambda terms: Asymptotic(_RATIO, derived.slowest_r0(terms), "O", SLOW_LADDER),
        _SEEDED,
        terms=3,
        note=f"The term in 1/N vanishes. {FORMAL}",
    ),
    Claim(
        "sir-peak/slowest-r0-as-printed",
        "The printed a*/b − 1, as a limit",
        _SOURCE,
        "paper",
        lambda: _as_a_limit(_RATIO - 1, _PRINTED_EXCESS),
        _SEEDED,
        expected="refuted",
        note=f"{_OUTSIDE} The algebra is right, but a*/b − 1 stays 10% too low however large N is.",
        correction="sir-peak/slowest-r0",
    ),
    Claim(
        "sir-peak/route-slope",
        "The printed ∂T/∂a is the derivative of the paper's approximation",
        _SOURCE,
        "paper",
        lambda: _route(derived.paper_route().slope, _printed_slope()),
        ANY_SIZE,
    ),
    Claim(
        "sir-peak/route-r0",
        "The printed a* maximises the paper's approximation",
        _SOURCE,
        "paper",
        lambda: _route(derived.paper_route().ratio, 1 + _PRINTED_EXCESS),
        outbreak({"N": 1000, "i": 3}),
    ),
    Claim(
        "sir-peak/route-maximum",
        "The printed Tmax is the maximum of the paper's approximation",
        _SOURCE,
        "paper",
        lambda: _route(derived.paper_route().maximum, _PRINTED_MAXIMUM),
        outbreak({"b": "0.3", "N": 1000, "i": 3}),
    ),
    Claim(
        "sir-peak/not-monotone",
        "The peak comes earlier on both sides of a* (sampled)",
        f"{_SOURCE}, figure 3",
        "paper",
        _not_monotone,
        outbreak(
            *(
                {"b": 1, "N": size, "i": 1, "kappa": kappa}
                for size in (100, 1000, 10_000)
                for kappa in ("0.2", 1, 2, "2.3", 5, 50)
            )
        ),
        note=f"Here a/b = 1 + κ√(i/N), and a* is near κ = 2.13. {SAMPLED}",
    ),
)
