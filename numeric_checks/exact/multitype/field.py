"""The backward equation of Bacaër, Lobry and Sari, eq. (2.1), for the logarithm of survival.

The probabilities of survival y = 1 − x solve y_i' = (cᵀy)_i − y_i·(aᵀy)_i, with time running back.
They fall to exp(−const·T) and return. Their logarithms w = log y stay smooth all the while:

    w_i' = Σ_j c_ji·exp(w_j − w_i) − Σ_j a_ji·exp(w_j).
"""

from collections.abc import Sequence

import numpy
from flint import acb, arb, arb_mat
from sympy import ImmutableMatrix

from asymptotics.nodes import PHASE
from asymptotics.numerics.compiler import Compiler
from numeric_checks.exact.multitype.chebyshev import Floats, rough

_Entries = list[tuple[int, int, arb]]


class Field:
    """The two matrices, times the period, as functions of the phase at the working precision."""

    def __init__(self, growth: ImmutableMatrix, births: ImmutableMatrix, period: arb) -> None:
        compiler = Compiler()
        self.types = growth.rows
        self._period = period
        self._matrices = [
            [(i, j, compiler.function(rate, PHASE)) for (j, i), rate in matrix.todok().items()]
            for matrix in (growth, births)
        ]

    def at(self, phases: Sequence[arb]) -> "Stages":
        def entries(phase: acb) -> list[_Entries]:
            return [
                [(i, j, (self._period * rate(phase, False).real).mid()) for i, j, rate in matrix]
                for matrix in self._matrices
            ]

        return Stages([entries(acb(phase)) for phase in phases], self.types)


class Stages:
    """The field at several phases. Logarithms come as a matrix, with a row for each phase."""

    def __init__(self, rates: list[list[_Entries]], types: int) -> None:
        self._rates = rates
        self._rough = numpy.zeros((2, len(rates), types, types))
        for stage, matrices in enumerate(rates):
            for kind, entries in enumerate(matrices):
                for i, j, rate in entries:
                    self._rough[kind, stage, i, j] = float(rate)

    @property
    def fastest_rate(self) -> float:
        return float(abs(self._rough).sum(axis=(0, 3)).max())

    def slopes(self, logarithms: arb_mat) -> arb_mat:
        rows = []
        for (growth, births), row in zip(self._rates, logarithms.tolist(), strict=True):
            y = [w.exp() for w in row]
            slopes = [arb(0)] * len(y)
            for i, j, rate in growth:
                slopes[i] += rate if i == j else rate * y[j] / y[i]
            for i, j, rate in births:
                slopes[i] -= rate * y[j]
            rows.append(slopes)
        return arb_mat(rows)

    def exponents(self, logarithms: arb_mat) -> Floats:
        """The argument of each exponential in the field, and 0 where its rate is 0."""
        types = logarithms.ncols()
        less_first = arb_mat([[(i == j) - (i == 0) for j in range(types)] for i in range(types)])
        # The first type's logarithm may be 1e12, so it is taken off before rounding.
        ratios = rough(logarithms * less_first)
        exponents = ratios[:, None, :] - ratios[:, :, None], rough(logarithms)[:, None, :]
        return numpy.where(
            self._rough.any(axis=1, keepdims=True), numpy.broadcast_arrays(*exponents), 0
        )

    def jacobians(self, exponents: Floats) -> Floats:
        """The derivatives at each phase. Column 0 is for a shift of all the logarithms at once.

        That direction is slow, and rounding would lose it among the others.
        """
        exchange, crowding = self._rough * numpy.exp(exponents)
        jacobians = exchange - crowding - numpy.eye(exchange.shape[1]) * exchange.sum(2)[:, :, None]
        jacobians[:, :, 0] = -crowding.sum(2)
        return jacobians
