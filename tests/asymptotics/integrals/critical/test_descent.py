"""Steepest descent, against closed forms and against rigorous quadrature along the real line."""

import random

import pytest
from flint import acb, acb_poly, arb, fmpq
from sympy import I, Mul, Poly, Rational, S, exp, oo, sympify
from sympy.abc import a, b, t, x

from asymptotics import expand
from asymptotics.errors import UnsupportedError
from asymptotics.expansion import first_terms
from asymptotics.integrals.critical.descent import by_steepest_descent
from asymptotics.integrals.problem import Problem
from asymptotics.limit import Limit
from asymptotics.numerics.balls import precision

LINE, HALF = "-oo, oo", "0, oo"


def expanded(integrand, span, terms=3, where=()):
    text = f"Integral({integrand}, (t, {span}))"
    return expand(text, limit="x -> oo", terms=terms, where=where, verify=False)


def descended(integrand, lower=-oo, upper=oo, terms=2, sample=None):
    problem = Problem(sympify(integrand), t, S(lower), S(upper), Limit(x), (), sample or {})
    return first_terms(by_steepest_descent(problem).series, problem.limit, terms)


def agree(found, expected, at=7):
    values = {x: at, a: Rational(2, 5), b: Rational(7, 3)}
    found, expected = (sympify(each).subs(values).evalf(40) for each in (found, expected))
    return abs(found - expected) <= 1e-25 * abs(expected)


@pytest.mark.parametrize(
    ("integrand", "span", "value"),
    [
        ("cos(x*t)/(1 + t**2)**3", HALF, "pi*(x**2 + 3*x + 3)*exp(-x)/16"),
        ("exp(I*x*t)/(1 + t**4)", LINE, "pi*exp(-x/sqrt(2))*sin(x/sqrt(2) + pi/4)"),
        ("sin(x*t)/(t*(1 + t**2))", HALF, "pi*(1 - exp(-x))/2"),
        ("sin(x*t)**2/(1 + t**2)", HALF, "pi*(1 - exp(-2*x))/4"),
        ("cos(x*t)*log((4 + t**2)/(1 + t**2))", HALF, "pi*(exp(-x) - exp(-2*x))/x"),
        ("cos(x*(t - 1))/(1 + (t - 1)**2)", "1, oo", "pi*exp(-x)/2"),
        ("cos(x*t)*exp(-t**2)", HALF, "sqrt(pi)*exp(-x**2/4)/2"),
        ("cos(x*t)/(t**2 + x**2)", HALF, "pi*exp(-x**2)/(2*x)"),
        ("cos(x*t)*exp(-t**2)*cosh(t)", HALF, "sqrt(pi)*exp((1 - x**2)/4)*cos(x/2)/2"),
        ("exp(I*x*sinh(t))*cosh(t/2)", LINE, "sqrt(pi/x)*exp(-x)"),
        ("exp(-x*(t + I)**4)", LINE, "gamma(1/4)/(2*x**(1/4))"),
        ("exp(I*x*t)/(1 + I*t)**a", LINE, "2*pi*x**(a - 1)*exp(-x)/gamma(a)"),
    ],
)
def test_an_expansion_that_ends_is_the_exact_value(integrand, span, value):
    found = descended(integrand, *sympify(span), terms=3, sample={a: Rational(2, 5)})
    assert found.remainder == 0
    assert agree(found.expr, value)


def test_a_pole_on_the_other_side_leaves_nothing():
    found = descended("exp(I*x*t)/(t + I)**2")
    assert (found.terms, found.remainder) == ((), 0)


