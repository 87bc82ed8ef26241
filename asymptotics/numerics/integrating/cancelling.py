"""Quadrature of an integrand that is a difference of large terms near an end.

Balls cannot bound such a difference on a stretch, but they give it at a point if the precision is
high enough. So this is the tanh-sinh rule, with each node at the precision that it needs. Its
error is the change at the last halving of the step: an estimate, and not a bound.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from flint import acb, arb, ctx

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import precision
from asymptotics.numerics.integrating.quadrature import Problem
from asymptotics.numerics.rigour import estimated

_LEVELS = range(3, 12)
"""The step is 2**-level."""

_MULTIPLES = (1, 2, 3, 4, 6, 8, 12, 16, 32, 64)
_REACH = range(3, 13)
"""The nodes go at least to the first of these abscissas, and at most to the last."""

_GUARD_BITS = 24


def integrate_cancelling(pose: Callable[[], Problem]) -> acb:
    """The integral over a finite range. The problem is posed anew at each precision."""
    nodes = _Nodes(pose, ctx.prec)
    with precision(ctx.prec + _GUARD_BITS):
        step = arb(2) ** -_LEVELS[0]
        total = step * (nodes.sweep(arb(0), step) + nodes.sweep(-step, -step))
        for _ in _LEVELS[1:]:
            between = nodes.sweep(step / 2, step) + nodes.sweep(-step / 2, -step)
            before, total, step = total, (total + step * between) / 2, step / 2
            change = (total.mid() - before.mid()).abs_upper()
            if change <= nodes.tolerance:
                return estimated(total, change + nodes.tolerance)
    raise OutOfReachError(
        "the quadrature does not converge: the integrand is singular inside the range, "
        "or oscillates too much"
    )


@dataclass
class _Nodes:
    pose: Callable[[], Problem]
    bits: int
    tolerance: arb = field(default_factory=arb)
    """The precision, as a share of the largest weighted value so far."""

    posed: dict[int, Problem] = field(default_factory=dict)

    def sweep(self, abscissa: arb, step: arb) -> acb:
        """The sum of the weighted values from here outward, until they are negligible."""
        total, multiples = acb(0), list(_MULTIPLES)
        while multiples and abs(abscissa) < _REACH[-1]:
            value = self._weighted(abscissa, multiples[0])
            if value.is_finite():
                self.tolerance = self.tolerance.max(value.abs_lower() / 2**self.bits).mid()
            if not (value.is_finite() and value.rad() <= self.tolerance / 16):
                del multiples[0]
            elif abs(abscissa) > _REACH[0] and value.abs_upper() <= self.tolerance / 8:
                return total + value
            else:
                total, abscissa = total + value, abscissa + step
        raise OutOfReachError("the integrand is infinite somewhere, or not integrable at an end")

    def _weighted(self, abscissa: arb, multiple: int) -> acb:
        with precision(multiple * self.bits + 2 * _GUARD_BITS):
            if multiple not in self.posed:
                self.posed[multiple] = self.pose()
            problem, pi = self.posed[multiple], arb.pi()
            sinh, cosh = abscissa.sinh_cosh()
            odds = (-pi * sinh).exp()
            offset = (problem.upper - problem.lower) / (1 + odds)
            weight = offset * (pi * cosh * odds / (1 + odds))
            return weight * problem.integrand(problem.lower + offset, False)
