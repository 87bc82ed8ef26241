import pytest
from sympy import Ci, Heaviside, Si, cos, exp, expand, integrate, oo, pi, sin, sqrt, symbols, tan

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.fourier import fourier, fourier_along
from asymptotics.numerics.evaluation import estimate

t, w, x, p, c = symbols("t w x p c")


def test_the_sine_integral():
    tail = fourier(sin(w * t) / t, (t, 1, oo), w, order=5)
    assert expand(tail.expr) == expand(cos(w) * (1 / w - 2 / w**3) + sin(w) * (w**-2 - 6 / w**4))
    miss = estimate((pi / 2 - Si(w) - tail.expr) / (24 * cos(w) * tail.remainder), 5, {w: pi * 999})
    assert miss.value == pytest.approx(1, abs=1e-4)


def test_the_cosine_integral_from_minus_infinity():
    tail = fourier(cos(w * t) / t, (t, -oo, -1), w, order=6)
    assert abs(estimate((Ci(w) - tail.expr) / tail.remainder, 5, {w: pi * 999}).value) < 121


def test_a_polynomial_amplitude_is_integrated_exactly():
    integrand = t**2 * cos(2 * w * t + c) + t * sin(w * t) ** 2
    found = fourier(integrand, (t, 0, 1), w, order=4).expr
    values = {w: 3, c: 1}
    assert abs((found.subs(values) - integrate(integrand.subs(values), (t, 0, 1))).n(30)) < 1e-25


def test_flat_ends_give_no_term():
    formula = fourier(exp(-(t**2)) * cos(w * t), (t, 0, oo), w, order=5)
    assert (formula.terms, formula.remainder) == ((), w**-5)


def test_a_damped_oscillator_known_only_by_its_equations():
    # The transform of x is Re[(s + c)/(s² + c·s + 1)] at s = iω.
    field, states = {x: p, p: -x - c * p}, ({x: 1, p: 0}, {x: 0, p: 0})
    found = fourier_along(x * cos(w * t), (t, 0, oo), w, field, states, order=8)
    exact = c / ((1 - w**2) ** 2 + c**2 * w**2)
    assert expand(found.expr - exact.series(w, oo, 8).removeO()) == 0


def test_a_forced_state_leaves_steady_terms_that_are_integrated_too():
    # Here x = exp(sin(ωt)/ω − t), so the integral of x·cos(ωt) is that of x' + x.
    field, states = {x: x * (cos(w * t) - 1)}, ({x: 1}, {x: 0})
    wave, whole = (
        fourier_along(each, (t, 0, oo), w, field, states, order=6) for each in (x * cos(w * t), x)
    )
    assert expand(wave.expr - whole.expr) == -1
    # The mean of exp(sin/ω) is 1 + 1/(4ω²), and the sine's own transform is 1/ω.
    assert expand(wave.truncate(1).expr) == 5 / (4 * w**2)


@pytest.mark.parametrize(
    ("integrand", "span", "message"),
    [
        (cos(w * t) / sqrt(t), (t, 0, 1), "not smooth at t = 0"),
        (sqrt(t) * cos(w * t), (t, 0, 1), "not smooth at t = 0"),
        (cos(w * t), (t, 0, oo), "not seen to vanish"),
        (exp(-c * t) * cos(w * t), (t, 0, oo), "not seen to vanish"),
        (sin(t**2) / t * cos(w * t), (t, 1, oo), "not seen to vanish"),
        (cos(w * t**2), (t, 0, 1), "whole multiples"),
        (exp(-w) * cos(w * t), (t, 0, 1), "only in sines and cosines"),
        (exp(t) * cos(w * t) ** 2, (t, 0, 1), "does not oscillate"),
    ],
)
def test_an_integral_that_its_ends_do_not_give_is_refused(integrand, span, message):
    with pytest.raises(UnsupportedError, match=message):
        fourier(integrand, span, w)


def test_an_end_needs_the_whole_state():
    with pytest.raises(DomainError, match="both ends"):
        fourier_along(x * cos(w * t), (t, 0, 1), w, {x: -x}, ({x: 1}, {}))


@pytest.mark.parametrize(
    ("integrand", "upper", "message"),
    [
        (sin(w * t) * Heaviside(t - 1), 2, "may not be smooth"),
        (sin(w * t) * tan(t), 2, "inside the range"),
        (sin(w * t) / (t**2 - 2), 2, "inside the range"),
        (sin(w * t) * sqrt(t), 2, "not smooth at t = 0"),
        (sin(w * t - t**2) / (1 + t), oo, "not seen to vanish"),
    ],
)
def test_what_would_outweigh_the_remainder_is_refused(integrand, upper, message):
    with pytest.raises(UnsupportedError, match=message):
        fourier(integrand, (t, 0, upper), w, order=2)
