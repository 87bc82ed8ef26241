import json
from pathlib import Path

import flint
import mpmath
import pytest
import sympy

from asymptotics import AsymptoticsError, evaluate

ROWS = json.loads((Path(__file__).parents[2] / "corpus" / "integral-values.json").read_text())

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
    ROWS,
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
        ("Integral(1/t, (t, -1, 2))", "divergent"),
        ("zeta(1/2 + 1e30*I)", "limit"),
        ("besselj(10**6, 10**6)", "limit"),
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


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("Ei(10**40)*10**40*exp(-10**40)", "1"),
        ("Ei(-10**100)*10**100*exp(10**100)", "-1"),
        ("Ei(10**6*I)", "Ci(10**6) + I*(Si(10**6) + pi/2)"),
        ("zeta(10**100 + 1/3)", "1"),
        ("zeta(-1001)/zeta(1002)", "-2*factorial(1001)/(2*pi)**1002"),
        ("polylog(1000, 1/2) - 1/2", "2**-1002"),
        ("lowergamma(10**4, 5000)", "Integral(t**9999*exp(-t), (t, 0, 5000))"),
        ("lowergamma(10**4, 10**4)", "Integral(t**9999*exp(-t), (t, 0, 10**4))"),
    ],
)
def test_functions_keep_their_digits_at_large_arguments(expression, expected):
    assert agree(evaluate(expression).value, evaluate(expected, digits=40).value)


@pytest.mark.parametrize(
    ("expression", "certified"),
    [
        ("gamma(1/3)", True),
        ("Integral(exp(-10**7*(t - 3/10)**2), (t, 0, 1))", True),
        ("Sum(1/k, (k, 1, 100))", True),
        ("Integral(exp(-t), (t, 0, oo))", False),
        ("1 + Integral(log(t), (t, 0, 2))", False),
        ("Integral(sin(10**9*t), (t, 0, 1))", False),
        ("Sum(1/k, (k, 1, 10**9))", False),
        ("Sum((-1)**k/k, (k, 1, oo))", False),
        ("survival_probability(A=2 + sin(2*pi*tau), B=1, T=3, tau0=0)", False),
    ],
)
def test_only_a_rigorous_enclosure_is_certified(expression, certified):
    assert evaluate(expression).certified is certified


def test_a_zero_integrand_gives_zero():
    assert str(evaluate("Integral(Max(0, t - 2), (t, 0, 1))")) == "0"


def test_global_precision_is_neither_read_nor_changed():
    call = "survival_probability(A=2 + sin(2*pi*tau), B=1, T=3, tau0=0.1)"
    expected = str(evaluate(call))
    with mpmath.workdps(5), flint.ctx.workprec(11):
        assert str(evaluate(call)) == expected
        assert (mpmath.mp.dps, flint.ctx.prec) == (5, 11)
