"""The final size of the epidemic: eqs. (12) and (15), and Figures 3 and 4."""

from functools import partial

from sympy import Abs, Expr, Rational, S, Symbol, exp, log, pi, sin

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.substitution import Values, specialise
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Bound, Identity, PrintedNumber
from derivations.forced_sir import final_size as derived
from derivations.forced_sir.final_size import J, R_inf
from derivations.forced_sir.model import N, a, b, i, k, omega, psi
from numeric_checks.claims.forced_sir.domains import (
    CAVEAT,
    FIGURE_3,
    GENERIC,
    SMOOTH,
    SOURCE,
    SUBCRITICAL,
    FastForcing,
    epidemics,
)
from numeric_checks.exact.forced_sir import forced_sir_overlap, sir_final_size

T = Symbol("T")
_FORCED = sir_final_size(a, b, N, i, k, psi, T)
_UNFORCED = sir_final_size(a, b, N, i, 0, 0, 1)
_FAST = {T: 2 * pi / omega}
_WEEK = Rational(1, 4)


def _equation_15() -> Expansion:
    size = derived.unforced_size()
    correction = -a * k * sin(psi) / (N / (N - size) - a / b) * i / omega
    return Expansion(Limit(omega), (size, correction), S.Zero)


def _final_size(terms: int) -> Asymptotic:
    return FastForcing(_FORCED.xreplace(_FAST), derived.final_size(terms), printed=_equation_15())


def _linearised(terms: int) -> Asymptotic:
    exact = derived.linearised(forced_sir_overlap(a, b, N, i, 0, psi, 2 * pi / omega))
    return FastForcing(exact, derived.linearised_size(terms), printed=_equation_15())


def _equation_12() -> Identity:
    """The logarithm is moved to the other side, since no number of digits shows a zero."""
    overlap = forced_sir_overlap(a, b, N, i, k, psi, T)
    logarithm = log((N - _FORCED) / (N - i))
    rest = derived.relation().xreplace({R_inf: _FORCED, J: overlap}) - logarithm
    printed = a / b * _FORCED / N + a / N * k * overlap
    return Identity((-logarithm, printed, rest), (derived.relation_step(),))


def _unforced_equation() -> Identity:
    return Identity((1 - _UNFORCED / N, (1 - i / N) * exp(-a / b * _UNFORCED / N)))


def _lambert() -> Identity:
    steps = (derived.relation_step(), derived.unforced_step())
    return Identity((_UNFORCED, derived.unforced_size().value), steps)


def _few_cases(terms: int) -> Asymptotic:
    return Asymptotic(_UNFORCED, derived.few_cases(terms), "O", SMOOTH)


def _lower_bound() -> Bound:
    return Bound((N * (1 - b / a), _FORCED))


def _change(values: Values) -> Expr:
    return specialise(_FORCED - _UNFORCED, values)


def _people(cases: int) -> PrintedNumber:
    return PrintedNumber(_change({**FIGURE_3, "i": S(cases), "T": _WEEK}), str(cases))


def _figure_4() -> Bound:
    return Bound((Abs(_change({**FIGURE_3, "i": i}), evaluate=False), Rational(5, 2)))


def _slow_forcing() -> Bound:
    values = {**FIGURE_3, "a": S(50), "T": _WEEK, "omega": 2 * pi / _WEEK}
    return Bound(
        (_change(values), S(-41), S.Zero, specialise(derived.final_size(2).terms[1], values))
    )


_AT_FIXED_PERIOD = ({**FIGURE_3, "T": _WEEK}, {**GENERIC, "T": S(3)})
_CONSTANT_RATE = epidemics(FIGURE_3, GENERIC, SUBCRITICAL, without=("k", "psi"))
_FORMAL = "a formal derivation, checked numerically"

CLAIMS = (
    Claim(
        "forced-sir/final-size",
        "The final size under fast forcing",
        f"{SOURCE}, eq. (15)",
        "paper",
        _final_size,
        epidemics(FIGURE_3, SUBCRITICAL, {**SUBCRITICAL, "psi": S.Zero}),
        terms=3,
        note="The paper stops at 1/ω, and takes a/b near 1 and i/N small, which is not needed. The "
        f"term in 1/ω², which leads when sin ψ = 0, is {_FORMAL}. {CAVEAT}",
    ),
    Claim(
        "forced-sir/final-size-slow-forcing",
        "With a = 50 in Figure 3, eq. (15) has the wrong sign and misses 41 people",
        f"{SOURCE}, past eq. (15)",
        "extension",
        _slow_forcing,
        note="Here ω = 8π is below the growth rate a − b = 40. The first side is the true change "
        "in the final size, and the last is the change by eq. (15).",
    ),
    Claim(
        "forced-sir/final-size-relation",
        "The final size and the oscillating integral, for any period",
        f"{SOURCE}, eq. (12)",
        "paper",
        _equation_12,
        epidemics(*_AT_FIXED_PERIOD),
    ),
    Claim(
        "forced-sir/linearised",
        "Eq. (12), linearised and with the unforced epidemic in its integral, gives eq. (15)",
        f"{SOURCE}, section 3.2",
        "paper",
        _linearised,
        epidemics(SUBCRITICAL),
        terms=2,
        note="It agrees with forced-sir/final-size to order 1/ω only, so it is no guide when "
        "sin ψ = 0.",
    ),
    Claim(
        "forced-sir/unforced-equation",
        "The equation of the final size for a constant contact rate",
        f"{SOURCE}, section 3.2",
        "paper",
        _unforced_equation,
        _CONSTANT_RATE,
    ),
    Claim(
        "forced-sir/lambert",
        "The final size for a constant contact rate, by Lambert's W",
        f"{SOURCE}, past section 3.2",
        "extension",
        _lambert,
        _CONSTANT_RATE,
    ),
    Claim(
        "forced-sir/few-cases",
        "That final size hardly depends on a small number of first cases",
        f"{SOURCE}, section 3.2",
        "paper",
        _few_cases,
        epidemics(GENERIC, without=("i", "k", "psi")),
        terms=1,
    ),
    Claim(
        "forced-sir/lower-bound",
        "The final size is at least N(1 − b/a)",
        f"{SOURCE}, section 3.1",
        "paper",
        _lower_bound,
        epidemics(*_AT_FIXED_PERIOD, {**FIGURE_3, "psi": S(2), "T": S(5)}),
        note="It is sampled at three epidemics, and not proved here.",
    ),
    *(
        Claim(
            f"forced-sir/printed-{name}",
            f"With i = {cases}, the forcing of Figure 3 adds {name.replace('-', ' ')}",
            f"{SOURCE}, Figures 3 and 4",
            "paper",
            partial(_people, cases),
        )
        for cases, name in ((1, "one-person"), (2, "two-people"))
    ),
    Claim(
        "forced-sir/figure-4",
        "Across Figure 4, the change in the final size rounds to at most two people",
        f"{SOURCE}, Figure 4",
        "paper",
        _figure_4,
        epidemics(*({"i": S(cases), "T": _WEEK / n} for cases in (1, 2) for n in (1, 2, 4))),
        note="It is sampled at T = 1/4, 1/8 and 1/16, for i = 1 and 2.",
    ),
)
