"""Following the backward equation to any precision, at a cost that grows like log T.

Each step is a collocation at Chebyshev points. It is implicit, so its length is set by the solution
and not by the fastest rate. The flow keeps order and is subhomogeneous, so it never enlarges the
greatest difference between two sets of logarithms: the errors of the steps add up and do not grow.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy
from flint import arb, arb_mat
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from asymptotics.errors import OutOfReachError
from numeric_checks.exact.multitype.chebyshev import Floats, Grid, clenshaw, rough
from numeric_checks.exact.multitype.field import Field, Stages

MAX_WORK = 3_000_000
"""The values of the field's components that one flow may take: about a minute's worth."""

_LONGEST_STEP = 0.25
_MOST_GROWTH = 16
_MAX_ITERATIONS = 40
_MAX_EXPONENT = 200
_SETTLED = 1e-7
"""After a correction this small, the Jacobian is kept."""

# An exponential that is negligible at every point could still wake between two of them. So within
# a step, an exponent's distance from this height may change by no more than this factor.
_HEADROOM, _DEPTH_RATIO = 30, 16


@dataclass(frozen=True)
class State:
    """The logarithms at a phase, as one row, and an estimate of their greatest error."""

    phase: arb
    logarithms: arb_mat
    error: float = 0


@dataclass(frozen=True)
class Step:
    """`change` has a column of Chebyshev coefficients for each type."""

    start: State
    end: State
    change: arb_mat

    @property
    def stride(self) -> arb:
        """The change of phase, which is negative."""
        return self.end.phase - self.start.phase

    def logarithm(self, index: int, share: arb) -> arb:
        """One type's logarithm, this share of the way through the step."""
        series = [self.change[n, index] for n in range(self.change.nrows())]
        return self.start.logarithms[0, index] + clenshaw(series, share)


class Flow:
    """Steps back in phase, each with an error below `tolerance`, at the working precision."""

    def __init__(self, field: Field, grid: Grid, tolerance: float) -> None:
        self._field, self._grid, self._tolerance = field, grid, tolerance
        self._ones = arb_mat([[1]] * grid.degree)
        self._points = arb_mat([[point] for point in grid.points])
        # The first unknown of Newton's method shifts all the logarithms, and each other its own.
        types = range(field.types)
        self._shifts = arb_mat([[int(i in (0, j)) for j in types] for i in types])
        self._differences = numpy.kron(grid.rough_slopes, rough(self._shifts).T)
        self._work = 0

    def advance(self, state: State, span: arb) -> State:
        return [state, *(step.end for step in self.steps(state, span))][-1]

    def steps(self, state: State, span: arb) -> Iterator[Step]:
        goal = (state.phase - span).mid()
        length = 1 / (1 + self._field.at([state.phase]).fastest_rate)
        trend, ideal = arb_mat(1, self._field.types), 0.0
        while state.phase > goal:
            length = min(length, _LONGEST_STEP)
            phase = max((state.phase - length).mid(), goal)
            step, factor = self._attempt(state, phase, trend)
            length = factor * float(state.phase - phase)
            if step is None:
                continue
            yield step
            state, trend = step.end, self._final_slope(step)
            # On the way into a layer, each step must be shorter than the last by a like factor.
            length, ideal = length * max(min(1, length / (ideal or length)), 0.3), length
            length = min(length, self._clearance(state, trend))

    def _final_slope(self, step: Step) -> arb_mat:
        squares = arb_mat([[2 * n**2 for n in range(self._grid.degree + 1)]])
        return (squares * step.change / -step.stride).mid()

    def _clearance(self, state: State, trend: arb_mat) -> float:
        """How far the exponents can keep their slopes before one changes its depth too much."""
        stages = self._field.at([state.phase])
        depths, slopes = _depths(stages.exponents(state.logarithms)), stages.exponents(trend)
        speeds = numpy.maximum(slopes / 0.85, -slopes / (_DEPTH_RATIO / 3)) / depths
        return 1 / max(float(speeds.max()), 1)

    def _attempt(self, state: State, phase: arb, trend: arb_mat) -> tuple[Step | None, float]:
        """The step if it is good, and the factor by which the next attempt should be longer."""
        grid, length = self._grid, (state.phase - phase).mid()
        stages = self._field.at([state.phase - length * point for point in grid.points])
        start, guess = self._ones * state.logarithms, (self._points * trend * length).mid()
        for change, correction in self._newton(stages, start, guess, length):
            series = grid.coefficients * change
            sizes = abs(rough(series)).max(axis=1)
            tail = float(sizes[-3:].sum())
            if tail > max(self._tolerance, 100 * correction):
                return None, max(0.2, 0.8 * (self._tolerance / tail) ** (1 / grid.degree))
            if max(correction, tail) <= self._tolerance:
                logarithms = (start + change).mid()
                depths = _depths(stages.exponents(logarithms))
                if (depths.max(axis=1) > _DEPTH_RATIO * depths.min(axis=1)).any():
                    return None, 0.7
                last = arb_mat(logarithms.tolist()[-1:])
                end = State(phase, last, state.error + self._tolerance)
                return Step(state, end, series), self._growth(sizes)
        return None, 0.25

    def _newton(
        self, stages: Stages, start: arb_mat, change: arb_mat, length: arb
    ) -> Iterator[tuple[arb_mat, float]]:
        """Better and better changes since the start, each with the size of its last correction.

        Only the residual needs more than double precision. The iterates end if they diverge.
        """
        size = math.inf
        for iteration in range(_MAX_ITERATIONS):
            self._count_work()
            logarithms = (start + change).mid()
            if size > _SETTLED:
                exponents = stages.exponents(logarithms)
                if not exponents.max() < _MAX_EXPONENT:
                    return
                solve = self._factored(float(length) * stages.jacobians(exponents))
            residual = rough(stages.slopes(logarithms) * length - self._grid.slopes * change)
            correction = solve(residual.ravel())
            before, size = size, float(abs(correction).max())
            if not size < (before if iteration > 3 else math.inf):
                return
            shift = arb_mat(change.nrows(), change.ncols(), map(float, correction)) * self._shifts
            change = (change + shift).mid()
            yield change, size

    def _factored(self, jacobians: Floats) -> Callable[[Floats], Floats]:
        """SuperLU, because LAPACK starts threads for a matrix this size and is 20 times slower."""
        degree, types, _ = jacobians.shape
        matrix, each = self._differences.copy(), numpy.arange(degree)
        matrix.reshape(degree, types, degree, types)[each, :, each, :] -= jacobians
        try:
            return splu(csc_array(matrix), permc_spec="NATURAL").solve
        except RuntimeError:
            return lambda residual: residual * math.nan

    def _count_work(self) -> None:
        self._work += len(self._differences)
        if self._work > MAX_WORK:
            raise OutOfReachError(
                "the work limit stopped the differential equation: it has too many periods, "
                "types or digits, or its rates vary too fast"
            )

    def _growth(self, sizes: Floats) -> float:
        """The coefficients fall geometrically, with a ratio in proportion to the step's length."""
        used = int(numpy.flatnonzero(numpy.append(1, sizes[1:]) > self._tolerance / 4).max()) + 1
        fall = max(float(sizes[1]) / self._tolerance, 2)
        return min(_MOST_GROWTH, 0.9 * fall ** (1 / used - 1 / (self._grid.degree - 2)))


def _depths(exponents: Floats) -> Floats:
    return _HEADROOM - numpy.minimum(exponents, 0)
