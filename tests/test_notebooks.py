"""The notebooks as they are committed. `make notebooks` is what runs them."""

import json
import re
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "notebooks"
FIGURES = {
    "birth-death-and-forced-sir": 4,
    "sir-peak": 2,
    "peak-properties": 4,
    "periodic-sis": 5,
    "multitype": 3,
}
NOTEBOOKS = ["tour", *FIGURES]


def cells(name):
    return json.loads((FOLDER / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]


def test_there_is_a_tour_and_a_notebook_for_each_paper():
    assert {path.stem for path in FOLDER.glob("*.ipynb")} == set(NOTEBOOKS)


@pytest.mark.parametrize(("name", "count"), FIGURES.items())
def test_each_figure_is_drawn_under_its_number(name, count):
    heading, drawn = None, []
    for cell in cells(name):
        if found := re.match(r"#+ ([^.\n]+)", "".join(cell["source"])):
            heading = found[1] if cell["cell_type"] == "markdown" else heading
        drawn += [heading for out in cell.get("outputs", []) if "image/png" in out.get("data", {})]
    assert drawn == [f"Figure {number}" for number in range(1, count + 1)]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_it_ran_from_top_to_bottom_with_no_error_or_warning(name):
    code = [cell for cell in cells(name) if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    kinds = {out.get("name", out["output_type"]) for cell in code for out in cell["outputs"]}
    assert kinds <= {"stdout", "display_data", "execute_result"}
    assert not any("execution" in cell["metadata"] for cell in code), "it records times"
