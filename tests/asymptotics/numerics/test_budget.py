"""The quick rules that a budget of work selects, against closed forms."""

from contextlib import suppress

import pytest
from flint import arb

from asymptotics.errors import DivergentError, OutOfReachError
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.work import budget
from asymptotics.text.reader import as_expression

CLOSED_FORMS = """
Integral(t**2*exp(-10**30*t**2), (t, -1, 2)) = sqrt(pi)/2/10**45
Integral(exp(-10**20*(abs(t) - 3)**2), (t, -oo, oo)) = 2*sqrt(pi)/10**10
Integral(exp(-10**20*sin(t)**2), (t, 1, 20)) = 6*pi*exp(-10**20/2)*besseli(0, 10**20/2)
Integral(exp(-cosh(t)/10**20), (t, 0, oo)) = besselk(0, 1/10**20)
Integral(1/(1 + exp(t - 10**20)), (t, 0, oo)) = 10**20
Integral(exp(-t)/(t + 1/10**30), (t, 0, oo)) = exp(1/10**30)*expint(1, 1/10**30)
Integral(t**(1/10**20 - 1)*exp(-t), (t, 0, oo)) = gamma(1/10**20)
Integral((1 - t)**(-99/100), (t, 0, 1)) = 100
Integral(cos(10**15*sin(t) - t), (t, 0, pi)) = pi*besselj(1, 10**15)
Integral(exp(I*10**15*t**2), (t, 0, 1)) = sqrt(I*pi/10**15)*erf(sqrt(-I*10**15))/2
Integral(sin(10**15*t)/t, (t, -1, 2)) = Si(10**15) + Si(2*10**15)
Integral(t**(10**9*I), (t, 1, 2)) = (2**(10**9*I + 1) - 1)/(10**9*I + 1)
Integral(t*besselj(0, 10**9*t), (t, -1/10**8, 1)) = besselj(1, 10**9)/10**9 - besselj(1, 10)/10**17
Integral(cos(10**15*t)/sqrt(1 + t**2), (t, 0, oo)) = besselk(0, 10**15)
Integral(cos(10**9*t)/cosh(t), (t, 0, oo)) = pi/2/cosh(pi*10**9/2)
Integral(exp(-t**2)*cos(10**30*t), (t, 0, oo)) = sqrt(pi)/2*exp(-10**60/4)
Integral(cos(t)/(1 + (t - 10**30)**2), (t, -oo, oo)) = pi*cos(10**30)/E
Integral(exp(-t**2) + exp(-10**12*(t - 3/7)**2), (t, -oo, oo)) = sqrt(pi)*(1 + 1/10**6)
Integral(1/(1 + t**2) + exp(-(t - 10**6)**2), (t, -oo, oo)) = pi + sqrt(pi)
Integral((1 + exp(-10**14*t))*cos(10**4*t), (t, 0, 1)) = sin(10**4)/10**4 + 10**6/(10**20 + 1)
Integral(exp(-t) + exp(-10**6)*(10**6)**t/gamma(t + 1), (t, 0, oo)) = 2
Integral(cos(300*t)*exp(-sqrt(1 + t**2)), (t, 0, oo)) = besselk(1, sqrt(90001))/sqrt(90001)
"""


@pytest.mark.parametrize("line", CLOSED_FORMS.strip().splitlines())
def test_the_ball_holds_the_closed_form(line):
    integral, closed_form = map(as_expression, line.split(" = "))
    with budget(1e5):
        value = enclose(integral, 50)
    assert value.overlaps(enclose(closed_form, 70))


@pytest.mark.parametrize("x", [300, 1000, 10**5, 10**9, 10**13])
def test_a_fast_wave_under_a_narrow_peak_is_not_taken_for_a_slow_one(x):
    integral = as_expression(f"Integral(exp(-{x}*(t - 1)**2 + {x}*I*t), (t, 0, oo))")
    with budget(2e4), suppress(OutOfReachError):
        # The true value is below exp(-x/4).
        assert enclose(integral, 10, floor=arb("1e-25")).abs_lower() < 1e-25


def test_a_pole_is_found_however_small_its_residue():
    with budget(1e5), pytest.raises(DivergentError):
        enclose(as_expression("Integral(exp(-10**30*t)/(t - 5)**2, (t, 0, oo))"), 40)


def test_stationary_points_without_end_are_not_passed_over():
    endless = as_expression("Integral(cos(10**9*(t + sin(t)))/(1 + t**2), (t, 0, oo))")
    with budget(3e4), pytest.raises(OutOfReachError):
        enclose(endless, 20)


def test_the_count_is_the_same_whatever_was_computed_before():
    integral, counts = as_expression("Integral(sin(10**9*t)/(3 + t**2), (t, 0, oo))"), set()
    for _ in range(2):
        with budget(1e5) as counted:
            enclose(integral, 20)
        counts.add(counted.spent)
    (count,) = counts
    with budget(count / 2), pytest.raises(OutOfReachError):
        enclose(integral, 20)
