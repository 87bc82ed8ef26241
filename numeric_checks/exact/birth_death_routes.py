"""Two more routes to the survival probability, against which eq. (7) of Bacaër 2020 is checked.

Both follow the process through many periods, so they are for moderate T only.
"""

from flint import acb, arb
from mpmath import mp, mpf
from sympy import Dummy, Expr, Lambda, ceiling, log

from asymptotics.errors import NotCoveredError, OutOfReachError
from asymptotics.nodes import integral
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision, to_mpf, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import real_value
from asymptotics.numerics.ode import Trajectory
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.birth_death import check_period, growth_rate, is_supercritical
from numeric_checks.exact.rates import mean

MAX_PERIODS = 1_000


def _periods(birth: Lambda, death: Lambda, period: Expr, digits: int) -> int:
    """How many periods it takes for what comes later to fall below the last digit."""
    growth = growth_rate(birth, death)
    check_period(period)
    if not is_supercritical(growth):
        raise NotCoveredError("the mean of A must exceed the mean of B")
    needed = (digits + 2) * log(10) / (period * mean(growth))
    periods = int(ceiling(to_rational(real_value(needed, "T"))))
    if periods > MAX_PERIODS:
        raise OutOfReachError(f"following the process would take more than {MAX_PERIODS} periods")
    return periods


def _by_definition(
    birth: Lambda, death: Lambda, period: Expr, phase: Expr, *, digits: int
) -> Estimate:
    """Eq. (1), by mpmath's quadrature over one period after another, at two precisions."""
    periods, u = _periods(birth, death, period, digits), Dummy("u")
    decline = -period * integral(growth_rate(birth, death), phase, phase + u)

    def survival(working: int) -> mpf:
        with mp.workdps(working), precision(digits_to_bits(working + 10)):
            compiler = Compiler()
            rate, exponent = (compiler.function(f, u) for f in (period * death(phase + u), decline))

            def integrand(time: mpf) -> mpf:
                point = acb(arb(time))
                return to_mpf(rate(point, False).real) * mp.exp(to_mpf(exponent(point, False).real))

            return 1 / (1 + mp.quad(integrand, range(periods + 1)))

    rough, fine = survival(digits), survival(digits + 6)
    with mp.workdps(digits):
        return Estimate(fine, abs(fine - rough) + fine / mpf(10) ** digits)


def _by_riccati(
    birth: Lambda, death: Lambda, period: Expr, phase: Expr, *, digits: int
) -> Estimate:
    """Eq. (10), for the survival probability y = 1 − z, which keeps its relative accuracy."""
    periods, s, y = _periods(birth, death, period, digits), Dummy("s"), Dummy("y")
    a, b = birth(phase + periods - s), death(phase + periods - s)
    found = Trajectory({y: period * y * (a - b - a * y)}, {y: 1}, (s, 0, periods))
    survival = found.estimate(y, periods, digits)
    with mp.workdps(digits):
        return Estimate(survival.value, survival.error + survival.value / mpf(10) ** digits)


_PARAMETERS = ("A", "B", "T", "tau0")
survival_by_definition = Quantity(
    "survival_by_definition", _PARAMETERS, "Eq. (1)", _by_definition, "p_{(1)}", rates=("A", "B")
)
survival_by_riccati = Quantity(
    "survival_by_riccati", _PARAMETERS, "Eq. (10)", _by_riccati, "p_{(10)}", rates=("A", "B")
)
