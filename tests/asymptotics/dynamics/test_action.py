from dataclasses import replace

import pytest
from sympy import Rational, S, cos, pi, sin, sqrt, symbols

from asymptotics import Expansion, evaluate
from asymptotics.dynamics.action import zero_energy_orbit
from asymptotics.errors import DomainError, UnsupportedError

x, p, eps = symbols("x p eps")


def through(hamiltonian, order):
    return replace(Expansion.of(hamiltonian, "eps -> 0", order + 1), remainder=eps ** (order + 1))


def test_a_kink_whose_ends_move():
    kink = zero_energy_orbit(through(p**2 - (1 + eps - x**2) ** 2, 5), (x, p), 1 - x**2, (-1, 1))
    exact = Rational(4, 3) * (1 + eps) ** Rational(3, 2)
    assert kink.action.terms == Expansion.of(exact, "eps -> 0", 6).terms
    assert kink.action.remainder == eps**6
    assert kink.start.terms == Expansion.of(-sqrt(1 + eps), "eps -> 0", 6).terms


def test_a_pendulum_under_stronger_gravity():
    """Its integrals are not rational, so they are held and evaluated."""
    pendulum = through(p**2 / 2 - 2 * (1 + eps) * cos(x / 2) ** 2, 2)
    swing = zero_energy_orbit(pendulum, (x, p), 2 * cos(x / 2), (-pi, pi))
    found = [float(evaluate(term.subs(eps, 1)).value) for term in swing.action.terms]
    assert found == pytest.approx([8, 4, -1], rel=1e-14)


def test_a_branch_off_zero_energy_is_refused():
    with pytest.raises(DomainError, match="not zero on p"):
        zero_energy_orbit(through(p**2 - x**2 + eps * x, 1), (x, p), sin(x), (0, 1))


def test_a_perturbation_that_lifts_a_saddle_is_refused():
    with pytest.raises(UnsupportedError, match="singular at x = -1"):
        zero_energy_orbit(through(p**2 - (1 - x**2) ** 2 + eps, 1), (x, p), 1 - x**2, (-1, 1))


def test_a_double_branch_is_refused():
    with pytest.raises(UnsupportedError, match="multiple root"):
        zero_energy_orbit(through((p - x) ** 2 + eps, 1), (x, p), x, (0, 1))


def test_an_exact_hamiltonian_sets_no_order():
    exact = replace(through(p - x + eps, 1), remainder=S.Zero)
    with pytest.raises(DomainError, match="needs a remainder"):
        zero_energy_orbit(exact, (x, p), x, (0, 1))
