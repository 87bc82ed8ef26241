"""The claims and quantities that installed packages offer through entry points."""

from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any, Literal

from asymptotics.errors import UnsupportedError

Group = Literal["claims", "quantities"]

_NAMED_BY = {"claims": "id", "quantities": "name"}


@cache
def offered(group: Group) -> tuple[Any, ...]:
    """Everything in the sequences that the entry points of `asymptotics.<group>` name."""
    return tuple(_by_name(group).values())


def is_offered(group: Group, item: Any) -> bool:
    return _by_name(group).get(getattr(item, _NAMED_BY[group])) is item


def find(group: Group, name: str) -> Any:
    if name not in _by_name(group):
        raise UnsupportedError(f"no package that is installed on the worker offers {name}")
    return _by_name(group)[name]


@cache
def _by_name(group: Group) -> dict[str, Any]:
    items: dict[str, Any] = {}
    sources: dict[str, str] = {}
    for point in sorted(set(entry_points(group=f"asymptotics.{group}")), key=lambda p: p.name):
        for name, item in _loaded(point, group):
            if items.setdefault(name, item) is not item:
                raise UnsupportedError(
                    f"two {group} are named {name}: in {sources[name]} and in {point.value}"
                )
            sources[name] = point.value
    return items


def _loaded(point: EntryPoint, group: Group) -> list[tuple[str, Any]]:
    """A broken package is an error: left out, its claims would seem to have passed."""
    try:
        return [(getattr(item, _NAMED_BY[group]), item) for item in point.load()]
    except Exception as error:
        package = f" of the package {point.dist.name}" if point.dist else ""
        raise UnsupportedError(
            f"cannot load {point.value}{package} as a sequence of {group}: "
            f"{type(error).__name__}: {error}"
        ) from error
