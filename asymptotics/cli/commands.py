"""Each command: one library call, its output, and its exit status."""

import json
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from asymptotics.cli import output
from asymptotics.errors import ReadError
from asymptotics.expanding.expand import DEFAULT_TERMS, expand
from asymptotics.expanding.telling import as_json, as_latex, as_text
from asymptotics.processes import run_one
from asymptotics.publish.document import document
from asymptotics.publish.dossier import Dossier, dossier
from asymptotics.publish.files import replacing
from asymptotics.publish.page import page
from asymptotics.registry import offered
from asymptotics.remote.cluster import cluster
from asymptotics.text.explanation import explain
from asymptotics.text.latex_writer.claims import paragraphs
from asymptotics.text.pasted import is_latex
from asymptotics.text.plain import plain
from asymptotics.text.reader import read
from asymptotics.value import evaluate
from asymptotics.verification.selection import Request, list_claims, request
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
    understood = plain(read(options.expression))
    if options.json:
        fields = _fields(value, ("digits", "certified"))
        print(json.dumps({"value": str(value), **fields, "read": understood}))
    else:
        output.value(value, understood if is_latex(options.expression) else None)
    return 0


def _expand(options: Namespace) -> int:
    if options.limit is None:
        raise ReadError("expand needs a limit, such as --limit 'x -> oo'")
    result = expand(
        options.expression,
        limit=options.limit,
        terms=DEFAULT_TERMS if options.terms is None else options.terms,
        where=options.where,
        verify=not options.no_verify,
        timeout=options.timeout,
    )
    write = as_latex if options.latex else as_text
    print(json.dumps(as_json(result)) if options.json else write(result))
    return _status([result.verdict] if result.verdict else [])


def _latex(options: Namespace) -> int:
    if options.document:
        found = _dossier(options)
        print(json.dumps({"latex": document(found)}) if options.json else document(found))
        return _status(found.verdicts)
    task = partial(paragraphs, options.targets, options.where, options.terms, options.limit)
    written = run_one(task, options.timeout)
    results = [{"id": name, "latex": text} for name, text in written.items()]
    print(json.dumps({"results": results}) if options.json else "\n\n".join(written.values()))
    return 0


def _report(options: Namespace) -> int:
    with replacing(options.output) as write:
        found = _dossier(options)
        write(page(found))
    _print_verdicts(found.verdicts, options.json)
    return _status(found.verdicts)


def _verify(options: Namespace) -> int:
    asked = request(options.targets, options.where, options.terms, options.limit)
    found: list[Verdict] = []
    try:
        for verdict in _judged(options, asked):
            found.append(replace(verdict, evidence=()))  # A long file would fill the memory.
    except KeyboardInterrupt:
        _print_verdicts(in_order(asked, found), options.json)
        raise
    _print_verdicts(in_order(asked, found), options.json)
    return _status(found)


def _dossier(options: Namespace) -> Dossier:
    return dossier(
        request(options.targets, options.where, options.terms, options.limit),
        lambda asked: in_order(asked, list(_judged(options, asked))),
        timeout=options.timeout,
        jobs=options.jobs,
    )


def _judged(options: Namespace, asked: Request) -> Iterator[Verdict]:
    """The verdicts as they are reached, with progress on standard error."""
    with cluster(options.scheduler) as executor, output.Meter(len(asked.claims)) as meter:
        for verdict in verdicts(
            asked, timeout=options.timeout, jobs=options.jobs, executor=executor, tick=meter.tick
        ):
            yield verdict
            meter.advance(verdict)


def _status(found: Iterable[Verdict]) -> int:
    outcomes = {verdict.verdict for verdict in found if not verdict.as_expected}
    return 1 if outcomes - {"inconclusive"} else 3 if outcomes else 0


def _print_verdicts(found: Sequence[Verdict], in_json: bool) -> None:
    if in_json:
        print(json.dumps({"results": [_fields(verdict, _VERDICT_KEYS) for verdict in found]}))
    else:
        output.verdicts(found)


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "list": _list,
    "show": _show,
    "verify": _verify,
    "expand": _expand,
    "eval": _eval,
    "latex": _latex,
    "report": _report,
}
