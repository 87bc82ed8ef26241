"""The claims and quantities that installed packages offer through entry points."""

from functools import cache
from importlib.metadata import entry_points
from typing import Any


@cache
def offered(group: str) -> tuple[Any, ...]:
    """Everything in the sequences that the entry points of `asymptotics.<group>` name."""
    points = sorted(set(entry_points(group=f"asymptotics.{group}")), key=lambda point: point.name)
    return tuple(item for point in points for item in point.load())
