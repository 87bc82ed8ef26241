import pytest
from mpmath import mp
from sympy import (
    Heaviside,
    Piecewise,
    Rational,
    S,
    besselj,
    besselk,
    beta,
    binomial,
    cos,
    erfc,
    exp,
    gamma,
    lambdify,
    legendre,
    oo,
    pi,
    polygamma,
    sqrt,
    sympify,
    zeta,
)
from sympy.abc import a, t, x

from asymptotics import AsymptoticsError, expand
from asymptotics.algebra import is_zero
from asymptotics.expansion import first_terms
from asymptotics.integrals.critical.route import by_critical_points
from asymptotics.integrals.fourier import fourier
from asymptotics.integrals.problem import Problem
from asymptotics.limit import Limit

LAPLACE, WATSON = "Laplace's method", "Watson's lemma"
PARTS, STATIONARY = "integration by parts", "stationary phase"
HALF = S.Half


def expanded(integrand, span, *where, limit="x -> oo", terms=3):
    integral = f"Integral({integrand}, (t, {span}))"
    return expand(integral, limit=limit, where=where, terms=terms, verify=False)


def route(integrand, lower, upper):
    return by_critical_points(Problem(sympify(integrand), t, S(lower), S(upper), Limit(x), (), {}))


def assert_follows(found, exact, values=()):
    """The error has the size of the remainder: far out it is no larger, relative to that."""
    scaled = ((exact - found.expr) / found.remainder).subs(values)
    error = lambdify(x, scaled, [{"polygamma": mp.psi}, "mpmath"])
    with mp.workdps(50):
        near, far = (max(abs(error(mp.mpf(n + k))) for k in range(3)) for n in (100, 2000))
    assert len(found.terms) == 3
    assert near / 10 < far < 2 * near


@pytest.mark.parametrize(
    ("integrand", "span", "method", "exact"),
    [
        ("exp(-x*t)*besselk(0, t)", "0, oo", WATSON, "acosh(x)/sqrt(x**2 - 1)"),
        ("exp(-x*t)*t/(1 - exp(-t))", "0, oo", WATSON, polygamma(1, x)),
        ("exp(-x*t)*acosh(t)", "1, oo", WATSON, besselk(0, x) / x),
        ("(exp(-x*t) - exp(-2*x*t))*exp(-t)/t", "0, oo", WATSON, "log((2*x + 1)/(x + 1))"),
        ("exp(-x*t - t)*cos(x*t)", "0, oo", WATSON, (x + 1) / ((x + 1) ** 2 + x**2)),
        ("exp(-x*Abs(t - 1))*cos(t)", "-oo, oo", WATSON, 2 * x * cos(1) / (1 + x**2)),
        ("t**x*log(1 - t)", "0, 1", LAPLACE, "-(polygamma(0, x + 2) + EulerGamma)/(x + 1)"),
        ("t**x*(1 - t)**(2*x)", "0, 1", LAPLACE, beta(x + 1, 2 * x + 1).rewrite(gamma)),
        ("t**x*exp(-t)*log(t)", "0, oo", LAPLACE, gamma(x + 1) * polygamma(0, x + 1)),
        ("t**x/(exp(t) - 1)", "0, oo", LAPLACE, gamma(x + 1) * zeta(x + 1)),
        ("t**x*besselk(0, t)", "0, oo", LAPLACE, 2 ** (x - 1) * gamma((x + 1) / 2) ** 2),
        ("exp(x*t - exp(t))", "-oo, oo", LAPLACE, gamma(x)),
        ("exp(-t - x/t)", "0, oo", LAPLACE, 2 * sqrt(x) * besselk(1, 2 * sqrt(x))),
        ("exp(-t**2)", "x + 1, oo", LAPLACE, sqrt(pi) * erfc(x + 1) / 2),
        ("exp(-t**2)", "x, x + 1", LAPLACE, sqrt(pi) * (erfc(x) - erfc(x + 1)) / 2),
        ("exp(t)/t", "1, x", LAPLACE, "Ei(x) - Ei(1)"),
        ("erfc(t)", "x, oo", LAPLACE, exp(-(x**2)) / sqrt(pi) - x * erfc(x)),
        ("sin(t)/t", "1, x", PARTS, "Si(x) - Si(1)"),
        ("(1 - cos(t))/t", "0, x", PARTS, "EulerGamma + log(x) - Ci(x)"),
        ("(1 - cos(x*t))/t**2", "0, 1", PARTS, "x*Si(x) + cos(x) - 1"),
        ("besselj(1, t)", "0, x", PARTS, 1 - besselj(0, x)),
        ("t*besselj(0, x*t)", "1, 2", PARTS, (2 * besselj(1, 2 * x) - besselj(1, x)) / x),
        ("cos(x*t)*log(Abs(t - 1))", "0, 2", PARTS, "-2*cos(x)*Si(x)/x"),
        ("sin(x/t)", "0, 1", PARTS, "sin(x) - x*Ci(x)"),
        ("cos(x*(t + 1/t))/t", "0, oo", STATIONARY, "-pi*bessely(0, 2*x)"),
        ("cos(x*t + 1/t)/t", "0, oo", STATIONARY, "-pi*bessely(0, 2*sqrt(x))"),
        ("exp(I*x*cos(t))", "0, 6*pi", STATIONARY, 6 * pi * besselj(0, x)),
    ],
    ids=str,
)
def test_an_integral_follows_its_closed_form(integrand, span, method, exact):
    found = expanded(integrand, span)
    assert found.method == method
    assert_follows(found, sympify(exact))


