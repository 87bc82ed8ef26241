"""A user's own statement as a claim, with a ladder that its exact side can afford."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from sympy import I, Integral, Pow, Rational, Sum, Tuple, airyai, airybi, besselj, bessely, cos, sin

from asymptotics.errors import DomainError
from asymptotics.limit import Limit
from asymptotics.numerics.quantity import QuantityCall
from asymptotics.substitution import parameters_of, specialise
from asymptotics.text.where import Where
from asymptotics.verification.claim import Claim, Domain
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Eventually, Statement

_SMOOTH_SUM = Ladder(start=1e3, reach=1e30, rungs=10, cluster=2)
_OSCILLATING_SUM = Ladder(start=1e3, reach=1e30, rungs=12, cluster=5)
_INTEGRAL = Ladder(start=1e4, reach=1e30, work=8e5)
_MODEL = Ladder(start=1e6, reach=1e24, rungs=10, cluster=1, digits=16)
_COSTLY_MODEL = Ladder(rungs=10, cluster=1, digits=14)


@dataclass(frozen=True)
class _Declared(Domain):
    """Parameters with values of their own, which the command line may override."""

    declared: Where = field(default_factory=Where)
    counts: frozenset[str] = frozenset()

    def where(self, asked: Where) -> Where:
        where = self.declared.overridden(asked)
        whole = {n: replace(r, integer=True) for n, r in where.ranges.items() if n in self.counts}
        return replace(where, ranges={**where.ranges, **whole})


def own_claim(name: str, statement: Statement, where: Where, *, strict: bool = False) -> Claim:
    """With `strict`, the clauses must be about this statement's parameters and no others."""
    names, counts = parameters_of(*statement.sides), frozenset(_counts(statement))
    if isinstance(statement, Asymptotic | Eventually):
        variable = str(statement.limit.variable)
        if variable not in names:
            raise DomainError(f"the statement does not hold {variable}, the variable of the limit")
        if variable in where.fixed:
            raise DomainError(f"{variable} tends to a limit, so it cannot have a value")
        integer = variable in counts or where.is_integer(variable)
        if integer and not statement.limit.is_infinite:
            raise DomainError(f"{variable} is an integer, so it can only tend to infinity")
        names, where = names - {variable}, where.without(variable)
        if statement.ladder == Ladder():
            statement = replace(statement, ladder=_ladder(statement, where))
        statement = replace(statement, ladder=replace(statement.ladder, integer=integer))
    if strict and (unused := sorted(where.names - names)):
        raise DomainError(f"the statement has no parameter '{unused[0]}'")
    domain = _Declared(dict.fromkeys(sorted(names), "a parameter"), declared=where, counts=counts)
    return Claim(name, "A statement", None, None, partial(_itself, statement), domain)


def _itself(statement: Statement) -> Statement:
    return statement


def _counts(statement: Statement) -> Iterator[str]:
    """The symbols that count something: in a sum's limits, or as a quantity's whole number."""
    whole = Tuple(*statement.sides)
    for total in whole.atoms(Sum):
        yield from parameters_of(*(end for _, *ends in total.limits for end in ends))
    for call in whole.atoms(QuantityCall):
        yield from parameters_of(*(call.arguments[name] for name in call.quantity.integers))


def _ladder(statement: Asymptotic | Eventually, where: Where) -> Ladder:
    cases = [specialise(Tuple(*statement.sides), values) for values in where.samples()]
    whole, limit = Tuple(*cases), statement.limit
    if calls := [call for call in whole.atoms(QuantityCall) if call.has(limit.variable)]:
        return _for_models(calls, limit)
    if parts := [part for part in whole.atoms(Integral, Sum) if part.has(limit.variable)]:
        if isinstance(statement, Asymptotic) and not any(part.has(Sum) for part in parts):
            return _INTEGRAL
        oscillates = whole.has(sin, cos, I, besselj, bessely, airyai, airybi) or any(
            power.base.is_negative for power in whole.atoms(Pow)
        )
        return _OSCILLATING_SUM if oscillates else _SMOOTH_SUM
    return Ladder()


def _for_models(calls: list[QuantityCall], limit: Limit) -> Ladder:
    """The long ladder if every quantity can afford it, and else a few doublings."""

    def affordable(size: float) -> bool:
        place = {limit.variable: limit.at(1 / Rational(size))}
        return all(call.xreplace(place).is_affordable for call in calls)

    if affordable(_MODEL.reach):
        return _MODEL
    reach = next((size for n in range(78, 8, -1) if affordable(size := 2 ** (n / 2))), 16.0)
    return replace(_COSTLY_MODEL, start=reach / 8, reach=reach)
