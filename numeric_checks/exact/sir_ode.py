"""The SIR model by its differential equations, with no use of their first integral.

These quantities are what the claims set the integral of eq. (5) against (Bacaër, Hamelin and
Inaba 2021). They are not offered to users by name.
"""

from sympy import Abs, Expr, S, oo, sqrt, symbols

from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.ode import Event, Trajectory
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.outbreak import (
    check_cases,
    check_not_negative,
    check_peak,
    check_positive,
    check_stiffness,
    compartment,
)

_TIME, *_COMPARTMENTS = symbols("t S I R")
_SUSCEPTIBLE, _INFECTED, _REMOVED = _COMPARTMENTS


def _epidemic(a: Expr, b: Expr, N: Expr, i: Expr, r: Expr) -> Trajectory:
    infections = a / N * _SUSCEPTIBLE * _INFECTED
    recoveries = b * _INFECTED
    return Trajectory(
        {_SUSCEPTIBLE: -infections, _INFECTED: infections - recoveries, _REMOVED: recoveries},
        {_SUSCEPTIBLE: N - i - r, _INFECTED: i, _REMOVED: r},
        (_TIME, 0, oo),
    )


def _peak_time(a: Expr, b: Expr, N: Expr, i: Expr, r: Expr, *, digits: int) -> Estimate:
    check_positive(a=a, b=b, i=i)
    check_cases(N, i=i, r=r)
    check_peak(a, b / (1 - (i + r) / N), "b/(1 - (i + r)/N)")
    peak = Event(a / N * _SUSCEPTIBLE - b, -1)
    return _epidemic(a, b, N, i, r).estimate(_TIME, peak, digits)


def _state(a: Expr, b: Expr, N: Expr, i: Expr, t: Expr, j: Expr, *, digits: int) -> Estimate:
    check_positive(a=a, b=b)
    check_cases(N, i=i)
    check_not_negative(t=t)
    # Following a decay to all its digits takes five times the steps that stability does.
    check_stiffness(5 * (Abs(a - b, evaluate=False) + a * sqrt(i / N)), t, digits)
    return _epidemic(a, b, N, i, S.Zero).estimate(compartment(j, _COMPARTMENTS), t, digits)


sir_ode_peak_time = Quantity(
    "sir_ode_peak_time",
    ("a", "b", "N", "i", "r"),
    "The time at which I peaks in the SIR equations, with r people removed at the start",
    _peak_time,
    symbol=r"T_{\mathrm{ODE}}",
)
sir_state = Quantity(
    "sir_state",
    ("a", "b", "N", "i", "t", "j"),
    "S, I or R at time t in the SIR model, for j = 1, 2 or 3",
    _state,
    symbol=r"X_{\mathrm{SIR}}",
)