@pytest.mark.parametrize(
    ("integrand", "span", "first", "second"),
    [
        # K₀(x), from a branch point
        ("cos(x*t)/sqrt(1 + t**2)", HALF, "sqrt(pi/(2*x))*exp(-x)", "-1/(8*x)"),
        # x·K₁(x), where the branch point is not integrable
        ("cos(x*t)/(1 + t**2)**(3/2)", HALF, "sqrt(pi*x/2)*exp(-x)", "3/(8*x)"),
        # K₀(√2·x), with a root in the phase
        (
            "exp(-x*sqrt(1 + t**2))*cos(x*t)/sqrt(1 + t**2)",
            HALF,
            "sqrt(pi/(2*sqrt(2)*x))*exp(-sqrt(2)*x)",
            "-1/(8*sqrt(2)*x)",
        ),
        # π/(2·cosh(πx/2)), from a row of poles
        ("cos(x*t)/cosh(t)", HALF, "pi*exp(-pi*x/2)", "-exp(-pi*x)"),
        # The same, from two poles on endlessly many sheets
        ("t**(I*x)/(1 + t**2)", HALF, "pi*exp(-pi*x/2)", "-exp(-pi*x)"),
        # 2π·(2x)**(x − 1)·exp(−2x)/Γ(x), with a logarithm in the phase
        ("(1 + I*t)**(-x)*exp(2*I*x*t)", LINE, "sqrt(pi/(2*x))*(2/E)**x", "-1/(12*x)"),
        # π·Ai(x + 1), whose saddle drifts
        (
            "cos(t**3/3 + (x + 1)*t)",
            HALF,
            "sqrt(pi)*exp(-2*x**(3/2)/3 - sqrt(x))/(2*x**(1/4))",
            "-1/(4*sqrt(x))",
        ),
        # A pole at the saddle leaves half of its residue
        ("exp(-x*(t**2 - 2*I*t))/(1 + t**2)", LINE, "pi*exp(-x)/2", "1/(2*sqrt(pi*x))"),
        # The Voigt profile: the poles near the origin on the scale of the saddle
        (
            "cos(x*t)*exp(-t**2)/(1 + t**2)",
            HALF,
            "pi*exp(1 - x)/2",
            "-4*exp(x - 1 - x**2/4)/(sqrt(pi)*x**2)",
        ),
    ],
)
def test_the_first_two_terms_are_those_of_the_closed_form(integrand, span, first, second):
    leading, following = descended(integrand, *sympify(span)).terms
    assert agree(leading, first)
    assert agree(following / leading, second)


def test_the_series_from_an_end_may_stop_and_leave_the_poles_in_sight():
    found = descended("sin(x*t)/(exp(2*pi*t) - 1)", 0, terms=4)
    assert found.expr == sympify("1/4 - 1/(2*x) + exp(-x)/2 + exp(-2*x)/2")
    assert found.remainder == exp(-3 * x)


def test_a_monkey_saddle_gives_the_turning_point_of_a_bessel_function():
    (found,) = descended("exp(-x*cosh(t))*cos(x*t)", 0, terms=1).terms
    assert agree(found, "pi*exp(-pi*x/2)*(2/x)**(1/3)/(3**(2/3)*gamma(2/3))")


def test_the_saddles_of_a_bump_function_lie_near_its_ends():
    (found,) = descended("exp(-1/(1 - t**2))*cos(x*t)", -1, 1, terms=1).terms
    wave = "2*re(sqrt(-I*pi/(sqrt(2*I)*x**(3/2)))*exp(I*x - 1/4 - sqrt(2*I*x)))"
    assert agree(found, wave)


def test_a_pole_that_moves_is_placed_where_it_tends_and_not_where_it_starts():
    (found,) = descended("cos(x*t)*exp(-t**2)/(t**2 + 10**6)", 0, terms=1).terms
    assert agree(found, "pi*exp(10**6 - 1000*x)/2000")


def test_the_ends_of_a_period_cancel_for_an_integer_alone():
    poisson = "cos(x*t)/(5 - 4*cos(t))"
    assert agree(expanded(poisson, "0, pi", where=["x integer"]).expr, "pi/(3*2**x)")
    assert agree(expanded(poisson, "0, pi", terms=1).expr, "sin(pi*x)/(9*x)", at=Rational(22, 3))


def test_debye_s_expansion_keeps_its_parameter():
    found = expanded("cos(x*(t - a*sin(t)))", "0, pi", 1, ["x integer", "0 < a < 1"])
    root = "sqrt(1 - a**2)"
    assert agree(found.expr, f"sqrt(pi/(2*x*{root}))*exp(x*({root} - acosh(1/a)))")


def test_a_pole_of_unknown_whole_order_is_not_taken_for_nothing():
    found = expanded("cos(x*t)/(1 + t**2)**m", HALF, where=["m integer", "1 <= m <= 5"])
    assert agree(found.expr.subs("m", 2), "pi*(x + 1)*exp(-x)/4")


