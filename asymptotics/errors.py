"""The library's errors. Each has the `kind` that the command line reports in JSON."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import ClassVar


class AsymptoticsError(Exception):
    """A refusal, whose message names the cause.

    `kind` is `syntax`, `domain` or `divergent` for bad input, and `unsupported` or `limit` for
    a fair question that the library cannot answer.

    >>> from asymptotics import evaluate
    >>> try:
    ...     evaluate("sinn(1)")
    ... except AsymptoticsError as error:
    ...     print(error.kind, "-", error)
    syntax - unknown function 'sinn'; did you mean sin, sinh or sinc?
    """

    kind: ClassVar[str]

    @property
    def is_bad_input(self) -> bool:
        return self.kind in ("syntax", "domain", "divergent")


class ReadError(AsymptoticsError):
    """Text that cannot be read, or a name that is not known."""

    kind = "syntax"


class DomainError(AsymptoticsError):
    """A value for which the question has no answer."""

    kind = "domain"


class NotCoveredError(DomainError):
    """Values that are sound, but for which this formula is not claimed."""


class DivergentError(AsymptoticsError):
    """An integral that does not converge."""

    kind = "divergent"


class UnsupportedError(AsymptoticsError):
    """No method here applies."""

    kind = "unsupported"


class OutOfReachError(AsymptoticsError):
    """The answer would take more work or precision than the stated limits allow."""

    kind = "limit"


class TooManyDigitsError(OutOfReachError):
    """More digits than a method keeps, however long it works."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message that offers the known names nearest to a mistyped one."""
    nearest = get_close_matches(name, sorted(known), n=3)
    if not nearest:
        return ""
    *others, last = nearest
    return f"; did you mean {', '.join(others)}{' or ' if others else ''}{last}?"
