"""The order and the length of a step. Lengths and sizes are logarithms to base 2."""

import math
from collections.abc import Iterator
from itertools import islice

from gmpy2 import get_exp

from asymptotics.numerics.ode.floats import Series


def order_for(bits: int) -> int:
    """The order that costs least for each unit of time.

    It would be bits·ln(2)/2 if a step cost order**2, and the interpreter's overhead raises it.
    """
    return math.ceil(0.42 * bits) + 20


def reach(series: Series, bits: int) -> float:
    """The longest step at which the last term is 2**-bits of the first that is not zero.

    The last term may be small by a symmetry, so each in the upper half predicts it, as if they
    fell no faster than an exponential's. The reach is infinite if all of them are zero.
    """
    order = len(series) - 1
    first, size = next(_sizes(series, range(order + 1)), (order, 0))
    radii = [
        (size - get_exp(series[k])) / (k - first) + math.log2(order / k)
        for k in range(max(first, order // 2) + 1, order + 1)
        if series[k]
    ]
    # A decaying component ends its step smaller than it began, by about 5% of the bits.
    return min(radii) - 1.05 * bits / (order - first) if radii else math.inf


def magnitude(series: Series, length: float) -> float:
    """The size of a series over a step, even if it starts at or near zero."""
    leading = islice(_sizes(series, range(len(series))), 2)
    return max((size + k * length for k, size in leading), default=-math.inf)


def _sizes(series: Series, orders: range) -> Iterator[tuple[int, int]]:
    return ((k, get_exp(series[k])) for k in orders if series[k])
