import mpmath
import pytest
from sympy import (
    Integral,
    Rational,
    atan,
    cos,
    cosh,
    exp,
    lambdify,
    pi,
    simplify,
    sin,
    sinh,
    sqrt,
    symbols,
    tanh,
)

from asymptotics.dynamics.melnikov import Separatrix
from asymptotics.errors import DivergentError, DomainError, UnsupportedError
from asymptotics.integrals.definite.whole_line import integral_over_time

x, p, t, s, omega, k = symbols("x p t s omega k")
DUFFING = p**2 / 2 - x**2 / 2 + x**4 / 4
LOOP = (sqrt(2) / cosh(t), -sqrt(2) * tanh(t) / cosh(t))


def test_the_forced_duffing_oscillator():
    found = Separatrix(DUFFING, (x, p), t, LOOP).melnikov(-x * cos(omega * t), s)
    known = sqrt(2) * pi * omega * sin(omega * s) / cosh(pi * omega / 2)
    assert simplify(found - known) == 0


def test_the_pendulum_with_a_vibrating_pivot():
    swing = Separatrix(p**2 / 2 + cos(x), (x, p), t, (4 * atan(exp(t)), 2 / cosh(t)))
    forcing = (cos(x) - 1) * cos(omega * t)
    found = swing.melnikov(forcing, s)
    assert simplify(found - 2 * pi * omega**2 * sin(omega * s) / sinh(pi * omega / 2)) == 0
    assert simplify(found + swing.action_change(forcing, s).diff(s)) == 0


def test_a_path_that_is_no_orbit_is_refused():
    with pytest.raises(DomainError, match="does not solve Hamilton's equations"):
        Separatrix(DUFFING, (x, p), t, (1 / cosh(t), -tanh(t) / cosh(t)))


@pytest.mark.parametrize(
    "function",
    [
        cos(3 * t + 1) * exp(t) / ((1 + exp(t)) * (3 + exp(t)) ** 2),
        sin(t) ** 2 * cos(t / 2) / cosh(2 * t) ** 3,
        t * sin(t) / cosh(t),
        (t + 1) ** 3 * exp(t) / (2 + exp(t)) ** 2,
        cos(t) * exp(t) / (1 + exp(3 * t)),
        cos(t) * exp(-t / 2) / (1 + exp(-t)),
    ],
    ids=str,
)
def test_closed_forms_against_quadrature(function):
    found = integral_over_time(function, t)
    assert not found.has(Integral)
    expected = mpmath.quad(lambdify(t, function, "mpmath"), mpmath.linspace(-80, 80, 81))
    assert complex(found) == pytest.approx(float(expected), rel=1e-11)


@pytest.mark.parametrize(
    "function", [exp(-(t**2)) * cos(t), 1 / (Rational(1, 2) + cosh(t)), 1 / cosh((k - s) * t)]
)
def test_what_has_no_closed_form_here_is_held(function):
    assert isinstance(integral_over_time(function, t), Integral)


def test_an_integrand_that_does_not_decay_is_refused():
    with pytest.raises(DivergentError, match="does not die away"):
        integral_over_time(cos(t) / (1 + exp(t)), t)


def test_the_pendulum_in_a_travelling_wave():
    swing = Separatrix(p**2 / 2 + cos(x), (x, p), t, (4 * atan(exp(t)), 2 / cosh(t)))
    found = swing.melnikov(cos(x - omega * t), s).subs({omega: 2, s: 1})
    bracket = lambdify(t, swing.along(p * sin(x - 2 * t), 1), "mpmath")
    expected = mpmath.quad(bracket, mpmath.linspace(-40, 40, 41))
    assert float(found) == pytest.approx(float(expected), rel=1e-11)


def test_the_second_order_refuses_an_orbit_that_is_no_extinction_path():
    with pytest.raises(UnsupportedError, match="needs H = 0"):
        Separatrix(DUFFING, (x, p), t, LOOP).second_action_change(x * cos(t), 0, 1)
