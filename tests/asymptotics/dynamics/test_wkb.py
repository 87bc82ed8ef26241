import pytest
from mpmath import mp
from sympy import Rational, exp, lambdify, log, simplify, symbols

from asymptotics.dynamics.wkb import OneStepProcess, S0_t, S0_x, S0_xx, S1_t, S1_x
from asymptotics.errors import DomainError, UnsupportedError

x, p, N, R = symbols("x p N R")
VERHULST = OneStepProcess(R * x, x + x**2, x)
RICKER = OneStepProcess(3 * x * exp(-x), x, x)


def decay_rate(process, size):
    """−λ1 of the chain cut off at 6N, by inverse iteration."""
    up, down = (lambdify(x, size * rate, "mpmath") for rate in (process.up, process.down))
    states = [mp.mpf(n) / size for n in range(1, 6 * size)]
    mass = [mp.one] + [mp.zero] * (len(states) - 1)
    for _ in range(3):
        tail, inflow, times = mp.one, mp.zero, []
        for state, share in zip(states, mass, strict=True):
            times.append((tail + inflow) / down(state))
            tail, inflow = max(tail - share, 0) * (state < 3), up(state) * times[-1]
        total = mp.fsum(times)
        mass = [time / total for time in times]
    return 1 / total


def test_the_exponent_of_the_verhulst_model():
    assert VERHULST.equilibrium == R - 1
    assert simplify(VERHULST.extinction_exponent - (R - 1 - log(R))) == 0
    assert VERHULST.conditions == (R > 1,)


@pytest.mark.parametrize("process", [OneStepProcess(Rational(5, 2) * x, x + x**2, x), RICKER])
@pytest.mark.parametrize("terms", [1, 2, 4])
def test_the_error_of_the_rate_has_the_stated_order(process, terms):
    formula = process.extinction_rate(N, terms=terms).lambdify("mpmath", digits=30)
    with mp.workdps(150):
        coarse, fine = (decay_rate(process, size) / formula(size) - 1 for size in (100, 200))
        assert float(mp.log(coarse / fine, 2)) == pytest.approx(terms, abs=0.1)


def test_the_stationary_solution_solves_both_equations():
    slope = VERHULST.extinction_path
    jets = {
        S0_t: 0,
        S1_t: 0,
        S0_x: slope,
        S0_xx: slope.diff(x),
        S1_x: -log(VERHULST.amplitude).diff(x),
    }
    assert [simplify(equation.subs(jets)) for equation in VERHULST.equations()] == [0, 0]


@pytest.mark.parametrize(
    ("up", "down", "error", "message"),
    [
        (x, 2 * x + x**2, DomainError, "births must exceed deaths"),
        (3 * x**2, x + x**3, UnsupportedError, "with a slope there"),
        (1 + 2 * x, x + x**2, UnsupportedError, "must vanish at 0"),
        (2 * x * (1 - 2 * x), x * (1 - 2 * x) * (1 + x), UnsupportedError, "smooth and positive"),
        (x * (1 + (x - 1) ** 2), x, UnsupportedError, "cross at an angle"),
        (2 * x, x + x ** Rational(5, 2), UnsupportedError, "not smooth"),
        (2 * x, x, UnsupportedError, "one positive root"),
        (2 * x, x + x * (x - 1 / N), UnsupportedError, "only through the density"),
    ],
)
def test_processes_outside_the_class_are_refused(up, down, error, message):
    with pytest.raises(error, match=message):
        OneStepProcess(up, down, x).extinction_rate(N)
