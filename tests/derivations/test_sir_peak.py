import mpmath
import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, S, cosh, exp, log, sinh, sqrt, symbols, tanh, zeta

from asymptotics.algebra import is_zero, tidy
from asymptotics.nodes import Named, unfold
from asymptotics.numerics.evaluation import estimate
from derivations.sir_peak import bell, lauwerier, model, threshold
from derivations.sir_peak.model import R0, N, a, b, i
from numeric_checks.exact.sir_peak import lauwerier_f, sir_peak_time, sir_upper_bound

RATIOS = st.floats(-3, 3).map(lambda power: 1 + Rational(f"{10**power:.3g}"))


def number(expression, digits=20):
    return estimate(expression, digits).value


@pytest.mark.parametrize(
    ("r0", "f", "c0"),
    [
        (Rational(3, 2), -1.179942275702, 9.687251703668),
        (S(2), -0.136744115990, 0.084629335561),
        (S(50), 4.003043879867, -1.084432270367),
    ],
)
def test_lauwerier_constants(r0, f, c0):
    first, second = (term.subs({a: r0, b: 1, i: 1, N: 1}) for term in lauwerier.lauwerier(2).terms)
    assert (float(number(first)), float(number(second))) == pytest.approx((f, c0), abs=1e-12)


def test_the_coefficient_of_the_logarithm():
    second = lauwerier.lauwerier(2).terms[1] * N / i
    assert tidy(N * second.diff(N) + (a / b) / (a / b - 1) ** 2) == 0


def test_the_integrand_of_f_is_the_printed_one():
    closed, integrand = (lauwerier.for_ratio(part, R0) for part in lauwerier.constant_parts())
    u = lauwerier.U
    assert closed == log((R0 - 1) / R0) + log(log(R0))
    assert tidy(integrand - (-1 + exp(-u) + u) / (u * (1 - exp(-u) - u / R0))) == 0


def test_f_near_one():
    two = log(2)
    known = [
        (2 * two - 5) / 3,
        Rational(11, 18),
        4 * two / 135 - Rational(347, 810),
        Rational(517, 1620) - 8 * two / 405,
        8 * two / 567 - Rational(17257, 68040),
        Rational(402503, 1913625) - 464 * two / 42525,
    ]
    first, *others = lauwerier.f_near_one(7).terms
    assert first == two + 2 * log(R0 - 1)
    assert [tidy(term / (R0 - 1) ** n) for n, term in enumerate(others, 1)] == list(
        map(tidy, known)
    )


def test_f_for_large_r0():
    L = log(R0)
    second = L**2 / 2 - L + zeta(2) - 1
    third = L**3 / 3 - L**2 / 2 - 2 * L + 2 * zeta(2) + 2 * zeta(3) - Rational(3, 2)
    assert tidy(lauwerier.f_large(3).expr - L - second / R0 - third / R0**2) == 0


def test_the_scaled_peak_time():
    t = threshold.t
    tail = (cosh(t) - t * sinh(t)) * (5 * sinh(t) ** 2 + 3) / (3 * cosh(t) ** 3)
    first, second = threshold.scaled_peak_time(2).terms
    assert first == 2 * t / (threshold.delta * cosh(t))
    assert is_zero(second + 2 * log(cosh(t)) / 3 + t * tanh(t) + tail)


def test_the_slowest_epidemic():
    terms = [term.subs({b: 1, i: 1, N: 1}) for term in threshold.slowest_epidemic(3).terms]
    (theta,) = terms[0].atoms(Named)
    height = sqrt(2 * (theta**2 - 1))
    third = (4 + 21 * theta**2 - 3 * theta**4) / (18 * theta**2 * height)
    known = [height, -1 - 2 * log(cosh(theta)) / 3, third]
    assert mpmath.nstr(number(theta, 25), 21) == "1.19967864025773383392"
    assert all(is_zero(term - value) for term, value in zip(terms, known, strict=True))


def test_the_slowest_r0_has_no_term_in_one_over_n():
    one, first, third = (term.subs(i, 1) for term in threshold.slowest_r0(3).terms)
    assert one == 1
    assert float(number(first * sqrt(N))) == pytest.approx(2.13387793991506, abs=1e-13)
    assert float(number(third * sqrt(N) ** 3)) == pytest.approx(4.76023828396, abs=1e-11)


def test_the_bell_solves_the_riccati_equation_from_the_first_cases():
    curve, t = bell.bell(), symbols("t")
    values = {a: 3, b: 2, i: 5, N: 100}
    infected = unfold(curve.at(t)).subs(values)
    # With the first integral cut after its square, (ln I)'' = −a²·S(0)·I/N².
    assert is_zero(infected.subs(t, 0) - 5)
    assert is_zero(log(infected).diff(t, 2) + 9 * 95 * infected / 100**2)
    assert is_zero(log(infected).diff(t).subs(t, 0) - Rational(85, 100))


@given(RATIOS, st.integers(12, 30))
def test_lauweriers_limit_for_any_r0(r0, decades):
    values = {a: r0, b: 1, i: 1, N: S(10) ** decades}
    first, second = (term.subs(values) for term in lauwerier.lauwerier(2).terms)
    gap = (r0 - 1) * sir_peak_time(r0, 1, values[N], 1) - first
    assert abs(number(gap, 5)) < 2 * decades * 2.31 * max(1, r0 / (r0 - 1) ** 2) / values[N]
    assert float(number(gap / second, 5)) == pytest.approx(1, abs=1e-3)


@given(RATIOS, st.integers(4, 30))
def test_the_bounds_for_any_r0(r0, decades):
    size = S(10) ** decades
    time, lower = sir_peak_time(r0, 1, size, 1), model.lower_bound().subs({a: r0, b: 1, N: size})
    assert number(time - lower, 2) > 0
    assert number(sir_upper_bound(r0, 1, size) - time, 2) > 0


def test_numpy_keeps_its_accuracy_near_the_threshold():
    rates = 0.3 * (1 + numpy.array([1e-12, 1e-6, 1e-2, 1, 1e3]))
    f = lauwerier.lauwerier(1).lambdify()(1, a=rates, b=0.3, i=1)
    exact = [float(number(lauwerier_f(Rational(rate) / Rational(0.3)))) for rate in rates]
    assert f == pytest.approx(exact, rel=1e-14)
    formula, size = lauwerier.lauwerier(2), 1e15
    accurate = formula.lambdify("mpmath", digits=20)(size, a=rates[1], b=0.3, i=1)
    assert formula.lambdify()(size, a=rates[1], b=0.3, i=1) == pytest.approx(accurate, rel=1e-14)


def test_the_series_of_f_takes_arrays_near_one():
    ratios = 1 + numpy.array([1e-14, 1e-9, 1e-5])
    exact = [float(number(lauwerier_f(Rational(ratio)))) for ratio in ratios]
    assert lauwerier.f_near_one(3).lambdify()(ratios) == pytest.approx(exact, rel=1e-14)
