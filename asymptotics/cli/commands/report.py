"""`asymptotics report`: a web page of verdicts and plots."""

from argparse import Namespace

from asymptotics.cli.judging import judged_dossier, print_verdicts, status
from asymptotics.publish.files import replacing
from asymptotics.publish.page import page


def run(options: Namespace) -> int:
    with replacing(options.output) as write:
        found = judged_dossier(options)
        write(page(found))
    print_verdicts(found.verdicts, options.json)
    return status(found.verdicts) if options.check else 0
