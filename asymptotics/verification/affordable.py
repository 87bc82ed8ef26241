"""The ladders that a statement about an integral can afford, found by counting the work."""

import math
from collections.abc import Iterator
from dataclasses import replace

from asymptotics.verification.ladder import Ladder
from asymptotics.verification.oscillations import phases_of
from asymptotics.verification.sampling import cost_at
from asymptotics.verification.statements import Asymptotic

_LEAST_LONG = 1e13
_REACHES = ((1e30, 0.1), (1e20, 0.25), (_LEAST_LONG, 1))
"""Each with the share of the work that a ladder of samples at the shortest of them may take."""

_SHORT_REACHES = (*(2.0**power for power in range(4, 12)), *(10.0**power for power in range(4, 12)))
_LAST_RESORTS = tuple(2.0**power for power in range(3, -4, -1))
_STEEP = 4
_NEAR = 128
_BEYOND_THE_HUMP = 1e5
"""A wave is dearest where it is too fast for the real line, and too slow for a contour."""

_SHORT_RUNGS = 14
_FITTED_WAVES = range(2, 6)
_SLACK = 4
"""How much dearer than the one that was tried a sample may turn out."""


def long_ladders(statement: Asymptotic) -> Iterator[Ladder]:
    """The ladders to climb in turn until one gives a verdict, each more crowded than the last."""
    ladder = statement.ladder
    if ladder.work is None:
        yield ladder
        return
    work, is_wavy = ladder.work, len(phases_of(statement.formula)) > 1
    plain, clustered = replace(ladder, rungs=10, cluster=2), replace(ladder, rungs=12, cluster=4)
    crowded = replace(ladder, rungs=12, cluster=10)
    shapes = (clustered, crowded) if is_wavy else (plain, clustered, crowded)
    cost = _cost(statement, _LEAST_LONG, work / _count(shapes[0]))
    if cost is not None:
        for shape in shapes:
            share = cost * _count(shape) / work
            if reach := next((reach for reach, most in _REACHES if share <= most), None):
                yield replace(shape, reach=reach, work=_SLACK * max(cost, work / _count(plain)))


def _count(ladder: Ladder) -> int:
    return ladder.rungs * ladder.cluster


def _cost(statement: Asymptotic, reach: float, allowed: float) -> float | None:
    top = replace(statement.ladder, start=reach / 2, reach=reach, rungs=2).points()[-1][0]
    return cost_at(statement, top, allowed)


def short_ladder(statement: Asymptotic) -> Ladder | None:
    """Rungs for an extrapolation, as far out as a sample is cheap. None for a model's ladder."""
    ladder = statement.ladder
    if ladder.work is None and replace(ladder, integer=False) != Ladder():
        return None
    phases = phases_of(statement.formula)
    if len(phases) not in _FITTED_WAVES or ladder.integer:
        phases = ()
    ladder = replace(ladder, rungs=_SHORT_RUNGS, cluster=len(phases) or 1, phases=phases)
    allowed, reach = (ladder.work or math.inf) / _count(ladder), None
    for further in _SHORT_REACHES:
        if (cost := _cost(statement, further, allowed)) is None:
            break
        reach = further
        if cost > allowed / 3 and further >= _NEAR:
            break
    is_near = ladder.work is not None and (reach or 0) < _NEAR
    if is_near and _cost(statement, _BEYOND_THE_HUMP, 1.5 * allowed) is not None:
        reach, allowed = _BEYOND_THE_HUMP, 1.5 * allowed
    nearer = (size for size in _LAST_RESORTS if _cost(statement, size, allowed) is not None)
    if (reach := reach or (None if ladder.integer else next(nearer, None))) is None:
        return None
    work = ladder.work and 2 * allowed
    # So short a reach means a steep exponential, and below 1 its terms are not yet in order.
    span = 3 if reach <= _STEEP else 10
    return replace(ladder, start=reach / span, reach=reach, work=work)
