"""Polynomials on [0, 1] that vanish at 0, known by their values at the other Chebyshev points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy
from flint import arb, arb_mat, fmpq
from numpy.typing import NDArray

from asymptotics.numerics.balls import precision

Floats = NDArray[numpy.float64]


@dataclass(frozen=True)
class Grid:
    """The points, and the matrices that take the values there to slopes and to coefficients."""

    points: list[arb]
    slopes: arb_mat
    coefficients: arb_mat
    rough_slopes: Floats

    @property
    def degree(self) -> int:
        return len(self.points)


@lru_cache(maxsize=32)
def grid(degree: int, bits: int) -> Grid:
    """The formulas are those of Trefethen 2000, chapter 6."""
    inner = range(1, degree + 1)
    with precision(bits):
        cosines = [arb.cos_pi_fmpq(fmpq(n, degree)) for n in range(2 * degree)]
        points = [(1 - cosine) / 2 for cosine in cosines[: degree + 1]]
        weights = [arb((-1) ** n) / (1 if n % degree else 2) for n in range(degree + 1)]

        def slope_row(i: int) -> list[arb]:
            others = [j for j in range(degree + 1) if j != i]
            row = [weights[j] / weights[i] / (points[i] - points[j]) for j in others]
            return [*row[:i], -sum(row, arb(0)), *row[i:]][1:]

        def coefficient_row(n: int) -> list[arb]:
            scale = 2 * weights[n] / degree
            return [scale * abs(weights[j]) * cosines[n * j % (2 * degree)] for j in inner]

        slopes = arb_mat([slope_row(i) for i in inner]).mid()
        coefficients = arb_mat([coefficient_row(n) for n in range(degree + 1)]).mid()
    return Grid([point.mid() for point in points[1:]], slopes, coefficients, rough(slopes))


def rough(matrix: arb_mat) -> Floats:
    """The matrix in double precision."""
    entries = numpy.fromiter(map(float, matrix.entries()), float)
    return entries.reshape(matrix.nrows(), matrix.ncols())


def clenshaw(coefficients: Sequence[arb], point: arb) -> arb:
    """The value of a Chebyshev series."""
    x = 2 * point - 1
    later = latest = arb(0)
    for coefficient in reversed(coefficients[1:]):
        later, latest = (coefficient + 2 * x * later - latest).mid(), later
    return (coefficients[0] + x * later - latest).mid()
