"""The periodic solution x*(t) of the mean-field equation x' = a(t)·x·(1 − x) − b·x."""

from sympy import Dummy, Expr, exp

from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.evaluation import real_value
from asymptotics.numerics.ode import Trajectory
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.outbreak import check_stiffness
from numeric_checks.exact.sis.model import TIME, Model

_ODDS = Dummy("odds")


def endemic_level(model: Model, time: Expr, digits: int) -> Estimate:
    """x* at a time, from one period of the linear equation for the odds (1 − x)/x.

    The solution from 0 lacks the share exp(−(a0 − b)·T) of the periodic one a period later.
    """
    model.check_endemic()
    check_stiffness(model.a0, model.T, digits)
    slope = model.b - (model.contact(time + TIME) - model.b) * _ODDS
    period = Trajectory({_ODDS: slope}, {_ODDS: 0}, (TIME, 0, model.T))
    share = 1 - exp((model.b - model.a0) * model.T)
    return period.estimate(1 / (1 + _ODDS / share), model.T, digits)


def _mean_field(a0: Expr, b: Expr, eps: Expr, T: Expr, t: Expr, *, digits: int) -> Estimate:
    real_value(t, "t")
    return endemic_level(Model(a0, b, eps, T), t, digits)


sis_mean_field = Quantity(
    "sis_mean_field",
    ("a0", "b", "eps", "T", "t"),
    "The periodic solution of the SIS model's mean-field equation, at time t (Bacaër 2015, §2.2)",
    _mean_field,
    symbol="x^{*}",
)
