import json
from pathlib import Path

import flint
import mpmath
import pytest
import sympy

from asymptotics import AsymptoticsError, evaluate

ROWS = json.loads((Path(__file__).parents[2] / "corpus" / "integral-values.json").read_text())
OSCILLATING = ("sin(t**2)", "cos(t**3/3")

CALLS = """
erf(1/3) erfc(2000) erfi(2) gamma(7/3) loggamma(7/3) digamma(7/3) polygamma(2,7/3) zeta(3)
uppergamma(1/3,2) lowergamma(1/3,2) polylog(3,1/3) LambertW(2) LambertW(-1/5,-1) Ei(2)
expint(1/3,2) li(3) Si(2) Ci(2) fresnels(2) fresnelc(2) airyai(2) airybi(2) airyaiprime(2)
airybiprime(2) besselj(1/3,2) bessely(1/3,2) besseli(1/3,2) besselk(1/3,2) elliptic_k(1/3)
elliptic_e(1/3) binomial(7/3,1/5) factorial(7/3) asin(3) acos(1/3) acosh(-3) atanh(1/3)
asinh(2) atan(2+I) sinc(2) (-8)**(1/3) log(-2) sec(2) csch(2) Abs(exp(I)+1) floor(7*pi)
Max(E,pi,3)
"""


def agree(value, reference, digits=30):
    with mpmath.workdps(digits + 10):
        return abs(value / mpmath.mpmathify(reference) - 1) < mpmath.mpf(10) ** -digits


@pytest.mark.parametrize(
    "row",
    [row for row in ROWS if not any(wave in row["expression"] for wave in OSCILLATING)],
    ids=lambda row: row["trap"],
)
def test_integrals_on_which_plain_quadrature_goes_wrong(row):
    assert agree(evaluate(row["expression"]).value, row["value"])


@pytest.mark.parametrize(
    ("integral", "closed_form"),
    [
        ("Integral(exp(-1130 - t**2), (t, -oo, oo))", "sqrt(pi)*exp(-1130)"),
        ("Integral(exp(-(t - 10**10)**2), (t, 0, oo))", "sqrt(pi)"),
        ("Integral(exp(-t) + exp(-(t - 10**6)**2), (t, 0, oo))", "1 + sqrt(pi)"),
        (
            "Integral(exp(-10**20*(t - log(t) - 1)), (t, 1/2, 2))",
            "sqrt(2*pi/10**20)*(1 + 1/(12*10**20))",
        ),
        ("Integral(log(t)/sqrt(t), (t, 0, 1))", "-4"),
        ("Integral(1/sqrt(1 - t**2), (t, -1, 1))", "pi"),
        ("Integral(1/(t + 1e-40), (t, 0, 1))", "log(1 + 10**40)"),
        ("Integral(sqrt(t), (t, 4, 1))", "-14/3"),
        ("Integral(abs(t - 1/3), (t, 0, 1))", "5/18"),
        ("Integral(1/(1 + t**2), (t, -oo, 1))", "3*pi/4"),
        ("Integral(exp(I*t), (t, 0, 1))", "sin(1) + I*(1 - cos(1))"),
        ("Integral(Integral(exp(s**2), (s, 0, t)), (t, 0, 1))", "(sqrt(pi)*erfi(1) - E + 1)/2"),
        ("Integral(Integral(abs(s - 1/3), (s, t, 1)), (t, 0, 1))", "29/162"),
    ],
)
def test_quadrature_against_closed_forms(integral, closed_form):
    assert agree(evaluate(integral).value, evaluate(closed_form, digits=40).value)


@pytest.mark.parametrize(
    ("expression", "kind"),
    [
        ("Integral(1/t, (t, 0, 1))", "divergent"),
        ("Integral(1/sqrt(1 + t), (t, 0, oo))", "divergent"),
        ("Integral(1/(1 - t)**2, (t, 0, 1))", "divergent"),
        ("Integral(1/t, (t, -1, 2))", "limit"),
        ("sin(1)**2 + cos(1)**2 - 1", "limit"),
        ("x + 1", "domain"),
        ("oo", "domain"),
    ],
)
def test_what_has_no_digits_is_refused(expression, kind):
    with pytest.raises(AsymptoticsError) as refusal:
        evaluate(expression)
    assert refusal.value.kind == kind


@pytest.mark.parametrize(
    "call",
    CALLS.split(),
)
def test_each_function_is_sympys(call):
    assert agree(evaluate(call).value, sympy.sympify(call).evalf(40)._to_mpmath(140))


@pytest.mark.parametrize(
    ("expression", "digits", "text"),
    [
        ("exp(1e-500) - 1", 3, "1.00e-500"),
        ("2/3", 5, "0.66667"),
        ("12345", 5, "12345"),
        ("exp(-10**20)", 4, "7.711e-43429448190325182766"),
        ("1 - 1", 5, "0"),
        ("1 - I/3", 3, "1.00-0.333j"),
        ("exp(I*(pi/2 + 1e-9))", 3, "-1.00e-9+1.00j"),
    ],
)
def test_printed_digits(expression, digits, text):
    assert str(evaluate(expression, digits=digits)) == text


def test_global_precision_is_neither_read_nor_changed():
    call = "survival_probability(A=2 + sin(2*pi*tau), B=1, T=3, tau0=0.1)"
    expected = str(evaluate(call))
    with mpmath.workdps(5), flint.ctx.workprec(11):
        assert str(evaluate(call)) == expected
        assert (mpmath.mp.dps, flint.ctx.prec) == (5, 11)
