"""λ₁ and the mean time to extinction in a periodic environment, from the flux into state 0.

λ₁ is exponentially small, so it is lost in the eigenvalue exp(λ₁T) of the map over a period. The
mass that its eigenvector loses in that period has no such cancellation (Bacaër 2015, eq. 9).

The eigenvector is found by power iteration in double precision. It is then corrected, again in
double precision, for its residual: so only one period in twelve digits needs long numbers.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from flint import acb, arb
from gmpy2 import mpfr

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.ode.floats import float_precision, to_ball
from numeric_checks.exact.sis.master import (
    EXTINCT,
    LIVED,
    STATES,
    Period,
    Vector,
    envelope,
    term_count,
)
from numeric_checks.exact.sis.model import Model

MAX_WORK = 60_000_000
"""The most for terms × states in long numbers, or as much in doubles: about a minute's worth."""

_TERM_IN_DOUBLES = 20
"""A term in double precision takes about as long as this many states in long numbers."""

_SETTLED = 2.0**-45
_LEAST_PROBABILITY = 1e-280
_BITS_PER_CORRECTION = 40
_GUARD_BITS = 24

Map = Callable[[Vector], Vector]

Renewal = Map
"""The P(1) to P(N) that start the next period, from the outcome of the last."""


@dataclass(frozen=True)
class _Plan:
    """Whether to tabulate the map in doubles, and the most corrections and periods to allow."""

    tabulate: bool
    corrections: int
    patience: int


def periodic_eigenvalue(model: Model, population: int, digits: int) -> Estimate:
    _, extinct, alive = _steady_period(model, population, _survivors, digits + 1)
    with precision(digits_to_bits(digits) + _GUARD_BITS):
        exponent = (-extinct).log1p() if extinct < alive else alive.log()
        return Estimate.from_ball(exponent / enclose(model.T, digits + 3))


def periodic_extinction_time(model: Model, population: int, digits: int) -> Estimate:
    """The time lived for each extinction, if every one is made good by one case at t = 0 mod T."""
    lived, extinct, _ = _steady_period(model, population, _reseeded, digits + 1)
    with precision(digits_to_bits(digits) + _GUARD_BITS):
        return Estimate.from_ball(acb(lived / extinct))


def _survivors(outcome: Vector) -> Vector:
    return outcome[STATES]


def _reseeded(outcome: Vector) -> Vector:
    states = outcome[STATES].copy()
    states[0] += outcome[EXTINCT]
    return states


def _steady_period(model: Model, population: int, renew: Renewal, digits: int) -> list[arb]:
    """The time lived, the mass lost and the mass left in a period, from a steady mass of 1."""
    bits = digits_to_bits(digits)
    plan = _plan(model, population, bits)
    with float_precision(bits + 2 * _GUARD_BITS), np.errstate(under="ignore"):
        exact = Period.of(model, population, bits + _GUARD_BITS)
        rough: Map = exact.in_doubles().matrix().dot if plan.tabulate else exact.in_doubles()
        uniform = np.full(population, 1 / population)
        guess, _ = _settle(partial(_power_step, rough, renew), uniform, None, plan.patience)
        steady = _lengthen(guess)
        accuracy = 0.0
        for _ in range(plan.corrections):
            steady /= steady.sum()
            outcome = exact(steady)
            renewed = renew(outcome)
            residual = renewed / renewed.sum() - steady
            size = max(np.max(abs(residual) / envelope(steady)), exact.tolerance)
            source = (residual / size).astype(float)
            linearised = partial(_linear_step, rough, renew, guess, float(renewed.sum()), source)
            change, periods = _settle(linearised, source, envelope(guess), plan.patience)
            steady += _lengthen(change) * size
            outcome += _lengthen(rough(change)) * size
            size *= max(1, np.max(abs(change) / envelope(guess)))
            # The first correction measures how well double precision solves such a problem.
            accuracy = accuracy or 8 * max(float(size), periods * _SETTLED)
            if size * accuracy * 2**bits <= 1:
                totals = outcome[LIVED], outcome[EXTINCT], outcome[STATES].sum()
                with precision(bits + _GUARD_BITS):
                    return [to_ball(total) * arb(1, arb(2) ** -bits) for total in totals]
    raise OutOfReachError(f"the master equation has not settled to {digits} digits")


def _plan(model: Model, population: int, bits: int) -> _Plan:
    """The cheaper way to iterate. Raises if even that is foreseen to take too long."""
    a0, b, _, T = model.doubles()
    corrections = max(1, math.ceil(bits / _BITS_PER_CORRECTION) - 1)
    # Transients fade at the rate |a0 − b|, or near the threshold at that of the fluctuations.
    fading = T * max(abs(a0 - b), b / math.sqrt(population))
    periods = (corrections + 1) * (3 - math.log(_SETTLED) / fading)
    terms = term_count(model, population, 53)
    stepping = terms * (_TERM_IN_DOUBLES + population / 100)
    table, lookup = terms * population**2 / 50, _TERM_IN_DOUBLES + population**2 / 3000
    tabulate = table + periods * lookup < periods * stepping
    work = corrections * term_count(model, population, bits) * population * (1 + bits / 512)
    work += table + periods * lookup if tabulate else periods * stepping
    if work > MAX_WORK:
        raise OutOfReachError(
            f"the master equation for N = {population} would take about {work:.1e} operations, and "
            f"the limit is {MAX_WORK:.0e}: the work grows like N²·(a0 + b)·T and with the digits, "
            "and like 1/(T·|a0 − b|) for a short period"
        )
    return _Plan(tabulate, 2 * corrections + 1, int(MAX_WORK / (lookup if tabulate else stepping)))


def _settle(step: Map, vector: Vector, scale: Vector | None, patience: int) -> tuple[Vector, int]:
    """A step's fixed point and the steps to it. Changes count against the scale, or the vector."""
    for periods in range(1, patience + 1):
        previous, vector = vector, step(vector)
        sizes = envelope(vector) if scale is None else scale * np.max(abs(vector) / scale)
        if np.all(abs(vector - previous) <= _SETTLED * sizes):
            return vector, periods
    raise OutOfReachError(f"the master equation has not settled in the limit of {patience} periods")


def _power_step(period: Map, renew: Renewal, probabilities: Vector) -> Vector:
    renewed = renew(period(probabilities))
    if not renewed[0] > _LEAST_PROBABILITY:
        raise OutOfReachError(
            f"the probability of a single case falls below the limit of {_LEAST_PROBABILITY:.0e}"
        )
    return renewed / renewed.sum()


def _linear_step(
    period: Map, renew: Renewal, steady: Vector, growth: float, source: Vector, change: Vector
) -> Vector:
    """The derivative of `_power_step` at its fixed point, applied to a change, plus a source."""
    renewed = renew(period(change))
    return source + (renewed - steady * renewed.sum()) / growth


def _lengthen(doubles: Vector) -> Vector:
    return np.array([mpfr(number) for number in doubles.tolist()])
