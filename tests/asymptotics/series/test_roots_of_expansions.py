import mpmath
import pytest
from sympy import Rational, cos, cosh, exp, log, sign, sinh, symbols

from asymptotics import Expansion
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.nodes import names_in
from asymptotics.numerics.evaluation import estimate
from asymptotics.series.roots import extremum_of, root_of
from asymptotics.text.plain import plain

a, h, x = symbols("a h x")


def small(expression, terms=6):
    return Expansion.of(expression, "h -> 0+", terms)


def test_the_root_of_lamberts_equation():
    found = root_of(small(x - h * exp(-x)), x, 0, terms=4)
    assert found.expr == h - h**2 + 3 * h**3 / 2 - 8 * h**4 / 3
    assert found.remainder == h**5


def test_the_remainder_limits_the_terms():
    found = root_of(small(x - exp(h * x), 2), x, (0, 2), terms=9)
    assert (found.expr, found.remainder) == (1 + h, h**2)


def test_logarithms_and_parameters_are_carried():
    found = root_of(small(x - a + h * log(h) * x**2), x, a, terms=2)
    assert (found.expr, found.remainder) == (a - a**2 * h * log(h), h**2 * log(h) ** 2)


def test_a_named_root_prints_its_equation_and_has_any_precision():
    found = root_of(small(cos(x) - x + h), x, (0, 1), terms=4, name="d")
    (name,) = names_in(*found.terms)
    assert str(name) == "d"
    assert "cos(x)" in plain(name.value)
    with mpmath.workdps(100):
        exact = mpmath.findroot(lambda y: mpmath.cos(y) - y + mpmath.mpf(10) ** -20, 0.7)
        error = exact - estimate(found.expr.subs(h, Rational(1, 10**20)), 95).value
    assert 1e-83 < abs(error) < 1e-80


def test_a_minimum_and_its_value():
    found = extremum_of(small(exp(x) - x - h * x), x, 0)
    assert found.curvature == 1
    assert found.place.expr == h - h**2 / 2 + h**3 / 3
    assert found.value.expr == 1 - h**2 / 2 + h**3 / 6


@pytest.mark.parametrize(
    ("equation", "near", "error"),
    [
        (x**2 - h, 0, UnsupportedError),
        (x + h / x, 0, UnsupportedError),
        (x - 1 + h, 2, DomainError),
        (cos(x) + h, (0, 6), DomainError),
        (cos(x) + h, (0, 1), DomainError),
        (cos(x) - a + h, (0, 1), UnsupportedError),
        (x + log(h), 0, UnsupportedError),
    ],
)
def test_refusals(equation, near, error):
    with pytest.raises(error):
        root_of(small(equation), x, near)


def test_a_false_identity_is_refused():
    with pytest.raises(DomainError, match="at the leading root"):
        extremum_of(small(x / cosh(x) + h * x), x, (1, 2), identities={sinh(x): cosh(x)})


def test_a_coefficient_with_a_jump_is_refused():
    with pytest.raises(UnsupportedError, match="may not be smooth"):
        root_of(small(x + h * sign(x) + h), x, 0)
