"""The command line on many claims."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.measuring import measure
from benchmarks.rows import Comparison, Growth, grow

_PAPERS = ("birth-death", "sir-peak", "seir-peak")
_CLAIM = """
[[claim]]
name = "shift-{0}"
statement = "log(x + {0}) = log(x) + {0}/x + O(1/x**2)"
limit = "x -> oo"
"""


def _verify(*arguments: str) -> list[dict[str, Any]]:
    command = [sys.executable, "-m", "asymptotics", "verify", *arguments, "--json"]
    done = subprocess.run(command, capture_output=True, check=True)
    return [{**result, "seconds": None} for result in json.loads(done.stdout)["results"]]


def jobs() -> Iterator[Comparison]:
    two, one = (measure(partial(_verify, *_PAPERS, "--jobs", n), wall=True) for n in "21")
    work = f"`verify {' '.join(_PAPERS)} --jobs 2`, by the clock"
    yield Comparison(work, "`--jobs 1`", two, one, two.answer == one.answer, goal=1.7)


def _verify_file(count: int) -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, "claims.toml")
        path.write_text("".join(map(_CLAIM.format, range(1, count + 1))))
        _verify(str(path), "--jobs", "2")


def claim_file() -> Iterator[Growth]:
    yield grow("Claims in a file, with `--jobs 2`, by the clock", _verify_file, 50, wall=True)
