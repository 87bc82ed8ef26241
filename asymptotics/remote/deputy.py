"""A worker's deputy: an interpreter of its own, which starts a process for each task.

A worker cannot start that process itself. It may be a daemon, which may have no children, or one
thread of many, whose fork could inherit a held lock. A new interpreter for each task would spend a
second on imports. So each worker thread keeps one deputy, which has no threads and imports once.

Tasks and results cross the worker as bytes, so it needs none of their modules.
"""

import os
import pickle
import select
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from functools import partial
from typing import Any

from asymptotics import processes
from asymptotics.errors import AsymptoticsError

_own = threading.local()


def delegate(prepare: bytes, task: bytes, timeout: float) -> tuple[bytes, float]:
    """What the pickled task returns or the error that stops it, pickled, and the seconds it took.

    `prepare` is called in the deputy itself, so that later tasks inherit what it loads.
    """
    if not (hasattr(_own, "deputy") and _own.deputy.is_alive):
        _own.deputy = _Deputy()
    try:
        return _own.deputy.ask((prepare, task, timeout))
    except BaseException:
        del _own.deputy  # A late answer must not be taken for that of the next task.
        raise


class _Deputy:
    """The worker's end. The deputy is dismissed when its thread ends."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        )
        weakref.finalize(self, _dismiss, self._process)

    @property
    def is_alive(self) -> bool:
        # To a fork of the worker, the deputy looks dead: it is neither asked nor killed from there.
        return self._process.poll() is None

    def ask(self, question: tuple[bytes, bytes, float]) -> tuple[bytes, float]:
        questions, answers = self._process.stdin, self._process.stdout
        assert questions is not None
        assert answers is not None
        try:
            pickle.dump(question, questions)
            questions.flush()
            return pickle.load(answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self._process.wait()
            raise ChildProcessError(f"a worker's process ended with status {status}") from None


def _dismiss(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), process:
        process.kill()


def _serve() -> None:
    """The deputy's end: answer until the worker is gone."""
    with open(os.dup(sys.stdout.fileno()), "wb") as answers:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A task may print.
        if sys.platform != "win32":
            # If the deputy is killed, its task must not keep the worker waiting.
            os.register_at_fork(after_in_child=answers.close)
        while True:
            pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


def _answer(prepare: bytes, task: bytes, timeout: float) -> tuple[bytes, float]:
    try:
        _call(prepare)
    except AsymptoticsError as error:
        return pickle.dumps(error), 0.0
    (finished,) = processes.run([partial(_call, task)], timeout=timeout, tick=_check_on_worker)
    return pickle.dumps(finished.result), finished.seconds


def _call(task: bytes) -> Any:
    return pickle.loads(task)()


def _check_on_worker() -> None:
    """A worker is silent while it waits, so anything to read is the end of its pipe."""
    if sys.platform != "win32" and select.select([sys.stdin], [], [], 0)[0]:
        raise EOFError


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        _serve()
