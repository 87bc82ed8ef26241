"""The ladders that a statement about an integral can afford, found by counting the work."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import I, Pow, Tuple, cos, exp, sin

from asymptotics.verification.ladder import Ladder
from asymptotics.verification.sampling import cost_at
from asymptotics.verification.statements import Asymptotic

_LEAST_LONG = 1e13
_REACHES = ((1e30, 0.1), (1e20, 0.25), (_LEAST_LONG, 1))
"""Each with the share of the work that a ladder of samples at the shortest of them may take."""

_SHORT_REACHES = (*(2.0**power for power in range(3, 12)), *(10.0**power for power in range(4, 12)))
_SHORT_RUNGS = 14
_SLACK = 4
"""How much dearer than the one that was tried a sample may turn out."""


def ladders(statement: Asymptotic) -> Iterator[Ladder]:
    """The ladders to climb in turn, until one of them gives a verdict."""
    ladder = statement.ladder
    if ladder.work is None:
        yield ladder
        return
    work, is_wavy = ladder.work, _oscillates(statement)
    plain, clustered = replace(ladder, rungs=10, cluster=2), replace(ladder, rungs=12, cluster=4)
    crowded = replace(ladder, rungs=12, cluster=10)
    shapes = (clustered, crowded) if is_wavy else (plain, clustered, crowded)
    cost = _cost(statement, _LEAST_LONG, work / _count(shapes[0]))
    if cost is not None:
        for shape in shapes:
            share = cost * _count(shape) / work
            if reach := next((reach for reach, most in _REACHES if share <= most), None):
                yield replace(shape, reach=reach, work=_SLACK * max(cost, work / _count(plain)))
    if cost is None or not is_wavy:
        yield _short(statement, work / _SHORT_RUNGS)


def _count(ladder: Ladder) -> int:
    return ladder.rungs * ladder.cluster


def _cost(statement: Asymptotic, reach: float, allowed: float) -> float | None:
    top = replace(statement.ladder, start=reach / 2, reach=reach, rungs=2).points()[-1][0]
    return cost_at(statement, top, allowed)


def _short(statement: Asymptotic, allowed: float) -> Ladder:
    """Rungs for an extrapolation, as far out as a sample is still cheap."""
    reach, failures = None, 0
    for further in _SHORT_REACHES:
        if (cost := _cost(statement, further, allowed)) is not None:
            reach = further
        elif reach or (failures := failures + 1) > 2:
            break
        if cost is not None and cost > allowed / 3 and further >= 128:
            break
    reach = reach or _SHORT_REACHES[0]
    start = max(reach / 10, 2)
    return replace(
        statement.ladder, start=start, reach=reach, rungs=_SHORT_RUNGS, cluster=1, work=2 * allowed
    )


def _oscillates(statement: Asymptotic) -> bool:
    variable, terms = statement.limit.variable, Tuple(*statement.formula.terms)
    calls = (call for call in terms.atoms(sin, cos, exp, Pow) if call.has(variable))
    return any(
        isinstance(call, sin | cos)
        or (call.exp.has(variable)
        and (call.has(I) or call.base.is_negative))
        for call in calls
    )
