"""Running tasks on any `concurrent.futures.Executor`."""

import pickle
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, Future
from queue import Empty, SimpleQueue
from typing import Any

from asymptotics.errors import UnsupportedError
from asymptotics.processes import TICK, Finished, check_timeout
from asymptotics.remote.deputy import delegate
from asymptotics.remote.pickling import pickled

_Answer = Future[tuple[bytes, float]]


def run_on(
    executor: Executor,
    tasks: Sequence[Callable[[], Any]],
    *,
    prepare: Callable[[], Any],
    timeout: float,
    tick: Callable[[], None] = lambda: None,
) -> Generator[Finished, None, None]:
    """As `processes.run`, on the executor's workers. The timeout counts from a task's own start.

    A task whose worker is lost gets a second try. Closing the iterator cancels those that wait.
    """
    check_timeout(timeout)
    preparation = pickled(prepare)
    pending: dict[_Answer, int] = {}
    done: SimpleQueue[_Answer] = SimpleQueue()
    retried: set[int] = set()

    def submit(index: int) -> None:
        answer = _submitted(executor, preparation, tasks[index], timeout)
        pending[answer] = index
        answer.add_done_callback(done.put)

    try:
        for index in range(len(tasks)):
            submit(index)
        while pending:
            answer = _next(done, tick)
            index = pending.pop(answer)
            if _lost_its_process(answer) and index not in retried:
                retried.add(index)
                submit(index)
            else:
                yield _finished(index, answer)
    finally:
        for answer in pending:
            answer.cancel()


def _submitted(
    executor: Executor, preparation: bytes, task: Callable[[], Any], timeout: float
) -> _Answer:
    """The task's future, which also holds a failure to send it."""
    try:
        return executor.submit(delegate, preparation, pickled(task), timeout)
    except Exception as error:
        failed = _Answer()
        failed.set_exception(error)
        return failed


def _next(done: SimpleQueue[_Answer], tick: Callable[[], None]) -> _Answer:
    while True:
        tick()
        try:
            return done.get(timeout=TICK)
        except Empty:
            continue


def _lost_its_process(answer: _Answer) -> bool:
    return not answer.cancelled() and isinstance(answer.exception(), ChildProcessError)


def _finished(index: int, answer: _Answer) -> Finished:
    if answer.cancelled():
        cause = "it was cancelled, or the scheduler is gone"
    elif error := answer.exception():
        cause = f"{type(error).__name__}: {error}"
    else:
        result, seconds = answer.result()
        return Finished(index, pickle.loads(result), seconds)
    return Finished(index, UnsupportedError(f"the executor gave no result: {cause}"), 0.0)
