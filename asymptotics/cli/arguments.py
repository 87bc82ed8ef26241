"""The commands and their options. Nothing heavy is imported, so that `--help` answers at once."""

import argparse
import re
from typing import Any, NoReturn

from asymptotics.errors import ReadError

_EXIT = """exit status: 0 done, and every claim came out as recorded; 1 a claim came out otherwise;
2 bad input; 3 undecided, or out of reach."""

_OPTIONS: dict[str, dict[str, Any]] = {
    "--limit": {"metavar": "L", "help": "the limit, such as 'x -> oo' or 'x -> 0+'"},
    "--where": {
        "action": "append",
        "default": [],
        "metavar": "CLAUSE",
        "help": "'a = 3/2', 'A = 2 + sin(2*pi*tau)', '1 < a < 5' or 'n integer'; repeatable",
    },
    "--terms": {"type": int, "metavar": "N", "help": "how many terms to derive"},
    "--no-verify": {"action": "store_true", "help": "do not check the result"},
    "--latex": {"action": "store_true", "help": "write only the formula, as LaTeX"},
    "--document": {"action": "store_true", "help": "write a whole document, with verdicts"},
    "--check": {"action": "store_true", "help": "exit as verify does, by the verdicts"},
    "--output": {"required": True, "metavar": "FILE.html", "help": "the page to write"},
    "--scheduler": {"metavar": "ADDRESS", "help": "a Dask cluster, such as tcp://127.0.0.1:8786"},
    "--digits": {"type": int, "default": 30, "metavar": "N", "help": "30 by default"},
    "--timeout": {
        "type": float,
        "default": 300.0,
        "metavar": "SECONDS",
        "help": "give up on a claim or a value after this long; 300 by default",
    },
    "--jobs": {"type": int, "metavar": "N", "help": "processes; as many as cores by default"},
    "--json": {"action": "store_true", "help": "write one JSON object"},
}
_TARGETS = {
    "nargs": "*",
    "metavar": "TARGET",
    "help": "an id, a prefix, a statement or a FILE.toml",
}
_COMMANDS: dict[str, tuple[str, str, dict[str, Any], str]] = {
    "list": ("the claims and the named quantities", "prefix", {"nargs": "?"}, "--json"),
    "show": (
        "a claim, with its derivation step by step",
        "id",
        {},
        "--where --terms --timeout --json",
    ),
    "verify": (
        "judge claims; the whole catalogue by default",
        "targets",
        _TARGETS,
        "--limit --where --terms --timeout --jobs --scheduler --json",
    ),
    "expand": (
        "derive the expansion of an integral or an expression, and check it",
        "expression",
        {},
        "--limit --terms --where --no-verify --latex --timeout --json",
    ),
    "eval": (
        "a value with every printed digit right",
        "expression",
        {},
        "--digits --where --timeout --json",
    ),
    "latex": (
        "formulas to paste into a paper",
        "targets",
        _TARGETS,
        "--document --check --limit --where --terms --timeout --jobs --scheduler --json",
    ),
    "report": (
        "one page of verdicts and plots, which works offline",
        "targets",
        _TARGETS,
        "--output --check --limit --where --terms --timeout --jobs --scheduler --json",
    ),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ReadError(f"{message} (see {self.prog} --help)")


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="asymptotics",
        description="Derive asymptotic formulas, check them, and typeset them.",
        epilog=_EXIT,
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {}
    for name, (summary, positional, details, options) in _COMMANDS.items():
        parsers[name] = commands.add_parser(
            name, help=summary, description=summary, epilog=_EXIT, allow_abbrev=False
        )
        parsers[name].add_argument(positional, **details)
        for option in options.split():
            short = ["-o"] if option == "--output" else []
            parsers[name].add_argument(*short, option, **_OPTIONS[option])
    if not arguments or arguments[0] not in parsers:
        return parser.parse_args(arguments or ["--help"])
    # A formula may start with a minus sign, and a space keeps it from being taken for an option.
    words = [f" {w}" if re.match(r"-(?!-|[ho]$|[\d.]+$)", w) else w for w in arguments[1:]]
    namespace = argparse.Namespace(command=arguments[0])
    return parsers[arguments[0]].parse_intermixed_args(words, namespace)
