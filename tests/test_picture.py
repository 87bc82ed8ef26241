import runpy
from pathlib import Path

import pytest

PICTURE = runpy.run_path(str(Path(__file__).parents[1] / "docs" / "picture.py"))


def test_the_picture_shows_the_factor_of_two():
    (exact,) = PICTURE["exact"]([400])
    ratios = [PICTURE["formula"](label, [400])[0] / exact for label in ("as printed", "corrected")]
    assert ratios == pytest.approx([2, 1], rel=0.02)
    assert PICTURE["PICTURE"].exists()