@pytest.mark.parametrize(
    ("integrand", "span", "cuts"),
    [
        ("t**t*exp(-x*t)", "0, 1", (0, 0.05, 1)),
        ("exp(-x*(t**2 + cos(3*t)))", "-2, 2", (-2, -1, -0.7, 0, 0.7, 1, 2)),
        ("t**x*exp(t - t**2/2)", "0, oo", (0, 5, 10, 15, 20, 25, 40)),
        ("exp(-x*sin(t)**2 - 3*t)", "0, oo", [k * mp.pi / 4 for k in range(14)]),
        ("exp(I*x*t)/sqrt(t - 1/2)", "0, 1", [k / 32 for k in range(33)]),
    ],
    ids=str,
)
def test_the_error_against_quadrature_is_the_next_term(integrand, span, cuts):
    *kept, following = expanded(integrand, span, terms=4).terms
    large = Rational(1501, 10)
    with mp.workdps(30):
        exact = mp.quad(lambdify(t, sympify(integrand).subs(x, large), "mpmath"), cuts)
        miss = exact - mp.mpmathify(sum(kept).subs(x, large).evalf(30))
        assert abs(miss / mp.mpmathify(following.subs(x, large).evalf(30)) - 1) < 0.25


@pytest.mark.parametrize(
    ("integrand", "span", "where", "exact", "value"),
    [
        ("(a + sqrt(a**2 - 1)*cos(t))**x", "0, pi", "a > 1", pi * legendre(x, a), 2),
        (
            "cos(x*t)*(1 - t**2)**(a - 1/2)",
            "-1, 1",
            "a > 0",
            sqrt(pi) * gamma(a + HALF) * (2 / x) ** a * besselj(a, x),
            Rational(2, 7),
        ),
        (
            "exp(I*x*(a - 1)*t**2)",
            "0, 1",
            "0 < a < 1",
            "sqrt(pi/(I*x*(1 - a)))*erf(sqrt(I*x*(1 - a)))/2",
            Rational(1, 3),
        ),
    ],
    ids=["Legendre", "Poisson", "a falling phase"],
)
def test_a_parameter_stays_symbolic(integrand, span, where, exact, value):
    assert_follows(expanded(integrand, span, where), sympify(exact), {a: value})


def test_the_place_of_a_minimum_follows_the_conditions_or_becomes_one():
    def first(*where):
        return expanded("exp(-x*(t - a)**2)/(1 + t)", "0, 1", *where, terms=1)

    inside, beyond, undeclared = first("0 < a < 1"), first("a > 1"), first()
    assert inside.expr == sqrt(pi) / (sqrt(x) * (a + 1))
    assert beyond.expr == exp(-x * (a - 1) ** 2) / (4 * x * (a - 1))
    assert (a < 1 if undeclared.expr == inside.expr else a > 1) in undeclared.conditions


