"""When the SEIR peaks come: the lower bound, the conjecture, and the constant after it."""

from dataclasses import replace
from functools import partial

from sympy import Expr, Rational, S, Symbol, log

from asymptotics.expansion import Expansion, Step, noted
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Bound, Identity
from derivations import seir_peak as derived
from derivations.seir_peak import N, Peak, T, a, b, c, nE, nI
from numeric_checks.claims.outbreaks import FORMAL, SAMPLED, outbreak
from numeric_checks.claims.seir_peak.invariants import FINITE, LARGER, PEAK, SEEDED, SOURCE
from numeric_checks.exact.seir_peak import (
    seir_constant,
    seir_exposed_peak_time,
    seir_infectious_peak_time,
)

# Each point is an integration whose length and precision both grow like log N.
_LADDER = Ladder(start=1e14, reach=1e28, rungs=8, cluster=1, digits=14)
_INFECTIOUS_PEAK = seir_infectious_peak_time(a, b, c, nE, nI, N)
_CONSTANT = seir_constant(a, b, c, nE, nI)
_FIGURE_4 = {b: Rational(1, 3), c: Rational(1, 4), nE: S.One, nI: S.Zero}
_GRID = outbreak(
    *(
        {**SEEDED[0], "a": rate, "N": size}
        for rate in ("3/8", "1/2", "3/4")
        for size in (100, 10**8)
    ),
    FINITE[1],
)
_NO_CLOSED_FORM = "No closed form is known for C, nor for the term in 1/N."


def _constant(exact: Expr, peak: Peak) -> Asymptotic:
    return Asymptotic(LARGER * exact, derived.peak_time(peak), "O", _LADDER)


def _conjecture() -> Asymptotic:
    scaled = derived.peak_time()
    term = N * scaled.terms[0].diff(N) * log(N) / derived.eigenvalues()[0]
    formula = noted(replace(scaled, terms=(term,), remainder=S.Zero), "Its largest part gives", T)
    printed = Expansion(scaled.limit, (log(N) / LARGER,), S.Zero)
    return Asymptotic(PEAK, formula, "~", _LADDER, printed)


def _lower_bound() -> Bound:
    bound = derived.lower_bound()
    sentence = (
        "E + I is at most k·exp(λt), where k adds the moduli of the two modes of the linearised "
        "system. At the peak it is at least N(1 − c/a + (c/a)·log(c/a)). So T is at least"
    )
    return Bound((bound, PEAK), (Step(sentence, Symbol("T_min"), bound),))


def _sign_change() -> Bound:
    slow, fast = (_CONSTANT.subs({**_FIGURE_4, a: Rational(n, 8)}) for n in (3, 6))
    return Bound((slow, S.Zero, fast))


CLAIMS = (
    Claim(
        "seir-peak/three-peaks",
        "E peaks first, then E + I, then I (sampled)",
        f"{SOURCE}, section 3.2",
        "paper",
        lambda: Bound((seir_exposed_peak_time(a, b, c, nE, nI, N), PEAK, _INFECTIOUS_PEAK)),
        _GRID,
        note=f"Equal times would not pass: the check needs a margin with a sign. {SAMPLED}",
    ),
    Claim(
        "seir-peak/lower-bound",
        "The peak comes no earlier than ln N/λ₊ plus a constant (sampled)",
        f"{SOURCE}, section 3.3",
        "paper",
        _lower_bound,
        _GRID,
        note=f"The paper proves that a constant exists; this one follows its proof. {SAMPLED}",
    ),
    Claim(
        "seir-peak/conjecture",
        "The time of the peak is equivalent to ln N/λ₊",
        f"{SOURCE}, section 3.3",
        "paper",
        _conjecture,
        outbreak(*SEEDED),
        note="The paper conjectures it. Neither the derivation nor the check is a proof.",
    ),
    Claim(
        "seir-peak/constant",
        "The constant after ln N in the time of the peak of E + I",
        f"{SOURCE}, past section 3.4",
        "extension",
        partial(_constant, PEAK, "infected"),
        outbreak(*SEEDED),
        note=f"{_NO_CLOSED_FORM} {FORMAL}",
    ),
    Claim(
        "seir-peak/infectious-constant",
        "The constant after ln N in the time of the peak of I",
        f"{SOURCE}, past section 3.4",
        "extension",
        partial(_constant, _INFECTIOUS_PEAK, "infectious"),
        outbreak(*SEEDED),
        note=f"{_NO_CLOSED_FORM} {FORMAL}",
    ),
    Claim(
        "seir-peak/constant-routes",
        "The constant from the unstable manifold is the limit of λ₊T − ln N",
        f"{SOURCE}, past section 3.4",
        "extension",
        lambda: Identity((_CONSTANT, derived.constant()), derived.peak_time().steps),
        outbreak(*SEEDED),
    ),
    Claim(
        "seir-peak/constant-sign",
        "The constant is negative for a/c = 1.5 and positive for a/c = 3",
        f"{SOURCE}, figure 4",
        "paper",
        _sign_change,
    ),
)
