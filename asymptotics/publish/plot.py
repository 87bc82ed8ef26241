"""The plot of a verdict's evidence."""

import io
import math
import re
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from asymptotics.publish.ticks import set_log_ticks
from asymptotics.verification.verdict import Mark, Reading, Trace, Verdict

COLOURS = {"holds": "#0072b2", "refuted": "#d55e00", "inconclusive": "#8a6d00"}
"""Blue and vermilion, which every kind of colour vision tells apart."""

_MARKS: dict[Mark, tuple[str, str]] = {
    "value": ("o", ""),
    "at most": ("v", "at most this"),
    "breaks": ("X", "breaks the claim"),
}
_METADATA = ("Creator", "Date", "Format", "Type")
_WIDEST = 1e280
"""Matplotlib pads an axis, and overflows if its data come nearer to the end of the floats."""

Placed = list[tuple[float, Reading]]


def draw(verdict: Verdict, ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot  # Only this makes Matplotlib settle on a backend.

        _, ax = pyplot.subplots(figsize=(6, 4), layout="constrained")
    traces = _traces(verdict)
    if not traces:
        reason = f"Nothing was measured: {verdict.diagnosis or verdict.verdict}"
        ax.text(0.05, 0.5, _literal(textwrap.fill(reason, 50)), transform=ax.transAxes)
        return ax
    colour, series = COLOURS[verdict.verdict], _series(traces)
    ax.set_yscale("log")
    set_log_ticks(ax.yaxis)
    name = verdict.id if len(verdict.id) <= 44 else f"{verdict.id[:42]}…"
    ax.plot([], [], "o", markersize=4, color=colour, label=_literal(f"{name}: {verdict.verdict}"))
    for placed in series:
        _measured(ax, placed, colour)
    _claimed(ax, series, traces[0].claimed, colour)
    ax.autoscale_view()
    _label_axes(ax, traces[0], len(series[0]))
    return ax


def svg(verdicts: Sequence[Verdict], key: str) -> str:
    """One plot of these verdicts, to stand in a page. The `key` sets its ids apart from others."""
    settings = {"svg.fonttype": "none", "svg.hashsalt": key, "font.sans-serif": "DejaVu Sans"}
    file = io.StringIO()
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        # It is the browser that sets the text, with its own fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(5.8, 3.4))
        ax = figure.add_axes((0.17, 0.14, 0.81, 0.83))
        for verdict in verdicts:
            draw(verdict, ax)
        figure.savefig(file, format="svg", metadata=dict.fromkeys(_METADATA))
    text = file.getvalue()
    # Matplotlib's names of groups and its style sheet would be the whole page's.
    text = re.sub(r'(?<=<g) id="[^"]*"|<style.*?</style>', "", text[text.index("<svg") :])
    return re.sub(r"\s*\n\s*", " ", text).replace("> <", "><")


def are_comparable(first: Verdict, second: Verdict) -> bool:
    """Whether one pair of axes can show both."""
    kinds = {trace.abscissa or trace.ordinate for trace in (*_traces(first), *_traces(second))}
    return len(kinds) == 1 and bool(_traces(first) and _traces(second))


def _traces(verdict: Verdict) -> list[Trace]:
    return [case.trace for case in verdict.evidence if case.trace and case.trace.readings]


def _series(traces: Sequence[Trace]) -> list[Placed]:
    """A series for each case that goes to a limit; or else one, of the comparisons in turn."""
    if traces[0].abscissa is None:
        readings = [reading for trace in traces for reading in trace.readings]
        return [list(enumerate(readings, 1))]
    return [[(r.place, r) for r in trace.readings if r.place is not None] for trace in traces]


def _fits(size: float | None) -> bool:
    return size is not None and 1 / _WIDEST < size < _WIDEST


def _measured(ax: Axes, placed: Placed, colour: str) -> None:
    style: dict[str, Any] = {"markersize": 4, "linestyle": "", "color": colour}
    within = [(place, r) for place, r in placed if _fits(r.size)]
    for mark, (marker, meaning) in _MARKS.items():
        if points := [(place, r.size) for place, r in within if r.mark == mark]:
            places, sizes = zip(*points, strict=True)
            fill = "none" if mark == "at most" else colour
            ax.plot(places, sizes, marker=marker, mfc=fill, label=_if_new(ax, meaning), **style)
    # Over less than a decade, the ticks would need many digits.
    ax.update_datalim([(place, r.size * by) for place, r in within for by in (1 / 3, 3)])
    beyond = [(place, _edge(r)) for place, r in placed if not _fits(r.size)]
    for edge in dict.fromkeys(edge for _, edge in beyond):
        height, marker, meaning = edge
        along = [place for place, each in beyond if each == edge]
        style |= {"transform": ax.get_xaxis_transform(), "clip_on": False, "marker": marker}
        ax.plot(along, [height] * len(along), label=_if_new(ax, meaning), **style)


def _edge(reading: Reading) -> tuple[int, str, str]:
    """Where and how to draw a size that the axis cannot hold."""
    if reading.mark == "zero":
        return 0, "s", "exactly 0"
    return (1, "^", "above the scale") if reading.size > 1 else (0, "v", "below the scale")


def _claimed(ax: Axes, series: Sequence[Placed], name: str, colour: str) -> None:
    style: dict[str, Any] = {"linestyle": "--", "linewidth": 0.9, "color": colour}
    first = series[0][0][1]
    if first.claimed is None:
        return
    if first.place is None:
        ax.axhline(first.claimed, label=_if_new(ax, f"allowed: {name}"), **style)
        ax.update_datalim([(1, first.claimed / 100), (1, first.claimed * 10)])
        return
    role = "slope to beat" if name.startswith("o") else "claimed slope"
    for index, placed in enumerate(series):
        label = "" if index else _literal(f"{role}: {name}")
        ax.plot([place for place, _ in placed], _slope(placed), label=label, **style)


def _slope(placed: Placed) -> list[float]:
    """The claimed order, through the first value: an order says nothing of its constant."""
    known = (r for _, r in placed if r.mark == "value" and _fits(r.size) and _fits(r.claimed))
    constant = next((r.size / r.claimed for r in known if r.claimed), 1.0)
    sizes = (constant * (reading.claimed or 0) for _, reading in placed)
    return [size if _fits(size) else math.nan for size in sizes]


def _if_new(ax: Axes, label: str) -> str:
    return "" if label in ax.get_legend_handles_labels()[1] else label


def _label_axes(ax: Axes, trace: Trace, count: int) -> None:
    if trace.abscissa is None:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        ax.set_xlim(0.5, max(count + 0.5, ax.get_xlim()[1]))
    else:
        ax.set_xscale("log")
        set_log_ticks(ax.xaxis)
    ax.set_xlabel(_literal(trace.abscissa or "comparison"))
    # Two verdicts on the same axes may measure different things.
    ordinates = dict.fromkeys([*ax.get_ylabel().splitlines(), _literal(trace.ordinate)])
    ax.set_ylabel("\n".join(ordinates))
    ax.legend(fontsize="small")


def _literal(text: str) -> str:
    """Matplotlib reads $ as the start of a formula, and hides a label that starts with _."""
    shown = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    return " " * shown.startswith("_") + shown.replace("$", r"\$")
