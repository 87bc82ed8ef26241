"""`asymptotics verify`: verdicts."""

from argparse import Namespace
from dataclasses import replace

from asymptotics.cli.judging import judged, print_verdicts, status
from asymptotics.verification.selection import request
from asymptotics.verification.verdict import Verdict
from asymptotics.verification.verify import in_order


def run(options: Namespace) -> int:
    asked = request(options.targets, options.where, options.terms, options.limit)
    found: list[Verdict] = []
    try:
        for verdict in judged(options, asked):
            found.append(replace(verdict, evidence=()))  # A long file would fill the memory.
    except KeyboardInterrupt:
        print_verdicts(in_order(asked, found), options.json)
        raise
    print_verdicts(in_order(asked, found), options.json)
    return status(found)
