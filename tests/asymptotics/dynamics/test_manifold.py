import pytest
from sympy import Gt, Rational, exp, log, sin, sqrt, symbols

from asymptotics.algebra import is_zero
from asymptotics.dynamics.departure import departure_time
from asymptotics.dynamics.manifold import unstable_manifold
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.numerics.evaluation import estimate
from asymptotics.numerics.ode import Event

h, k, w, x, y, z = symbols("h k w x y z")


def test_the_pendulum_leaves_along_its_separatrix():
    rate, series = unstable_manifold({x: y, y: sin(x)}, {x: 0, y: 0}, 7)
    assert rate == 1
    assert series[x].expr == z - z**3 / 48 + z**5 / 1280  # 4·atan(z/4)


@pytest.mark.parametrize(
    ("field", "point", "conditions"),
    [
        ({x: y, y: k * (exp(x) - 1) - y}, {x: 0, y: 0}, [Gt(k, 0)]),
        ({x: 1 - x + y**2, y: 2 * y + (x - 1) * y}, {x: 1, y: 0}, []),
        ({x: 10 * (y - x), y: 28 * x - y - x * w, w: x * y - 8 * w / 3}, {x: 0, y: 0, w: 0}, []),
    ],
)
def test_the_series_is_invariant(field, point, conditions):
    rate, series = unstable_manifold(field, point, 5, conditions=conditions)
    values = {name: part.expr for name, part in series.items()}
    for name, slope in field.items():
        defect = rate * z * values[name].diff(z) - slope.subs(values, simultaneous=True)
        assert all(is_zero(defect.diff(z, n).subs(z, 0)) for n in range(5))


@pytest.mark.parametrize(
    ("field", "error"),
    [
        ({x: y, y: -x}, DomainError),
        ({x: x, y: y}, DomainError),
        ({x: 1 + x, y: -y}, DomainError),
        ({x: x, y: y, w: -w}, DomainError),
        ({x: y, y: k * x}, UnsupportedError),
    ],
)
def test_what_is_not_known_to_be_a_saddle_is_refused(field, error):
    with pytest.raises(error):
        unstable_manifold(field, dict.fromkeys(field, 0))


def test_the_departure_of_a_logistic_curve_whose_rate_moves():
    time = departure_time({x: (2 + h) * x * (1 - x)}, {x: 3 * h}, Event(x - Rational(2, 3)), h)
    first, second = time.terms
    assert second == h * log(h) / 2
    assert abs(estimate(first.subs(h, 1) / log(Rational(2, 3)), 45).value - 1) < 1e-40


def test_a_start_on_the_stable_manifold_is_refused():
    with pytest.raises(UnsupportedError):
        departure_time({x: x, y: -y}, {x: 0, y: h}, Event(x - 1), h)


@pytest.mark.parametrize("term", [x * sqrt(x), x * abs(x)])
def test_a_field_that_is_not_smooth_at_the_saddle_is_refused(term):
    with pytest.raises(UnsupportedError, match="smooth"):
        unstable_manifold({x: x - term}, {x: 0})


@pytest.mark.parametrize(
    ("start", "level", "message"),
    [
        (h + h * sqrt(h), Rational(1, 2), "not smooth"),
        (h, Rational(1, 2) + sqrt(h), "not smooth"),
        (h, 2 * h, "still near the saddle"),
    ],
)
def test_a_departure_with_another_scale_is_refused(start, level, message):
    with pytest.raises(UnsupportedError, match=message):
        departure_time({x: x * (1 - x)}, {x: start}, Event(x - level), h)
