"""What holds for any number of types: the jump, the theorem's exit, and the small probability."""

from dataclasses import replace

from sympy import Abs, Function, Rational, S, Symbol, sqrt, symbols

from asymptotics.nodes import PHASE, Named
from asymptotics.verification.claim import Claim, Domain
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Bound
from derivations import multitype as derived
from derivations.multitype import T, horizon, tau0, tau2, tau_star
from numeric_checks.claims.multitype.domains import (
    FOUR,
    MATRICES,
    PAPER,
    THREE,
    TWO,
    Stretch,
    any_types,
)
from numeric_checks.exact.multitype import multitype_exit, multitype_survival, simulated_survivors

_A, _B = (Function(name)(PHASE) for name in "AB")
_j, _level = symbols("j level")
# Each point is a differential equation, whose cost grows like log T.
LADDER = Ladder(start=1e7, reach=1e12, rungs=6, cluster=1, digits=6)
FINE_LADDER = replace(LADDER, digits=8)
"""For a residual that settles like 1/T, whose last steps must still be seen."""


def _entry_exit() -> Asymptotic:
    exact = multitype_exit(_A, _B, T, tau2, tau_star + 1, _j, _level)
    return Asymptotic(exact, replace(derived.jump(), remainder=1 / T), "o", LADDER)


def _exit_from_season() -> Asymptotic:
    exact = multitype_exit(_A, _B, T, horizon, horizon, _j, _level)
    return Asymptotic(exact, derived.exit_from_season(), "O", FINE_LADDER)


def _doomed() -> Asymptotic:
    return Asymptotic(multitype_survival(_A, _B, T, tau0, 1, _j), derived.doomed(), "O", LADDER)


def _simulation() -> Bound:
    runs = Symbol("runs")
    p = Named("p", multitype_survival(_A, _B, T, tau0, 1, _j))
    count = simulated_survivors(_A, _B, T, tau0, _j, runs)
    return Bound((Abs(count / runs - p), 4 * sqrt(p * (1 - p) / runs)))


_RUNS = Domain(
    {**MATRICES, "T": "the period", "tau0": "any phase", "runs": "the number of populations"},
    tuple(
        {**model, "T": S(period), "tau0": Rational(4, 5), "j": S(kind), "runs": S(100_000)}
        for model, period, kind in ((TWO, 5, 1), (THREE, 2, 3), (FOUR, 5, 2))
    ),
)
_MODE = (
    "Λ is the dominant eigenvalue of c = A − B, and it is negative on ]s1, s2[ only. Its "
    "eigenvectors satisfy cᵀv = Λv and cu = Λu, with v_j = 1 and u·v = 1. G is u·v', and Q is the "
    "sum of u_i·v_i·(Aᵀv)_i. tau2 is s2, and tau_star is s*, from which Λ adds up to 0 at s2."
)
_EXIT = (
    "Λ is the dominant eigenvalue of A − B. It adds up to 0 from tau_q to the horizon, which is "
    "eq. (4.3) with time running backward."
)
_FORMAL = "This is a formal derivation, checked numerically."

CLAIMS = (
    Claim(
        "multitype/entry-exit",
        "The probability of survival jumps (log T)/T before s*, for any number of types",
        f"{PAPER}, past eq. (4.3)",
        "extension",
        _entry_exit,
        any_types((TWO, THREE, FOUR)),
        note=f"{_MODE} R is the limit of η·exp(Λt) as η → 0, where t is the time that the system, "
        f"frozen at s*, takes from η·v to the level. The first term is the paper's. {_FORMAL}",
    ),
    Claim(
        "multitype/theorem-exit",
        "With two types, the exit is where the dominant eigenvalue has added up to zero",
        f"{PAPER}, theorem of section 4 and eq. (4.3)",
        "paper",
        _exit_from_season,
        any_types((TWO,), "horizon", Stretch.SEASON),
        note=f"{_EXIT} The paper proves the limit. The size of the remainder is formal.",
    ),
    Claim(
        "multitype/conjecture",
        "The same exit with more than two types: supported, not proved",
        f"{PAPER}, section 5",
        "paper",
        _exit_from_season,
        any_types((FOUR, THREE), "horizon", Stretch.SEASON),
        note=f"{_EXIT} The conjecture is supported, not proved: it is tested on the paper's four "
        "types, and on three types with complex subdominant eigenvalues and a periodic B.",
    ),
    Claim(
        "multitype/small-survival",
        "The exponentially small probability of survival between s* and s2, with its prefactor",
        f"{PAPER}, past section 3",
        "extension",
        _doomed,
        any_types((TWO, THREE, FOUR), "tau0"),
        note=f"{_MODE} {_FORMAL}",
    ),
    Claim(
        "multitype/simulation",
        "A simulation of the branching process agrees with the differential equation (sampled)",
        f"{PAPER}, eq. (2.1)",
        "paper",
        _simulation,
        _RUNS,
        note="The runs are seeded, and the bound is four standard errors. It needs enough runs "
        "for dozens of populations to survive.",
    ),
)
