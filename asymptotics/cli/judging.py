"""What the commands that judge claims share: progress, the table, and the exit status."""

import json
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence

from asymptotics.cli import output
from asymptotics.cli.output import fields
from asymptotics.publish.dossier import Dossier, dossier
from asymptotics.remote.cluster import cluster
from asymptotics.verification.selection import Request, request
from asymptotics.verification.verdict import Verdict
from asymptotics.verification.verify import in_order, verdicts

_VERDICT_KEYS = (
    *("id", "verdict", "expected", "origin", "source"),
    *("measured_order", "reach", "sensitivity", "diagnosis", "seconds", "read"),
)


def judged(options: Namespace, asked: Request) -> Iterator[Verdict]:
    """The verdicts as they are reached, with progress on standard error."""
    with cluster(options.scheduler) as executor, output.Meter(len(asked.claims)) as meter:
        for verdict in verdicts(
            asked, timeout=options.timeout, jobs=options.jobs, executor=executor, tick=meter.tick
        ):
            yield verdict
            meter.advance(verdict)


def judged_dossier(options: Namespace) -> Dossier:
    return dossier(
        request(options.targets, options.where, options.terms, options.limit),
        lambda asked: in_order(asked, list(judged(options, asked))),
        timeout=options.timeout,
        jobs=options.jobs,
    )


def status(found: Iterable[Verdict]) -> int:
    outcomes = {verdict.verdict for verdict in found if not verdict.as_expected}
    return 1 if outcomes - {"inconclusive"} else 3 if outcomes else 0


def print_verdicts(found: Sequence[Verdict], in_json: bool) -> None:
    if in_json:
        print(json.dumps({"results": [fields(verdict, _VERDICT_KEYS) for verdict in found]}))
    else:
        output.verdicts(found)
