import pytest
from sympy import S

from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.text.where import Where
from asymptotics.verification.referee import referee
from numeric_checks.claims import seir_peak, sir_peak
from numeric_checks.claims.seir_peak.equations import EQUATIONS as SEIR
from numeric_checks.claims.sir_peak.equations import EQUATIONS as SIR

CLAIMS = {claim.id: claim for claim in (*sir_peak.CLAIMS, *seir_peak.CLAIMS)}


@pytest.mark.parametrize("name", [name for name, claim in CLAIMS.items() if claim.terms])
def test_two_more_terms_hold(name):
    verdict = referee(CLAIMS[name], Where(), CLAIMS[name].terms + 2)
    assert verdict.verdict == "holds"
    assert verdict.sensitivity <= 1e-6


def test_the_printed_maximum_is_eleven_percent_high():
    verdict = referee(CLAIMS["sir-peak/slowest-epidemic-as-printed"], Where(), None)
    assert verdict.verdict == "refuted"
    assert "0.90076" in verdict.diagnosis


def test_the_equations_name_claims_that_exist():
    entries = (entry for paper in (*SIR.values(), *SEIR.values()) for entry in paper.values())
    assert {name for entry in entries if isinstance(entry, tuple) for name in entry} <= set(CLAIMS)


def test_cases_with_no_epidemic_are_dropped():
    cases = CLAIMS["sir-peak/lauwerier"].domain.cases({"a": S.One})
    assert [case["b"] < 1 for case in cases] == [True, True]


@pytest.mark.parametrize(
    ("name", "values", "error", "message"),
    [
        ("sir-peak/lauwerier", {"a": 1, "b": 2}, NotCoveredError, "no peak"),
        ("sir-peak/lauwerier", {"i": 0}, DomainError, "i must be positive"),
        ("sir-peak/height", {"N": 5, "i": 7}, DomainError, "between 0 and N"),
        ("sir-peak/bounds", {"a": 3, "b": 2, "N": 2}, NotCoveredError, "no peak"),
        ("sir-peak/lauwerier-constant", {"R0": 1}, NotCoveredError, "no epidemic"),
        ("seir-peak/constant", {"a": 1, "c": 1}, NotCoveredError, "no peak"),
        ("seir-peak/constant", {"nE": 0, "nI": 0}, DomainError, "must be positive"),
    ],
)
def test_bad_values_are_refused(name, values, error, message):
    with pytest.raises(error, match=message):
        CLAIMS[name].domain.cases({key: S(value) for key, value in values.items()})
