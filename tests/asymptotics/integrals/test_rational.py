import mpmath
import pytest
from sympy import S, lambdify, log, oo
from sympy.abc import x

from asymptotics.errors import DivergentError
from asymptotics.integrals.definite.rational import definite_integral
from asymptotics.numerics.evaluation import estimate


@pytest.mark.parametrize(
    ("function", "lower", "upper"),
    [
        (x**5 / ((x + 1) ** 3 * (2 * x - 7)), 0, 3),
        (1 / (x * (x - 1) ** 2), -1, -4),
        (log((x + 2) / (3 - x)), 2, 0),
        (log(1 - x), 0, 1),
        (1 / (1 + x) ** 2, 0, oo),
    ],
)
def test_against_quadrature(function, lower, upper):
    found = estimate(definite_integral(function, x, S(lower), S(upper)), 14).value
    expected = mpmath.quad(lambdify(x, function, "mpmath"), [lower, float(upper)])
    assert float(found) == pytest.approx(float(expected), rel=1e-11)


@pytest.mark.parametrize("ends", [(-1, 1), (0, 1), (-1, 0)])
def test_a_pole_on_the_range_is_divergent(ends):
    with pytest.raises(DivergentError):
        definite_integral(1 / x**2, x, *map(S, ends))
