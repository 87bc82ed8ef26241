"""Richardson extrapolation in any scale of powers and logarithms, with an error estimate."""

from collections.abc import Sequence
from fractions import Fraction

from flint import acb, acb_mat, arb, fmpq

from asymptotics.numerics.balls import widened

Size = tuple[Fraction, int]
"""t**power · log(t)**logs. As t grows, the larger pair is the larger function."""

Basis = Sequence[Size]

SHIFTS = 2


def coefficients(points: Sequence[tuple[arb, acb]], basis: Basis) -> list[acb]:
    """The coefficients of the basis that fits the last pairs (log t, value).

    The fit is repeated without the last point, without the last two, and without the smallest
    function. Each ball covers all four results, so it is narrow only if the data do follow this
    scale: with a wrong basis a fit may converge as its order grows, but drifts as its window moves.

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
    fits.append([*_solve(windows[0][1:], basis[:-1]), acb(0)])
    return [_covering(best, others) for best, *others in zip(*fits, strict=True)]


def size_at(size: Size, logarithm: arb) -> arb:
    power, logs = size
    return (logarithm * fmpq(power.numerator, power.denominator)).exp() * logarithm**logs


def _solve(points: Sequence[tuple[arb, acb]], basis: Basis) -> list[acb]:
    rows = [[size_at(size, logarithm) for size in basis] for logarithm, _ in points]
    # Inverting the exact matrix first keeps the data's errors from growing in the elimination.
    inverse = acb_mat(rows).inv(nonstop=True)
    return (inverse * acb_mat([[value] for _, value in points])).entries()


def _covering(best: acb, others: Sequence[acb]) -> acb:
    return widened(best, max((other - best).abs_upper() for other in others))
