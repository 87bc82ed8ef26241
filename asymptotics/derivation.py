"""The formula of a claim in the catalogue."""

from dataclasses import replace
from typing import Any

from asymptotics.errors import DomainError
from asymptotics.expansion import Expansion, scale_of
from asymptotics.verification.selection import one_claim, request
from asymptotics.verification.statements import Asymptotic


def derive(name: str, /, *, terms: int | None = None, **parameters: Any) -> Expansion:
    """Derive a claim's expansion, for unknown parameters or for the given ones.

    A parameter is a number, text or a SymPy expression, and a rate is an expression in `tau`.

    >>> derive("birth-death/small-period", A="3 + cos(2*pi*tau)", B=1)
    2/3 - T*sin(2*pi*tau0)/(9*pi) + O(T**2)

    `terms` counts the terms of the general formula, of which some may vanish at particular values.
    A claim of the kind `o` or `~` comes back with the weaker `O`.
    Values that the claim does not cover are refused, and so is a claim that is not asymptotic.
    """
    claim = one_claim(name)
    statement = request([name], parameters, terms).statement(claim)
    if not isinstance(statement, Asymptotic):
        raise DomainError(f"{name} is not an asymptotic statement, so it has no expansion")
    formula = statement.formula
    if statement.relation == "~" and formula.terms:
        # Without a remainder the formula would pass for exact.
        return replace(formula, remainder=scale_of(formula.terms[-1], formula.limit))
    return formula
