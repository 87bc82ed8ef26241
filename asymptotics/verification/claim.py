"""A statement, with its source and the values of its parameters at which it is tested."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from sympy import Tuple

from asymptotics.errors import NotCoveredError
from asymptotics.substitution import Values
from asymptotics.text.where import Where
from asymptotics.verification.statements import Statement

_Case = TypeVar("_Case")


def covered(candidates: Iterable[Values], complete: Callable[[Values], _Case]) -> list[_Case]:
    """Complete the candidates that the claim covers. If it covers none, raise the first refusal."""
    kept, refusals = [], []
    for candidate in candidates:
        try:
            kept.append(complete(candidate))
        except NotCoveredError as refusal:
            refusals.append(refusal)
    if not kept:
        raise refusals[0]
    return kept


@dataclass(frozen=True)
class Domain:
    """A claim's parameters with their meanings, and the values at which it is tested.

    A model overrides the methods when its cases depend on what the user gives.
    """

    parameters: Mapping[str, str] = field(default_factory=dict)
    samples: tuple[Values, ...] = ({},)

    def cases(self, given: Values) -> list[Values]:
        """Values for every parameter, in agreement with the given ones."""
        cases: list[Values] = []
        for sample in self.samples:
            if (case := {**sample, **given}) not in cases:
                cases.append(case)
        return cases

    def where(self, asked: Where) -> Where:
        """What holds of the parameters, given what the user asks of all claims."""
        return asked

    def bind(self, values: Values) -> Values:
        """The values, checked, with those that they imply. Some parameters may be missing."""
        return values


@dataclass(frozen=True)
class Claim:
    """One entry of a catalogue.

    `state` builds the statement, so that listing a claim derives nothing. If the claim is derived
    to any order, `terms` is the default number of terms, and `state` takes that number. An
    erratum names the claim that is its `correction`.
    """

    id: str
    title: str
    source: str | None
    origin: Literal["paper", "correction", "extension"] | None
    state: Callable[..., Statement] = field(repr=False)
    domain: Domain = field(default_factory=Domain, repr=False)
    terms: int | None = None
    expected: Literal["holds", "refuted"] = "holds"
    note: str = field(default="", repr=False)
    correction: str | None = field(default=None, repr=False)

    def statement(self, terms: int | None = None) -> Statement:
        return self.state() if self.terms is None else self.state(terms or self.terms)

    def own(self, values: Values) -> Values:
        """Those of the values that are this claim's parameters."""
        own = {name: value for name, value in values.items() if name in self.domain.parameters}
        example = self.domain.samples[0]
        for name, value in own.items():
            if isinstance(value, Tuple) != isinstance(example.get(name), Tuple):
                kind = "a single expression" if isinstance(value, Tuple) else "a list of rows"
                raise NotCoveredError(f"{name} must be {kind}")
        return own
