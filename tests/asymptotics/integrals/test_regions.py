import pytest
from sympy import (
    Abs,
    EulerGamma,
    I,
    Max,
    Rational,
    S,
    Tuple,
    airyai,
    atan,
    besseli,
    besselj,
    besselk,
    bessely,
    cos,
    cosh,
    erfc,
    exp,
    gamma,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    zeta,
)

from asymptotics.algebra import is_zero
from asymptotics.errors import UnsupportedError
from asymptotics.expansion import first_terms
from asymptotics.integrals.problem import Problem
from asymptotics.integrals.regions.route import by_regions
from asymptotics.limit import Limit

a, e, t, x = symbols("a e t x")
SAMPLE = Rational(7, 10)


def route_for(integrand, lower, upper, value=SAMPLE, integers=frozenset()):
    posed = Tuple(integrand, lower, upper)
    limit = Limit(x) if posed.has(x) else Limit(e, S.Zero)
    known = ((a > 0,), {a: value}) if posed.has(a) else ((), {})
    return by_regions(Problem(integrand, t, *posed[1:], limit, *known, integers)), limit


def expansion(integrand, lower, upper, terms=2, **options):
    route, limit = route_for(integrand, lower, upper, **options)
    return first_terms(route.series, limit, terms)


# Each is the start of the series of a known function, such as K0(e) or pi*exp(-e)/2.
@pytest.mark.parametrize(
    ("integrand", "lower", "upper", "known"),
    [
        (1 / (1 + e * cos(t)), 0, 2 * pi, 2 * pi + pi * e**2),
        (exp(-t) / t, e, oo, -log(e) - EulerGamma + e),
        (1 / (1 + t**2), 0, x, pi / 2 - 1 / x),
        (exp(-t) / (t + x), 0, oo, 1 / x - 1 / x**2),
        (sin(t) / (t + x), 0, oo, 1 / x - 2 / x**3),
        (cos(e * t) / (1 + t**2), 0, oo, pi / 2 - pi * e / 2),
        (exp(-e * t) * sin(t) ** 2 / t, 0, oo, log(2 / e) / 2 + e**2 / 16),
        (1 / ((t + e) * (1 - t + e)), 0, 1, -2 * log(e) + e * (4 * log(e) + 2)),
        (1 / ((t + e) * (t + e**2)), 0, oo, -log(e) / e - log(e)),
        (1 / ((t + e) * (1 + e * t)), 0, oo, -2 * log(e) * (1 + e**2)),
        (1 / ((t - 1) ** 2 + e**2), 0, 3, pi / e - Rational(3, 2)),
        (1 / ((t - e) ** 2 + e**4), 0, 1, pi / e**2 - 1 / e),
        (1 / (1 + e - cos(t)), -pi, pi, sqrt(2) * pi * (1 - e / 4) / sqrt(e)),
        (1 / ((1 + t**2) * (1 + (t - x) ** 2)), -oo, oo, 2 * pi / x**2 - 8 * pi / x**4),
        (1 / (t + I * e), 0, 1, -log(e) - I * pi / 2 + I * e),
        (1 / sqrt(cos(t) - cos(e)), 0, e, pi / sqrt(2) * (1 + e**2 / 16)),
        (1 / (1 + e * exp(t)), 0, oo, -log(e) + e),
        (exp(-e * cosh(t)), 0, oo, (log(2 / e) - EulerGamma) * (1 + e**2 / 4) + e**2 / 4),
        (t ** (e - 1) * exp(-t), 0, oo, 1 / e - EulerGamma),
        (sqrt(t) / (exp(t + e) - 1), 0, oo, sqrt(pi) * zeta(Rational(3, 2)) / 2 - pi * sqrt(e)),
        (sqrt(t) / (exp(t - x) + 1), 0, oo, 2 * sqrt(x) ** 3 / 3 + pi**2 / (12 * sqrt(x))),
        (atan(x * t) / (t * (1 + t**2)), 0, oo, pi * (log(x) + 1 / x) / 2),
        (besselj(0, e * t) / (1 + t**2), 0, oo, pi / 2 - e),
        (t / (exp(t + x) + 1), 0, oo, exp(-x) - exp(-2 * x) / 4),
        (1 / (Max(t, e) * (1 + t)), 0, oo, 1 - log(e) + e / 2),
    ],
)
def test_two_terms_of_known_expansions(integrand, lower, upper, known):
    assert is_zero(expansion(integrand, lower, upper).expr - known)


