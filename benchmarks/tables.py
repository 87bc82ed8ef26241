"""The rows as Markdown, ready for docs/performance.md."""

from collections.abc import Iterable, Sequence

from benchmarks.rows import Comparison, Growth


def comparisons(rows: Sequence[Comparison]) -> str:
    headings = ("Work", "Baseline", "Time", "Baseline's", "Ratio", "Goal", "Peak MB", "Answers")
    return _table(headings, map(_comparison, rows))


def growths(rows: Sequence[Growth]) -> str:
    return _table(("Size", "From, to", "Time", "Factor", "Peak MB"), map(_growth, rows))


def _comparison(row: Comparison) -> tuple[str, ...]:
    outcome = "**missed**" if row.is_missed else "met"
    return (
        row.work,
        row.baseline,
        _time(row.ours.seconds),
        _time(row.theirs.seconds),
        _ratio(row.ratio),
        "none" if row.goal is None else f"{_ratio(row.goal)}: {outcome}",
        f"{row.ours.megabytes:.0f}, {row.theirs.megabytes:.0f}",
        "agree" if row.agree else "**DIFFER**",
    )


def _growth(row: Growth) -> tuple[str, ...]:
    return (
        row.work,
        f"{row.size}, {10 * row.size}",
        f"{_time(row.small.seconds)}, {_time(row.large.seconds)}",
        f"{_rounded(row.large.seconds / row.small.seconds)}×",
        f"{row.small.megabytes:.0f}, {row.large.megabytes:.0f}",
    )


def _rounded(number: float) -> str:
    return f"{float(f'{number:.3g}'):g}"


def _time(seconds: float) -> str:
    return f"{_rounded(seconds)} s" if seconds >= 1 else f"{_rounded(1000 * seconds)} ms"


def _ratio(ratio: float) -> str:
    return f"{_rounded(ratio)}× faster" if ratio >= 1 else f"{_rounded(1 / ratio)}× slower"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
