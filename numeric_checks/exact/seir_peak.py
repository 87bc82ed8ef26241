"""The times of the SEIR model's peaks (Bacaër, Hamelin and Inaba 2021, section 3).

All of them assume aS(0)/N > c, as section 3.2 does, and come from the equations and an event.
The work grows like (a + b + c)·T, so a/c very near 1, or a very short latency, is refused.

>>> from mpmath import nstr
>>> from asymptotics.numerics.evaluation import estimate
>>> nstr(estimate(seir_constant(a=50, b=2, c=1, nE=0, nI=1), 13).value, 13)
'1.099382486206'
"""

from functools import lru_cache

from flint import acb, arb
from sympy import Expr, Integer, log, oo

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import (
    Estimate,
    binary_exponent,
    bits_to_digits,
    digits_to_bits,
    precision,
    to_rational,
)
from asymptotics.numerics.evaluation import real_value
from asymptotics.numerics.ode import Event, Trajectory
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.outbreak import check_not_negative, check_peak, check_positive
from numeric_checks.exact.seir_ode import EXPOSED, INFECTIOUS, TIME, Epidemic, growth_rate

_MAX_ATTEMPTS = 3


def _rise(epidemic: Epidemic, digits: int, end: Expr = oo) -> Trajectory:
    """The solution, once E + I is known to have a peak that is within reach."""
    check_peak(epidemic.a, epidemic.c / (1 - epidemic.seed), "c/(1 - (nE + nI)/N)")
    return epidemic.trajectory(log(2 / epidemic.seed) * epidemic.time_scale, digits, end)


def _at_peak(epidemic: Epidemic, expression: Expr, digits: int) -> Estimate:
    """A function of the state and the time, at the peak of E + I."""
    return _rise(epidemic, digits).estimate(expression, Event(epidemic.excess, -1), digits)


def _initial_slope(epidemic: Epidemic, compartment: Expr) -> arb:
    return real_value(epidemic.field[compartment].subs(epidemic.initial), "the initial slope")


def _peak_time(a: Expr, b: Expr, c: Expr, nE: Expr, nI: Expr, N: Expr, *, digits: int) -> Estimate:
    return _at_peak(Epidemic(a, b, c, nE, nI, N), TIME, digits)


def _infectious_peak_time(
    a: Expr, b: Expr, c: Expr, nE: Expr, nI: Expr, N: Expr, *, digits: int
) -> Estimate:
    """The only maximum of I after the start.

    Where I' = 0, I'' = b(aS/N − c)I. So I can turn up only before the peak of E + I, and down
    only after it: it has a maximum if it is rising at that peak.
    """
    epidemic = Epidemic(a, b, c, nE, nI, N)
    trajectory, slope = _rise(epidemic, digits), epidemic.field[INFECTIOUS]
    if _initial_slope(epidemic, INFECTIOUS) < 0 and _at_peak(epidemic, slope, 3).value < 0:
        raise DomainError("I has no peak: it falls from the start, although E + I rises")
    return trajectory.estimate(TIME, Event(slope, -1), digits)


def _exposed_peak_time(
    a: Expr, b: Expr, c: Expr, nE: Expr, nI: Expr, N: Expr, *, digits: int
) -> Estimate:
    """The first maximum of E after the start.

    If E does not rise at first then I does, and still does at the peak of E + I. So E is falling
    there, and a search for its maximum can end there.
    """
    epidemic = Epidemic(a, b, c, nE, nI, N)
    end = oo
    if not _initial_slope(epidemic, EXPOSED) > 0:
        end = 2 * to_rational(arb(_at_peak(epidemic, TIME, 3).value))
    trajectory = _rise(epidemic, digits, end)
    try:
        return trajectory.estimate(TIME, Event(epidemic.field[EXPOSED], -1), digits)
    except DomainError:
        raise DomainError("E has no peak: it falls from the start, although E + I rises") from None


@lru_cache(maxsize=64)
def _constant(a: Expr, b: Expr, c: Expr, nE: Expr, nI: Expr, *, digits: int) -> Estimate:
    """The limit of λ₊T − ln N, from two populations so large that they agree on it.

    Their difference is the estimate of the error, which assumes only that a population 1000 times
    larger is at least twice as near to the limit.
    """
    check_positive(a=a, b=b, c=c)
    check_not_negative(nE=nE, nI=nI)
    check_positive(**{"nE + nI": nE + nI})
    check_peak(a, c, "c")

    def offset(decades: int) -> acb:
        N = (nE + nI) * Integer(10) ** decades
        expression = growth_rate(a, b, c) * TIME - log(N)
        return _at_peak(Epidemic(a, b, c, nE, nI, N), expression, digits + 1).to_ball()

    # Near the threshold, a population counts as large only beside 1/(1 − c/a)².
    nearness = -binary_exponent(real_value(1 - c / a, "a"))
    decades = digits + 6 + 2 * bits_to_digits(nearness)
    with precision(digits_to_bits(digits + 10)):
        for _ in range(_MAX_ATTEMPTS):
            larger, smaller = offset(decades + 3), offset(decades)
            limit = larger + arb(0, (larger - smaller).abs_upper())
            shortfall = limit.rad() * 10**digits / larger.abs_lower()
            if shortfall < 1:
                return Estimate.from_ball(limit)
            decades += 3 + bits_to_digits(binary_exponent(shortfall))
    raise OutOfReachError(f"λ₊T − ln N has not settled to {digits} digits by N = 1e{decades}")


_PARAMETERS = ("a", "b", "c", "nE", "nI", "N")

seir_peak_time = Quantity(
    "seir_peak_time",
    _PARAMETERS,
    "The time at which E + I peaks in the SEIR model (Bacaër, Hamelin and Inaba 2021, §3.2)",
    _peak_time,
    symbol="T",
)
seir_infectious_peak_time = Quantity(
    "seir_infectious_peak_time",
    _PARAMETERS,
    "The time at which I peaks in the SEIR model",
    _infectious_peak_time,
    symbol="T_I",
)
seir_exposed_peak_time = Quantity(
    "seir_exposed_peak_time",
    _PARAMETERS,
    "The time at which E peaks in the SEIR model",
    _exposed_peak_time,
    symbol="T_E",
)
seir_constant = Quantity(
    "seir_constant",
    ("a", "b", "c", "nE", "nI"),
    "K in λ₊T = ln N + K + o(1), where T is the time at which E + I peaks in the SEIR model",
    _constant,
    symbol="K",
)

QUANTITIES = (seir_peak_time, seir_infectious_peak_time, seir_constant)
