import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from asymptotics import Verdict, report, verify


def plotted(statement, limit=None):
    (verdict,) = verify(statement, limit=limit)
    ax = verdict.plot(Figure().subplots())
    ax.figure.draw_without_rendering()
    return ax


def slope(ax, marker):
    """Of the measured points, or of the claimed line, which has no marker."""
    (line,) = (each for each in ax.lines if each.get_marker() == marker and len(each.get_xdata()))
    x, y = np.log(line.get_xydata()[:5]).T
    return np.polyfit(x, y, 1)[0]


@pytest.mark.parametrize(
    ("statement", "limit", "measured", "claimed", "axis"),
    [
        ("sin(x) = x - x**3/5 + O(x**5)", "x -> 0+", 3, 5, "x"),
        ("log(x) = x - 1 + O((x - 1)**2)", "x -> 1-", 2, 2, "1 - x"),
        ("erfc(x) = exp(-x**2)/(x*sqrt(pi))*(1 + O(1/x**2))", "x -> oo", -3, -3, "x"),
    ],
)
def test_the_slopes_are_the_true_order_and_the_claimed(statement, limit, measured, claimed, axis):
    ax = plotted(statement, limit)
    assert (ax.get_xscale(), ax.get_yscale(), ax.get_xlabel()) == ("log", "log", axis)
    assert (slope(ax, "o"), slope(ax, "None")) == pytest.approx((measured, claimed), abs=0.01)


@pytest.mark.parametrize(
    ("statement", "limit", "label"),
    [
        ("tanh(x) = 1 + O(1/x**3)", "x -> oo", "at most this"),
        ("exp(x) = O(1/x)", "x -> oo", "above the scale"),
        ("2 <= 1 + 1", None, "exactly 0"),
        ("pi = 22/7", None, "breaks the claim"),
    ],
)
def test_what_is_no_measured_value_is_marked(statement, limit, label):
    assert label in plotted(statement, limit).get_legend_handles_labels()[1]


def test_a_verdict_with_no_evidence_says_why():
    verdict = Verdict("slow", "inconclusive", "holds", None, None, diagnosis="no time")
    (text,) = verdict.plot(Figure().subplots()).texts
    assert text.get_text() == "Nothing was measured: no time"


def test_the_users_settings_stay_as_they_were(tmp_path):
    with matplotlib.rc_context({"svg.fonttype": "path", "font.size": 31}):
        before = dict.copy(matplotlib.rcParams)
        report("sin(x) = O(x)", limit="x -> 0+", output=tmp_path / "report.html")
        assert dict.copy(matplotlib.rcParams) == before


def test_matplotlib_is_imported_only_for_a_plot():
    script = "import sys; from asymptotics import latex; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
