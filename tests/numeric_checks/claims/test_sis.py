import pytest
from sympy import Rational

from asymptotics.algebra import reduces_to_zero
from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.numerics.evaluation import estimate
from asymptotics.text.where import Where, as_where
from asymptotics.tidying import tidy_exponentials
from asymptotics.verification.referee import referee
from numeric_checks.claims.sis import CLAIMS
from numeric_checks.claims.sis.equations import EQUATIONS
from numeric_checks.claims.sis.prefactor import sis_prefactor

BY_ID = {claim.id: claim for claim in CLAIMS}


def judged(name, *where, terms=None):
    return referee(BY_ID[f"sis/{name}"], as_where(where) if where else Where(), terms)


@pytest.mark.parametrize("claim", [c for c in CLAIMS if c.terms], ids=lambda claim: claim.id)
def test_two_terms_more_than_the_default(claim):
    where = ("a0 = 3", "b = 7/5", "eps = 3/5") if "a0" in claim.domain.parameters else ()
    assert len(claim.statement(claim.terms + 2).formula.terms) == claim.terms + 2
    assert judged(claim.id[4:], *where, terms=claim.terms + 2).verdict == "holds"


@pytest.mark.parametrize(
    "name",
    [
        "hamiltonian",
        "field",
        "near-extinction",
        "near-endemic",
        "transport",
        "generating-function",
        "orbit",
        "kapitsa-coordinates",
        "kapitsa-generating-function",
        "kapitsa-hamiltonian",
        "kapitsa-ends",
        "kapitsa-two-routes",
    ],
)
def test_the_printed_algebra_is_right_for_all_values(name):
    *others, printed = BY_ID[f"sis/{name}"].statement().sides
    assert all(reduces_to_zero(tidy_exponentials(side - printed)) for side in others)


def test_the_diagnosis_of_melnikovs_function_is_the_frequency():
    verdict = judged("melnikov-function-as-printed", "omega = 3")
    assert verdict.verdict == "refuted"
    assert "which is 3" in verdict.diagnosis


def test_a_period_stands_in_for_the_frequency():
    assert judged("gamma", "T = 3", "a0 = 9").verdict == "holds"
    with pytest.raises(DomainError, match="either T or omega"):
        judged("gamma", "T = 3", "omega = 1")


def test_the_ladder_follows_a_population_near_its_threshold():
    verdict = judged("eigenvalue", "a0 = 13/10", "b = 1")
    assert verdict.verdict == "holds"
    assert verdict.reach > 30_000


def test_the_prefactor_is_not_judged_where_it_has_not_set_in():
    verdict = judged("periodic-prefactor", "a0 = 2", "b = 1", "eps = 1", "T = 1")
    assert verdict.verdict == "inconclusive"
    assert "the limit is 750" in verdict.diagnosis


def test_the_prefactor_at_another_amplitude():
    found = estimate(sis_prefactor(20, 5, Rational(-1, 5), 1), 7).value
    assert float(found) == pytest.approx(4.292296, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "where", "error", "message"),
    [
        ("kapitsa", ("a0 = 1", "b = 2"), NotCoveredError, "no endemic state"),
        ("kapitsa", ("eps = 2",), DomainError, "between -1 and 1"),
        ("melnikov", ("b = -1",), DomainError, "positive"),
        ("adiabatic", ("eps = 9/10",), NotCoveredError, "slow limit needs"),
        ("periodic-prefactor", ("eps = 0",), NotCoveredError, "grows like"),
        ("lagrangian", ("x = 1",), DomainError, "between 0 and 1"),
        ("lagrangian-falling", ("v = 1",), NotCoveredError, "the formula needs"),
    ],
)
def test_values_outside_a_claim_are_refused(name, where, error, message):
    with pytest.raises(error, match=message):
        judged(name, *where)


def test_every_numbered_equation_is_accounted_for():
    (table,) = EQUATIONS.values()
    assert list(table) == [f"({number})" for number in range(1, 24)]
    assert {name for ids in table.values() if isinstance(ids, tuple) for name in ids} <= set(BY_ID)
