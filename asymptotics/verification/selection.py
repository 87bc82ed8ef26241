"""From what a user names to the claims that are meant, and what is asked of them."""

import logging
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from os import PathLike
from pathlib import Path
from typing import TypeGuard

from asymptotics.errors import DomainError, NotCoveredError, ReadError, suggestion
from asymptotics.expansion import check_fixed
from asymptotics.registry import offered
from asymptotics.substitution import parameters_of
from asymptotics.text.claim_file import read_claims
from asymptotics.text.statement import is_statement, read_with_conditions
from asymptotics.text.where import Where, WhereLike, as_where
from asymptotics.verification.claim import Claim
from asymptotics.verification.own import own_claim
from asymptotics.verification.statements import Asymptotic, Eventually, Statement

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
        values = claim.domain.bind(claim.own(claim.domain.where(self.where).values()))
        statement = claim.statement(self.terms)
        if claim.origin and isinstance(statement, Asymptotic):
            check_fixed(claim.own(self.where.values()), statement.limit)
        return statement.given(values)

    def leave_out(self, errors: dict[str, NotCoveredError]) -> None:
        """Report the claims of a prefix that do not cover the values; raise if that will not do."""
        affected = {c.id for c in self.claims if self.where.names & set(c.domain.parameters)}
        for name, error in errors.items():
            if name in self.named or affected <= set(errors):
                raise NotCoveredError(f"{name}: {error}")
        for name, error in errors.items():
            _log.warning("%s is left out: %s", name, error)


def request(
    targets: Sequence[str | PathLike[str]],
    where: WhereLike,
    terms: int | None,
    limit: str | None = None,
) -> Request:
    """Check what is asked for. With no target, it is the whole catalogue."""
    given = as_where(where)
    claims: dict[str, Claim] = {}
    for claim in (
        [c for t in targets for c in _claims_of(t, limit, given)] if targets else list_claims()
    ):
        if claims.setdefault(claim.id, claim) is not claim:
            raise ReadError(f"two claims are named {claim.id!r}")
    own = [claims[_one_line(t)].statement(None) for t in targets if _is_statement(t)]
    if limit is not None and not own:
        raise DomainError("a limit goes with a statement: other claims have their own")
    variables = {str(s.limit.variable) for s in own if isinstance(s, Asymptotic | Eventually)}
    given = given.spelt_as(variables.union(*(c.domain.parameters for c in claims.values())))
    given = reduce(Where.without, variables, given)
    _check_options(list(claims.values()), given, terms)
    return Request(tuple(claims.values()), frozenset(map(str, targets)), given, terms)


def _one_line(statement: str) -> str:
    """A statement's id: its text, without LaTeX's comments."""
    return re.sub(r"\s*\n\s*", " ", re.sub(r"(?m)%.*", "", statement).strip())


def _is_file(target: str) -> bool:
    return target.lower().endswith(".toml") or os.path.isfile(target)


def _is_statement(target: str | PathLike[str]) -> TypeGuard[str]:
    return isinstance(target, str) and not _is_file(target) and is_statement(target)


def _claims_of(target: str | PathLike[str], limit: str | None, where: Where) -> list[Claim]:
    if isinstance(target, PathLike) or _is_file(target):
        return read_claims(Path(target))
    if is_statement(target):
        statement, conditions = read_with_conditions(target, limit)
        names = parameters_of(*statement.sides)
        where = conditions.spelt_as(names).overridden(where.spelt_as(names))
        return [own_claim(_one_line(target), statement, where)]
    if re.search(r"[(*+^]", target):
        raise ReadError(f"{target!r} is no claim, and a statement needs one of =, ~, <= and >=")
    return list_claims(target)


def _check_options(claims: Sequence[Claim], where: Where, terms: int | None) -> None:
    parameters = {name for claim in claims for name in claim.domain.parameters}
    for name in sorted(where.names - parameters):
        known = f"; there is {', '.join(sorted(parameters))}" if parameters else ""
        raise DomainError(f"there is no parameter '{name}' to set{known}")
    if terms is not None and terms not in range(1, MAX_TERMS + 1):
        raise DomainError(f"the number of terms must be from 1 to {MAX_TERMS}, not {terms}")
    if terms is not None and all(claim.terms is None for claim in claims):
        raise DomainError("the number of terms can be set only for a claim derived to any order")
