"""Judging many claims, each in a process of its own."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from os import PathLike

from asymptotics import processes
from asymptotics.errors import AsymptoticsError, NotCoveredError
from asymptotics.registry import offered
from asymptotics.text.where import Where, WhereLike
from asymptotics.verification.claim import Claim
from asymptotics.verification.referee import referee, undecided
from asymptotics.verification.selection import Request, one_claim, request
from asymptotics.verification.verdict import Verdict


def verify(
    *targets: str | PathLike[str],
    limit: str | None = None,
    where: WhereLike = (),
    terms: int | None = None,
    timeout: float = processes.DEFAULT_TIMEOUT,
    jobs: int | None = None,
) -> list[Verdict]:
    """Judge claims by id or prefix, statements and claim files; by default, the whole catalogue.

    `where` sets parameters, as clauses or a mapping; `terms` applies to the claims that are derived
    to any order. A claim that crashes or outlasts `timeout` seconds is inconclusive. One that is
    reached by a prefix and does not cover the given values is left out, with a logged warning.

    >>> (verdict,) = verify("birth-death/laplace-as-printed")
    >>> verdict.verdict, verdict.diagnosis[:44]
    ('refuted', 'exact/formula tends to 0.50000, which is 1/2')

    A verdict rests on samples out to its `reach`, and is blind to what happens only beyond.
    """
    asked = request(targets, where, terms, limit)
    return in_order(asked, list(verdicts(asked, timeout=timeout, jobs=jobs)))


def verdicts(
    asked: Request, *, timeout: float, jobs: int | None, tick: Callable[[], None] = lambda: None
) -> Iterator[Verdict]:
    """The verdicts, as they are reached."""
    # A spawned worker looks a catalogue's claim up by its id, so that it need not be pickled.
    listed = {id(claim) for claim in offered("claims")}
    names = (claim.id if id(claim) in listed else claim for claim in asked.claims)
    tasks = [partial(_judge, name, asked.where, asked.terms) for name in names]
    uncovered: dict[str, NotCoveredError] = {}
    with closing(processes.run(tasks, jobs=jobs, timeout=timeout, tick=tick)) as results:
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


def _judge(claim: Claim | str, where: Where, terms: int | None) -> Verdict:
    return referee(one_claim(claim) if isinstance(claim, str) else claim, where, terms)


def in_order(asked: Request, found: list[Verdict]) -> list[Verdict]:
    places = {claim.id: index for index, claim in enumerate(asked.claims)}
    return sorted(found, key=lambda verdict: places[verdict.id])
