"""Judging one claim at every point of a grid of parameters."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from asymptotics.errors import AsymptoticsError, DomainError
from asymptotics.processes import DEFAULT_TIMEOUT, Finished
from asymptotics.text.where import Where, WhereLike, as_where
from asymptotics.verification.referee import referee, undecided
from asymptotics.verification.selection import Request, request
from asymptotics.verification.verdict import Verdict
from asymptotics.verification.verify import judged


def sweep(
    target: str,
    grid: Mapping[str, Iterable[Any]],
    *,
    limit: str | None = None,
    where: WhereLike = (),
    terms: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> dict[tuple[Any, ...], Verdict]:
    """Judge one claim or statement at every combination of the grid's values.

    A key of the result has one value for each parameter, in the grid's order. The options are
    those of `verify`, and the timeout is for each point.

    >>> found = sweep("(1 + x)**a = 1 + O(x**b)", {"a": [0, "1/2"], "b": [2]}, limit="x -> 0+")
    >>> {point: verdict.verdict for point, verdict in found.items()}
    {(0, 2): 'holds', ('1/2', 2): 'refuted'}

    A point that the claim does not cover is inconclusive, with the reason. If it covers none,
    that is an error. Nothing is known of what lies between the points.
    """
    common = as_where(where)
    if twice := sorted(common.names & set(grid)):
        raise DomainError(f"{twice[0]} is both in the grid and in where")
    points = list(dict.fromkeys(product(*(_axis(name, grid[name]) for name in grid))))
    places = (common.overridden(as_where(dict(zip(grid, p, strict=True)))) for p in points)
    requests = [_one(target, place, terms, limit) for place in places]
    tasks = [partial(referee, asked.claims[0], asked.where, terms) for asked in requests]
    with closing(judged(tasks, timeout, jobs, executor)) as results:
        ends = sorted(results, key=lambda finished: finished.index)
    if all(isinstance(end.result, AsymptoticsError) and end.result.is_bad_input for end in ends):
        raise ends[0].result
    return dict(zip(points, map(_verdict, requests, ends), strict=True))


def _axis(name: str, values: Iterable[Any]) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable) or not (axis := list(values)):
        raise DomainError(f"the grid must give {name} a list of values, not {values!r}")
    return [_hashable(value) for value in axis]


def _hashable(value: Any) -> Any:
    """A matrix may be given as a list of rows, and must serve in a key."""
    return tuple(map(_hashable, value)) if isinstance(value, list | tuple) else value


def _one(target: str, where: Where, terms: int | None, limit: str | None) -> Request:
    asked = request([target], where, terms, limit)
    if len(asked.claims) > 1:
        raise DomainError(f"a sweep takes one claim, such as {asked.claims[0].id}")
    return asked


def _verdict(asked: Request, finished: Finished) -> Verdict:
    result = finished.result
    if isinstance(result, AsymptoticsError):
        result = undecided(asked.claims[0], str(result))
    return replace(result, seconds=round(finished.seconds, 2))
