"""The integral from 0 to 1 of an analytic function that falls by about the working precision."""

from collections.abc import Callable

from flint import acb, arb, ctx

from asymptotics.numerics.balls import BallFunction
from asymptotics.numerics.integrating.sampled import Sampler, gauss
from asymptotics.numerics.integrating.trapezoid import integrate_lines
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.work import spend

_POINTS_PER_BIT = (0.45, 0.55, 0.8, 0.95, 1.4, 1.6)


def integrate_segment(pose: Callable[[], BallFunction], floor: arb) -> acb:
    """By Gauss's rules of rising order, and by trapezoids if a singularity is too near for them."""
    sampler, before, gap = Sampler(pose), None, None
    for share in _POINTS_PER_BIT:
        count = 16 * (int(share * 64 * (ctx.prec // 64 + 1)) // 16 + 1)
        # At a high precision the nodes cost more than the values.
        spend(count * ctx.prec / 500)
        value, size = gauss(sampler, arb(0), arb(1), count, ctx.prec + 8, floor / 16)
        if before is not None and count > before[0]:
            gap, tolerance = abs(value.mid() - before[1].mid()), floor.max(size / 2**ctx.prec)
            if gap < 16 * tolerance:
                return estimated(value, (gap + 4 * floor).upper())
            if gap > size * (tolerance / size) ** (share / 2):
                break
        before = count, value

    def pose_on_line() -> BallFunction:
        function = pose()

        def mapped(s: acb, analytic: bool) -> acb:
            share = 1 / (1 + (odds := (-s).exp()))
            return odds * share**2 * function(share, analytic)

        return mapped

    return estimated(integrate_lines([(Sampler(pose_on_line), [])], floor), 4 * floor)
