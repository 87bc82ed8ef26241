import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asymptotics import AsymptoticsError, verify

CORPUS = json.loads((Path(__file__).parents[2] / "corpus" / "statements.json").read_text())
EIGENVALUE = "sis_eigenvalue(a0=2, b=1, eps=0, T=1, N=N) = -sqrt(N/(8*pi))*exp(-N*(log(2) - 1/2))"


def judge(statement, limit="x -> oo", **options):
    (verdict,) = verify(statement, limit=limit, **options)
    return verdict


@pytest.mark.parametrize("row", CORPUS, ids=lambda row: row["name"])
def test_corpus(row):
    assert judge(row["statement"], row["limit"]).verdict == ("holds" if row["true"] else "refuted")


@pytest.mark.parametrize(
    "statement",
    [
        "1/(x + 1) = 1/x - 1.000001/x**2 + O(1/x**3)",
        "1/(x + 1) = 1/x + O(1/x**2/sqrt(x))",
        "1/(x + 1) = 1/x + O(1/x**2/log(x))",
        "1/(x + 1) = 1/x + O(1/x**2/log(log(x)))",
        "1/(x + 1) = 1/x + 1/x**3 + O(1/x**4)",
        "1/(x + 1) ~ 1/x + 1/x**2",
        "li(x) = x/log(x) + 1.000001*x/log(x)**2 + O(x/log(x)**3)",
        "li(x) ~ 1.000001*x/log(x)",
        "sin(x)*log(x) = O(1)",
        "log(x) + sin(x) = O(1)",
        "sin(x) = o(1)",
        "1 + sin(x)/x = o(1)",
        "x**(1/100) = O(log(x))",
        "1e-60*x = O(1)",
        "exp(I*x)/x = O(1/x**2)",
        "gamma(x) ~ exp(x)",
        "gamma(x) = exp(x*log(x) - x + O(1))",
        "x*log(x) = x**(1 + O(1/x))",
        "1/(x + sqrt(x)) = 1/(x + O(1))",
        "x**2 <= 1000*x",
        "sin(x) <= 1/2",
        "1/(x + 1) >= 1/x",
        "1/x ~ sqrt(x + 1) - sqrt(x)",
    ],
)
def test_false_statements_are_refuted(statement):
    assert judge(statement).verdict == "refuted"


@pytest.mark.parametrize(
    "statement",
    [
        "x/(x + 10**25) = 1 + O(1/x)",
        "sin(x)/log(x) = o(1)",
        "gamma(x) = exp(x*log(x) - x + O(log(x)))",
        "x*log(x) = x**(1 + o(1))",
        "exp(I*x + I/x) = exp(I*x + O(1/x))",
        "zeta(x) = 1 + 2**-x + O(3**-x)",
        "(x + 3)**2 = (O(1) - x)**2",
        "1/x + O(1/x**2) = 1/(x + 1)",
        "1000*x <= x**2",
        "sin(x) <= 2",
        "1/(x + 1) <= 1/x",
        "Γ(x + ½) ≃ √(2π) × x^x · exp(−x) × (1 − x⁻¹/24 + …)",
        "1 + sin(x)/x = O(1)",
        "1/sqrt(log(x)) = o(1)",
        "exp(I/x) = 1 + I/x + O(1/x**2)",
        "1/(1 - exp(-x)) = 1 + O(exp(-x))",
        "besselj(1, x) ~ sqrt(2/(pi*x))*cos(x - 3*pi/4) + ...",
    ],
)
def test_true_statements_hold(statement):
    assert judge(statement).verdict == "holds"


@pytest.mark.parametrize(
    ("statement", "wrong"),
    [
        ("2 - x**(-1/1000) = O(1)", "refuted"),
        ("log(x)/(log(x) + 1000) = O(1)", "refuted"),
        ("1/log(log(x)) = o(1)", "refuted"),
        ("x**(-1/10000) = o(1)", "refuted"),
        ("1/(1.001 + sin(x)) = O(1)", "refuted"),
        ("1000 - log(x) = O(1)", "holds"),
        ("log(log(log(x))) = O(1)", "holds"),
        ("tan(x) = O(1)", "holds"),
        ("log(x)**5 = o(x**(1/50))", "refuted"),
        ("300 - log(x) = o(1)", "holds"),
        ("7 - log(log(x)) = o(1)", "holds"),
        ("log(x) <= x**(1/1000)", "refuted"),
        ("log(x) >= 1000", "refuted"),
        ("log(x) <= 1000", "holds"),
        ("sin(x) <= 0.9999", "holds"),
    ],
)
def test_a_trend_too_slow_to_see_gets_no_wrong_verdict(statement, wrong):
    assert judge(statement).verdict != wrong


@settings(max_examples=10)
@given(st.integers(0, 3), st.integers(1, 9), st.sampled_from([1, -1]))
def test_any_changed_coefficient_is_refuted_and_named(index, digits, side):
    terms = ["1/x", "-1/(2*x**2)", "1/(3*x**3)", "-1/(4*x**4)"]
    terms[index] += f"*(1 + {side}e-{digits})"
    verdict = judge(f"log(1 + 1/x) = {' + '.join(terms)} + O(1/x**5)")
    assert verdict.verdict == "refuted"
    assert verdict.diagnosis.startswith(f"term {index + 1} " if index else "exact/formula tends to")