@pytest.mark.parametrize(
    ("kernel", "known"),
    [
        (erfc(t), 1 / (sqrt(pi) * x) - 1 / (4 * x**2)),
        (besselk(0, t), pi / (2 * x) - 1 / x**2),
        (besselk(0, t) ** 2, pi**2 / (4 * x) - 1 / (2 * x**2)),
        (bessely(0, t), -2 / (pi * x**2) + 8 / (pi * x**4)),
        (airyai(t), 1 / (3 * x) - 1 / (3 ** Rational(1, 3) * gamma(Rational(1, 3)) * x**2)),
        (exp(-t) * besseli(0, t), sqrt(pi / (2 * x)) * (1 - 1 / (8 * x))),
        (log(1 + exp(-t)), pi**2 / (12 * x) - 3 * zeta(3) / (4 * x**2)),
    ],
)
def test_a_stieltjes_transform_has_its_moments_in_closed_form(kernel, known):
    assert is_zero(expansion(kernel / (t + x), 0, oo).expr - known)


def test_a_kink_that_moves_leaves_no_false_exact_result():
    found = expansion(Abs(t - e) * exp(-t), 0, oo, terms=3)
    assert (found.expr, found.remainder) == (1 - e + e**2, e**3)


@pytest.mark.parametrize(
    ("value", "condition", "leading"),
    [(Rational(7, 10), a < 1, pi / e), (Rational(13, 10), a > 1, 1 / (a * (a - 1)))],
)
def test_a_peak_that_a_parameter_places_comes_with_its_condition(value, condition, leading):
    found = expansion(1 / ((t - a) ** 2 + e**2), 0, 1, terms=1, value=value)
    assert is_zero(found.expr - leading)
    assert found.conditions == (condition,)


def test_a_peak_that_other_values_would_bring_into_the_range_is_not_overlooked():
    assert (a < pi) in expansion(1 / (sin(t) ** 2 + e**2), 0, a, terms=1).conditions
    with pytest.raises(UnsupportedError, match="parameters may bring"):
        route_for(1 / ((a + t * cos(t)) ** 2 + e**2), 0, 2, S(3))


def test_symbolic_powers_alternate_with_whole_ones():
    found = expansion(t ** (a - 1) * exp(-t) / (t + e), 0, oo, terms=3)
    reflected = pi / sin(pi * a)
    known = (reflected * e ** (a - 1), gamma(a - 1), reflected * e**a)
    assert all(is_zero(term - value) for term, value in zip(found.terms, known, strict=True))
    assert (found.remainder, found.conditions) == (e, (a < 1,))


def test_each_symbolic_power_has_its_own_regions():
    found = expansion(exp(-e * cosh(t)) * cosh(a * t), 0, oo)
    assert is_zero(found.expr - (gamma(a) * (2 / e) ** a + gamma(-a) * (e / 2) ** a) / 2)


def test_an_integer_power_is_not_taken_for_a_generic_one():
    with pytest.raises(UnsupportedError, match="integer"):
        route_for(t**a * exp(-t) / (t + e), 0, oo, S(3), frozenset({a}))


@pytest.mark.parametrize(
    ("integrand", "upper", "reason"),
    [
        (cos(x * t) / (1 + t**2), oo, "smaller than every power"),
        (exp(-x * cosh(t)), oo, "smaller than every power"),
        (sin(t) / t, x, "oscillation"),
        (cos(x * (t**2 - t)) * exp(-t), oo, "oscillation"),
        (t**x * exp(-t), oo, "exponentially large"),
        (exp(-x * t) / (1 + log(t) ** 2), oo, "logarithms"),
    ],
)
def test_what_powers_cannot_describe_is_refused(integrand, upper, reason):
    with pytest.raises(UnsupportedError, match=reason):
        route_for(integrand, 0, upper)


def test_the_steps_show_each_region_in_the_users_symbols():
    steps = route_for(exp(-t) / (t + e), 0, oo)[0].steps
    assert steps[2].sentence == "Put t = e*s, and expand the integrand for 0 < s < oo"
    assert "_" not in "".join(f"{step.sentence} {step.right}" for step in steps)
