"""A Python function as the exact side of a statement."""

import cmath
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from mpmath import mp, mpc, mpf
from sympy import Expr, Symbol

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.limit import Limit
from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.evaluation import estimate
from asymptotics.numerics.quantity import Quantity
from asymptotics.verification.ladder import Ladder

Function = Callable[[Any], Any]

DOUBLE_ERROR = 2.0**-49
"""A function of doubles is taken to be right to 8 units in its last place."""

_IN_MPMATH = Ladder(start=100, reach=1e30, rungs=16, cluster=4)
_IN_DOUBLES = Ladder(start=4, reach=1e6, rungs=24, cluster=1, digits=8, double=True)


def as_exact_side(function: Function, limit: Limit, integer: bool) -> tuple[Expr, Ladder]:
    """The call at the limit's variable, and a ladder for the precision that the function has."""
    name = getattr(function, "__name__", "")
    name, variable = name if name.isidentifier() else "f", limit.variable
    trial = float(limit.at(1 / _IN_DOUBLES.points()[0][0]))
    # An mpmath argument would prove nothing: it passes through `math` and still comes out as one.
    precise = isinstance(
        _call(function, round(trial) if integer else trial), mpf | mpc | int | Fraction
    )
    compute = partial(_in_mpmath if precise else _in_doubles, function, integer)
    quantity = Quantity(name, (str(variable),), "a function", compute, name)
    return quantity(Symbol(str(variable))), _IN_MPMATH if precise else _IN_DOUBLES


def _in_mpmath(function: Function, integer: bool, point: Expr, *, digits: int) -> Estimate:
    """The error is the change when the precision is raised by half."""
    values = []
    for working in (digits, digits * 3 // 2 + 10):
        with mp.workdps(working):
            argument = estimate(point, working + 5).value
            values.append(_call(function, int(mp.nint(argument)) if integer else +argument))
    with mp.workdps(working):
        rough, fine = map(mp.mpmathify, values)
        if not (mp.isfinite(rough) and mp.isfinite(fine)):
            raise DomainError(f"the function gives {fine} at {mp.nstr(argument, 6)}")
        # Two zeros may both be all that a cancellation has left.
        return Estimate(fine, abs(fine - rough) + (abs(fine) or 1) / mpf(10) ** working)


def _in_doubles(function: Function, integer: bool, point: Expr, *, digits: int) -> Estimate:
    argument = float(estimate(point, 20).value)
    value = complex(_call(function, round(argument) if integer else argument))
    if not cmath.isfinite(value):
        raise OutOfReachError(f"the function gives {value.real} at {argument:g}")
    with mp.workdps(20):
        number = mpc(value) if value.imag else mpf(value.real)
        return Estimate(number, abs(number) * DOUBLE_ERROR + mpf(2) ** -1070)


def _call(function: Function, argument: Any) -> Any:
    try:
        return function(argument)
    except (OverflowError, ZeroDivisionError, mp.NoConvergence) as error:
        raise OutOfReachError(f"the function fails at {float(argument):g}: {error}") from None
