"""An executor changes where claims run, and nothing else."""

import multiprocessing
import os
import pickle
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import pytest

from asymptotics import AsymptoticsError, verify
from asymptotics.processes import DEFAULT_TIMEOUT
from asymptotics.registry import offered
from asymptotics.remote.executors import run_on
from asymptotics.remote.pickling import pickled
from asymptotics.text.reader import read

CLAIMS = """
[[claim]]
name = "integral"
statement = "Integral(1/(x + t), (t, 0, a)) = a/x + O(1/x**2)"
limit = "x -> oo"
where = ["a = 2"]

[[claim]]
name = "quantity"
statement = "survival_probability(A=2, B=1, T=T, tau0=0) = 1/3"
where = ["T = 1"]
"""


def timeless(verdicts):
    return [replace(verdict, seconds=0) for verdict in verdicts]


def results(executor, *tasks, timeout=DEFAULT_TIMEOUT):
    ends = run_on(executor, tasks, prepare=int, timeout=timeout)
    return [end.result for end in sorted(ends, key=lambda end: end.index)]


@pytest.fixture(params=[ThreadPoolExecutor, ProcessPoolExecutor], scope="module")
def executor(request):
    with request.param(1) as pool:
        yield pool


@pytest.fixture(scope="module")
def targets(tmp_path_factory):
    path = tmp_path_factory.mktemp("claims") / "own.toml"
    path.write_text(CLAIMS)
    return path, "birth-death/printed-tau1"


@pytest.fixture(scope="module")
def local(targets):
    return timeless(verify(*targets, jobs=1))


def test_verdicts_equal_the_local_ones(executor, targets, local):
    assert [verdict.verdict for verdict in local] == ["holds", "refuted", "holds"]
    assert timeless(verify(*targets, executor=executor)) == local


def test_a_task_that_hangs_crashes_or_prints_does_not_harm_the_next(executor):
    (hung,) = results(executor, partial(time.sleep, 600), timeout=0.2)
    crashed, printed = results(executor, partial(os._exit, 9), partial(os.write, 1, b"noise"))
    assert "timeout of 0.2 s" in str(hung)
    assert "exit status 9" in str(crashed)
    assert printed == 5


def test_tasks_share_a_deputy_and_no_process(executor):
    first, second, *parents = results(executor, os.getpid, os.getpid, os.getppid, os.getppid)
    assert first != second
    assert parents[0] == parents[1] != os.getpid()


def test_bad_input_is_raised_as_it_is_locally(executor):
    with pytest.raises(AsymptoticsError, match="negative"):
        verify("birth-death/laplace", where="A = sin(2*pi*tau)", executor=executor)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_task_gets_a_second_try_if_its_deputy_is_killed(tmp_path):
    once = f"[ -e {tmp_path}/tried ] || {{ touch {tmp_path}/tried; kill -9 %d; exit 1; }}"
    with ThreadPoolExecutor(1) as threads:
        (deputy,) = results(threads, os.getppid)
        assert results(threads, partial(os.system, once % deputy)) == [0]
        (successor,) = results(threads, os.getppid)
    assert successor != deputy
    with pytest.raises(ProcessLookupError):
        os.kill(successor, signal.SIGCONT)


def test_a_closed_executor_leaves_claims_inconclusive_with_the_reason():
    with ThreadPoolExecutor(1) as threads:
        pass
    (verdict,) = verify("birth-death/printed-tau1", executor=threads)
    assert verdict.verdict == "inconclusive"
    assert "after shutdown" in verdict.diagnosis


def test_jobs_do_not_go_with_an_executor(executor):
    with pytest.raises(AsymptoticsError, match="jobs cannot be set"):
        verify("birth-death", jobs=2, executor=executor)


def test_a_daemon_can_verify():
    with multiprocessing.Pool(1) as daemons:
        (verdict,) = daemons.apply(verify, ["birth-death/printed-tau1"])
    assert verdict.verdict == "holds"


@pytest.mark.parametrize(
    "text",
    [
        "factorial(10**9)/gamma(x + 10**9)",
        "Sum(Max(k, 2)/k**3, (k, 1, n)) - Abs(x)*besselj(0, 2*x)",
        "tau_star(A=2 + cos(2*pi*tau), B=3/2)",
    ],
)
def test_an_expression_arrives_as_it_left(text):
    assert pickle.loads(pickled(read(text))) == read(text)


def test_whatever_a_catalogue_offers_can_travel():
    for item in (*offered("claims"), *offered("quantities")):
        assert pickle.loads(pickled(item)) is item
