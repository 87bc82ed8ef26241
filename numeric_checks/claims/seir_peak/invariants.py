"""What holds in the SEIR model for any population: sections 3.1 to 3.3."""

from functools import partial

from sympy import Expr, Matrix, S, exp, log, sqrt

from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Bound, Identity
from derivations import seir_peak as derived
from derivations.seir_peak import N, a, b, c, nE, nI, s, t, y
from numeric_checks.claims.outbreaks import SAMPLED, outbreak
from numeric_checks.exact.seir_ode import seir_final_susceptible, seir_state
from numeric_checks.exact.seir_peak import seir_peak_time

SOURCE = "Bacaër, Hamelin and Inaba 2021"
Case = dict[str, str | int]
RATES: tuple[Case, ...] = ({"a": "1/2", "b": "1/3", "c": "1/4"}, {"a": 5, "b": "0.7", "c": "1.3"})
SEEDED: tuple[Case, ...] = ({**RATES[0], "nE": 1, "nI": 0}, {**RATES[1], "nE": 2, "nI": 3})
FINITE: tuple[Case, ...] = ({**SEEDED[0], "N": 10_000}, {**SEEDED[1], "N": 300})
PEAK = seir_peak_time(a, b, c, nE, nI, N)
GAP = sqrt((b - c) ** 2 + 4 * a * b)
LARGER, SMALLER = (-b - c + GAP) / 2, (-b - c - GAP) / 2

_TIMED = outbreak(*({**case, "t": time} for case in FINITE for time in (2, 40)))
_FINAL = seir_final_susceptible(a, b, c, nE, nI, N)
_S0 = N - nE - nI


def _state(time: Expr = t) -> list[Expr]:
    return [seir_state(a, b, c, nE, nI, N, time, j) for j in (1, 2, 3, 4)]


def _removed() -> Identity:
    susceptible, *_, removed = _state()
    printed = -c * N / a * log(susceptible / _S0)
    return Identity((removed, N * derived.removed(susceptible / N), printed))


def _final_size() -> Identity:
    printed = N + c * N / a * log(_FINAL / _S0)
    return Identity((_FINAL, N * (1 - derived.removed(_FINAL / N)), printed))


def _slope() -> Identity:
    susceptible, _, infectious, _ = _state()
    slope = N * derived.infected_slope().subs({s: susceptible / N, y: infectious / N})
    return Identity((slope, (a * susceptible / N - c) * infectious))


def _height() -> Identity:
    _, exposed, infectious, _ = _state(PEAK)
    printed = N * (1 - c / a + c / a * log(N * c / (a * _S0)))
    return Identity((exposed + infectious, N * derived.peak_height(), printed))


def _printed_propagator() -> Matrix:
    up, down = exp(LARGER * t), exp(SMALLER * t)
    even, odd = (up + down) / 2, (up - down) / (2 * GAP)
    return Matrix([[even + (c - b) * odd, 2 * a * odd], [2 * b * odd, even + (b - c) * odd]])


def _linear(component: int, propagator: Matrix) -> Expr:
    return (propagator * Matrix([nE, nI]))[component]


def _propagator(component: int) -> Identity:
    sides = (derived.propagator(t), _printed_propagator())
    return Identity(tuple(_linear(component, side) for side in sides))


def _comparison(component: int) -> Bound:
    return Bound((_state()[1 + component], _linear(component, _printed_propagator())))


_COMPONENTS = ((0, "exposed", "E"), (1, "infectious", "I"))
CLAIMS = (
    Claim(
        "seir-peak/population",
        "The population is constant",
        f"{SOURCE}, eq. (7)",
        "paper",
        lambda: Identity((sum(_state()), N)),
        _TIMED,
    ),
    Claim(
        "seir-peak/first-integral",
        "The number removed is a function of the number susceptible",
        f"{SOURCE}, eq. (8)",
        "paper",
        _removed,
        _TIMED,
    ),
    Claim(
        "seir-peak/final-size",
        "The equation of the final size",
        f"{SOURCE}, section 3.1",
        "paper",
        _final_size,
        outbreak(*FINITE),
    ),
    Claim(
        "seir-peak/final-size-bound",
        "The share that escapes lies between 0 and c/a (sampled)",
        f"{SOURCE}, section 3.1",
        "paper",
        lambda: Bound((S.Zero, _FINAL / N, c / a)),
        outbreak(*FINITE),
        note=SAMPLED,
    ),
    Claim(
        "seir-peak/infected-slope",
        "E + I rises while S/N exceeds c/a",
        f"{SOURCE}, eq. (9)",
        "paper",
        _slope,
        _TIMED,
    ),
    Claim(
        "seir-peak/height",
        "The height of the peak of E + I",
        f"{SOURCE}, eq. (10)",
        "paper",
        _height,
        outbreak(*FINITE),
    ),
    Claim(
        "seir-peak/larger-eigenvalue",
        "The growth rate λ₊ of the linearised system",
        f"{SOURCE}, section 3.3",
        "paper",
        lambda: Identity((derived.eigenvalues()[0], LARGER)),
        outbreak(*RATES),
    ),
    Claim(
        "seir-peak/smaller-eigenvalue",
        "The other eigenvalue λ₋",
        f"{SOURCE}, section 3.3",
        "paper",
        lambda: Identity((derived.eigenvalues()[1], SMALLER)),
        outbreak(*RATES),
    ),
    *(
        Claim(
            f"seir-peak/linear-{name}",
            f"{symbol} in the linearised system, from the printed exp(tM)",
            f"{SOURCE}, section 3.3",
            "paper",
            partial(_propagator, component),
            outbreak(*({**case, "t": "2.5"} for case in SEEDED)),
        )
        for component, name, symbol in _COMPONENTS
    ),
    *(
        Claim(
            f"seir-peak/comparison-{name}",
            f"{symbol} stays below its value in the linearised system (sampled)",
            f"{SOURCE}, section 3.3 and appendix 4",
            "paper",
            partial(_comparison, component),
            _TIMED,
            note=SAMPLED,
        )
        for component, name, symbol in _COMPONENTS
    ),
)
