"""Richardson extrapolation in any scale of powers and logarithms, with an error estimate."""

from collections.abc import Sequence
from fractions import Fraction

from flint import acb, acb_mat, arb, fmpq

Size = tuple[Fraction, int]
"""t**power · log(t)**logs. As t grows, the larger pair is the larger function."""

SHIFTS = 2


def coefficients(points: Sequence[tuple[arb, acb]], basis: Sequence[Size]) -> list[acb]:
    """The coefficients of the basis that fits the last pairs (log t, value).

    The fit is repeated without the last point, and without the last two. Each ball covers all
    three results, so it is narrow only if the data do follow this scale: with a wrong basis a
    fit converges as its order grows, but to something that drifts as its window moves.

    >>> from flint import ctx
    >>> with ctx.workprec(200):
    ...     values = [(arb(n).log(), acb((1 + arb(1) / n) ** n)) for n in range(10, 130, 10)]
    ...     limit = coefficients(values, [(Fraction(-k), 0) for k in range(10)])[0]
    >>> limit.real.str(12, radius=False)
    '2.71828182846'
    """
    count = len(basis)
    windows = [points[len(points) - shift - count :][:count] for shift in range(SHIFTS + 1)]
    fits = [_solve(window, basis) for window in windows]
    return [_covering(best, others) for best, *others in zip(*fits, strict=True)]


def _solve(points: Sequence[tuple[arb, acb]], basis: Sequence[Size]) -> list[acb]:
    rows = [
        [
            acb((log * fmpq(power.numerator, power.denominator)).exp() * log**logs)
            for power, logs in basis
        ]
        for log, _ in points
    ]
    # Inverting the exact matrix first keeps the data's errors from growing in the elimination.
    inverse = acb_mat(rows).inv(nonstop=True)
    return (inverse * acb_mat([[value] for _, value in points])).entries()


def _covering(best: acb, others: Sequence[acb]) -> acb:
    spread = arb(0, max((other - best).abs_upper() for other in others))
    return best + acb(spread, 0 if best.imag.is_zero() else spread)
