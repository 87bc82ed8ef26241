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

    Each term in the upper half suggests a radius of convergence. The last one's is used, unless a
    symmetry has made that term small. The reach is infinite if all those terms are zero.
    """
    order = len(series) - 1
    first, size = next(_sizes(series, range(order + 1)), (order, 0))
    upper = range(max(first, order // 2) + 1, order + 1)
    radii = {k: (size - get_exp(series[k])) / (k - first) for k in upper if series[k]}
    if not radii:
        return math.inf
    last = max(radii)
    # An exponential's radii grow in proportion to k, and faster growth is a sign of gaps.
    regular = min(radius + math.log2(last / k) for k, radius in radii.items())
    radius = regular if radii[last] < regular + 0.1 else min(radii.values())
    # A decaying component ends its step smaller than it began, by about 5% of the bits.
    return radius - 1.05 * bits / (last - first)


def magnitude(series: Series, length: float) -> float:
    """The size of a series over a step, even if it starts at or near zero."""
    leading = islice(_sizes(series, range(len(series))), 2)
    return max((size + k * length for k, size in leading), default=-math.inf)


def _sizes(series: Series, orders: range) -> Iterator[tuple[int, int]]:
    return ((k, get_exp(series[k])) for k in orders if series[k])
