"""The heteroclinic orbit from (x*, 0) to (0, p*), by shooting (Bacaër 2015, section 2.2).

With h = 1 − exp(p) and y = (1 − x)·h, the Hamiltonian is x·y·(b/(1 − x − y) − a). Exchanging x
and y reverses time, so an orbit that has x = y at an extremum of a(t) is its own mirror image,
and half of it is enough. The one that turns at the minimum of a(t) has the lesser action.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from flint import arb
from sympy import Expr, Rational, Symbol, log

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision, to_rational
from asymptotics.numerics.evaluation import real_value
from asymptotics.numerics.ode import Trajectory
from numeric_checks.exact.sis.aim import SLOPE_ERROR, Aim, take_aim
from numeric_checks.exact.sis.mean_field import endemic_level
from numeric_checks.exact.sis.model import TIME, Model

X, H, AREA = Symbol("x"), Symbol("h"), Symbol("I")
"""The state: the infected fraction, 1 − exp(p), and the action so far less x·p."""

ACTION = 2 * (AREA + X * log(1 - H)) - 2 * (1 - X) * log(1 - X) + (1 - 2 * X) * log(1 - 2 * X)
"""Eq. (16) from the state at the turn. It is stationary there, so a miss enters squared."""

_BALANCE = (1 - X) * H / X
_MAX_SHOTS = 12


@dataclass(frozen=True)
class HalfOrbit:
    """The orbit from the time `start`, when it is still beside (x*, 0), to the turn at `end`."""

    model: Model
    start: Rational
    x: Rational
    h: Rational

    @property
    def end(self) -> Expr:
        return self.model.T / 2

    def trajectory(
        self,
        field: Mapping[Symbol, Expr | int] | None = None,
        initial: Mapping[Symbol, Expr | int] | None = None,
    ) -> Trajectory:
        """Eq. (4) for `X`, `H` and `AREA` in `TIME`, with any further equations alongside."""
        a, b = self.model.contact(TIME), self.model.b
        hamilton = {
            X: X * (a * (1 - H) * (1 - X) - b / (1 - H)),
            H: H * (b - a * (1 - H) * (1 - 2 * X)),
            AREA: a * X**2 * H,
        }
        # To first order in h, the slope of x·h is that of the area.
        state = {X: self.x, H: self.h, AREA: self.x * self.h}
        return Trajectory(
            {**hamilton, **(field or {})},
            {**state, **(initial or {})},
            (TIME, self.start, self.end),
        )


def least_at_half_period(model: Model) -> Model:
    """The model with |eps| for eps, which at most shifts time by half a period."""
    return replace(model, eps=-model.eps) if real_value(model.eps, "eps") < 0 else model


@lru_cache(maxsize=64)
def half_orbit(model: Model, digits: int) -> HalfOrbit:
    """The half-orbit for |eps|, right to about `digits` digits in its start and at its turn.

    It starts with h below 10**-digits, which is then the error of integrals along it.

    >>> from mpmath import nstr
    >>> from sympy import S
    >>> orbit = half_orbit(Model(S(20), S(5), S(0), S(1)), 10)
    >>> nstr(orbit.trajectory().estimate(X, orbit.end, 8).value, 8)
    '0.375'
    """
    model.check_endemic()
    model = least_at_half_period(model)
    aim = take_aim(model, digits)
    level = endemic_level(model, aim.start, digits + 2)
    orbit = HalfOrbit(model, aim.start, to_rational(arb(level.value)), Rational(0))
    return _refine(orbit, aim, digits)


def _refine(orbit: HalfOrbit, aim: Aim, digits: int) -> HalfOrbit:
    """The secant method for log(y/x) = 0 at the turn, in the logarithm of the initial h."""
    with precision(digits_to_bits(digits + 10)):
        amplitude, slope, tolerance = arb(aim.log_h), arb(aim.slope), arb(10) ** -digits
        previous: tuple[arb, arb] | None = None
        for _ in range(_MAX_SHOTS):
            shot = replace(orbit, h=to_rational(amplitude.exp()))
            balance = shot.trajectory().estimate(_BALANCE, shot.end, digits + 1)
            miss = arb(balance.value).log().mid()
            # What the next step leaves: the miss, times the relative error of the slope.
            left = miss * (SLOPE_ERROR + abs(miss) if previous is None else previous[1])
            if previous is not None:
                slope = (miss - previous[1]) / (amplitude - previous[0])
            previous, amplitude = (amplitude, miss), (amplitude - miss / slope).mid()
            if abs(left) < tolerance:
                return replace(orbit, h=to_rational(amplitude.exp()))
    raise OutOfReachError(f"the heteroclinic orbit was not found in {_MAX_SHOTS} shots")


def orbit_points(model: Model, times: Iterable[float]) -> list[tuple[float, float]]:
    """The points (x, p) of the whole orbit for |eps|, to about six digits.

    >>> from sympy import S
    >>> [(x, p)] = orbit_points(Model(S(2), S(1), S(0), S(1)), [12])
    >>> round(x, 4), round(math.exp(p), 4)
    (0.0, 0.5)

    It refuses a time so far from the turn that the orbit is within 1e-8 of a periodic solution.
    """
    orbit = half_orbit(model, 8)
    trajectory = orbit.trajectory()

    def point(time: Rational) -> tuple[float, float]:
        mirrored = min(time, 2 * orbit.end - time)
        x, y = (float(trajectory.estimate(z, mirrored, 6).value) for z in (X, (1 - X) * H))
        x, y = (x, y) if mirrored == time else (y, x)
        return x, math.log1p(-y / (1 - x))

    return [point(Rational(time)) for time in times]


def action_by_shooting(model: Model, digits: int) -> Estimate:
    """C, with the squares of the start's offset and of the miss at the turn in its error."""
    orbit = half_orbit(model, math.ceil(digits / 2) + 1)
    trajectory = orbit.trajectory()
    action = trajectory.estimate(ACTION, orbit.end, digits + 1)
    balance = trajectory.estimate(_BALANCE, orbit.end, digits + 1)
    with precision(digits_to_bits(digits + 10)):
        ball = action.to_ball()
        miss = (balance.to_ball() - 1).abs_upper()
        offset = real_value(orbit.h, "h")
        ball += arb(0, 10 * (abs(ball) * miss**2 + offset**2))
        if ball.rad() * 10**digits <= ball.abs_lower():
            return Estimate.from_ball(ball)
    raise OutOfReachError(f"the action has not settled to {digits} digits")
