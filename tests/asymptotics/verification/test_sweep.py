import pytest

from asymptotics import AsymptoticsError, sweep

SEASON = "birth-death/cosine-season"


def test_where_holds_at_every_point_and_a_bad_point_does_not_stop_the_others():
    found = sweep(SEASON, {"k": [2, 0.75, 0.75]}, where="2 < abar < 3", jobs=1)
    assert list(found) == [(2,), (0.75,)]
    assert (found[2,].verdict, found[0.75,].verdict) == ("inconclusive", "holds")
    assert "between 0 and 1" in found[2,].diagnosis
    assert len(found[0.75,].evidence) > 2


@pytest.mark.parametrize(
    ("target", "grid", "where", "cause"),
    [
        (SEASON, {"k": [2, 3]}, (), "between 0 and 1"),
        (SEASON, {"k": []}, (), "a list of values"),
        (SEASON, {"k": "3/4"}, (), "a list of values"),
        (SEASON, {"kk": [1]}, (), "no parameter 'kk'"),
        (SEASON, {"k": [1]}, "k = 1", "both in the grid and in where"),
        ("birth-death", {"k": [1]}, (), "one claim"),
    ],
)
def test_bad_input(target, grid, where, cause):
    with pytest.raises(AsymptoticsError, match=cause):
        sweep(target, grid, where=where, jobs=1)
