"""Running tasks in processes of their own, so that one may crash or overrun without harm.

A pool cannot do this: it has no way to stop one task that is inside C code.
"""

import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from asymptotics.errors import AsymptoticsError, DomainError, OutOfReachError, UnsupportedError

DEFAULT_TIMEOUT = 300.0
TICK = 0.2

# A fork inherits the imports, which take a second. Elsewhere it is not safe, or not offered.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


@dataclass(frozen=True)
class Finished:
    """A task's place in the list, and what it returned or the error that stopped it."""

    index: int
    result: Any
    seconds: float


@dataclass(frozen=True)
class _Running:
    index: int
    process: BaseProcess
    started: float


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def checked_jobs(jobs: int | None) -> int:
    if jobs is not None and jobs < 1:
        raise DomainError(f"the number of jobs must be positive, not {jobs}")
    return jobs or cores()


def check_timeout(timeout: float) -> None:
    if not timeout > 0:
        raise DomainError(f"the timeout must be positive, not {timeout:g}")


def run(
    tasks: Sequence[Callable[[], Any]],
    *,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    tick: Callable[[], None] = lambda: None,
) -> Generator[Finished, None, None]:
    """Yield each task as it ends. No process outlives the iterator."""
    jobs = checked_jobs(jobs)
    check_timeout(timeout)
    waiting = deque(enumerate(tasks))
    running: dict[Connection, _Running] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                with _uninterrupted():
                    running.update([_start(*waiting.popleft(), timeout)])
            ready = wait(list(running), min(TICK, timeout))
            tick()
            for pipe, task in list(running.items()):
                seconds = time.monotonic() - task.started
                if pipe in ready or seconds > timeout:
                    late = OutOfReachError(f"stopped after the timeout of {timeout:g} s")
                    result = _receive(pipe, task.process) if pipe in ready else late
                    _stop(pipe, running.pop(pipe))
                    yield Finished(task.index, result, seconds)
    finally:
        for pipe, task in running.items():
            _stop(pipe, task)


def run_one(task: Callable[[], Any], timeout: float) -> Any:
    """What the task returns. Its error is raised here."""
    (finished,) = run([task], timeout=timeout)
    if isinstance(finished.result, AsymptoticsError):
        raise finished.result
    return finished.result


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until a new process is on record, so that it can be stopped."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(index: int, task: Callable[[], Any], timeout: float) -> tuple[Connection, _Running]:
    context: Any = multiprocessing.get_context(START_METHOD)
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(task, sender, timeout), daemon=True)
    process.start()
    sender.close()
    return receiver, _Running(index, process, time.monotonic())


def _work(task: Callable[[], Any], sender: Connection, timeout: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears Ctrl-C, and stops the workers.
    if sys.platform != "win32":
        # If the parent is killed, this is what ends the worker.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(min(timeout, 1e8)) + 10)
    try:
        sender.send(task())
    except AsymptoticsError as error:
        sender.send(error)
    except Exception as error:
        sender.send(UnsupportedError(f"the computation failed: {type(error).__name__}: {error}"))


def _receive(pipe: Connection, process: BaseProcess) -> Any:
    try:
        return pipe.recv()
    except (EOFError, OSError):
        process.join()
        return UnsupportedError(f"the computation crashed, with exit status {process.exitcode}")


def _stop(pipe: Connection, task: _Running) -> None:
    task.process.kill()
    task.process.join()
    task.process.close()
    pipe.close()
