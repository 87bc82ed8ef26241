import pytest
from mpmath import mp, mpf
from sympy import (
    Abs,
    EulerGamma,
    Function,
    I,
    Rational,
    cos,
    cosh,
    exp,
    factorial,
    gamma,
    log,
    pi,
    simplify,
    sqrt,
    symbols,
)
from sympy.abc import a, t, x

from asymptotics import AsymptoticsError, erdelyi, evaluate, laplace, watson


def test_generic_coefficients_are_those_of_equation_8():
    phi0, phi1, psi0, psi1 = symbols("phi0 phi1 psi0 psi1")
    found = erdelyi(psi0 + psi1 * t, phi0 * t + phi1 * t**2, (t, 0), x, terms=2)
    c0, c1 = psi0 / phi0, (phi0 * psi1 - 2 * phi1 * psi0) / phi0**3
    assert simplify(found.expr - c0 / x - c1 / x**2) == 0
    assert found.conditions == (phi0 > 0,)


def test_eulers_integral_gives_stirlings_series():
    found = laplace(1, t - log(t), (t, 1), x, terms=6) * exp(x) * sqrt(x) / sqrt(2 * pi)
    expected = ("1", "1/12", "1/288", "-139/51840", "-571/2488320", "163879/209018880")
    assert found.terms == tuple(Rational(c) / x**n for n, c in enumerate(expected))
    assert found.remainder == x**-6


def test_watson_to_many_terms():
    found = watson(1 / (1 + t), t, x, terms=40)
    assert found.terms[-1] == -factorial(39) / x**40


def test_a_symbolic_singularity_stays_symbolic_with_its_condition():
    found = watson(t ** (a - 1) / (1 + t), t, x, terms=2)
    assert found.terms == (gamma(a) / x**a, -gamma(a + 1) * x ** (-a - 1))
    assert found.conditions == (a > 0,)


def test_a_logarithm_is_a_derivative_of_the_power():
    assert watson(log(t), t, x).expr == (-log(x) - EulerGamma) / x


def test_an_imaginary_phase_gives_stationary_phase():
    found = laplace(1, -I * cosh(t), (t, 0), x, terms=1)
    assert found.expr == sqrt(2 * pi) * exp(I * pi / 4) * exp(I * x) / sqrt(x)


def test_a_finite_expansion_has_no_remainder():
    assert repr(watson(1 + t, t, x)) == "1/x + x**(-2)"


def test_an_unknown_phase_states_what_its_order_assumes():
    F = Function("F")
    found = laplace(1, F(t), (t, a), x, terms=1, order=2)
    assert found.expr == sqrt(2) * sqrt(pi) * exp(-x * F(a)) / (sqrt(x) * sqrt(F(a).diff(a, 2)))
    assert [condition.rel_op for condition in found.conditions] == ["==", ">"]


@pytest.mark.parametrize(
    ("amplitude", "phase", "point", "side", "span"),
    [
        (cos(t), t**3 + t**4, 0, 1, (0, 1)),
        (t ** Rational(-2, 3) * exp(t), t**2 / (1 + t), 0, 1, (0, 1)),
        (1 / (1 + t ** Rational(1, 3)), t + t ** Rational(3, 2), 0, 1, (0, 1)),
        (1 + t, sqrt(t) + t, 0, 1, (0, 1)),
        (1 / sqrt(2 - t), 4 - t**2, 2, -1, (1, 2)),
        (exp(t), t**4 + t**5 / 2, 0, 0, (-1, 1)),
        (exp(t), Abs(t) + t / 3, 0, 0, (-1, 1)),
    ],
    ids=str,
)
def test_the_error_against_quadrature_has_the_size_of_the_remainder(
    amplitude, phase, point, side, span
):
    if side:
        found = erdelyi(amplitude, phase, (t, point), x, terms=4, side=side)
    else:
        found = laplace(amplitude, phase, (t, point), x, terms=4)
    formula = found.lambdify("mpmath", digits=80)

    def scaled_error(large):
        integral = f"Integral(({amplitude})*exp(-{large}*({phase})), (t, {span[0]}, {span[1]}))"
        with mp.workdps(80):
            miss = evaluate(integral, digits=70).value - formula(large)
            return miss / mpf(found.remainder.subs(x, large).evalf(20))

    assert scaled_error(10**7) / scaled_error(10**6) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    ("attempt", "kind"),
    [
        (lambda: watson(1 / t, t, x), "divergent"),
        (lambda: watson(exp(-1 / t), t, x), "unsupported"),
        (lambda: watson(x * t, t, x), "unsupported"),
        (lambda: erdelyi(1, -t, (t, 0), x), "domain"),
        (lambda: erdelyi(1, t + t**2, (t, 0), x, order=2), "domain"),
        (lambda: laplace(1, t**3, (t, 0), x), "domain"),
        (lambda: laplace(1, Function("F")(t), (t, a), x), "domain"),
    ],
)
def test_refusals(attempt, kind):
    with pytest.raises(AsymptoticsError) as refusal:
        attempt()
    assert refusal.value.kind == kind
