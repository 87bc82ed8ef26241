"""`asymptotics eval`: a value."""

import json
from argparse import Namespace
from functools import partial

from asymptotics.cli import output
from asymptotics.cli.output import fields
from asymptotics.processes import run_one
from asymptotics.text.pasted import is_latex
from asymptotics.text.plain import plain
from asymptotics.text.reader import read
from asymptotics.value import evaluate


def run(options: Namespace) -> int:
    task = partial(evaluate, options.expression, digits=options.digits, where=options.where)
    value = run_one(task, options.timeout)
    understood = plain(read(options.expression))
    if options.json:
        known = fields(value, ("digits", "certified"))
        print(json.dumps({"value": str(value), **known, "read": understood}))
    else:
        output.value(value, understood if is_latex(options.expression) else None)
    return 0
