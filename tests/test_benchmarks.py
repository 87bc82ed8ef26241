"""The benchmark's own checks can fail, and its exit status follows the answers alone."""

from functools import partial
from operator import eq
from pathlib import Path

import pytest
from sympy import Lambda
from sympy.abc import tau

from numeric_checks.exact.rates import check_rate


@pytest.fixture
def bench(monkeypatch, capsys):
    monkeypatch.syspath_prepend(Path(__file__).parents[1])
    from benchmarks import __main__ as command
    from benchmarks import measuring
    from benchmarks.rows import compare

    def run(ours, theirs, goal):
        row = compare("Work", ours, "Baseline", theirs, same=eq, goal=goal)
        monkeypatch.setitem(command.ROWS, "row", lambda: [row])
        return command.main(["row"]), capsys.readouterr().out

    monkeypatch.setattr(measuring, "_REPEATS", 1)
    return run


def test_a_missed_goal_is_reported_with_its_profile(bench):
    work = partial(sum, range(10**5))
    status, out = bench(work, work, 1e9)
    assert (status, "**missed**" in out, "calls" in out) == (0, True, True)


def test_a_disagreement_fails(bench):
    status, out = bench(partial(sum, range(10**5)), partial(max, range(10**5)), None)
    assert (status, "**DIFFER**" in out) == (1, True)


def test_our_caches_are_emptied(bench):
    check_rate(Lambda(tau, 1), "A")
    assert bench(lambda: check_rate.cache_info().currsize, int, None)[0] == 0
