"""The entry point: run one command, and turn a refusal into a message and an exit status."""

import json
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from io import TextIOWrapper

from asymptotics.cli.arguments import parse
from asymptotics.errors import AsymptoticsError


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every terminal has a τ.
    try:
        options = parse(arguments)
        # Only now, since each command imports SymPy.
        status: int = import_module(f"asymptotics.cli.commands.{options.command}").run(options)
        sys.stdout.flush()
    except AsymptoticsError as error:
        if "--json" in arguments:
            print(json.dumps({"error": {"kind": error.kind, "message": str(error)}}))
        else:
            print(f"asymptotics: {error}", file=sys.stderr)
        return 2 if error.is_bad_input else 3
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status
