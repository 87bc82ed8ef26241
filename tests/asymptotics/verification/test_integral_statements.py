import pytest

from asymptotics.verification.formula import verify_formula

# Each formula has one coefficient marked by a factor c, and its remainder by a factor r.
STATEMENTS = {
    "a singular end": (
        "Integral(exp(-x*t)/sqrt(t*(t + 2)), (t, 0, oo))",
        "sqrt(pi/(2*x))*(1 - {c}/(8*x) + O({r}/x**2))",
    ),
    "a stationary point and an end": (
        "Integral(exp(I*x*t**2), (t, 0, 1))",
        "sqrt(pi/x)*exp(I*pi/4)/2 - {c}*I*exp(I*x)/(2*x) + O({r}/x**2)",
    ),
    "a saddle": (
        "Integral(cos(t**3/3 + x*t), (t, 0, oo))",
        "sqrt(pi)*exp(-2*x**(3/2)/3)/(2*x**(1/4))*(1 - {c}*5/(48*x**(3/2)) + O({r}/x**3))",
    ),
    "exponentially small terms": (
        "erf(3*x)",
        "1 - exp(-9*x**2)/(3*sqrt(pi)*x)*(1 - {c}/(18*x**2) + O({r}/x**4))",
    ),
}


def judged(exact, formula, c="1", r="1"):
    return verify_formula(exact, formula.format(c=c, r=r), limit="x -> oo")


@pytest.mark.parametrize("kind", STATEMENTS)
def test_the_right_formula_holds(kind):
    verdict = judged(*STATEMENTS[kind])
    assert verdict.verdict == "holds"
    assert verdict.sensitivity <= 1e-8


@pytest.mark.parametrize("kind", STATEMENTS)
@pytest.mark.parametrize("fault", [{"c": "1.000001"}, {"r": "x**(-1/2)"}], ids=["term", "rest"])
def test_a_small_fault_is_refuted(kind, fault):
    assert judged(*STATEMENTS[kind], **fault).verdict == "refuted"


def test_a_ladder_is_as_long_as_the_digits_allow_and_says_so():
    formula = "sqrt(pi/x)/2 - exp(-x)/(2*x) + O(exp(-x)/x**2)"
    verdict = judged("Integral(exp(-x*t**2), (t, 0, 1))", formula)
    assert verdict.verdict == "holds"
    assert 100 < verdict.reach < 7000


@pytest.mark.parametrize(("r", "verdict"), [("1", "holds"), ("1/x", "refuted")])
def test_an_oscillation_is_extrapolated_on_a_short_ladder(r, verdict):
    formula = "1 + exp(-9*x + I*x)/x + O({r}*exp(-9*x)/x**2)"
    assert judged("1 + exp(-9*x + I*x)/(1 + x)", formula, r=r).verdict == verdict