def test_the_ranking_of_two_minima_is_a_condition():
    found = expanded("exp(-x*t*(a - t))/(1 + t)", "0, 1", "1/2 < a < 3/2", terms=1)
    assert (a > 1 if found.expr == 1 / (a * x) else a < 1) in found.conditions


def test_a_whole_frequency_or_power_leaves_only_a_sign():
    assert expanded("cos(x*t)*t**2", "-pi, pi", "x integer").expr == 4 * pi * (-1) ** x / x**2
    assert_follows(
        expanded("cos(t)**(2*x)", "0, 2*pi", "x integer"), 2 * pi * binomial(2 * x, x) / 4**x
    )


def test_an_expansion_that_ends_goes_on_with_what_is_exponentially_small():
    assert repr(expanded("exp(-x*t)", "0, 1")) == "1/x - exp(-x)/x"
    assert repr(expanded("exp(-t**2)", "-x, x", terms=2)) == (
        "sqrt(pi) - exp(-x**2)/x + O(exp(-x**2)/x**3)"
    )


@pytest.mark.parametrize(
    "step", [Heaviside(t - 1), Piecewise((0, t < 1), (1, True)), "Min(floor(t), 1)"], ids=str
)
def test_a_jump_is_an_end(step):
    found = first_terms(route(sympify(step) * exp(-x * t), 0, 3).series, Limit(x), 3)
    assert (found.expr, found.remainder) == (exp(-x) / x - exp(-3 * x) / x, 0)


def test_the_rays_from_smooth_ends_agree_with_integration_by_parts():
    integrand = exp(t) * cos(x * t + 1) / (1 + t)
    by_rays = first_terms(route(integrand, 0, 2).series, Limit(x), 4)
    assert is_zero(by_rays.expr - fourier(integrand, (t, 0, 2), x, order=5).expr)


def test_each_zone_has_its_own_scale():
    """The stationary point at √x comes first, and the end at 0 gives the fourth term."""
    assert expanded("cos(t**3/3 - x*t)/(1 + t)", "0, oo", terms=4).terms[3] == x**-2


def test_two_close_stationary_points_far_out_are_both_found():
    found = route("exp(I*x*(t**3/3 - 100*t**2 + 9998*t))", 0, oo)
    assert {100 - sqrt(2), 100 + sqrt(2)} <= {step.right for step in found.steps}


@pytest.mark.parametrize(
    ("integrand", "limit", "expected"),
    [
        ("exp(x*t)/(1 + t)", "x -> -oo", -1 / x - 1 / x**2),
        ("exp(-t/x)/(1 + t)", "x -> 0+", x - x**2),
    ],
)
def test_other_limits(integrand, limit, expected):
    assert expanded(integrand, "0, oo", limit=limit, terms=2).expr == expected


def test_the_steps_give_the_substitution_the_phase_and_the_point():
    steps = route(t**x * exp(-t), 0, oo).steps
    assert [f"{step.left} = {step.right}" for step in steps] == [
        "t = s*x",
        "f(s) = s - log(s)",
        "s = 1",
    ]


@pytest.mark.parametrize(
    ("integrand", "upper", "cause"),
    [
        ("exp(-x*t)*sqrt(t + 1/x**2)", oo, "as fast as the exponential"),
        ("exp(-x*t)/(1 + x*t)", oo, "as fast as the exponential"),
        ("exp(-x*t)/log(t)", HALF, "like a power"),
        ("Abs(sin(x*t))", 1, "moves with the limit"),
        ("exp(-x*sin(t)**2)/(1 + t**2)", oo, "infinitely many"),
        ("1/(t + x)", 1, "no large exponent"),
    ],
)
def test_what_the_critical_points_do_not_settle_is_refused(integrand, upper, cause):
    with pytest.raises(AsymptoticsError, match=cause):
        route(integrand, 0, upper)
