"""The verifier as a catalogue's author meets it: short ladders, printed forms, and failures."""

import os
import time
from functools import partial

import pytest
from sympy import EulerGamma, Rational, digamma, exp, expint, log, pi, sqrt
from sympy.abc import x

from asymptotics import Expansion, list_claims
from asymptotics.limit import Limit
from asymptotics.text.where import Where
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.selection import Request
from asymptotics.verification.statements import Asymptotic, Identity, PrintedNumber
from asymptotics.verification.verify import in_order, verdicts

DOUBLINGS = Ladder(start=4, reach=2048, rungs=10, cluster=1)
NEAR_ONE = Rational(1_000_001, 1_000_000)


def judge(*makers, timeout=60):
    claims = tuple(Claim(f"own/{n}", "", "", "paper", make) for n, make in enumerate(makers))
    asked = Request(claims, frozenset(), Where(), None)
    return in_order(asked, list(verdicts(asked, timeout=timeout, jobs=1)))


def on_short_ladder(exact, terms, remainder, relation="O", printed=None):
    formula = Expansion(Limit(x), terms, remainder)
    return judge(partial(Asymptotic, exact, formula, relation, DOUBLINGS, printed))[0]


@pytest.mark.parametrize(
    ("terms", "remainder", "relation", "verdict"),
    [
        ((1 / x, -1 / x**2), x**-3, "O", "holds"),
        ((1 / x, -1 / x**2), x**-2, "o", "holds"),
        ((1 / x, -1 / x**2), x**-3, "o", "refuted"),
        ((1 / x, -NEAR_ONE / x**2), x**-3, "O", "refuted"),
        ((NEAR_ONE / x, -1 / x**2), x**-3, "O", "refuted"),
        ((1 / x, -1 / x**2), x**-3 / sqrt(x), "O", "refuted"),
        ((1 / x, -1 / x**2), x**-3 / log(x), "O", "refuted"),
        ((1 / x,), x**-3, "O", "refuted"),
    ],
)
def test_a_few_doublings_are_extrapolated(terms, remainder, relation, verdict):
    assert on_short_ladder(exp(x) * expint(1, x), terms, remainder, relation).verdict == verdict


def test_extrapolation_is_sharp():
    assert on_short_ladder(exp(x) * expint(1, x), (1 / x, -1 / x**2), x**-3).sensitivity <= 1e-6


def test_extrapolation_in_a_scale_with_logarithms():
    exact = exp(1 / x) * expint(1, 1 / x)
    verdict = on_short_ladder(exact, (log(x) - EulerGamma,), log(x) / x)
    assert verdict.verdict == "holds"


def test_a_stray_logarithm_never_holds_on_a_short_ladder():
    assert on_short_ladder(1 + digamma(x) / (1000 * x), (Rational(1),), 1 / x).verdict != "holds"


def test_a_scale_that_the_data_do_not_follow_is_never_refuted():
    assert (
        on_short_ladder(1 + (1 + x ** -Rational(1, 3)) / x, (Rational(1),), 1 / x).verdict
        != "refuted"
    )


def test_a_transient_that_outlasts_a_narrow_ladder_is_not_refuted():
    formula = Expansion(Limit(x), (), log(x))
    exact = 30 / x ** Rational(3, 2) - 3 * x * log(x) / (x + 40)
    (verdict,) = judge(partial(Asymptotic, exact, formula, "O", Ladder(12, 30, 10, 1, 10)))
    assert verdict.verdict != "refuted"


def test_a_printed_form_must_reduce_to_the_derived_one():
    printed = Expansion(Limit(x), (2 / x,), 1 / x)
    assert on_short_ladder(1 / (1 + x), (1 / x,), x**-2, printed=printed).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [("3.142", "holds"), ("3.141", "refuted"), ("3.140", "refuted"), ("3", "holds")],
)
def test_a_printed_number_must_be_the_rounded_value(printed, verdict):
    assert judge(partial(PrintedNumber, pi, printed))[0].verdict == verdict


def test_a_claim_that_fails_crashes_or_hangs_does_not_stop_the_others():
    found = judge(
        partial(divmod, 1, 0),
        partial(os._exit, 9),
        partial(time.sleep, 600),
        partial(Identity, (x / x, Rational(1))),
        timeout=3,
    )
    assert [verdict.verdict for verdict in found] == [*["inconclusive"] * 3, "holds"]
    for verdict, cause in zip(
        found, ("ZeroDivisionError", "exit status 9", "timeout"), strict=False
    ):
        assert cause in verdict.diagnosis


def test_the_catalogue_is_well_formed():
    claims = list_claims()
    assert len({claim.id for claim in claims}) == len(claims)
    for claim in claims:
        assert claim.id.endswith("-as-printed") == (claim.expected == "refuted")
