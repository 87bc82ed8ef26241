"""One period of the master equation (7), in double precision or in any other.

Each step is a Taylor series in s = tan(ω(t − t0)/2). The contact rate is rational in s, so a term
costs a few operations for each state, whatever its order. A factor exp(−shift·s) is taken out, as
in uniformisation: the terms then hardly cancel, and the least probabilities keep their digits.
"""

import math
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr
from numpy.typing import NDArray

from numeric_checks.exact.sis.model import Model

Vector = NDArray[Any]
"""Doubles, or MPFR's numbers."""

LIVED, EXTINCT, STATES = 0, 1, slice(2, None)
"""An outcome holds the time integral of the surviving mass, then P(0), then P(1) to P(N)."""

_MIN_STEPS = 12
_JUMPS_PER_STEP = 120
"""Longer steps waste fewer terms, but exp(this) must leave room in a double's range."""

_TERMS_PER_CHECK = 4


def step_count(model: Model, population: int) -> int:
    a0, b, eps, T = model.doubles()
    jumps = population * _fastest_rate(a0 * (1 + abs(eps)), b) * T
    return max(_MIN_STEPS, math.ceil(jumps / _JUMPS_PER_STEP))


def term_count(model: Model, population: int, bits: int) -> float:
    """About how many terms a period takes, from the tail of Poisson's distribution."""
    a0, b, _, T = model.doubles()
    steps = step_count(model, population)
    jumps = population * _fastest_rate(a0, b) * T / steps
    return steps * (jumps + math.sqrt(1.4 * bits * jumps) + bits / 3)


def envelope(probabilities: Vector) -> Vector:
    """The size against which to measure each state's error: the largest so far from state 1 on.

    Extinction is less likely from a higher state, so the upper tail needs no digits of its own.
    """
    return np.maximum.accumulate(abs(probabilities))


def _fastest_rate(a: float, b: float) -> float:
    """The maximum of a·x·(1 − x) + b·x for x in [0, 1]."""
    return (a + b) ** 2 / (4 * a) if a > b else b


@dataclass(frozen=True)
class Period:
    """The linear map over one period, in terms of σ = s/(its value at the end of a step).

    Each row of `steps` is (α, β, γ, shift, exp(−shift)), where the contact rate is
    α + (β + γ·σ)/(1 + bend·σ²) and dt/dσ is pace/(1 + bend·σ²).
    """

    contacts: Vector
    recoveries: Vector
    steps: Vector
    bend: mpfr | float
    pace: mpfr | float
    tolerance: mpfr | float

    @classmethod
    def of(cls, model: Model, population: int, bits: int) -> "Period":
        """The map at gmpy2's working precision, with each series cut off at 2**-bits."""
        a0, b, eps, T = model.floats()
        steps, half_turn = step_count(model, population), gmpy2.const_pi()
        reach = gmpy2.tan(half_turn / steps)
        pace = reach * T / half_turn

        def step(index: int) -> list[mpfr]:
            sine, cosine = (a0 * eps * f for f in gmpy2.sin_cos(2 * half_turn * index / steps))
            shift = pace * population * _fastest_rate(a0 + cosine - sine * reach, b)
            return [a0 - cosine, 2 * cosine, -2 * sine * reach, shift, gmpy2.exp(-shift)]

        n = np.arange(1, population + 1).astype(object)
        rows = np.array([step(index) for index in range(steps)])
        contacts = n * (population - n) / mpfr(population)
        return cls(contacts, n * b, rows, reach**2, pace, gmpy2.exp2(-bits))

    def in_doubles(self) -> "Period":
        contacts, recoveries, steps = (
            part.astype(float) for part in (self.contacts, self.recoveries, self.steps)
        )
        return Period(contacts, recoveries, steps, float(self.bend), float(self.pace), 2.0**-53)

    def matrix(self) -> Vector:
        """The outcome from each state, as a column."""
        columns = replace(
            self, contacts=self.contacts[:, None], recoveries=self.recoveries[:, None]
        )
        return columns(np.identity(len(self.contacts)))

    def __call__(self, probabilities: Vector) -> Vector:
        """The outcome of a period that starts with these P(1) to P(N)."""
        outcome = np.concatenate((0 * probabilities[:1], 0 * probabilities[:1], probabilities))
        for row in self.steps:
            outcome = self._step(outcome, *row)
        return outcome

    def _step(self, term: Vector, *row: Any) -> Vector:
        alpha, beta, gamma, shift, damping = row
        total = term.copy()
        # The last two coefficients of P and of its slope, each divided by 1 + bend·σ².
        bent = (0 * term[STATES],) * 2
        slopes = (0 * term,) * 2
        for order in count(1):
            states = term[STATES]
            bent = bent[1], states - bent[0] * self.bend
            exposure = states * alpha + bent[1] * beta + bent[0] * gamma
            slopes = slopes[1], self._slope(states, exposure) - slopes[0] * self.bend
            last, term = term, slopes[1] * (self.pace / order) + term * (shift / order)
            total += term
            is_due = order > shift and order % _TERMS_PER_CHECK == 0
            # One small term may be a gap in the series, and not its end.
            if is_due and self._is_negligible(term, total) and self._is_negligible(last, total):
                break
        return total * damping

    def _slope(self, states: Vector, exposure: Vector) -> Vector:
        """Eq. (7) from P and a·P, by way of the net flow from each state to the one below."""
        flow = self.recoveries * states
        flow[1:] -= self.contacts[:-1] * exposure[:-1]
        slope = np.empty((len(states) + 2, *states.shape[1:]), states.dtype)
        slope[LIVED], slope[EXTINCT], slope[-1] = states.sum(axis=0), flow[0], -flow[-1]
        np.subtract(flow[1:], flow[:-1], out=slope[2:-1])
        return slope

    def _is_negligible(self, term: Vector, total: Vector) -> bool:
        return not np.any(abs(term[STATES]) > envelope(total[STATES]) * self.tolerance)
