import mpmath
import pytest
from sympy import (
    EulerGamma,
    Lambda,
    Rational,
    S,
    cos,
    cosh,
    exp,
    lambdify,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from asymptotics.algebra import is_zero
from asymptotics.errors import DivergentError, DomainError, OutOfReachError, UnsupportedError
from asymptotics.integrals.definite.finite_part import FinitePart, finite_part
from asymptotics.integrals.near_singular import near_singular, termwise
from asymptotics.numerics.evaluation import estimate

a, e, t = symbols("a e t")


def agree(left, right, digits=40):
    return abs(estimate(left / right, digits + 5).value - 1) < mpmath.mpf(10) ** -digits


def test_the_exponential_integral():
    found = near_singular(exp(-t) / (t + e), (t, 0, oo), e, terms=5)
    known = exp(e) * (-EulerGamma - log(e) + e - e**2 / 4 + e**3 / 18 - e**4 / 96)
    assert (found.expr - known.series(e, 0, 5).removeO()).expand() == 0
    assert found.remainder == e**5 * log(e)


def test_a_branch_point_at_the_upper_end_gives_the_elliptic_integral():
    found = near_singular(1 / sqrt((1 - t**2) * (1 - (1 - e) * t**2)), (t, 0, 1), e, terms=2)
    assert is_zero(found.expr - log(4 / sqrt(e)) - e / 4 * (log(4 / sqrt(e)) - 1))


@pytest.mark.parametrize(
    ("integrand", "lower", "upper", "known"),
    [
        (1 / sqrt(t**2 + e), 0, 1, -log(e) / 2 + log(2) + e / 4),
        (log(t) / (t + e), 0, 1, -(log(e) ** 2) / 2 - pi**2 / 6 + e),
        (exp(-a * t) / sqrt(t + e), 0, oo, sqrt(pi / a) - 2 * sqrt(e)),
        (1 / (t - 2 + e) ** 2, 2 + e, 3 + e, 1 / (2 * e) - 1),
        (1 / t, e**2, 1 + e, -2 * log(e) + e),
    ],
)
def test_two_terms_of_known_expansions(integrand, lower, upper, known):
    assert is_zero(near_singular(integrand, (t, lower, upper), e, terms=2).expr - known)


@pytest.mark.parametrize(
    "integrand", [cos(t) / (t**2 + e**2), log(t + e) / (1 + t), 1 / (sin(t) + e)]
)
def test_the_error_has_the_size_of_the_remainder(integrand):
    found, small = near_singular(integrand, (t, 0, 1), e, terms=3), Rational(1, 10**6)
    with mpmath.workdps(50):
        edges = [0, *(mpmath.mpf(10) ** -k for k in range(8, -1, -1))]
        exact = mpmath.quad(lambdify(t, integrand.subs(e, small), "mpmath"), edges)
        error = exact - estimate(found.expr.subs(e, small), 45).value
    assert 1e-2 < abs(error / float(found.remainder.subs(e, small))) < 10


@pytest.mark.parametrize(
    ("integrand", "upper"),
    [(1 / (t * (t + e)), 1), (1 / (t - e), 1), (1 / ((t + e) * (t - a)), oo)],
)
def test_a_divergent_integral_is_refused(integrand, upper):
    with pytest.raises(UnsupportedError, match="diverges"):
        near_singular(integrand, (t, 0, upper), e)


@pytest.mark.parametrize(("span", "terms"), [((t, 0, 1), 0), ((t, 1, 0), 1), ((e, 0, 1), 1)])
def test_bad_arguments_are_refused(span, terms):
    with pytest.raises(DomainError):
        near_singular(exp(-t) / (t + e), span, e, terms=terms)


@pytest.mark.parametrize(
    ("peak", "area"),
    [
        (e**12 / (t + e**2) ** 7, Rational(1, 6)),
        (e**12 / (2 - t + e) ** 13, Rational(1, 12)),
        (e**13 / ((t - 1) ** 2 + e**2) ** 7, 231 * pi / 1024),
        (exp(-t / e**2) / e**2, 1),
    ],
)
def test_a_second_layer_counts_although_it_shows_only_at_a_high_order(peak, area):
    found = near_singular(1 / (t + e) + peak, (t, 0, 2), e, terms=1)
    assert found.expr == log(2) - log(e) + area


def test_an_expansion_that_ends_comes_with_fewer_terms():
    assert near_singular(1 / (t**2 + e**2), (t, 0, oo), e).terms == (pi / (2 * e),)


def test_a_modulus_keeps_its_sign_on_a_negative_range():
    found = near_singular(abs(t) / (t - e) ** 2, (t, -1, 0), e, terms=1)
    assert found.expr == -log(e) - 1
    assert float(estimate(finite_part(abs(t), (t, -3, -1)), 10).value) == pytest.approx(4)


def test_termwise_refuses_a_remainder_that_an_end_makes_larger():
    with pytest.raises(UnsupportedError, match="another scale"):
        termwise(sqrt(t + e), (t, 0, 1), e, 2)


@pytest.mark.parametrize(
    ("span", "error"), [((t, 0, oo), DivergentError), ((t, -oo, -1), UnsupportedError)]
)
def test_a_finite_part_over_a_range_that_it_cannot_take_is_refused(span, error):
    with pytest.raises(error):
        finite_part(1 / (t - a) ** 2, span)


def test_termwise_follows_a_moving_end_and_refuses_a_layer():
    assert termwise(1 / (1 + t), (t, 0, 1 + e), e, 3).expr == log(2) + e / 2 - e**2 / 8
    with pytest.raises(UnsupportedError):
        termwise(1 / (t + e), (t, 0, 1), e, 2)


@pytest.mark.parametrize(
    ("integrand", "lower", "upper", "known"),
    [
        (1 / sin(t), 0, 1, log(2 * tan(S.Half))),
        (1 / sin(t - 2) ** 2, 2, 3, -1 / tan(1)),
        (cos(t) * sin(t) ** Rational(-5, 2), 0, 1, -2 * sin(1) ** Rational(-3, 2) / 3),
        (cos(t) * log(sin(t)) / sin(t), 0, 1, log(sin(1)) ** 2 / 2),
        (t / (exp(t) - 1) ** 2 * exp(t), 0, oo, S.One),
        (t**2 / sqrt(t**2 + 1), 1, oo, (log(1 + sqrt(2)) - sqrt(2) - log(2) + S.Half) / 2),
    ],
)
def test_held_finite_parts_keep_their_digits(integrand, lower, upper, known):
    part = FinitePart(Lambda(t, integrand), S(lower), S(upper))
    assert agree(part, known)
    assert agree(part.as_integrals({}), known, 15)


@pytest.mark.parametrize(
    ("integrand", "lower", "upper"),
    [
        (t**2 / (2 * t + 3), 0, oo),
        (1 / (t**2 * (t + 2)), 0, oo),
        (exp(-2 * t) * log(t) / t**2, 0, oo),
        (log(2 + 3 * t**2), 0, oo),
        (exp(-3 * t**2) / t**3, 0, oo),
        (t / sqrt(t + 2), 0, oo),
        (log(1 + t) ** 2 / t**3, 0, oo),
        (t**4 / (1 + t + t**2) ** 2, 1, oo),
        (1 / (t**3 * (exp(2 * t) + 1) ** 2), 0, oo),
        (1 / (t**2 * cosh(t)), 0, oo),
        (exp(-t - 2 / t) * t**2, 0, oo),
        (exp(-t) / (t * (t + 2) ** 2), 0, oo),
        (exp(2 * t) / t**3, 0, 1),
        (exp(-1 / t) / t, 0, 2),
        (cos(t) / (t - 1) ** 2, 0, 1),
        (1 / (t**2 * (1 - t) ** 3), 0, 1),
        (log(t) / (t**2 * (1 + t)), 0, 1),
        (1 / (sin(t) ** 3 * cos(t) ** 2), 0, pi / 2),
        (1 / (1 - cos(t)) ** 2, 0, 2 * pi / 3),
        (1 / (t**3 * sqrt(2 - t**2)), 0, 1),
        (t**2 / sqrt(t**2 + 1), 1, oo),
        (1 / (t**2 * sqrt(1 + 2 * t)), 0, 1),
        (1 / (t * (1 - t**2) ** Rational(3, 2)), 0, 1),
    ],
)
def test_closed_forms_agree_with_the_quadrature(integrand, lower, upper):
    closed = finite_part(integrand, (t, lower, upper))
    assert not closed.has(FinitePart)
    assert agree(closed, FinitePart(Lambda(t, integrand), S(lower), S(upper)), 15)


def test_a_finite_part_across_a_pole_is_refused():
    with pytest.raises(OutOfReachError):
        estimate(finite_part(t / sin(t), (t, 0, 4)), 10)
