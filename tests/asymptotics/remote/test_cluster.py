"""A real Dask scheduler and two workers, each a process on loopback, as the docs start them."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial

import pytest

from asymptotics import AsymptoticsError, verify
from asymptotics.cli.main import main
from asymptotics.remote.cluster import cluster
from asymptotics.remote.executors import run_on

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
QUICK = [f"birth-death/{name}" for name in ("printed-tau1", "printed-tau2", "cosine-season")]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def dask(folder, *arguments):
    command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
    environment = {**os.environ, "DASK_TEMPORARY_DIRECTORY": str(folder)}
    with subprocess.Popen(command, cwd=folder, env=environment) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def scheduler(folder):
    card = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port", 0, "--scheduler-file", card) as process:
        wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        yield json.loads(card.read_text())["address"], process


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    """The address, and a worker that nothing restarts. The other is a daemon, under a nanny."""
    from distributed import Client

    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:
        address, _ = stack.enter_context(scheduler(folder))
        worker = partial(dask, folder, "worker", address, "--nthreads", 1)
        stack.enter_context(worker("--nanny"))
        mortal = stack.enter_context(worker("--no-nanny"))
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, mortal


def timeless(verdicts):
    return [replace(verdict, seconds=0) for verdict in verdicts]


@pytest.mark.system
def test_verdicts_equal_the_local_ones(running):
    targets = [*QUICK, "birth-death/small-period", "gamma(x + 1)/gamma(x) = x + O(1/x)"]
    with cluster(running[0]) as executor:
        remote = verify(*targets, limit="x -> oo", executor=executor)
    assert timeless(remote) == timeless(verify(*targets, limit="x -> oo"))
    assert all(verdict.as_expected for verdict in remote)


@pytest.mark.system
def test_timeouts_hold(running, capsys):
    with cluster(running[0]) as executor:
        ends = run_on(executor, [partial(time.sleep, 600)] * 3, prepare=int, timeout=0.2)
        assert [str(end.result) for end in ends] == ["stopped after the timeout of 0.2 s"] * 3
    options = ["--scheduler", running[0], "--timeout", "0.01", "--json"]
    status = main(["verify", "birth-death/three-routes", *options])
    (result,) = json.loads(capsys.readouterr().out)["results"]
    assert (status, result["diagnosis"]) == (3, "stopped after the timeout of 0.01 s")


@pytest.mark.system
def test_killing_a_worker_loses_no_task_and_leaves_no_process(running, tmp_path):
    import psutil

    address, mortal = running
    # Each task signs in and waits, so the kill is sure to fall in the middle of one.
    hold = "touch {0}/$$; until [ -e {0}/go ]; do sleep 0.1; done; exit {1}"
    commands = [hold.format(tmp_path, number) for number in range(4)]
    tasks = [partial(subprocess.call, ["sh", "-c", command]) for command in commands]

    def kill_once_both_are_busy():
        if mortal.poll() is None and len(list(tmp_path.iterdir())) == 2:
            (deputy,) = psutil.Process(mortal.pid).children()
            (task,) = deputy.children()
            mortal.kill()
            mortal.wait()
            wait_until(lambda: not task.is_running())
            (tmp_path / "go").touch()

    with cluster(address) as executor:
        ends = list(run_on(executor, tasks, prepare=int, timeout=120, tick=kill_once_both_are_busy))
        verdicts = verify(*QUICK, executor=executor)
    assert sorted((end.index, end.result) for end in ends) == [(n, n) for n in range(4)]
    assert len(list(tmp_path.glob("[0-9]*"))) == 5
    assert [verdict.verdict for verdict in verdicts] == ["holds"] * 3


@pytest.mark.system
def test_a_scheduler_with_no_worker_says_so_and_its_loss_ends_the_wait(tmp_path, caplog):
    with scheduler(tmp_path) as (address, process), cluster(address, patience=3) as executor:
        (end,) = run_on(executor, [int], prepare=int, timeout=1, tick=process.kill)
    assert "no worker yet" in caplog.text
    assert "the scheduler is gone" in str(end.result)


def refusal(address):
    with pytest.raises(AsymptoticsError) as caught, cluster(address, patience=0.2):
        pass
    assert caught.value.is_bad_input
    return str(caught.value)


def test_an_unreachable_scheduler_is_named():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert refusal(address) == f"no Dask scheduler answers at {address}"


@pytest.mark.parametrize("address", ["", "tcp://127.0.0.1:port", "pigeon://127.0.0.1:1"])
def test_a_malformed_address_gets_an_example(address):
    assert "write it as tcp://" in refusal(address)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "the extra 'dask'" in refusal("")
