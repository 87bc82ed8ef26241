"""The named quantities, and the choice of a method for each."""

from collections.abc import Mapping
from dataclasses import replace

from sympy import Expr

from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.sis.constant import constant_eigenvalue, constant_extinction_time
from numeric_checks.exact.sis.floquet import periodic_eigenvalue, periodic_extinction_time
from numeric_checks.exact.sis.manifold import action_by_series, suits_series
from numeric_checks.exact.sis.model import Model, count
from numeric_checks.exact.sis.orbit import action_by_shooting, least_at_half_period

MAX_POPULATION = 1_000_000


def _action(a0: Expr, b: Expr, eps: Expr, T: Expr, *, digits: int) -> Estimate:
    model = least_at_half_period(Model(a0, b, eps, T))
    model.check_endemic()
    if model.is_constant:
        # Any period describes the same model, so take one that suits the series.
        model = replace(model, T=1 / a0)
    method = action_by_series if suits_series(model) else action_by_shooting
    return method(model, digits)


def _eigenvalue(a0: Expr, b: Expr, eps: Expr, T: Expr, N: Expr, *, digits: int) -> Estimate:
    model = Model(a0, b, eps, T)
    method = constant_eigenvalue if model.is_constant else periodic_eigenvalue
    return method(model, count(N, "N", MAX_POPULATION), digits)


def _extinction_time(a0: Expr, b: Expr, eps: Expr, T: Expr, N: Expr, *, digits: int) -> Estimate:
    model = Model(a0, b, eps, T)
    method = constant_extinction_time if model.is_constant else periodic_extinction_time
    return method(model, count(N, "N", MAX_POPULATION), digits)


def _has_short_period(at: Mapping[str, float]) -> bool:
    return at["T"] * at["a0"] <= 5_000


def _has_few_states(at: Mapping[str, float]) -> bool:
    """The periodic master equation costs N² for each unit of time, and the constant one N."""
    return at["N"] <= 20_000 if at["eps"] == 0 else at["N"] ** 2 * at["T"] * at["a0"] <= 500_000


sis_action = Quantity(
    "sis_action",
    ("a0", "b", "eps", "T"),
    "The action on the periodic SIS model's heteroclinic orbit (Bacaër 2015, eq. 16)",
    _action,
    symbol="C",
    affordable=_has_short_period,
)
sis_eigenvalue = Quantity(
    "sis_eigenvalue",
    ("a0", "b", "eps", "T", "N"),
    "The leading nonzero Floquet exponent of the SIS master equation (Bacaër 2015, eq. 9)",
    _eigenvalue,
    symbol=r"\lambda_1",
    integers=("N",),
    affordable=_has_few_states,
)
sis_extinction_time = Quantity(
    "sis_extinction_time",
    ("a0", "b", "eps", "T", "N"),
    "The SIS model's mean time to extinction from one case at t = 0 (Bacaër 2015, eq. 13)",
    _extinction_time,
    symbol=r"\tau",
    integers=("N",),
    affordable=_has_few_states,
)
