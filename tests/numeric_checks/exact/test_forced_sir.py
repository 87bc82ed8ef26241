import mpmath
import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from sympy import I, LambertW, Rational, exp, pi

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.evaluation import estimate
from numeric_checks.exact.forced_sir import (
    QUANTITIES,
    bell_transform,
    forced_sir_overlap,
    forced_sir_state,
    sir_final_size,
)

WEEK = Rational(1, 4)
FIGURE = {"a": 15, "b": 10, "N": 10_000, "i": 1, "k": 1, "psi": -pi / 2, "T": WEEK}


@pytest.mark.parametrize(
    ("changes", "printed"),
    [
        ({"k": 0, "psi": 0, "T": 1}, "5829.23092519414905907347421084"),
        ({}, "5830.27575649870809572347"),
        ({"i": 2}, "5832.43573577480171852433"),
    ],
)
def test_reference_values(changes, printed):
    value = estimate(sir_final_size(**FIGURE | changes), 30).value
    assert mpmath.nstr(value, len(printed) - 1, strip_zeros=False) == printed


def test_the_public_quantity():
    assert [each.signature for each in QUANTITIES] == ["sir_final_size(a, b, N, i, k, psi, T)"]


@pytest.mark.parametrize(
    ("a", "N", "i"), [(1, 10**8, 1), (Rational(1, 2), 10**20, 3), (40, 100, 99), (2, 10**12, 1)]
)
def test_without_forcing_every_digit_is_lamberts_at_any_period(a, N, i):
    size = sir_final_size(a, 1, N, i, 0, 1, Rational(1, 10**9))
    closed = N + N * LambertW(-a * (1 - Rational(i, N)) * exp(-a)) / a
    values = [estimate(side, 31).value for side in (size, closed)]
    with mpmath.workdps(40):
        assert abs(values[0] / values[1] - 1) < 1e-30


def by_scipy(a, b, N, i, k, psi, T, end):
    """log S, log I, R and the integral of I·cos, followed to the end with no extrapolation."""

    def slopes(t, state):
        (S, infected), wave = np.exp(state[:2]), np.cos(2 * np.pi * t / T + psi)
        contact = a * (1 + k * wave) / N
        return [-contact * infected, contact * S - b, b * infected, infected * wave]

    start = [np.log(N - i), np.log(i), 0, 0]
    options = {"rtol": 1e-12, "atol": 1e-12, "max_step": 0.05}
    return solve_ivp(slopes, (0, end), start, "DOP853", **options).y[:, -1]


@pytest.mark.parametrize(
    "model",
    [
        pytest.param((15, 10, 10_000, 1, 1, 2, 5), id="the wave comes after a long lull"),
        pytest.param((13, 10, 10_000, 1, Rational(1, 2), 0, 2), id="several waves"),
        pytest.param((8, 10, 1000, 10, -1, 1, 4), id="subcritical on average"),
        pytest.param((50, 10, 10_000, 1, 1, 4, WEEK), id="faster than the forcing"),
    ],
)
def test_the_extrapolation_agrees_with_a_long_integration(model):
    *_, size, overlap = by_scipy(*map(float, model), end=60)
    assert float(estimate(sir_final_size(*model), 12).value) == pytest.approx(size, rel=1e-8)
    assert float(estimate(forced_sir_overlap(*model), 12).value) == pytest.approx(overlap, rel=1e-7)


def test_the_state_at_a_time():
    log_S, log_I, R, _ = by_scipy(*map(float, FIGURE.values()), end=1.5)
    found = [estimate(forced_sir_state(**FIGURE, t=6 * WEEK, j=j), 12).value for j in (1, 2, 3)]
    assert list(map(float, found)) == pytest.approx([np.exp(log_S), np.exp(log_I), R], rel=1e-9)


@pytest.mark.parametrize("peak", [-1, 0, 3])
def test_the_bells_transform_is_the_integral_along_the_real_axis(peak):
    direct, _ = quad(lambda t: np.cos(3 * t + 1) / np.cosh(2 * (t - peak)) ** 2, 0, 15, limit=200)
    assert float(estimate(bell_transform(2, peak, 1, 3), 12).value) == pytest.approx(direct, 1e-7)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"a": -1}, "a must be positive"),
        ({"b": 0}, "b must be positive"),
        ({"T": 0}, "T must be positive"),
        ({"i": 10_000}, "i must be between 0 and N"),
        ({"k": Rational(-11, 10)}, "contact rate is negative"),
        ({"psi": I}, "psi must be real"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(DomainError, match=message):
        estimate(sir_final_size(**FIGURE | changes), 10)


@pytest.mark.parametrize("period", [Rational(1, 10**6), 10**6])
def test_a_period_that_would_take_hours_is_refused(period):
    with pytest.raises(OutOfReachError, match="too stiff"):
        estimate(sir_final_size(**FIGURE | {"T": period}), 30)
