"""`asymptotics show`: one claim with its derivation."""

import json
from argparse import Namespace
from dataclasses import asdict
from functools import partial

from asymptotics.processes import run_one
from asymptotics.text.explanation import explain


def run(options: Namespace) -> int:
    told = run_one(partial(explain, options.id, options.where, options.terms), options.timeout)
    print(json.dumps(asdict(told)) if options.json else told)
    return 0
