"""`asymptotics latex`: formulas to paste, or a whole document."""

import json
from argparse import Namespace
from functools import partial

from asymptotics.cli.judging import judged_dossier, status
from asymptotics.errors import ReadError
from asymptotics.processes import run_one
from asymptotics.publish.document import document
from asymptotics.text.latex_writer.claims import paragraphs


def run(options: Namespace) -> int:
    if options.document:
        found = judged_dossier(options)
        print(json.dumps({"latex": document(found)}) if options.json else document(found))
        return status(found.verdicts) if options.check else 0
    if options.check:
        raise ReadError("--check goes with --document, since paragraphs are not judged")
    task = partial(paragraphs, options.targets, options.where, options.terms, options.limit)
    written = run_one(task, options.timeout)
    results = [{"id": name, "latex": text} for name, text in written.items()]
    print(json.dumps({"results": results}) if options.json else "\n\n".join(written.values()))
    return 0
