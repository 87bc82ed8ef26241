"""The SEIR model's equations (Bacaër, Hamelin and Inaba 2021, eqs. 1 to 4), and its state.

S' = −aSI/N, E' = aSI/N − bE, I' = bE − cI and R' = cI, from E = nE, I = nI and R = 0. The
quantities here serve the claims, and are not offered to users by name.
"""

from dataclasses import dataclass

from flint import arb
from sympy import Abs, Expr, Rational, log, oo, sqrt, symbols

from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.ode import Event, Trajectory
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.outbreak import (
    check_cases,
    check_not_negative,
    check_positive,
    check_stiffness,
    compartment,
)

TIME, *COMPARTMENTS = symbols("t S E I R")
SUSCEPTIBLE, EXPOSED, INFECTIOUS, REMOVED = COMPARTMENTS


def growth_rate(a: Expr, b: Expr, c: Expr) -> Expr:
    """λ₊, the larger eigenvalue of the matrix M of section 1, in a form that does not cancel."""
    return 2 * b * (a - c) / (sqrt((b - c) ** 2 + 4 * a * b) + b + c)


@dataclass(frozen=True)
class Epidemic:
    """Parameters that have been checked, in the paper's notation."""

    a: Expr
    b: Expr
    c: Expr
    nE: Expr
    nI: Expr
    N: Expr

    def __post_init__(self) -> None:
        check_positive(a=self.a, b=self.b, c=self.c)
        check_cases(self.N, nE=self.nE, nI=self.nI)

    @property
    def seed(self) -> Expr:
        """The fraction of the people who are infected at the start."""
        return (self.nE + self.nI) / self.N

    @property
    def field(self) -> dict[Expr, Expr]:
        infections = self.a / self.N * SUSCEPTIBLE * INFECTIOUS
        onsets, recoveries = self.b * EXPOSED, self.c * INFECTIOUS
        slopes = -infections, infections - onsets, onsets - recoveries, recoveries
        return dict(zip(COMPARTMENTS, slopes, strict=True))

    @property
    def initial(self) -> dict[Expr, Expr]:
        values = self.N - self.nE - self.nI, self.nE, self.nI, Rational(0)
        return dict(zip(COMPARTMENTS, values, strict=True))

    @property
    def excess(self) -> Expr:
        """aS/N − c, which has the sign of (E + I)' by eq. (9)."""
        return self.a / self.N * SUSCEPTIBLE - self.c

    @property
    def time_scale(self) -> Expr:
        """Roughly how long E + I takes to change by a factor e. It serves to foresee the cost."""
        # At the threshold, the depletion of S sets the pace.
        distance = Abs(self.a - self.c, evaluate=False) + self.a * sqrt(self.seed)
        return 1 / growth_rate(self.c + distance, self.b, self.c)

    def trajectory(self, duration: Expr, digits: int, end: Expr = oo) -> Trajectory:
        """The solution, unless following it for about this duration would take minutes."""
        check_stiffness(self.a + self.b + self.c, duration, digits)
        return Trajectory(self.field, self.initial, (TIME, 0, end))


def _state(
    a: Expr, b: Expr, c: Expr, nE: Expr, nI: Expr, N: Expr, t: Expr, j: Expr, *, digits: int
) -> Estimate:
    epidemic = Epidemic(a, b, c, nE, nI, N)
    check_not_negative(t=t)
    return epidemic.trajectory(t, digits).estimate(compartment(j, COMPARTMENTS), t, digits)


def _final_susceptible(
    a: Expr, b: Expr, c: Expr, nE: Expr, nI: Expr, N: Expr, *, digits: int
) -> Estimate:
    """S once so few are infected that it cannot change in the digits asked for.

    After the peak, eq. (9) bounds the integral of I that remains by (E + I)/(c − aS/N), and by
    eq. (1) ln S then falls by at most a/N times that: less than the tolerance, at this event.
    """
    epidemic = Epidemic(a, b, c, nE, nI, N)
    tolerance = Rational(1, 10 ** (digits + 1))
    # A level below nE + nI is one that E + I has yet to fall through, even with no epidemic.
    level = -tolerance * (nE + nI) * epidemic.excess / (a + c)
    duration = log(1 / (tolerance * epidemic.seed**2)) * (epidemic.time_scale + 1 / b + 1 / c)
    last = epidemic.trajectory(duration, digits).estimate(
        SUSCEPTIBLE, Event(EXPOSED + INFECTIOUS - level, -1), digits + 1
    )
    with precision(digits_to_bits(digits + 10)):
        return Estimate.from_ball(last.to_ball() * arb(1, 1 / arb(tolerance.q)))


seir_state = Quantity(
    "seir_state",
    ("a", "b", "c", "nE", "nI", "N", "t", "j"),
    "S, E, I or R at time t in the SEIR model, for j = 1, 2, 3 or 4",
    _state,
    symbol=r"X_{\mathrm{SEIR}}",
)
seir_final_susceptible = Quantity(
    "seir_final_susceptible",
    ("a", "b", "c", "nE", "nI", "N"),
    "The number of people whom an SEIR epidemic never reaches",
    _final_susceptible,
    symbol=r"S_{\infty}",
)
