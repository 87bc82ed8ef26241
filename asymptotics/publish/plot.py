"""The plot of a verdict's evidence."""

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from asymptotics.publish.ticks import set_log_ticks
from asymptotics.verification.verdict import Mark, Reading, Trace, Verdict

COLOURS = {"holds": "#0072b2", "refuted": "#d55e00", "inconclusive": "#8a6d00"}
"""Blue and vermilion, which every kind of colour vision tells apart."""

SIZE = (560, 330)
"""Of a plot in the report, in CSS pixels."""

_MARKS: dict[Mark, tuple[str, str]] = {
    "value": ("o", ""),
    "at most": ("v", "at most this"),
    "zero": ("s", "exactly 0"),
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
    ax.plot(
        [], [], "o-", markersize=3.5, color=colour, label=_literal(f"{name}: {verdict.verdict}")
    )
    for placed in series:
        _measured(ax, placed, colour, joined=traces[0].abscissa is not None)
    _claimed(ax, series[0], traces[0].claimed, colour)
    _label_axes(ax, traces[0], len(series[0]))
    return ax


def svg(verdicts: Sequence[Verdict]) -> str:
    """One plot of these verdicts, whose text is left for the browser to set."""
    settings = {"svg.fonttype": "none", "svg.hashsalt": "plot", "font.sans-serif": "DejaVu Sans"}
    text = io.StringIO()
    with rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure([pixels / 96 for pixels in SIZE])
        ax = figure.add_axes((0.17, 0.14, 0.81, 0.83))
        for verdict in verdicts:
            draw(verdict, ax)
        figure.savefig(text, format="svg", metadata=dict.fromkeys(_METADATA))
    return " ".join(text.getvalue()[text.getvalue().index("<svg") :].split())


def _traces(verdict: Verdict) -> list[Trace]:
    return [case.trace for case in verdict.evidence if case.trace and case.trace.readings]


def _series(traces: Sequence[Trace]) -> list[Placed]:
    """A series for each case that goes to a limit; or else one, of the comparisons in turn."""
    if traces[0].abscissa is None:
        readings = [reading for trace in traces for reading in trace.readings]
        return [list(enumerate(readings, 1))]
    return [[(r.place, r) for r in trace.readings if r.place] for trace in traces]


def _fits(size: float | None) -> bool:
    return size is not None and 1 / _WIDEST < size < _WIDEST


def _measured(ax: Axes, placed: Placed, colour: str, *, joined: bool) -> None:
    if joined:
        sizes = [r.size if r.mark == "value" and _fits(r.size) else math.nan for _, r in placed]
        ax.plot([place for place, _ in placed], sizes, color=colour, linewidth=1)
    for mark, (marker, meaning) in _MARKS.items():
        chosen = [
            (x, r.size) for x, r in placed if r.mark == mark and (mark == "zero" or _fits(r.size))
        ]
        if not chosen:
            continue
        style: dict[str, Any] = {"marker": marker, "markersize": 3.5 if joined else 6}
        if mark == "zero":
            # A logarithmic axis has no zero, so it is drawn on the lower edge.
            style |= {"transform": ax.get_xaxis_transform(), "clip_on": False}
        if mark == "at most":
            style["markerfacecolor"] = "none"
        is_new = meaning not in ax.get_legend_handles_labels()[1]
        ax.plot(
            *zip(*chosen, strict=True),
            ls="",
            color=colour,
            label=meaning if is_new else "",
            **style,
        )


def _claimed(ax: Axes, placed: Placed, name: str, colour: str) -> None:
    points = [(place, reading.claimed) for place, reading in placed if _fits(reading.claimed)]
    if not points:
        return
    style: dict[str, Any] = {"ls": "--", "lw": 1, "color": colour}
    if placed[0][1].place is None:
        allowed, label = placed[0][1].claimed or 1, _literal(f"allowed: {name}")
        is_new = label not in ax.get_legend_handles_labels()[1]
        ax.axhline(allowed, label=label if is_new else "", **style)
        ax.update_datalim([(1, allowed / 100), (1, allowed * 10)])
        ax.autoscale_view()
    else:
        ax.plot(*zip(*points, strict=True), label=_literal(f"claimed: {name}"), **style)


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
