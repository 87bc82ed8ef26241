"""Judging a bound that is claimed near a limit."""

from functools import partial

from flint import acb
from sympy import Rational

from asymptotics.algebra import tidy
from asymptotics.errors import DomainError
from asymptotics.numerics.balls import from_rational, is_real
from asymptotics.numerics.evaluation import enclose
from asymptotics.verification.sampling import climb, reach_of
from asymptotics.verification.statements import Eventually
from asymptotics.verification.traces import margin_trace
from asymptotics.verification.trend import Heading, Point, is_monotone, trend
from asymptotics.verification.verdict import Evidence


def check_eventually(statement: Eventually) -> Evidence:
    """The margin must have its sign at the far end, and no trend that may take it across zero."""
    lower, upper = statement.sides
    if tidy(upper - lower) == 0:
        return Evidence("holds")
    rungs = climb(statement.ladder, statement.limit, partial(_margin, statement))
    found = partial(Evidence, trace=margin_trace(statement.limit, rungs))
    far = rungs[len(rungs) // 2 :]
    reach = reach_of(Rational(float(rungs[-1][0][0].exp())), statement.limit)
    margins = [[margin.real for _, margin in rung] for rung in far]
    settled = trend(rungs).heading is not Heading.UNCLEAR
    broken = sum(any(margin < 0 for margin in rung) for rung in margins)
    if settled and 2 * broken >= len(far) and any(m < 0 for rung in margins[-2:] for m in rung):
        return found("refuted", f"the bound keeps failing, out to {reach:g}", reach=reach)
    # An oscillating margin that comes near zero may cross it between the samples.
    smooth = is_monotone([margin for rung in far[-3:] for _, margin in rung])
    clear = all(m > (0 if smooth else max(rung) / 10) for rung in margins for m in rung)
    if settled and clear:
        return found("holds", reach=reach)
    return found("inconclusive", f"out to {reach:g}, the margin may yet change sign", reach=reach)


def _margin(statement: Eventually, size: Rational) -> Point:
    """The logarithm of the sides' ratio, which shows a crossing from afar, or their difference."""
    (lower, upper), digits = statement.sides, statement.ladder.digits
    values = {statement.limit.variable: statement.limit.at(1 / size)}
    gap, low, high = (enclose(side, digits, values) for side in (upper - lower, lower, upper))
    if not (is_real(low) and is_real(high)):
        raise DomainError("the sides of a bound must be real")
    logarithm = from_rational(size).log()
    if not low.real * high.real > 0:
        return logarithm, acb(gap.real)
    smaller = abs(low).min(abs(high))
    return logarithm, acb(gap.real.sgn() * (abs(gap) / smaller).log1p())
