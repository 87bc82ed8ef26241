"""From what a user names to the claims that are meant, and what is asked of them."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from asymptotics.errors import DomainError, NotCoveredError, ReadError, suggestion
from asymptotics.registry import offered
from asymptotics.substitution import parameters_of
from asymptotics.text.statement import is_statement, read_statement
from asymptotics.text.where import Where, WhereLike, as_where
from asymptotics.verification.claim import Claim, Domain
from asymptotics.verification.statements import Asymptotic, Statement

MAX_TERMS = 12
"""With unknown rates, the twelfth coefficient already fills pages."""

_log = logging.getLogger("asymptotics")


def list_claims(prefix: str | None = None) -> list[Claim]:
    """The catalogue, or the claims whose id is or starts with this whole segment.

    Each has an `id`, a `title`, a `source`, an `origin` and the verdict that is `expected`.

    >>> list_claims("birth-death/laplace-as-printed")[0].expected
    'refuted'
    >>> list_claims("birth-death/laplce")
    Traceback (most recent call last):
    asymptotics.errors.ReadError: no claim 'birth-death/laplce'; did you mean birth-death/laplace...
    """
    claims = offered("claims")
    if prefix is None:
        return list(claims)
    if found := [c for c in claims if f"{c.id}/".startswith(f"{prefix.removesuffix('/')}/")]:
        return found
    ids = [claim.id for claim in claims]
    ends = [name for name in ids if name.endswith(f"/{prefix}")]
    prefixes = {name.partition("/")[0] for name in ids}
    hint = suggestion(ends[0], ends) if ends else suggestion(prefix, {*ids, *prefixes})
    raise ReadError(f"no claim {prefix!r}{hint or '; `asymptotics list` shows them all'}")


def one_claim(name: str) -> Claim:
    claims = {claim.id: claim for claim in list_claims(name)}
    if name not in claims:
        raise ReadError(f"{name!r} is a prefix: name one claim, such as {next(iter(claims))}")
    return claims[name]


@dataclass(frozen=True)
class Request:
    """Claims, with the values and the number of terms that the user wants for them.

    `named` are the ids that were asked for one by one, and not through a prefix.
    """

    claims: tuple[Claim, ...]
    named: frozenset[str]
    where: Where
    terms: int | None

    def statement(self, claim: Claim) -> Statement:
        """The claim's statement with the given values. Other parameters stay symbols."""
        values = claim.domain.bind(claim.own(self.where.values()))
        return claim.statement(self.terms).given(values)

    def leave_out(self, errors: dict[str, NotCoveredError]) -> None:
        """Report the claims of a prefix that do not cover the values; raise if that will not do."""
        affected = {c.id for c in self.claims if self.where.names & set(c.domain.parameters)}
        for name, error in errors.items():
            if name in self.named or affected <= set(errors):
                raise NotCoveredError(f"{name}: {error}")
        for name, error in errors.items():
            _log.warning("%s is left out: %s", name, error)


def request(
    targets: Sequence[str], where: WhereLike, terms: int | None, limit: str | None = None
) -> Request:
    """Check what is asked for. With no target, it is the whole catalogue."""
    given = as_where(where)
    claims: dict[str, Claim] = {} if targets else {claim.id: claim for claim in list_claims()}
    for target in targets:
        found = [_own_claim(target, limit, given)] if is_statement(target) else list_claims(target)
        claims.update((claim.id, claim) for claim in found)
    if limit is not None:
        if not any(map(is_statement, targets)):
            raise DomainError("a limit goes with a statement: a catalogue's claim has its own")
        given = given.without(limit.partition("->")[0].strip())
    parameters = {name for claim in claims.values() for name in claim.domain.parameters}
    for name in sorted(given.names - parameters):
        known = f"; there is {', '.join(sorted(parameters))}" if parameters else ""
        raise DomainError(f"there is no parameter '{name}' to set{known}")
    if terms is not None and not 1 <= terms <= MAX_TERMS:
        raise DomainError(f"the number of terms must be from 1 to {MAX_TERMS}, not {terms}")
    if terms is not None and all(claim.terms is None for claim in claims.values()):
        raise DomainError("the number of terms can be set only for a claim derived to any order")
    return Request(tuple(claims.values()), frozenset(targets), given, terms)


def _own_claim(text: str, limit: str | None, where: Where) -> Claim:
    statement = read_statement(text, limit)
    names = parameters_of(*statement.sides)
    if isinstance(statement, Asymptotic):
        variable = str(statement.formula.limit.variable)
        if variable not in names:
            raise DomainError(f"the statement does not hold {variable}, the variable of the limit")
        names.remove(variable)
        if variable in where.ranges and where.ranges[variable].integer:
            statement = replace(statement, ladder=replace(statement.ladder, integer=True))
    domain = Domain(dict.fromkeys(sorted(names), "a parameter"))
    return Claim(text, "A statement", None, None, partial(_itself, statement), domain)


def _itself(statement: Statement) -> Statement:
    return statement
