"""Draw the README's picture: eq. (5) of Bacaër 2020, as printed and as corrected."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from asymptotics import derive, evaluate
from asymptotics.publish.plot import COLOURS

PICTURE = Path(__file__).parent / "formula-5.png"
RATES = {"A": "3 + 9*cos(2*pi*tau)/4", "B": "1", "tau0": "0.48"}
"""The paper's own example, at a phase of the unfavourable season."""

FORMULAS = {
    "as printed": ("birth-death/laplace-as-printed", None, COLOURS["refuted"]),
    "corrected": ("birth-death/laplace", 1, COLOURS["holds"]),
}


def exact(periods: Sequence[int]) -> np.ndarray:
    arguments = ", ".join(f"{name}={value}" for name, value in RATES.items())
    calls = (f"survival_probability({arguments}, T={period})" for period in periods)
    return np.array([float(str(evaluate(call, digits=6))) for call in calls])


def formula(label: str, periods: Sequence[int]) -> np.ndarray:
    name, terms, _ = FORMULAS[label]
    return derive(name, terms=terms, **RATES).lambdify()(np.array(periods, dtype=float))


def picture() -> Figure:
    periods = range(40, 401, 20)
    values = exact(periods)
    figure = Figure(figsize=(9, 3), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.semilogy(periods, values, "o", color="black", markersize=4, label="exact", zorder=3)
    right.axhline(1, color="black", linewidth=0.8)
    for label, (_, _, colour) in FORMULAS.items():
        curve = formula(label, periods)
        left.plot(periods, curve, color=colour, label=f"eq. (5), {label}")
        right.plot(periods, curve / values, color=colour)
        right.text(400, curve[-1] / values[-1] + 0.08, label, color=colour, ha="right")
    left.set(xlabel="period $T$", ylabel="probability of survival")
    right.set(xlabel="period $T$", ylabel="formula / exact", ylim=(0, 2.6))
    left.legend(frameon=False)
    for ax in (left, right):
        ax.spines[["top", "right"]].set_visible(False)
    return figure


if __name__ == "__main__":
    picture().savefig(PICTURE, dpi=150, metadata={"Software": None})
