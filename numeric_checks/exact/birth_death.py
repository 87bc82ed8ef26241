"""The linear birth-death process with periodic rates (Bacaër 2020, section 2).

The birth and death rates at time t are A(t/T) and B(t/T), and one individual starts at phase τ0.
"""

from functools import lru_cache, partial

from mpmath import mpf
from sympy import Dummy, Expr, Lambda, cos, exp, integrate, sin

from asymptotics.errors import DomainError, NotCoveredError, OutOfReachError
from asymptotics.nodes import PHASE, Root, integral
from asymptotics.numerics.balls import Estimate, binary_exponent, digits_to_bits, precision
from asymptotics.numerics.evaluation import ZERO_DIGITS, converge, estimate, real_value, sign_of
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.birth_death_harmonics import is_harmonic, survival
from numeric_checks.exact.rates import (
    Season,
    check_rate,
    mean,
    threshold,
    unfavourable_seasons,
    whole_turns,
)

ZERO = Estimate(mpf(0), mpf(0))
_T, _START = Dummy("T"), Dummy("tau0")


def growth_rate(birth: Lambda, death: Lambda) -> Lambda:
    """A − B, once both are known to be rates."""
    check_rate(birth, "A")
    check_rate(death, "B")
    return Lambda(PHASE, birth(PHASE) - death(PHASE))


@lru_cache(maxsize=256)
def is_supercritical(growth: Lambda) -> bool:
    """Whether the mean growth rate is positive."""
    formula = growth(PHASE)
    if side := sign_of(mean(growth)):
        return side > 0
    # No number of digits shows that a mean is zero, but a closed form does.
    waves = formula.atoms(sin, cos)
    if formula.is_polynomial(*waves) and integrate(formula, (PHASE, 0, 1)) == 0:
        return False
    raise OutOfReachError(
        f"A and B have the same mean to {ZERO_DIGITS} decimals: the process is critical, and "
        "survives with probability 0, or too nearly so to tell"
    )


def check_period(period: Expr) -> int:
    """Raise unless the period is positive, and return its size in bits."""
    value = real_value(period, "T")
    if not value > 0:
        raise DomainError(f"the period T must be positive, and it is {period}")
    return abs(binary_exponent(value))


@lru_cache(maxsize=256)
def only_season(growth: Lambda) -> tuple[Root, Season]:
    """τ* and the season ]τ1, τ2[ that follows it, with τ* in [0, 1)."""
    if not is_supercritical(growth):
        raise NotCoveredError("there is no τ*: the mean of A does not exceed the mean of B")
    seasons = unfavourable_seasons(growth)
    if not seasons:
        raise NotCoveredError(
            "there is no τ*: A is never below B, so there is no unfavourable season"
        )
    if len(seasons) > 1:
        raise NotCoveredError(
            f"τ* needs one unfavourable season, and A is below B {len(seasons)} times a period"
        )
    season = seasons[0].later(-whole_turns(threshold(growth, seasons[0])))
    return threshold(growth, season), season


def _survival(birth: Lambda, death: Lambda, period: Expr, phase: Expr, *, digits: int) -> Estimate:
    growth = growth_rate(birth, death)
    check_period(period)
    real_value(phase, "tau0")
    if not is_supercritical(growth):
        return ZERO
    return equation_7(growth, death, period, phase - whole_turns(phase), digits)


def equation_7(growth: Lambda, death: Lambda, period: Expr, phase: Expr, digits: int) -> Estimate:
    """The survival probability of a process that is known to be supercritical."""
    # The exponent is T times an integral, and 1 − exp(−T·mean) cancels when T is small.
    lost_bits = check_period(period)
    if not (is_harmonic(growth) and is_harmonic(death)):
        values = {_T: period, _START: phase}
        return estimate(_for_any_rates(growth, death), digits, values, lost_bits=lost_bits)
    ball = converge(partial(survival, growth, death, period, phase), digits, lost_bits=lost_bits)
    with precision(digits_to_bits(digits)):
        return Estimate.from_ball(ball)


@lru_cache(maxsize=256)
def _for_any_rates(growth: Lambda, death: Lambda) -> Expr:
    """1/(1 + J), where J is one period of eq. (1) times a geometric series."""
    one_period = integral(
        lambda u: death(u) * exp(-_T * integral(growth, _START, u)), _START, _START + 1, "u"
    )
    return 1 / (1 + _T * one_period / (1 - exp(-_T * mean(growth))))


def _tau_star(birth: Lambda, death: Lambda, *, digits: int) -> Estimate:
    phase, _ = only_season(growth_rate(birth, death))
    return estimate(phase, digits)


survival_probability = Quantity(
    "survival_probability",
    ("A", "B", "T", "tau0"),
    "The probability that a birth-death process never dies out (Bacaër 2020, eq. 1)",
    _survival,
    symbol="p",
    rates=("A", "B"),
)
tau_star = Quantity(
    "tau_star",
    ("A", "B"),
    "The phase at which that probability drops to 0 for long periods (Bacaër 2020, eq. 3)",
    _tau_star,
    symbol=r"\tau^{*}",
    rates=("A", "B"),
)

QUANTITIES = (survival_probability, tau_star)
