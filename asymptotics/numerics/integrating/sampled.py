"""Quadrature from values at points, for an integrand that balls cannot bound on a stretch.

A difference of large terms is one such, and a Bessel function another. Each point gets the
precision that it needs. A panel's error is the gap between two Gauss-Legendre rules: an estimate.
A narrow peak can be missed unless it is at an end, so callers cut the range at its landmarks.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from flint import acb, arb, ctx

from asymptotics.errors import DivergentError, OutOfReachError
from asymptotics.numerics.balls import UNDEFINED, BallFunction, precision
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.work import spend

MAX_SAMPLES = 60_000
_EXTRA_BITS = (32, 160, 400, 1_000, 2_500, 6_000, 14_000)
_ROUGH_BITS = 16
_GLANCE_POINTS = 8
_LEAST_REACH = 256
_MAX_REFINEMENTS = 700
_MAX_DOUBLINGS = 2_000


class Sampler:
    """A function of an exact point, compiled anew at whatever precision the point needs."""

    def __init__(self, pose: Callable[[], BallFunction]) -> None:
        self.bits, self.count = ctx.prec, 0
        self._pose = pose
        self._posed: dict[int, BallFunction] = {}
        self._level = 0

    def __call__(
        self, point: arb, bits: int = _ROUGH_BITS, floor: arb | int = 0, tries: int = 7
    ) -> acb:
        """The value to so many bits or within the floor, failing which the best of the tries."""
        self.count += 1
        if self.count % _GLANCE_POINTS == 0:
            self._level = max(self._level - 1, 0)
        value = UNDEFINED
        for level in range(self._level, len(_EXTRA_BITS))[:tries]:
            with precision(self.bits + _EXTRA_BITS[level]):
                spend()
                if level not in self._posed:
                    self._posed[level] = self._pose()
                value = self._posed[level](acb(point), False)
            if value.is_finite() and (value.rel_accuracy_bits() >= bits or value.rad() <= floor):
                self._level = level
                break
            # A point at a high precision is more work than one at a low precision.
            self.count += level**2
        return value


@dataclass(frozen=True)
class _Panel:
    left: arb
    right: arb
    value: acb
    size: arb
    """The integral of the modulus."""

    error: arb
    is_glance: bool


def integrate_sampled(sampler: Sampler, edges: Iterable[arb]) -> acb:
    """The integral from the first edge to the last, starting from the panels between them."""
    panels: list[_Panel] = []
    for left, right in pairwise(edges):
        panels.append(_glance(sampler, left, right, _tolerance(panels)))
    return _refined(sampler, panels)


def integrate_outward(sampler: Sampler, place: str) -> acb:
    """The integral from 0 to infinity, on panels that double until nothing is left."""
    if _persists(sampler):
        raise DivergentError(f"the integral diverges at {place}")
    panels = [_glance(sampler, arb(0), arb(1), arb(0))]
    for _ in range(_MAX_DOUBLINGS):
        edge, tolerance = panels[-1].right, _tolerance(panels)
        last = sampler(edge, floor=tolerance / edge / 256).abs_upper() * edge
        spent = last <= tolerance
        if spent and edge >= _LEAST_REACH:
            return estimated(_refined(sampler, panels), 8 * last)
        try:
            panels.append(_glance(sampler, edge, 2 * edge, tolerance))
        except OutOfReachError:
            if not spent:
                break
            # Balls cannot follow a function such as exp(-cosh t) for long after it has died.
            return estimated(_refined(sampler, panels), 8 * last)
    raise OutOfReachError(f"the integral converges too slowly at {place}, if at all")


def _persists(sampler: Sampler) -> bool:
    """Whether the function keeps its sign and falls no faster than 1/s, as far as it is known."""
    for far, power in ((2**60, 1), (2**11, 0), (2**8, 0)):
        values: list[acb] = []
        for point in (arb(far), arb(far) * 3 / 4, arb(far) / 2, arb(far) / 4):
            value = sampler(point, 48) * point**power
            if value.rel_accuracy_bits() < 40:
                if value.abs_upper() < arb(2) ** -(2**19):
                    return False
                break
            values.append(value)
        else:
            return all((outer / inner).real > 1 - 2.0**-30 for outer, inner in pairwise(values))
    return False


def _tolerance(panels: list[_Panel]) -> arb:
    return (sum((panel.size for panel in panels), arb(0)) / arb(2) ** (ctx.prec - 8)).mid()


def _refined(sampler: Sampler, panels: list[_Panel]) -> acb:
    for _ in range(len(panels) + _MAX_REFINEMENTS):
        if sampler.count > MAX_SAMPLES:
            break
        tolerance = _tolerance(panels)
        worst = max(panels, key=lambda panel: panel.error)
        if worst.error <= tolerance:
            error = sum((panel.error for panel in panels), arb(0))
            return estimated(sum((panel.value for panel in panels), acb(0)), error.upper())
        panels = [panel for panel in panels if panel is not worst]
        if worst.is_glance:
            panels.append(_measure(sampler, worst, tolerance))
        else:
            middle = ((worst.left + worst.right) / 2).mid()
            halves = (worst.left, middle), (middle, worst.right)
            panels += [_glance(sampler, left, right, tolerance) for left, right in halves]
    raise OutOfReachError("the quadrature does not converge: the integrand varies too fast")


def _glance(sampler: Sampler, left: arb, right: arb, tolerance: arb) -> _Panel:
    """A few points, which are enough to see that a panel is negligible.

    The edges count too, or a peak whose flank is in the next panel could hide behind one.
    """
    _, size = gauss(sampler, left, right, _GLANCE_POINTS, _ROUGH_BITS, tolerance / 2**24)
    floor = tolerance / (right - left) / 2**24
    for edge in (left, right):
        if (value := sampler(edge, floor=floor)).is_finite():
            size = (size + value.abs_upper() * (right - left) / 64).mid()
    return _Panel(left, right, acb(0), size, (size * 2**16).mid(), is_glance=True)


def _measure(sampler: Sampler, glance: _Panel, tolerance: arb) -> _Panel:
    bits, left, right = sampler.bits, glance.left, glance.right
    (rough, _), (value, size) = (
        gauss(sampler, left, right, count, bits, tolerance / 2**12)
        for count in (8 * (bits // 32 + 1), 8 * (bits // 32 + 2))
    )
    error = glance.size if glance.size > 2**10 * size else abs(value.mid() - rough.mid()).mid()
    return _Panel(left, right, value, size, error, is_glance=False)


def gauss(
    sampler: Sampler, left: arb, right: arb, count: int, bits: int, floor: arb
) -> tuple[acb, arb]:
    """The rule's sum for the function, and for its modulus."""
    with precision(64 * (sampler.bits // 64 + 2)):
        centre, half = (left + right) / 2, (right - left) / 2
        total, size, floor = acb(0), arb(0), (floor / abs(half)).mid()
        for node, weight in _rule(count, ctx.prec):
            value = weight * sampler((centre + half * node).mid(), bits, floor)
            if not value.is_finite():
                raise OutOfReachError("the integrand is undefined or infinite inside the range")
            total, size = total + value, size + value.abs_upper()
        return total * half, (size * abs(half)).mid()


@lru_cache(maxsize=128)
def _rule(count: int, bits: int) -> tuple[tuple[arb, arb], ...]:
    """The nodes and weights, of which there is an even count."""
    with precision(bits):
        half = [arb.legendre_p_root(count, index, weight=True) for index in range(count // 2)]
        return (*half, *((-node, weight) for node, weight in reversed(half)))
