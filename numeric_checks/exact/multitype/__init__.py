"""The birth-death process with several types and periodic rates (Bacaër, Lobry and Sari).

The solvers are imported when they are first called, since SciPy is slow to load.
"""

from mpmath import mpf
from sympy import Expr, Lambda

from asymptotics.errors import DomainError
from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.evaluation import estimate, real_value, sign_of
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.birth_death import check_period
from numeric_checks.exact.multitype.frozen import frozen_survival
from numeric_checks.exact.multitype.process import checked_process, whole_number
from numeric_checks.exact.multitype.seasons import landmarks

_MATRICES = ("A", "B")
_PAPER = "Bacaër, Lobry and Sari"


def _survival(
    a: Lambda, b: Lambda, period: Expr, phase: Expr, periods: Expr, kind: Expr, *, digits: int
) -> Estimate:
    from numeric_checks.exact.multitype.survival import survival

    process = checked_process(a, b)
    real_value(phase, "tau0")
    count = whole_number(periods, "the number of periods m")
    return survival(process, period, phase, count, process.index(kind), digits)


def _tau_star(a: Lambda, b: Lambda, *, digits: int) -> Estimate:
    return estimate(landmarks(checked_process(a, b))[0], digits)


def _multiplier(a: Lambda, b: Lambda, period: Expr, *, digits: int) -> Estimate:
    from numeric_checks.exact.multitype.survival import multiplier

    return multiplier(checked_process(a, b), period, digits)


def _exit(
    a: Lambda,
    b: Lambda,
    period: Expr,
    phase: Expr,
    horizon: Expr,
    kind: Expr,
    level: Expr,
    *,
    digits: int,
) -> Estimate:
    from numeric_checks.exact.multitype.survival import exit_phase

    process = checked_process(a, b)
    check_period(period)
    if sign_of(horizon - phase) < 0 or sign_of(level) <= 0:
        raise DomainError("the level must be positive, and tau0 cannot be after the horizon")
    return exit_phase(process, period, (phase, horizon), level, process.index(kind), digits)


def _frozen(a: Lambda, b: Lambda, phase: Expr, kind: Expr, *, digits: int) -> Estimate:
    process = checked_process(a, b)
    return frozen_survival(process, phase, process.index(kind), digits)


def _simulated(
    a: Lambda, b: Lambda, period: Expr, phase: Expr, kind: Expr, runs: Expr, *, digits: int
) -> Estimate:
    from numeric_checks.exact.multitype.simulation import survivors

    process = checked_process(a, b)
    check_period(period)
    length, start = float(real_value(period, "T")), float(real_value(phase, "tau0"))
    count = whole_number(runs, "the number of runs", 10**6)
    alive = survivors(process, length, (start, start + 1), process.index(kind), count, seed=0)
    return Estimate(mpf(alive), mpf(0))


multitype_survival = Quantity(
    "multitype_survival",
    ("A", "B", "T", "tau0", "m", "j"),
    f"The probability that one of type j has descendants after m periods ({_PAPER}, eq. 2.1)",
    _survival,
    symbol="y",
    matrices=_MATRICES,
)
multitype_tau_star = Quantity(
    "multitype_tau_star",
    ("A", "B"),
    f"The phase s* at which that probability drops to 0 for long periods ({_PAPER}, section 3)",
    _tau_star,
    symbol=r"\tau^{*}",
    matrices=_MATRICES,
)
floquet_multiplier = Quantity(
    "floquet_multiplier",
    ("A", "B", "T"),
    f"The factor by which the expected population grows in a period ({_PAPER}, section 2)",
    _multiplier,
    symbol="F",
    matrices=_MATRICES,
)
multitype_exit = Quantity(
    "multitype_exit",
    ("A", "B", "T", "tau0", "horizon", "j", "level"),
    "The last phase before tau0 at which survival until the horizon falls through the level",
    _exit,
    symbol=r"\tau_{\mathrm{exit}}",
    matrices=_MATRICES,
)
multitype_frozen = Quantity(
    "multitype_frozen",
    ("A", "B", "tau0", "j"),
    "The probability of survival if the rates stay as they are at a favourable phase",
    _frozen,
    symbol="Y",
    matrices=_MATRICES,
)
simulated_survivors = Quantity(
    "simulated_survivors",
    ("A", "B", "T", "tau0", "j", "runs"),
    "How many of these seeded runs of the branching process outlive one period",
    _simulated,
    symbol="S",
    matrices=_MATRICES,
)

QUANTITIES = (multitype_survival, multitype_tau_star, floquet_multiplier)
