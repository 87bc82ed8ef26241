"""`expand` against SymPy, on those integrals of the tests' corpus that SymPy expands."""

import json
import signal
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from sympy import Expr, Integral, Rational, Symbol, Tuple, ceiling, integrate, series

from asymptotics import AsymptoticsError, expand
from asymptotics.errors import UnsupportedError
from asymptotics.limit import Limit
from asymptotics.text.reader import as_limit, read
from benchmarks.measuring import Measurement, measure
from benchmarks.rows import Comparison

CORPUS = Path(__file__).parents[1] / "tests" / "corpus" / "integrals.json"
PATIENCE = 3.0
"""The seconds of CPU that SymPy is given for each. More would add only its slow cases."""

Entry = dict[str, Any]


def corpus() -> Iterator[Comparison]:
    entries = [e for e in json.loads(CORPUS.read_text(encoding="utf-8")) if "remainder" in e]
    solved = list(_solved_by_sympy(entries))
    ours = [measure(partial(_expanded, entry)) for entry, _ in solved]
    pairs = zip(ours, solved, strict=True)
    yield Comparison(
        f"`expand`, median over the {len(solved)} of {len(entries)} integrals that SymPy solves",
        "SymPy's `integrate`, then `series`",
        _median(ours),
        _median([theirs for _, theirs in solved]),
        all(_agree(mine.answer, theirs.answer, entry) for mine, (entry, theirs) in pairs),
        goal=10,
        to_profile=lambda: [_expanded(entry) for entry, _ in solved],
    )


def _expanded(entry: Entry) -> Expr:
    return expand(entry["integral"], limit=entry["limit"], where=entry["where"], verify=False).expr


def _solved_by_sympy(entries: list[Entry]) -> Iterator[tuple[Entry, Measurement]]:
    """A wrong or a short answer is no solution: the corpus has the terms."""
    for entry in entries:
        integral, remainder = (_positive(read(entry[key])) for key in ("integral", "remainder"))
        limit = as_limit(entry["limit"], remainder)
        power = remainder.as_powers_dict().get(limit.variable, Rational(0)).as_coeff_Add()[0]
        work = partial(_by_sympy, integral, limit, int(ceiling(abs(power))))
        with suppress(AsymptoticsError):
            found = measure(work)
            if _agree(found.answer, sum(map(read, entry["terms"])), entry):
                yield entry, found


def _positive(expression: Expr) -> Expr:
    """SymPy needs to be told what `expand` assumes."""
    return expression.xreplace({s: Symbol(s.name, positive=True) for s in expression.free_symbols})


def _by_sympy(expression: Expr, limit: Limit, order: int) -> Expr:
    signal.setitimer(signal.ITIMER_PROF, PATIENCE)  # The signal ends the measuring process.
    closed = expression.replace(
        lambda part: isinstance(part, Integral), lambda part: integrate(*part.args)
    )
    if closed.has(Integral):
        raise UnsupportedError("no closed form")
    found = series(closed, limit.variable, limit.point, order, "+" if limit.side > 0 else "-")
    if found.getO() is None:
        raise UnsupportedError("no series")
    return found.removeO()


def _agree(first: Expr, second: Expr, entry: Entry) -> bool:
    """Whether they differ by no more than the remainder's order, very near the limit."""
    limit = as_limit(entry["limit"])
    sides = Tuple(first, second, read(entry["remainder"]))
    near = limit.at(Rational(7, 10**20 + 1)).evalf(400)
    values = {
        symbol: near if str(symbol) == str(limit.variable) else Rational(7, 5).evalf(400)
        for symbol in sides.free_symbols
    }
    one, other, remainder = (side.xreplace(values).evalf(300) for side in sides)
    gap = abs((one - other) / remainder).evalf(15)
    return bool(gap.is_comparable and gap < 10**3)


def _median(measurements: list[Measurement]) -> Measurement:
    seconds = median(each.seconds for each in measurements)
    return Measurement(None, seconds, max(each.megabytes for each in measurements))
