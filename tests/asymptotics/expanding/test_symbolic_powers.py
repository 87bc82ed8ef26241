import pytest
from sympy import sympify

from asymptotics import expand


@pytest.mark.parametrize(
    ("expression", "where", "terms", "conditions"),
    [
        (
            "Integral(t**(a - 1)*cos(x*t), (t, 0, 1))",
            "a > 0",
            ["cos(pi*a/2)*gamma(a)/x**a", "sin(x)/x", "(a - 1)*cos(x)/x**2"],
            "(a > 0, a < 1)",
        ),
        (
            "Integral(t**(a - 1)*cos(x*t), (t, 0, 1))",
            "1 < a < 2",
            ["sin(x)/x", "cos(pi*a/2)*gamma(a)/x**a", "(a - 1)*cos(x)/x**2"],
            "(a > 1, a < 2)",
        ),
        (
            "Integral(exp(-x*t**a)*cos(t), (t, 0, 1))",
            "a > 0",
            ["gamma(1/a)/(a*x**(1/a))", "-gamma(3/a)/(2*a*x**(3/a))"],
            "(a > 0,)",
        ),
        (
            "Integral(t**(a - 1)/((1 + t)*(t + 1/x)), (t, 0, oo))*(1 + 1/x)",
            "0 < a < 1",
            ["pi*x**(1 - a)/sin(pi*a)", "-pi/sin(pi*a)", "2*pi/(x**a*sin(pi*a))"],
            "(a > 0, a < 1)",
        ),
        (
            "Integral(exp(-t**a), (t, x, oo))",
            "a > 0",
            ["x**(1 - a)*exp(-x**a)/a", "(1 - a)*x**(1 - 2*a)*exp(-x**a)/a**2"],
            "(a > 0,)",
        ),
        ("1/(1 + x**a)", "a > 0", ["x**(-a)", "-x**(-2*a)", "x**(-3*a)"], "(a > 0,)"),
    ],
)
def test_symbolic_powers_take_their_turns_under_a_condition(expression, where, terms, conditions):
    result = expand(expression, limit="x -> oo", terms=len(terms), where=where, verify=False)
    assert [t.expand() for t in result.terms] == [sympify(t).expand() for t in terms]
    assert str(result.conditions) == conditions


@pytest.mark.parametrize("function", ["1/({})", "log({})", "sqrt({})", "sin(({})/x)"])
def test_a_function_of_powers_that_take_turns_holds(function):
    result = expand(function.format("x + x**a + 1"), limit="x -> oo", terms=4, where="0 < a < 1")
    assert (len(result.terms), result.verdict.verdict) == (4, "holds")


def test_a_peak_that_moves_like_a_symbolic_power_gives_the_gaussian_for_a_square():
    integral = "Integral(exp(x*t - t**a), (t, 0, oo))"
    result = expand(integral, limit="x -> oo", terms=2, where="a > 1", verify=False)
    assert result.expr.subs("a", 2) == sympify("sqrt(pi)*exp(x**2/4)")
