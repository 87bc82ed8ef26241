"""Whether every step of a computation was a rigorous enclosure."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from flint import acb, arb

from asymptotics.numerics.balls import widened


@dataclass
class Audit:
    rigorous: bool = True


_OPEN: ContextVar[tuple[Audit, ...]] = ContextVar("audits", default=())


@contextmanager
def audited() -> Iterator[Audit]:
    """Watch the computations in this block."""
    audit = Audit()
    token = _OPEN.set((*_OPEN.get(), audit))
    try:
        yield audit
    finally:
        _OPEN.reset(token)


def estimated(value: acb, error: arb | int = 0) -> acb:
    """The value, widened by an error that is estimated and not proved. Every audit is told."""
    for audit in _OPEN.get():
        audit.rigorous = False
    return widened(value, arb(error)) if error else value
