"""Measure each method against its baseline. A missed goal is reported; differing answers fail."""

import argparse
import platform
import sys
from collections.abc import Callable, Iterable
from importlib.metadata import version

from asymptotics.processes import cores
from benchmarks import claims, coefficients, integrals, numerics, tables
from benchmarks.measuring import measure, profile
from benchmarks.rows import Comparison, Growth

ROWS: dict[str, Callable[[], Iterable[Comparison | Growth]]] = {
    "erdelyi": coefficients.generic,
    "stirling": coefficients.stirling,
    "ode": numerics.ode,
    "birth-death": numerics.birth_death,
    "expand": integrals.corpus,
    "lambdify": numerics.lambdify,
    "jobs": claims.jobs,
    "claims": claims.claim_file,
}


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="ROW", help=f"of {', '.join(ROWS)}")
    parser.add_argument("--profile", action="store_true", help="also where the goal is met")
    options = parser.parse_args(arguments)
    for name in set(options.names) - set(ROWS):
        parser.error(f"there is no row {name!r}: choose from {', '.join(ROWS)}")
    print(_setting())
    rows: list[Comparison | Growth] = []
    for name in options.names or ROWS:
        print(f"measuring {name}", file=sys.stderr)
        rows.extend(ROWS[name]())
    compared = [row for row in rows if isinstance(row, Comparison)]
    if compared:
        print(f"\n{tables.comparisons(compared)}")
    if grown := [row for row in rows if isinstance(row, Growth)]:
        print(f"\n{tables.growths(grown)}")
    for row in compared:
        if row.to_profile and (row.is_missed or options.profile):
            print(f"\n{row.work}:\n\n```text\n{profile(row.to_profile)}\n```")
    return 0 if all(row.agree for row in compared) else 1


def _setting() -> str:
    names = ("sympy", "mpmath", "python-flint", "gmpy2", "numpy")
    libraries = ", ".join(f"{name} {version(name)}" for name in names)
    return (
        f"{platform.system()} on {platform.machine()}, {cores()} cores; "
        f"Python {platform.python_version()}, {libraries}.\n"
        f"A measuring process that does nothing holds {measure(int).megabytes:.0f} MB."
    )


if __name__ == "__main__":
    sys.exit(main())
