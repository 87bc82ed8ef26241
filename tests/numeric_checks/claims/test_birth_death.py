import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Rational, symbols

from asymptotics import AsymptoticsError, derive, evaluate, list_claims, verify
from asymptotics.testing import periodic_rates

tau = symbols("tau")
phases = st.integers(0, 99).map(lambda n: Rational(n, 100))


@st.composite
def rates(draw):
    """A supercritical pair, with or without unfavourable seasons."""
    birth, death = draw(periodic_rates()), draw(periodic_rates())
    excess = Rational(draw(st.integers(12, 30)), 10)
    means = [rate.as_independent(tau, as_Add=True)[0] for rate in (birth, death)]
    return {"A": birth * excess * means[1] / means[0], "B": death}


def covering(names, values):
    """The verdicts of those claims that cover the values."""
    found = []
    for name in names:
        try:
            found += verify(f"birth-death/{name}", where=values)
        except AsymptoticsError as error:
            if "is not a phase" not in str(error):
                raise
    return found


@settings(max_examples=8)
@given(rates(), phases)
def test_the_short_period_limit_for_any_rates(pair, phase):
    (verdict,) = verify("birth-death/small-period", where={**pair, "tau0": phase})
    assert verdict.verdict == "holds"
    assert verdict.sensitivity <= 1e-6


@settings(max_examples=8)
@given(rates(), phases)
def test_one_long_period_formula_covers_each_phase_and_holds(pair, phase):
    assume(abs((pair["A"] - pair["B"]).subs(tau, phase)) > 1e-3)
    (verdict,) = covering(["large-period", "laplace"], {**pair, "tau0": phase})
    assert verdict.verdict == "holds"
    assert verdict.sensitivity <= 1e-6


@pytest.mark.parametrize(
    "claim",
    [claim for claim in list_claims("birth-death") if claim.terms],
    ids=lambda claim: claim.id,
)
def test_two_terms_more_than_the_default(claim):
    general = "A" in claim.domain.parameters
    where = {"A": "2*exp(cos(2*pi*tau))", "B": "3/2 + sin(2*pi*tau)/2"} if general else {}
    (verdict,) = verify(claim.id, terms=claim.terms + 2, where=where)
    assert verdict.verdict == "holds"
    assert verdict.sensitivity <= 1e-6


def test_the_deepest_of_two_seasons_decides():
    where = {"A": "2 + 1.7*cos(4*pi*tau) + 0.3*sin(2*pi*tau)", "B": "1.7", "tau0": "0.3"}
    (verdict,) = verify("birth-death/laplace", where=where)
    assert verdict.verdict == "holds"


def test_equation_5_is_off_by_the_ratio_of_the_death_rates_too():
    where = {
        "A": "3 + 2*cos(2*pi*tau)",
        "B": "3/2 + sin(2*pi*tau)/2 + cos(4*pi*tau)/4",
        "tau0": 0.4,
    }
    (verdict,) = verify("birth-death/laplace-as-printed", where=where)
    assert "exact/formula tends to 0.70536," in verdict.diagnosis


def test_the_errors_of_figure_1():
    """The largest over the phases, of the limit and of the formula with its correction."""
    rates = {"A": "3*(1 + cos(2*pi*tau)/2)", "B": 1}
    grid = [n / 40 for n in range(40)]
    call = "survival_probability(A={A}, B={B}, T=0.5, tau0={phase})"
    exact = [float(evaluate(call.format(phase=p, **rates), digits=8).value) for p in grid]
    corrected = derive("birth-death/small-period", **rates).lambdify()(0.5, grid)
    assert max(abs(p - 2 / 3) for p in exact) == pytest.approx(0.027, abs=1e-3)
    assert max(abs(corrected - exact)) == pytest.approx(0.0049, abs=1e-4)
