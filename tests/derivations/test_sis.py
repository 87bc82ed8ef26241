from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Rational, log, pi, simplify, sinh

from asymptotics.numerics.evaluation import estimate
from derivations.sis import constant, high_frequency, separatrix
from derivations.sis.model import N, a0, b, eps, omega
from numeric_checks.exact.sis import sis_action

r, z, R = a0 - b, b / a0, a0 / b


def test_the_term_after_equation_22():
    known = -(eps**2) * r**4 * (1 + 2 * z) / 12
    known += eps**4 * r**2 * (a0 + 4 * b) * (a0**2 - 2 * a0 * b + 6 * b**2) / (320 * a0)
    assert simplify(high_frequency.lie_action(3).terms[2] * omega**4 - known) == 0


def test_the_two_routes_differ_in_their_hamiltonians_and_not_in_their_actions():
    lie = high_frequency.lie_action(2)
    assert simplify(lie.steps[0].right - high_frequency.averaged_hamiltonian().expr) != 0
    assert simplify(lie.expr - high_frequency.averaged_orbit().action.expr) == 0


def test_the_series_of_the_eigenvalue():
    first, *later = constant.eigenvalue(3).terms
    known = (
        -(R**2 + 22 * R + 1) / (12 * (R - 1) ** 2 * N),
        (R**4 - 532 * R**3 - 378 * R**2 + 44 * R + 1) / (288 * (R - 1) ** 4 * N**2),
    )
    assert [simplify(term / first - k) for term, k in zip(later, known, strict=True)] == [0, 0]


def test_the_slow_limit():
    least = a0 * (1 - Abs(eps))
    known = b / least - 1 + log(least / b)
    known += pi**2 * a0 * Abs(eps) * omega**2 / (6 * least**2 * (least - b))
    assert simplify(separatrix.adiabatic().expr - known) == 0


def test_melnikovs_function_is_the_slope_of_the_action():
    slope = separatrix.action_change().diff(separatrix.t0)
    assert simplify(separatrix.melnikov_function() + slope) == 0
    assert separatrix.melnikov_function().has(sinh(pi * omega / r))


def hundredths(low, high):
    return st.integers(low, high).map(lambda n: Rational(n, 100))


def scaled_residuals(formula, values, points):
    """(C − formula)/remainder at two points, which agree if the remainder's order is right."""
    residual = (sis_action(a0, b, eps, 2 * pi / omega) - formula.expr) / formula.remainder
    return [estimate(residual.xreplace({**values, **point}), 4).value for point in points]


@settings(max_examples=5, deadline=None)
@given(hundredths(50, 300), hundredths(130, 500), hundredths(10, 100), st.sampled_from([1, -1]))
def test_the_high_frequency_limit(recovery, ratio, amplitude, side):
    values = {a0: recovery * ratio, b: recovery, eps: side * amplitude}
    points = [{omega: size * values[a0]} for size in (1000, 2000)]
    near, far = scaled_residuals(high_frequency.lie_action(3), values, points)
    assert abs(near / far - 1) < 1e-2


@settings(max_examples=5, deadline=None)
@given(hundredths(50, 300), hundredths(130, 500), hundredths(20, 80), st.integers(10**5, 10**7))
def test_the_small_amplitude_limit(recovery, ratio, pace, size):
    values = {a0: recovery * ratio, b: recovery, omega: pace * recovery * (ratio - 1)}
    points = [{eps: Rational(1, size)}, {eps: Rational(1, 2 * size)}]
    near, far = scaled_residuals(separatrix.small_amplitude(), values, points)
    assert abs(near / far - 1) < 1e-2
