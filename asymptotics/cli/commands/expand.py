"""`asymptotics expand`: an expansion, with its steps and its verdict."""

import json
from argparse import Namespace

from asymptotics.cli.judging import status
from asymptotics.errors import ReadError
from asymptotics.expanding.expand import DEFAULT_TERMS, expand
from asymptotics.expanding.telling import as_json, as_latex, as_text


def run(options: Namespace) -> int:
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
    return status([result.verdict] if result.verdict else [])
