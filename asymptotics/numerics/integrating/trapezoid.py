"""The trapezoidal rule on the whole line, which gains digits in proportion to its points.

It is the quickest rule here at a high precision. Its error is the change when the grid is shifted:
an estimate, and not a bound.
"""

from collections.abc import Sequence

from flint import acb, arb, ctx

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import binary_exponent, precision
from asymptotics.numerics.integrating.profile import Island, area, islands, profile
from asymptotics.numerics.integrating.sampled import Sampler
from asymptotics.numerics.rigour import estimated

_MARGIN = 2
_LEAST_HALVINGS = 2
_POINTS_PER_BIT = 120
_SHIFT = (3 - 5**0.5) / 2
"""No simple fraction of the step: a fast wave can look the same on a grid and on its halves."""


def integrate_lines(lines: Sequence[tuple[Sampler, list[arb]]], floor: arb | int = 0) -> acb:
    """The sum of the integrals of analytic functions that die away at both ends of the line.

    Each comes with the places of any peaks that are known.
    """
    profiles = [profile(*line) for line in lines]
    size = sum(map(area, profiles), arb(0))
    if not size > 0:
        raise OutOfReachError("the integrand cannot be told from zero")
    tolerance = (size / arb(2) ** (ctx.prec - 4)).max(floor).mid()
    total = acb(0)
    for (sampler, _), points in zip(lines, profiles, strict=True):
        for island in islands(points, tolerance / 2**12):
            total += _integrate(sampler, island, tolerance)
    return estimated(total, tolerance)


def _integrate(sampler: Sampler, island: Island, tolerance: arb) -> acb:
    length = island.right - island.left
    power = min(-1, binary_exponent(length) - 5)
    with precision(ctx.prec + 32 - power):
        step, rule = arb(2) ** power, _Stretched(sampler, island, tolerance / 2**12)
        nodes = rule.first_nodes(step)
        total = step * sum((value for _, value in nodes), acb(0))
        for halvings in range(1, 60):
            nodes = _trimmed(nodes, tolerance / 2**12)
            if len(nodes) > _POINTS_PER_BIT * sampler.bits // 2:
                break
            step /= 2
            between = [(u + step, rule(u + step)) for u, _ in nodes[:-1]]
            nodes = [*(n for pair in zip(nodes, between, strict=False) for n in pair), nodes[-1]]
            before, total = total, step * sum((value for _, value in nodes), acb(0))
            change = (total.mid() - before.mid()).abs_upper()
            slack = tolerance + 2 * total.rad()
            size = step * sum((value.abs_upper() for _, value in nodes), arb(0))
            # Halving the step doubles the digits, so the new total may already have them all.
            if halvings >= _LEAST_HALVINGS and (change <= slack or change**2 <= slack * size / 256):
                shifted = step * sum((rule(u + step * _SHIFT) for u, _ in nodes[:-1]), acb(0))
                if (gap := (total.mid() - shifted.mid()).abs_upper()) <= slack + shifted.rad():
                    return estimated(total, (2 * gap + shifted.rad() + tolerance).upper())
    raise OutOfReachError("the quadrature does not converge: the integrand varies too fast")


def _trimmed(nodes: list[tuple[arb, acb]], floor: arb) -> list[tuple[arb, acb]]:
    """Without the negligible nodes at each end, but for two."""
    counting = [index for index, (_, value) in enumerate(nodes) if value.abs_upper() > floor]
    return nodes[max(counting[0] - 2, 0) : counting[-1] + 3] if counting else nodes


class _Stretched:
    """The function in a variable that runs exponentially fast through an island's tails."""

    def __init__(self, sampler: Sampler, island: Island, floor: arb) -> None:
        self._sampler, self._island, self._floor = sampler, island, floor.mid()
        first, last = island.core
        self._left = (first - _MARGIN).exp().mid() if first - island.left > 4 * _MARGIN else arb(0)
        self._right = (-last - _MARGIN).exp().mid() if island.right - last > 4 * _MARGIN else arb(0)

    def __call__(self, u: arb) -> acb:
        place, weight = self._place(u)
        if not self._island.left < place < self._island.right:
            return acb(0)
        value = self._sampler(place.mid(), self._sampler.bits + 8, self._floor / weight)
        if not value.is_finite():
            raise OutOfReachError("the integrand is undefined or infinite inside the range")
        return weight * value

    def first_nodes(self, step: arb) -> list[tuple[arb, acb]]:
        """A grid that reaches past both ends of the island."""
        u = (self._island.core[0] / step).mid().floor() * step
        while self._place(u)[0] > self._island.left:
            u -= step
        places = [u]
        while self._place(places[-1])[0] < self._island.right:
            places.append(places[-1] + step)
        return [(place, self(place)) for place in places]

    def _place(self, u: arb) -> tuple[arb, arb]:
        growth = u.exp()
        ahead, behind = self._right * growth, self._left / growth
        return u + ahead - behind, 1 + ahead + behind
