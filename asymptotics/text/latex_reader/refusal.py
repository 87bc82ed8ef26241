"""Refusals that name the place in the text."""

from typing import Protocol

from asymptotics.errors import ReadError


class Placed(Protocol):
    @property
    def start(self) -> int: ...

    @property
    def latex(self) -> str: ...


class PlacedError(ReadError):
    """A refusal that already says where."""


def refusal(part: Placed, reason: str) -> PlacedError:
    return PlacedError(f"cannot read {_short(part.latex)} at character {part.start + 1}: {reason}")


def ambiguity(part: Placed, one: str, other: str) -> PlacedError:
    return refusal(part, f"it may mean {_short(one)} or {_short(other)}; write one of these")


def _short(latex: str) -> str:
    latex = " ".join(latex.split())
    return f"'{latex}'" if len(latex) <= 70 else f"'{latex[:40]} ... {latex[-25:]}'"
