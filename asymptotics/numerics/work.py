"""A count of work, which ends a computation at the same step on every machine."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from flint import ctx

from asymptotics.errors import OutOfReachError


@dataclass
class Budget:
    """In units of one value of an elementary integrand at a low precision."""

    allowed: float
    spent: float = 0.0


_OPEN: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def budget(allowed: float) -> Iterator[Budget]:
    """Limit the quadratures in this block. They then prefer a quick estimate to a proof."""
    token = _OPEN.set(opened := Budget(allowed))
    try:
        yield opened
    finally:
        _OPEN.reset(token)


def unlimited() -> AbstractContextManager[Budget]:
    """For work whose result is kept: a count must not depend on what was computed earlier."""
    return budget(math.inf)


def is_limited() -> bool:
    return _OPEN.get() is not None


def spend(values: float = 1) -> None:
    """Count so many values at the working precision, and refuse once the budget is gone."""
    if (opened := _OPEN.get()) is not None:
        opened.spent += values * (1 + (ctx.prec / 700) ** 1.6)
        if opened.spent > opened.allowed:
            raise OutOfReachError("the quadrature takes more work than is allowed")
