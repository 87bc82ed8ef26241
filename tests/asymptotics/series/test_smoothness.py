import pytest
from sympy import S, cos, exp, log, oo, sin, sqrt
from sympy.abc import a, x

from asymptotics.series.smoothness import is_singular_inside


@pytest.mark.parametrize(
    ("function", "lower", "upper", "expected"),
    [
        (1 / (1 - cos(x)), 0, 7, True),
        (1 / (1 - cos(x)), 0, 6, False),
        (1 / sin(x), 4, 3, True),
        (log(x**2 - 10**6 - 1), 0, oo, True),
        (1 / (x**2 - 2), 0, 1, False),
        (sqrt(2 - x**2), 0, sqrt(2), False),
        (1 / (exp(x) - 2), -oo, oo, True),
        (1 / (x - a), 0, oo, True),
        (1 / (x + a), 0, oo, False),
        (exp(-x) / x, 0, oo, False),
    ],
)
def test_a_singularity_counts_only_strictly_inside(function, lower, upper, expected):
    assert is_singular_inside(function, x, S(lower), S(upper)) is expected
