"""Judging many claims, each in a process of its own."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from functools import partial
from multiprocessing import current_process
from os import PathLike

from asymptotics import processes
from asymptotics.errors import AsymptoticsError, DomainError, NotCoveredError
from asymptotics.registry import offered
from asymptotics.remote.executors import run_on
from asymptotics.text.where import WhereLike
from asymptotics.verification.referee import referee, undecided
from asymptotics.verification.selection import Request, request
from asymptotics.verification.verdict import Verdict


def verify(
    *targets: str | PathLike[str],
    limit: str | None = None,
    where: WhereLike = (),
    terms: int | None = None,
    timeout: float = processes.DEFAULT_TIMEOUT,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> list[Verdict]:
    """Judge claims by id or prefix, statements and claim files; by default, the whole catalogue.

    `where` sets parameters, as clauses or a mapping; `terms` applies to the claims that are derived
    to any order. A claim that crashes or outlasts `timeout` seconds is inconclusive. One that is
    reached by a prefix and does not cover the given values is left out, with a logged warning.
    The claims run `jobs` at a time on this machine, or else on the workers of an `executor`.

    >>> (verdict,) = verify("birth-death/laplace-as-printed")
    >>> verdict.verdict, verdict.diagnosis[:44]
    ('refuted', 'exact/formula tends to 0.50000, which is 1/2')

    A verdict rests on samples out to its `reach`, and is blind to what happens only beyond.
    """
    asked = request(targets, where, terms, limit)
    return in_order(asked, list(verdicts(asked, timeout=timeout, jobs=jobs, executor=executor)))


def verdicts(
    asked: Request,
    *,
    timeout: float,
    jobs: int | None,
    executor: Executor | None = None,
    tick: Callable[[], None] = lambda: None,
) -> Iterator[Verdict]:
    """The verdicts, as they are reached."""
    tasks = [partial(referee, claim, asked.where, asked.terms) for claim in asked.claims]
    uncovered: dict[str, NotCoveredError] = {}
    with closing(judged(tasks, timeout, jobs, executor, tick)) as results:
        for finished in results:
            claim, result = asked.claims[finished.index], finished.result
            if isinstance(result, NotCoveredError):
                uncovered[claim.id] = result
                continue
            if isinstance(result, AsymptoticsError):
                # A claim's own cases cannot be the user's mistake.
                if result.is_bad_input and (asked.where.names or claim.origin is None):
                    raise type(result)(
                        f"{claim.id}: {result}" if len(asked.claims) > 1 else str(result)
                    )
                result = undecided(claim, str(result))
            yield replace(result, seconds=round(finished.seconds, 2))
    asked.leave_out({c.id: uncovered[c.id] for c in asked.claims if c.id in uncovered})


def judged(
    tasks: Sequence[Callable[[], Verdict]],
    timeout: float,
    jobs: int | None,
    executor: Executor | None,
    tick: Callable[[], None] = lambda: None,
) -> Generator[processes.Finished, None, None]:
    """Each task as it ends, here or on the executor's workers."""
    if executor is not None:
        if jobs is not None:
            raise DomainError("jobs cannot be set for a scheduler or an executor: it has its own")
        yield from run_on(executor, tasks, prepare=_load_catalogue, timeout=timeout, tick=tick)
    elif current_process().daemon or processes.START_METHOD != "fork":
        # A pool's worker may start no process directly, and only a fork needs nothing pickled.
        with ThreadPoolExecutor(processes.checked_jobs(jobs)) as threads:
            yield from judged(tasks, timeout, None, threads, tick)
    else:
        yield from processes.run(tasks, jobs=jobs, timeout=timeout, tick=tick)


def _load_catalogue() -> None:
    offered("claims")
    offered("quantities")


def in_order(asked: Request, found: list[Verdict]) -> list[Verdict]:
    places = {claim.id: index for index, claim in enumerate(asked.claims)}
    return sorted(found, key=lambda verdict: places[verdict.id])
