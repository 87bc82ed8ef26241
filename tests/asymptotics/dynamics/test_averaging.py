import pytest
from sympy import Abs, Rational, cos, exp, expand, pi, sin, sqrt, symbols

from asymptotics.dynamics.averaging import average
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.nodes import names_in
from asymptotics.numerics.evaluation import estimate
from asymptotics.numerics.ode import Trajectory

t, w, x, p, r, phi, c, g = symbols("t w x p r phi c g")


def test_van_der_pol_has_amplitude_two_and_frequency_one_minus_a_sixteenth():
    # x'' + x = ε(1 − x²)x' with x = u·cos + v·sin, in the slow time, where ω = 1/ε.
    u, v = symbols("u v")
    position, speed = u * cos(w * t) + v * sin(w * t), v * cos(w * t) - u * sin(w * t)
    force = (1 - position**2) * speed
    field = average({u: -force * sin(w * t), v: force * cos(w * t)}, {u: 1, v: 0}, t, w).field
    radial, angular = (expand(field[each].expr.subs({u: r, v: 0})) for each in (u, v))
    assert radial == r / 2 - r**3 / 8
    assert (angular / r).subs(r, 2) == 1 / (16 * w)


def test_a_shaken_pendulum_feels_kapitsas_force():
    # With x' = p + c·sin(ωt)·sin(x), the pivot's acceleration is c·ω·cos(ωt).
    push = c * sin(w * t)
    field = {x: p + push * sin(x), p: -g * sin(x) - push * cos(x) * (p + push * sin(x))}
    averaged = average(field, {x: 3, p: 0}, t, w, order=1).field
    assert averaged[x].expr == p
    assert expand(averaged[p].expr) == -g * sin(x) - c**2 * sin(x) * cos(x) / 2


def test_a_linear_system_gives_the_series_of_its_exact_solution():
    # The solution is (cos ωt + ω·sin ωt)/(1 + ω²), plus a transient.
    averaged = average({x: cos(w * t) - x}, {x: c}, t, w, order=5)
    ripple = cos(w * t) * (w**-2 - w**-4) + sin(w * t) * (w**-1 - w**-3)
    assert averaged.field[x].expr == -x
    assert expand(averaged.change[x].expr - x - ripple) == 0
    assert averaged.initial[x].expr == c - w**-2 + w**-4
    assert averaged.initial[x].remainder == w**-5


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_the_error_on_a_forced_predator_and_prey_falls_at_the_stated_order(order):
    field = {
        x: x * (1 + cos(w * t + 1) - p),
        p: p * (x * (1 + sin(2 * w * t) / 2) - 1) + x / w,
    }
    initial = {x: Rational(3, 2) + 1 / w, p: Rational(1, 2)}
    formula = average(field, initial, t, w, order=order).solution(x * p).expr.subs(t, 1)
    errors = []
    for turns in (16, 32):
        frequency = {w: 2 * pi * turns + 1}
        posed = ({y: each.subs(frequency) for y, each in part.items()} for part in (field, initial))
        exact = Trajectory(*posed, (t, 0, 1)).estimate(x * p, 1, 14).value
        errors.append(exact - estimate(formula, 14, frequency).value)
    assert float(errors[0] / errors[1]) == pytest.approx(2**order, rel=0.06)


def test_a_formula_says_which_equations_its_parts_solve():
    formula = average({x: c * x * (1 + cos(w * t + 1))}, {x: 1}, t, w).solution(x)
    definitions = {str(name): name.value for name in names_in(*formula.terms)}
    assert definitions["x_1(0)"] == -c * sin(1)
    assert "x_1'(t) = " in formula.latex()
    leading = formula.truncate(1).subs(c=2, t=1).expr
    assert abs(estimate(leading / exp(2), 25).value - 1) < 1e-24


@pytest.mark.parametrize(
    ("slope", "message"),
    [
        (x * cos(sqrt(2) * w * t), "whole multiples"),
        (x / (2 + cos(w * t)), "not a polynomial"),
        (Abs(sin(w * t)), "not a polynomial"),
        (t * cos(w * t), "add a component with slope 1"),
        (w * x * cos(w * t), "bounded as the frequency grows"),
        (x / sqrt(w), "whole powers"),
    ],
)
def test_a_field_outside_the_method_is_refused(slope, message):
    with pytest.raises(UnsupportedError, match=message):
        average({x: slope}, {x: 1}, t, w)


def test_bad_input_is_named():
    with pytest.raises(DomainError, match="initial values"):
        average({x: p, p: -x}, {x: 1}, t, w)
    with pytest.raises(DomainError, match="order must be"):
        average({x: x}, {x: 1}, t, w, order=0)


def test_a_function_of_the_frequency_is_expanded_too():
    averaged = average({x: x * cos(w * t)}, {x: 1}, t, w)
    assert str(averaged.solution(x / w)) == "x_0(t)/w + O(w**(-2))"
    with pytest.raises(UnsupportedError, match="bounded"):
        averaged.solution(x * w)


def test_an_initial_value_that_holds_the_state_is_refused():
    with pytest.raises(DomainError, match="free of"):
        average({x: p, p: cos(w * t)}, {x: p, p: 0}, t, w)
