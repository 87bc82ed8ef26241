"""Judging one claim: every case of it, and its printed form."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain

from sympy import Expr

from asymptotics.algebra import reduces_to_zero
from asymptotics.errors import OutOfReachError, UnsupportedError
from asymptotics.substitution import Values
from asymptotics.text.plain import plain
from asymptotics.text.statement_text import as_read
from asymptotics.text.where import Where
from asymptotics.verification.check import check
from asymptotics.verification.claim import Claim, covered
from asymptotics.verification.statements import Asymptotic, Statement
from asymptotics.verification.verdict import Evidence, Verdict

_GRAVITY = ("refuted", "inconclusive", "holds")


def referee(claim: Claim, where: Where, terms: int | None) -> Verdict:
    """The verdict on a claim: refuted if any case is, and holding only if all do."""
    try:
        statement = claim.statement(terms)
        cases = _cases(claim, claim.domain.where(where))
        evidence = [
            replace(check(statement.given(values)), case=_described(case)) for case, values in cases
        ]
    except (OutOfReachError, UnsupportedError) as error:
        return undecided(claim, str(error))
    verdict = _combined(claim, [*evidence, *_printed_form(statement)])
    return verdict if claim.origin else replace(verdict, read=as_read(statement))


def _cases(claim: Claim, where: Where) -> list[tuple[Values, Values]]:
    """Each case with its bound values. Of a range, only the samples that the claim covers count."""

    def complete(given: Values) -> list[tuple[Values, Values]]:
        return [(case, claim.domain.bind(case)) for case in claim.domain.cases(claim.own(given))]

    cases = list(chain.from_iterable(covered(where.samples(), complete)))
    return [case for index, case in enumerate(cases) if case not in cases[:index]]


def undecided(claim: Claim, reason: str) -> Verdict:
    return _combined(claim, [Evidence("inconclusive", reason)])


def _described(case: Values) -> str:
    return ", ".join(f"{name} = {_short(value)}" for name, value in case.items())


def _short(value: Expr) -> str:
    is_decimal = value.is_Rational and value.q >= 10 and 10**6 % value.q == 0 and abs(value) < 1e6
    return str(float(value)) if is_decimal else plain(value)


def _printed_form(statement: Statement) -> list[Evidence]:
    if not isinstance(statement, Asymptotic) or statement.printed is None:
        return []
    pairs: list[tuple[Expr, Expr]] = list(
        zip(statement.printed.terms, statement.formula.terms, strict=False)
    )
    if all(reduces_to_zero(printed - derived) for printed, derived in pairs):
        return [Evidence("holds", case="the printed form, by algebra")]
    return [Evidence("inconclusive", "the printed form does not reduce to the derived one")]


def _combined(claim: Claim, evidence: Sequence[Evidence]) -> Verdict:
    gravest = min(evidence, key=lambda item: _GRAVITY.index(item.verdict))
    deciding = [item for item in evidence if item.verdict == gravest.verdict]

    def worst(name: str, choose: Callable[[list[float]], float]) -> float | None:
        figures = [figure for item in deciding if (figure := getattr(item, name)) is not None]
        return choose(figures) if figures else None

    at = f" (at {gravest.case})" if gravest.case else ""
    return Verdict(
        claim.id,
        gravest.verdict,
        claim.expected,
        claim.origin,
        claim.source,
        worst("measured_order", min),
        worst("reach", lambda reaches: min(reaches, key=lambda reach: max(reach, 1 / reach))),
        worst("sensitivity", max),
        gravest.diagnosis and gravest.diagnosis + at,
        evidence=tuple(evidence),
    )
