"""Round ticks for a logarithmic axis, whether it spans half a decade or three hundred."""

import math

from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def set_log_ticks(axis: Axis) -> None:
    axis.set_major_locator(_Round())
    axis.set_minor_locator(NullLocator())
    # Matplotlib's own labels are formulas, which take most of the time of drawing a plot.
    axis.set_major_formatter(_label)


class _Round(LogLocator):
    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        low, high = sorted(map(math.log10, (vmin, vmax)))
        if high - low > 2:
            decades = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(low, high)
            return [10.0**decade for decade in decades if low <= decade <= high]
        if high - low > 0.8:
            powers = range(math.floor(low), math.ceil(high))
            return [digit * 10.0**power for power in powers for digit in (1, 2, 5)]
        return [tick for tick in MaxNLocator(5).tick_values(vmin, vmax) if tick > 0]


def _label(value: float, _position: float) -> str:
    if 0.01 <= value <= 1000:
        return f"{value:.4g}"
    digits, exponent = f"{value:.3e}".split("e")
    return f"{float(digits):g}×10{str(int(exponent)).translate(_RAISED)}".removeprefix("1×")
