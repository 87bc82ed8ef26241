"""Each command: one library call, its output, and its exit status."""

import json
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from asymptotics.cli import output
from asymptotics.processes import run_one
from asymptotics.registry import offered
from asymptotics.text.explanation import explain
from asymptotics.text.typeset_claims import paragraphs
from asymptotics.value import evaluate
from asymptotics.verification.selection import list_claims, request
from asymptotics.verification.verdict import Verdict
from asymptotics.verification.verify import in_order, verdicts

_CLAIM_KEYS = ("id", "title", "source", "origin", "expected", "terms")
_VERDICT_KEYS = (
    *("id", "verdict", "expected", "origin", "source"),
    *("measured_order", "reach", "sensitivity", "diagnosis", "seconds", "read"),
)


def _fields(item: Any, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: getattr(item, key) for key in keys}


def _list(options: Namespace) -> int:
    claims, quantities = list_claims(options.prefix), offered("quantities")
    if options.json:
        listed = [_fields(quantity, ("name", "parameters", "meaning")) for quantity in quantities]
        print(
            json.dumps({"claims": [_fields(c, _CLAIM_KEYS) for c in claims], "quantities": listed})
        )
    else:
        output.catalogue(claims, quantities)
    return 0


def _show(options: Namespace) -> int:
    told = run_one(partial(explain, options.id, options.where, options.terms), options.timeout)
    print(json.dumps(asdict(told)) if options.json else told)
    return 0


def _eval(options: Namespace) -> int:
    task = partial(evaluate, options.expression, digits=options.digits, where=options.where)
    value = run_one(task, options.timeout)
    if options.json:
        print(json.dumps({"value": str(value), **_fields(value, ("digits", "certified"))}))
    else:
        output.value(value)
    return 0


def _latex(options: Namespace) -> int:
    task = partial(paragraphs, options.targets, options.where, options.terms, options.limit)
    written = run_one(task, options.timeout)
    results = [{"id": name, "latex": text} for name, text in written.items()]
    print(json.dumps({"results": results}) if options.json else "\n\n".join(written.values()))
    return 0


def _verify(options: Namespace) -> int:
    asked = request(options.targets, options.where, options.terms, options.limit)
    found: list[Verdict] = []
    try:
        with output.Meter(len(asked.claims)) as meter:
            for verdict in verdicts(
                asked, timeout=options.timeout, jobs=options.jobs, tick=meter.tick
            ):
                found.append(replace(verdict, evidence=()))  # A long file would fill the memory.
                meter.advance(verdict)
    except KeyboardInterrupt:
        _report(in_order(asked, found), options.json)
        raise
    _report(in_order(asked, found), options.json)
    outcomes = {verdict.verdict for verdict in found if not verdict.as_expected}
    return 1 if outcomes - {"inconclusive"} else 3 if outcomes else 0


def _report(found: list[Verdict], as_json: bool) -> None:
    if as_json:
        print(json.dumps({"results": [_fields(verdict, _VERDICT_KEYS) for verdict in found]}))
    else:
        output.verdicts(found)


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "list": _list,
    "show": _show,
    "verify": _verify,
    "eval": _eval,
    "latex": _latex,
}
