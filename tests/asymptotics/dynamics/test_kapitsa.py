import numpy as np
import pytest
from scipy.integrate import solve_ivp
from sympy import Function, Rational, cos, exp, lambdify, pi, simplify, sin, solve, symbols

from asymptotics.dynamics.kapitsa import kapitsa
from asymptotics.errors import DomainError, UnsupportedError

x, p, t, omega, g, a, F = symbols("x p t omega g a F")
PENDULUM = p**2 / 2 - (g + F * cos(omega * t)) * cos(x)


def effective_potential():
    averaged = kapitsa(PENDULUM, (x, p), t, omega).hamiltonian
    return averaged.expr.subs({p: 0, F: a * omega**2})


def test_the_vibrating_pivot_gives_kapitsas_potential():
    known = -g * cos(x) + a**2 * omega**2 * sin(x) ** 2 / 4
    assert simplify(effective_potential() - known) == 0


def test_the_pendulum_stands_upright_when_the_pivot_is_fast_enough():
    stiffness = effective_potential().diff(x, 2).subs(x, pi)
    assert solve(stiffness, g) == [a**2 * omega**2 / 2]
    assert stiffness.diff(g) < 0


def test_an_unknown_potential_gives_the_known_fourth_order():
    """The known term 3p²V″²/4 is in slow coordinates that differ by the flow of p·V′·V″/4."""
    V = Function("V")(x)
    averaged = kapitsa(p**2 / 2 + V * cos(omega * t), (x, p), t, omega, order=4).hamiltonian
    _, second, fourth = averaged.terms
    gauge = p * (p * V.diff(x) * V.diff(x, 2) / 4).diff(x)
    assert second == V.diff(x) ** 2 / (4 * omega**2)
    assert simplify(fourth * omega**4 + gauge - 3 * p**2 * V.diff(x, 2) ** 2 / 4) == 0


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_the_averaged_motion_tracks_the_true_one_to_the_stated_order(order):
    """Harmonics that do not commute, so that no order vanishes."""
    forced = p**2 / 2 - cos(x) + cos(omega * t) * sin(x) + sin(omega * t) * p**2 / 3
    forced += x * p * cos(2 * omega * t + Rational(1, 3)) / 2
    averaged = kapitsa(forced, (x, p), t, omega, order=order)
    change = lambdify((t, x, p, omega), [averaged.position.expr, averaged.momentum.expr])

    def flow(energy, start, frequency):
        field = lambdify((t, [x, p], omega), [energy.diff(p), -energy.diff(x)])
        run = solve_ivp(
            field, (0, np.pi / 2), start, "DOP853", args=(frequency,), rtol=1e-12, atol=1e-13
        )
        return run.y[:, -1]

    def miss(frequency):
        true = flow(forced, change(0, 0.7, 0.4, frequency), frequency)
        slow = flow(averaged.hamiltonian.expr, [0.7, 0.4], frequency)
        return np.linalg.norm(true - change(np.pi / 2, *slow, frequency))

    assert np.log2(miss(64) / miss(128)) == pytest.approx(order + 1, abs=0.25)


@pytest.mark.parametrize(
    "forcing", [exp(cos(omega * t)), cos(omega * t / 2), cos(t), t, omega * cos(omega * t)]
)
def test_a_forcing_that_is_no_sum_of_harmonics_is_refused(forcing):
    with pytest.raises(UnsupportedError, match=r"harmonics|whole multiples"):
        kapitsa(p**2 + x * forcing, (x, p), t, omega)


def test_bad_arguments():
    with pytest.raises(DomainError, match="order must be from 1"):
        kapitsa(PENDULUM, (x, p), t, omega, order=0)
    with pytest.raises(DomainError, match="four symbols"):
        kapitsa(PENDULUM, (x, x), t, omega)


def test_a_kinked_potential_is_refused():
    with pytest.raises(UnsupportedError, match="may not be smooth"):
        kapitsa(p**2 / 2 + abs(x) * cos(omega * t), (x, p), t, omega)
