"""`asymptotics list`: the claims and the named quantities."""

import json
from argparse import Namespace

from asymptotics.cli import output
from asymptotics.cli.output import fields
from asymptotics.registry import offered
from asymptotics.verification.selection import list_claims

_CLAIM_KEYS = ("id", "title", "source", "origin", "expected", "terms")


def run(options: Namespace) -> int:
    claims, quantities = list_claims(options.prefix), offered("quantities")
    if options.json:
        listed = [fields(quantity, ("name", "parameters", "meaning")) for quantity in quantities]
        print(
            json.dumps({"claims": [fields(c, _CLAIM_KEYS) for c in claims], "quantities": listed})
        )
    else:
        output.catalogue(claims, quantities)
    return 0
