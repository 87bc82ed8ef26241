from dataclasses import replace

import pytest
from sympy import Rational, S, pi

from asymptotics.errors import DomainError, NotCoveredError
from asymptotics.verification.check import check
from numeric_checks.claims.forced_sir import CLAIMS
from numeric_checks.claims.forced_sir.domains import GENERIC, SUBCRITICAL
from numeric_checks.claims.forced_sir.equations import EQUATIONS

BY_NAME = {claim.id.removeprefix("forced-sir/"): claim for claim in CLAIMS}
MIXED = {**GENERIC, "t": S.One, "c_S": S(2), "c_I": S(-3), "c_R": Rational(1, 2)}
CHEAP_CASES = {"final-size": SUBCRITICAL, "averaging": MIXED}


@pytest.mark.parametrize("name", [name for name, claim in BY_NAME.items() if claim.terms])
def test_two_terms_more_than_the_default(name):
    claim = BY_NAME[name]
    case = CHEAP_CASES.get(name, claim.domain.samples[0])
    statement = claim.statement(claim.terms + 2).given(case)
    found = check(statement)
    assert len(statement.formula.terms) == claim.terms + 2
    assert found.verdict == "holds"
    assert found.sensitivity <= 1e-2


def test_the_printed_averaging_errs_at_first_order():
    found = check(BY_NAME["averaging-as-printed"].statement().given(MIXED))
    assert found.verdict == "refuted"
    assert found.measured_order == pytest.approx(1, abs=0.1)


def test_the_bell_is_no_better_than_stated():
    claim = BY_NAME["bell"]
    statement = claim.statement().given(claim.domain.samples[0])
    formula = statement.formula
    sharper = replace(formula, remainder=formula.remainder * formula.limit.variable)
    assert check(replace(statement, formula=sharper)).verdict == "refuted"


def test_the_ladder_follows_the_epidemics_rates():
    statement = BY_NAME["final-size"].statement()
    faster = {**GENERIC, "a": 100 * GENERIC["a"], "b": 100 * GENERIC["b"]}
    starts = [statement.given(values).ladder.start for values in (GENERIC, faster)]
    assert starts[1] == pytest.approx(100 * starts[0])


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("averaging-as-printed", {"psi": pi}),
        ("averaging-as-printed", {"k": S.Zero}),
        ("averaging-in-phase", {"k": S.One, "psi": S.One}),
    ],
)
def test_each_verdict_on_the_printed_averaging_keeps_to_its_phases(name, values):
    with pytest.raises(NotCoveredError, match="sin"):
        BY_NAME[name].domain.bind(values)


@pytest.mark.parametrize("values", [{"k": S(2)}, {"t": S(-1)}, {"N": S(5), "i": S(5)}])
def test_nonsense_is_refused(values):
    with pytest.raises(DomainError, match="must be"):
        BY_NAME["averaging"].domain.bind(values)


def test_the_equations_name_only_claims_that_exist():
    (table,) = EQUATIONS.values()
    named = {each for entry in table.values() if isinstance(entry, tuple) for each in entry}
    assert named <= {claim.id for claim in CLAIMS}
