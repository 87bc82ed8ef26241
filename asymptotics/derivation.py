"""The formula of a claim in the catalogue."""

from typing import Any

from asymptotics.errors import DomainError
from asymptotics.expansion import Expansion
from asymptotics.verification.selection import one_claim, request
from asymptotics.verification.statements import Asymptotic


def derive(name: str, /, *, terms: int | None = None, **parameters: Any) -> Expansion:
    """Derive a claim's expansion, for unknown parameters or for the given ones.

    A parameter is a number, text or a SymPy expression, and a rate is an expression in `tau`.

    >>> derive("birth-death/small-period", A="3 + cos(2*pi*tau)", B=1)
    2/3 - T*sin(2*pi*tau0)/(9*pi) + O(T**2)

    `terms` counts the terms of the general formula, of which some may vanish at particular values.
    Values that the claim does not cover are refused, and so is a claim that is not asymptotic.
    """
    claim = one_claim(name)
    statement = request([name], parameters, terms).statement(claim)
    if not isinstance(statement, Asymptotic):
        raise DomainError(f"{name} is not an asymptotic statement, so it has no expansion")
    return statement.formula
