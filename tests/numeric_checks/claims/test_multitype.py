from dataclasses import replace

import pytest
from sympy import ImmutableMatrix, Rational, S, Symbol, cos, pi, sin

from asymptotics import AsymptoticsError, derive, verify
from asymptotics.algebra import reduces_to_zero
from asymptotics.nodes import PHASE, names_in
from asymptotics.numerics.evaluation import enclose, estimate
from asymptotics.numerics.quantity import as_rows
from asymptotics.substitution import specialise
from asymptotics.verification.check import check
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Identity
from derivations import birth_death, multitype
from numeric_checks.claims.birth_death.domains import Phases, rates
from numeric_checks.claims.multitype import CLAIMS, examples
from numeric_checks.claims.multitype.domains import FOUR, TWO
from numeric_checks.claims.multitype.equations import EQUATIONS

BY_ID = {claim.id: claim for claim in CLAIMS}
T = Symbol("T")
BIRTH, DEATH = 3 + 2 * cos(2 * pi * PHASE), Rational(3, 2) + sin(2 * pi * PHASE) / 2
ONE_TYPE = {"A": as_rows([[BIRTH]]), "B": as_rows([[DEATH]])}


def same(left, right):
    at = {T: S(1000)}
    return enclose(left, 20, at).overlaps(enclose(right, 20, at))


def test_with_one_type_the_small_probability_is_that_of_the_birth_death_process():
    phase = Rational(2, 5)
    several = derive("multitype/small-survival", **ONE_TYPE, tau0=phase)
    single = derive("birth-death/laplace", terms=1, A=BIRTH, B=DEATH, tau0=phase)
    assert same(several.expr, single.expr)


def test_with_one_type_the_jump_is_the_middle_of_the_logistic_layer():
    values = rates(Phases.NEAR_SEASON).bind({"A": BIRTH, "B": DEATH, "y": S.Zero})
    middle = specialise(birth_death.threshold_path(), values)
    assert same(derive("multitype/entry-exit", **ONE_TYPE).expr, middle)


def test_with_one_type_the_slow_curve_is_the_series_for_long_periods():
    a, b = (as_matrix(rate(PHASE)) for rate in (birth_death.A, birth_death.B))
    several = multitype.slow_curve(multitype.Model(a, b), 3)
    assert reduces_to_zero(several.expr - birth_death.large_period(3).expr)


def as_matrix(rate):
    return ImmutableMatrix([[rate]])


@pytest.mark.parametrize(("model", "constant"), [(TWO, -0.51504), (FOUR, -0.76774)])
def test_the_displacement_has_its_known_constant(model, constant):
    last = derive("multitype/entry-exit", **model).terms[-1]
    (found,) = (name for name in names_in(last) if str(name) == "K")
    assert float(estimate(found, 8).value) == pytest.approx(constant, abs=1e-5)


def test_the_jump_for_other_rates_has_the_remainder_of_the_derivation():
    """The claim states o(1/T), and the derivation gives O(T**(-3/2))."""
    claim = BY_ID["multitype/entry-exit"]
    given = {
        "A": as_rows([[Rational(1, 2), 4 + 3 * sin(2 * pi * PHASE)], [1, 0]]),
        "B": as_rows([[3, Rational(-1, 4)], [0, Rational(3, 2) + cos(2 * pi * PHASE) / 3]]),
        "j": S(2),
        "level": Rational(1, 20),
    }
    sharper = replace(claim.statement(), formula=multitype.jump(), relation="O")
    evidence = check(sharper.given(claim.domain.bind(given)))
    assert evidence.verdict == "holds"
    assert evidence.sensitivity <= 1e-3


@pytest.mark.parametrize(("name", "rows"), [("two", TWO), ("four", FOUR)])
def test_the_slow_curves_hold_to_two_more_terms(name, rows):
    claim = BY_ID[f"multitype/{name}-types-slow-curve"]
    # With the paper's values put in first, and on a short ladder, this takes seconds.
    model = multitype.Model(*(ImmutableMatrix(list(map(list, rows[key]))) for key in "AB"))
    ladder = Ladder(start=4e3, reach=3e4, rungs=8, cluster=1, digits=10)
    statement = replace(examples.slow_curve(model, claim.terms + 2), ladder=ladder)
    evidence = check(statement.given({"tau0": Rational(89, 100)}))
    assert (evidence.verdict, len(statement.formula.terms)) == ("holds", 4)
    assert evidence.sensitivity <= 1e-3


@pytest.mark.parametrize(
    "claim", [c for c in examples.CLAIMS if c.terms is None], ids=lambda c: c.id
)
def test_the_printed_algebra_holds_for_all_values(claim):
    statement = claim.statement()
    assert isinstance(statement, Identity)
    assert reduces_to_zero(statement.sides[0] - statement.sides[1])


def test_a_phase_in_a_later_period_gives_the_same_formula():
    now, later = (derive("multitype/small-survival", **TWO, tau0=p).expr for p in ("0.4", "2.4"))
    assert same(now, later)


@pytest.mark.parametrize(
    ("name", "where", "message"),
    [
        ("small-survival", {**TWO, "tau0": "0.9"}, r"not a phase between s\* and s2"),
        ("theorem-exit", {"horizon": "0.2"}, "not a phase in the unfavourable season"),
        ("entry-exit", {**TWO, "level": "1/2"}, "height of the jump"),
        ("entry-exit", {"A": "[[0, 3 + 2*cos(4*pi*tau)], [1, 0]]"}, "one unfavourable season"),
        ("entry-exit", {"A": "[[1]]"}, "same shape"),
        ("two-types-slow-curve", {"tau0": "1/2"}, "not a phase outside"),
        ("two-types-slow-curve", {"beta": "2 + cos(2*pi*tau)/9"}, "constant"),
        ("two-types-equilibrium", {"gamma": "-1"}, "negative"),
    ],
)
def test_values_that_a_claim_does_not_cover_are_refused(name, where, message):
    with pytest.raises(AsymptoticsError, match=message):
        verify(f"multitype/{name}", where=where)


def test_every_equation_names_claims_that_exist():
    (equations,) = EQUATIONS.values()
    named = {name for entry in equations.values() if isinstance(entry, tuple) for name in entry}
    assert named <= BY_ID.keys()
