"""Timing one piece of work, in a process of its own and with empty caches."""

import cProfile
import gc
import pstats
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from sympy.core.cache import clear_cache

from asymptotics.processes import run_one

Work = Callable[[], Any]

TIMEOUT = 600.0
_REPEATS = 7
_ENOUGH = 2.0
"""The seconds after which work is not repeated."""

_OURS = ("asymptotics", "derivations", "numeric_checks")


@dataclass(frozen=True)
class Measurement:
    answer: Any
    seconds: float
    megabytes: float


def measure(work: Work, *, wall: bool = False) -> Measurement:
    """The best of a few runs, in CPU time, or by the clock for work in several processes."""
    return run_one(partial(_best, work, time.perf_counter if wall else time.process_time), TIMEOUT)


def _best(work: Work, clock: Callable[[], float]) -> Measurement:
    times: list[float] = []
    while len(times) < _REPEATS and sum(times) < _ENOUGH:
        answer = None  # The last answer must not count towards this run's memory.
        _forget()
        started = clock()
        answer = work()
        times.append(clock() - started)
    return Measurement(answer, min(times), _peak_megabytes())


def _forget() -> None:
    """Empty SymPy's cache and each of ours. What is installed stays loaded, as imports do."""
    clear_cache()
    for part in gc.get_objects():
        if type(part).__name__ == "_lru_cache_wrapper":
            module = part.__module__ or ""
            if module.startswith(_OURS) and module != "asymptotics.registry":
                part.cache_clear()
    gc.collect()


def _peak_megabytes() -> float:
    """The most that this process, or any one of its descendants, has held in memory."""
    whose = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    peak = max(resource.getrusage(who).ru_maxrss for who in whose)
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def profile(work: Work) -> str:
    """Where the time goes: the share of each of the costliest functions, with what it calls."""
    return run_one(partial(_profile, work), TIMEOUT)


def _profile(work: Work) -> str:
    work()  # for the imports
    _forget()
    with cProfile.Profile(time.process_time) as profiler:
        work()
    # The public `get_stats_profile` merges functions of the same name.
    entries = pstats.Stats(profiler).stats  # type: ignore[attr-defined]
    total = sum(own for _, _, own, _, _ in entries.values())
    lines = [
        (within, f"{within / total:6.0%} {own / total:5.0%} {calls:8}  {Path(file).name}:{name}")
        for (file, _, name), (_, calls, own, within, _) in entries.items()
        if own > total / 25 or (within > total / 10 and set(Path(file).parts) & set(_OURS))
    ]
    return "\n".join(["within   own    calls", *(text for _, text in sorted(lines)[::-1][:20])])
