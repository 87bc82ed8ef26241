"""Where the heteroclinic half-orbit should start: a first guess, in double precision."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from sympy import Rational

from asymptotics.errors import OutOfReachError
from numeric_checks.exact.sis.mean_field import endemic_level
from numeric_checks.exact.sis.model import Model, double

MAX_WORK = 2_000_000
"""The most for (periods + e-folds at the rate a0/10) × digits**2.5: about a minute's worth."""

MAX_DIP = 200
"""The most e-folds by which x* may fall in the season when a(t) < b."""

SLOPE_ERROR = 1e-6
"""A generous figure for the relative error of an aim's slope."""

_OVERSHOOT = 50.0
_MAX_STRIDES = 200
_NUDGE = 1e-4


@dataclass(frozen=True)
class Aim:
    """log h at the time `start`, and the slope in it of the miss log(y/x) at the turn."""

    start: Rational
    log_h: float
    slope: float


def take_aim(model: Model, digits: int) -> Aim:
    """A start so early that h is below 10**-digits of its size at the turn. Needs eps ≥ 0."""
    a0, b, eps, T = model.doubles()
    dip = _dip(a0, b, eps, T)
    if dip > MAX_DIP:
        raise OutOfReachError(
            f"the endemic level falls by {dip:.3g} e-folds each period, and the limit is {MAX_DIP}"
        )
    # h grows like exp(∫(a − b))/x*², and it saturates sooner when a0/b is large.
    depth = digits * math.log(10) + 2 * dip + math.log(a0 / b) + 3
    duration = _time_to_grow(depth, double(model.a0 - model.b), a0 * eps, T)
    _check_work(duration / T + a0 * duration / 10, digits)
    start = Rational(T / 2 - duration)
    log_x = math.log(endemic_level(model, start, 15).value)
    miss = cache(partial(_miss, (a0, b, eps, T), float(start), log_x))
    log_h = _first_root(miss, -depth - 2 * dip - 10)
    return Aim(start, log_h, (miss(log_h + _NUDGE) - miss(log_h - _NUDGE)) / (2 * _NUDGE))


def _check_work(length: float, digits: int) -> None:
    limit = MAX_WORK / (digits + 10) ** 2.5
    if length > limit:
        raise OutOfReachError(
            f"the heteroclinic orbit takes about {length:.2g} periods or steps to leave the "
            f"endemic state, and the limit at this precision is {limit:.2g}: "
            "a0 is too near to b, or there are too many digits"
        )


def _dip(a0: float, b: float, eps: float, T: float) -> float:
    """The integral of b − a over the season in which it is positive."""
    if a0 * (1 - eps) >= b:
        return 0.0
    angle = math.acos((a0 - b) / (a0 * eps))
    return T / math.pi * (a0 * eps * math.sin(angle) - (a0 - b) * angle)


def _time_to_grow(depth: float, rate: float, amplitude: float, T: float) -> float:
    """A time before T/2 since which the integral of a − b is `depth`."""
    swing = amplitude * T / (2 * math.pi)

    def shortfall(time: float) -> float:
        return depth - rate * time + swing * math.sin(2 * math.pi * time / T)

    return brentq(shortfall, 0, 2 * (depth + swing) / rate, xtol=1e-6 / (rate + amplitude))


def _miss(parameters: Sequence[float], start: float, log_x: float, log_h: float) -> float:
    """log(y/x) at the turn, by eq. (4) in log x and log(h/(1 − h)), which need no scaling."""
    a0, b, eps, T = parameters
    ceiling = math.log(100 * a0 / b)

    def field(t: float, state: Sequence[float]) -> tuple[float, float]:
        a = a0 * (1 + eps * math.cos(2 * math.pi * t / T))
        # A trial stage may land far outside the region that the orbit can reach.
        x, tilt = math.exp(min(state[0], 0)), 1 + math.exp(min(state[1], 2 * ceiling))
        return a * (1 - x) / tilt - b * tilt, b * tilt - a * (1 - 2 * x)

    def escape(t: float, state: Sequence[float]) -> float:
        return state[1] - ceiling

    escape.terminal = True  # type: ignore[attr-defined]
    shot = solve_ivp(
        field, (start, T / 2), (log_x, log_h), "DOP853", events=escape, rtol=1e-13, atol=1e-13
    )
    if shot.status != 0:
        return _OVERSHOOT
    log_x, logit = shot.y[:, -1]
    return math.log(-math.expm1(log_x)) + logit - math.log1p(math.exp(logit)) - log_x


def _first_root(miss: Callable[[float], float], low: float) -> float:
    """The first zero above `low`. The miss has slope 1 while h is small, and may fold later."""
    for _ in range(_MAX_STRIDES):
        if miss(low) > 0:
            low -= 10
            continue
        high = low + max(-miss(low) / 2, 1 / 2)
        if miss(high) > 0:
            return brentq(miss, low, high, xtol=1e-13)
        low = high
    raise OutOfReachError("no shot from the endemic state reaches the heteroclinic orbit's turn")