@pytest.mark.parametrize(
    ("statement", "diagnosis"),
    [
        (
            "gamma(x + 1) ~ sqrt(x)*(x/E)**x",
            "exact/formula tends to 2.5066, which is sqrt(2)*sqrt(pi)",
        ),
        ("1/(x + 1) ~ 3/x", "exact/formula tends to 0.33333, which is 1/3"),
        ("1/(x + 1) ~ 1/x**2", "the leading order is off by a power 1"),
        ("exp(-x) ~ exp(x)", "the exponent is wrong"),
        ("x/(x + 3) = 1 - 2/x + O(1/x**2)", "the coefficient of 1/x measures -3.0000, which is -3"),
        ("cos(1/x) = 1 + O(1/x**4)", "behaves like x**(-2) times -0.50000, which is -1/2"),
        ("log(2*x + 1)/x = O(1/x)", "behaves like log(x)/x times 1.0"),
    ],
)
def test_diagnosis(statement, diagnosis):
    assert diagnosis in judge(statement).diagnosis


def test_the_figures_of_a_verdict():
    verdict = judge("sqrt(1 + x) = 1 + x/2 + O(x**2)", "x -> 0")
    assert (verdict.measured_order, verdict.reach, verdict.sensitivity) == (2, 1e-100, 1e-12)
    assert verdict.evidence[0].residuals[-1][1] == pytest.approx(-1 / 8)


def test_a_term_below_the_remainder_is_not_tested_and_the_sensitivity_says_so():
    assert judge("1/(x + 1) = 1/x + 7/x**2 + O(1/x**2)").sensitivity == 1


@pytest.mark.parametrize("statement", ["1/(x + 1) ~ 1/x", "1/(x + 1) = O(1/x)"])
def test_no_sensitivity_without_a_coefficient_to_change(statement):
    assert judge(statement).sensitivity is None


@pytest.mark.parametrize(
    ("limit", "verdict"), [("x -> 1+", "holds"), ("x -> 1-", "refuted"), ("x -> -oo", "refuted")]
)
def test_the_side_of_the_limit_counts(limit, verdict):
    assert judge("abs(x - 1) ~ x - 1", limit).verdict == verdict


def test_a_multiple_of_the_distance_to_the_limit_is_one_term():
    assert judge("x**2 ~ 1 + 2*(x - 1)", "x -> 1+").verdict == "holds"
    assert judge("x**2 ~ 1 + 3*(x - 1)", "x -> 1+").verdict == "refuted"


def test_a_sine_near_its_zero_is_no_oscillation():
    assert judge("x - 4 ~ sin(pi*x)", "x -> 4+").verdict == "refuted"
    assert judge("pi*(x - 4) ~ sin(pi*x)", "x -> 4+").verdict == "holds"


@pytest.mark.parametrize(
    ("statement", "where"),
    [("a**2 >= a", "a > 0"), ("a**2 <= 20", "a < 0"), ("a <= 0.9", "0 < a < 1")],
)
def test_the_samples_of_a_range_reach_toward_its_ends(statement, where):
    assert judge(statement, None, where=where).verdict == "refuted"


@pytest.mark.parametrize(
    ("statement", "limit", "verdict"),
    [
        ("sir_peak_time(a=3, b=1, N=N, i=1) = log(N)/2 + O(1)", "N -> oo", "holds"),
        ("sir_peak_time(a=3, b=1, N=N, i=1) = 0.5001*log(N) + O(1)", "N -> oo", "refuted"),
        ("seir_peak_time(a=4, b=1, c=1, nE=1, nI=0, N=N) = log(N) + O(1)", "N -> oo", "holds"),
        (
            "seir_peak_time(a=4, b=1, c=1, nE=1, nI=0, N=N) = 1.001*log(N) + O(1)",
            "N -> oo",
            "refuted",
        ),
        (f"{EIGENVALUE}*(1 - 49/(12*N) + O(1/N**2))", "N -> oo", "holds"),
        (f"{EIGENVALUE}*(1 - 4/N + O(1/N**2))", "N -> oo", "refuted"),
    ],
)
def test_statements_on_the_papers_quantities(statement, limit, verdict):
    assert judge(statement, limit).verdict == verdict


def test_an_integer_variable_is_sampled_at_integers():
    statement = "cos(pi*n)**2/(n + 1) = 1/n + O(1/n**2)"
    assert judge(statement, "n -> oo", where="n integer").verdict == "holds"
    assert judge(statement, "n -> oo").verdict == "refuted"


def test_a_bounded_parameter_is_sampled_and_the_failing_value_named():
    assert judge("x**a = O(x**2)", where="0 < a < 2").verdict == "holds"
    assert "(at a = 2." in judge("x**a = O(x**2)", where="0 < a < 3").diagnosis


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("sin(2*a) = 2*sin(a)*cos(a)", "holds"),
        ("sin(a)**2 + cos(a)**2 - 1 = 0", "holds"),
        ("sin(2*a) = 2*sin(a)*cos(a)*(1 + 1e-19)", "refuted"),
        ("exp(-2000*a) = 0", "refuted"),
        ("1 - erf(50) = 2*erfc(50)", "refuted"),
        ("1 - erf(500) = 2*(1 - erf(500))", "inconclusive"),
        ("exp(a) >= 1 + a", "holds"),
        ("exp(a) <= 1 + a", "refuted"),
    ],
)
def test_identities_and_bounds(statement, verdict):
    assert judge(statement, None, where="0 < a < 2" if "a" in statement else ()).verdict == verdict


@pytest.mark.parametrize(
    ("statement", "limit", "cause"),
    [
        ("a/x = O(1/x)", "x -> oo", "a has no value"),
        ("1/x = O(1/x)", None, "needs a limit"),
        ("1/x = O(1/x)", "y -> oo", "does not hold y"),
        ("1/x = O(1/x) + o(1)", "x -> oo", "one O"),
        ("1/x = 1/x = O(1)", "x -> oo", "exactly one"),
    ],
)
def test_bad_statements(statement, limit, cause):
    with pytest.raises(AsymptoticsError, match=cause):
        judge(statement, limit)