@pytest.mark.parametrize(
    ("value", "condition", "first"),
    [
        (Rational(1, 2), a < 1, "sqrt(pi/x)*exp(-a**2*x)/(1 - a**2)"),
        (S(3), a > 1, "pi*exp(x - 2*a*x)"),
    ],
)
def test_whether_the_pole_counts_comes_back_as_a_condition(value, condition, first):
    found = descended("exp(-x*(t**2 - 2*I*a*t))/(1 + t**2)", terms=1, sample={a: value})
    assert condition in found.conditions
    assert agree(found.expr, first)


def test_the_order_of_two_poles_comes_back_as_a_condition():
    found = descended("cos(x*t)/((t**2 + a**2)*(t**2 + b**2))", 0, sample={a: S.One, b: S(2)})
    assert (b > a) in found.conditions
    assert agree(found.terms[0], "pi*exp(-a*x)/(2*a*(b**2 - a**2))")


@pytest.mark.parametrize("side", [1, -1])
def test_the_side_on_which_the_contour_closes_comes_back_as_conditions(side):
    found = descended("exp(I*b*x*t)/(t - I*a)**2", sample={a: S.One, b: S(side)})
    assert set(found.conditions) == {a > 0, b > 0 if side > 0 else b < 0}
    assert agree(found.expr, "-2*pi*b*x*exp(-a*b*x)" if side > 0 else 0)


def test_the_steps_name_the_pole_and_the_saddle():
    found = expanded("exp(-x*(t**2 - 4*I*t))/(1 + t**2)", LINE)
    told = {step.right: step.sentence for step in found.expansion.steps if step.left == t}
    assert found.method == "steepest descent"
    assert "pole" in told[I]
    assert "saddle" in told[2 * I]


@pytest.mark.parametrize(
    ("integrand", "reason"),
    [
        ("cos(x*t)*exp(-cosh(t))/(1 + t**2)", "outgrows"),
        ("cos(x*t)*exp(1/(1 + t**2))/(4 + t**2)", "essential singularity"),
        ("cos(x*t)/((2 + cos(t))*(9 + t**2))", "endlessly many"),
        ("exp(I*x*t)/((1 + t**2)*sqrt(-1 + I*t))", "crosses the cut"),
        ("cos(x*t)/(t**2 + cosh(t))", "no closed form"),
        ("exp(-x*(t**4/4 + t**2/2 - I*t))", "no closed form"),
        ("cos(x*t)*erf(t)**2/(1 + t**2)", "erf"),
    ],
)
def test_what_could_hide_a_contribution_is_refused(integrand, reason):
    with pytest.raises(UnsupportedError, match=reason):
        descended(integrand)


def ball(number):
    return acb(*(fmpq(part.p, part.q) for part in S(number).as_real_imag()))


@pytest.mark.parametrize("seed", range(10))
def test_random_saddles_poles_and_branch_points_agree_with_quadrature(seed):
    """A wrong choice is off by an exponential factor, or by a sign."""
    draw, large = random.Random(seed), 60

    def half(least, most):
        return Rational(draw.randint(least, most), 2)

    saddles = [half(-1, 1) + I * half(-2, 2) for _ in range(draw.choice([1, 3]))]
    phase = Poly(Mul(*(t - saddle for saddle in saddles)), t).integrate()
    base = Poly((t - half(-1, 1)) ** 2 + half(1, 3) ** 2, t)
    power = draw.choice([S.NegativeOne, S(-2), -S.Half, Rational(1, 3)])
    found = descended(base.as_expr() ** power * exp(-x * phase.as_expr()), terms=1)
    formula = complex(found.expr.subs(x, large))
    with precision(400):
        f, g = (acb_poly([*map(ball, each.all_coeffs()[::-1])]) for each in (phase, base))
        exact = acb.integral(
            lambda z, analytic: g(z).pow(ball(power), analytic=analytic) * (-large * f(z)).exp(),
            -6,
            6,
            abs_tol=arb(abs(formula)) / 1000,
            rel_tol=arb(2) ** -400,
        )
    assert formula == pytest.approx(complex(exact), rel=0.25, abs=0)
