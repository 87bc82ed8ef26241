"""Tables and progress: drawn on a terminal, and plain text in a pipe."""

import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any, Self

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Column, Table
from rich.text import Text

from asymptotics.numerics.quantity import Quantity
from asymptotics.value import Value
from asymptotics.verification.claim import Claim
from asymptotics.verification.verdict import Verdict, outcome_text


def fields(item: Any, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: getattr(item, key) for key in keys}


def catalogue(claims: Sequence[Claim], quantities: Sequence[Quantity]) -> None:
    _table(("claim", "origin", "source"), [(c.id, str(c.origin), str(c.source)) for c in claims])
    print()
    _table(("quantity", "meaning"), [(q.signature, q.meaning) for q in quantities])


def value(found: Value, understood: str | None) -> None:
    """The digits alone on standard output, so that a script can take them."""
    if understood is not None:
        print(f"Read as {understood}", file=sys.stderr, flush=True)
    print(found, flush=True)
    remark = "certified by ball arithmetic" if found.certified else "estimated, not certified"
    print(f"The error is {remark}.", file=sys.stderr)


def verdicts(found: Sequence[Verdict]) -> None:
    rows = [
        (
            v.id,
            outcome_text(v),
            *map(_figure, (v.measured_order, v.reach, v.sensitivity)),
            f"{v.seconds:.1f}",
        )
        for v in found
    ]
    colours = [
        "green" if v.as_expected else "yellow" if v.verdict == "inconclusive" else "red"
        for v in found
    ]
    _table(("claim", "verdict", "order", "reach", "sensitivity", "seconds"), rows, colours)
    for verdict in found:
        # With many statements, only those that need a second look are repeated.
        repeated = verdict.read and (len(found) <= 10 or not verdict.as_expected)
        if remarks := [
            *[f"read as {verdict.read}"] * bool(repeated),
            *filter(None, [verdict.diagnosis]),
        ]:
            print(f"\n{verdict.id}", *remarks, sep="\n  ")
    counts = ", ".join(f"{n} {name}" for name, n in Counter(map(outcome_text, found)).items())
    print(f"\n{counts or 'No verdict'}.")
    if any(verdict.verdict == "holds" for verdict in found):
        print("'holds' is numerical evidence out to the stated reach, not a proof.")


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{value:g}"


def _table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], colours: Sequence[str] = ()
) -> None:
    """`colours` are for the second column."""
    if not sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
        for row in (headings, *rows):
            print("  ".join(map(str.ljust, row, widths)).rstrip())
        return
    columns = (Column(heading, overflow="fold") for heading in headings)
    table = Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True
    )
    for index, row in enumerate(rows):
        # Text, unlike a string, is never read as markup.
        cells = [Text(cell) for cell in row]
        cells[1].stylize(colours[index] if colours else "")
        table.add_row(*cells)
    Console().print(table)


class Meter:
    """Progress on standard error: a bar on a terminal, and otherwise a line for each verdict."""

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0
        # Refreshed by hand, since a thread must not be running when a worker is forked.
        self._bar = Progress(
            "verifying",
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._bar.add_task("", total=total)
        self._drawn = sys.stderr.isatty()

    def __enter__(self) -> Self:
        if self._drawn:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._drawn:
            self._bar.stop()

    def tick(self) -> None:
        if self._drawn:
            self._bar.refresh()

    def advance(self, verdict: Verdict) -> None:
        self._done += 1
        self._bar.advance(self._task)
        line = f"[{self._done}/{self._total}] {verdict.id}: {outcome_text(verdict)}"
        if self._drawn:
            self._bar.console.print(Text(line, style="dim"))
        elif self._total > 1:
            print(line, file=sys.stderr)
