"""Judging one statement whose parameters all have values."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from flint import acb, arb
from mpmath import nstr
from sympy import Expr, Rational

from asymptotics.algebra import tidy
from asymptotics.errors import AsymptoticsError, DomainError, OutOfReachError
from asymptotics.expansion import Expansion, size_of
from asymptotics.nodes import Opaque
from asymptotics.numerics.balls import (
    Estimate,
    bits_to_digits,
    digits_to_bits,
    from_rational,
    is_real,
    precision,
    to_mpf,
)
from asymptotics.numerics.evaluation import enclose
from asymptotics.substitution import parameters_of
from asymptotics.verification import traces
from asymptotics.verification.affordable import long_ladders, short_ladder
from asymptotics.verification.diagnosis import diagnose, growth
from asymptotics.verification.eventually import check_eventually
from asymptotics.verification.judge import Judge, own_scales
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.sampling import BITS, Rungs, prepared, reach_of, sample
from asymptotics.verification.statements import (
    Asymptotic,
    Bound,
    Eventually,
    Identity,
    PrintedNumber,
    Statement,
)
from asymptotics.verification.trend import LONG
from asymptotics.verification.verdict import Evidence, Outcome

IDENTITY_DIGITS = 20
_LIKE_CONSTANTS = {
    "gamma": r"; Euler's constant is EulerGamma or \gamma_{\mathrm{E}}",
    "i": r"; the imaginary unit is I or \mathrm{i}",
}
_GLANCE = 5e4
_BLUNT = 1e-3
"""From this sensitivity on, a ladder that was cut short is laid again for an extrapolation."""


def check(statement: Statement) -> Evidence:
    """The finding on a statement. Digits that are out of reach make it inconclusive."""
    moving = (
        {str(statement.limit.variable)} if isinstance(statement, Asymptotic | Eventually) else set()
    )
    if unknown := sorted(parameters_of(*statement.sides) - moving):
        hint = _LIKE_CONSTANTS.get(unknown[0], "")
        raise DomainError(f"{unknown[0]} has no value: give it one, or a range, with --where{hint}")
    try:
        with precision(BITS):
            match statement:
                case Asymptotic():
                    return _asymptotic(statement)
                case Eventually():
                    return check_eventually(statement)
                case Identity():
                    return _chain(statement, _identity)
                case Bound():
                    return _chain(statement, _bound)
                case PrintedNumber():
                    return _printed_number(statement)
    except OutOfReachError as error:
        return Evidence("inconclusive", str(error))


def _asymptotic(stated: Asymptotic) -> Evidence:
    """The finding on the first ladder that decides, or else on the one that reaches furthest."""
    statement, found = prepared(stated), list[Evidence]()

    def decides(ladder: Ladder | None) -> bool:
        if ladder is None:
            return False
        try:
            found.append(_on_ladder(replace(statement, ladder=ladder), stated))
        except OutOfReachError as error:
            found.append(Evidence("inconclusive", str(error)))
        return found[-1].verdict != "inconclusive"

    is_decided = any(map(decides, long_ladders(statement)))
    if is_decided and (found[-1].sensitivity or 0) < _BLUNT:
        return found[-1]
    decided = found[-1:] if is_decided else []
    # What is unclear from afar is not for a nearer view to decide.
    if all(_log_reach(evidence) < LONG for evidence in found) and decides(short_ladder(statement)):
        return found[-1]
    return max(decided or found, key=_log_reach, default=None) or _out_of_reach(statement)


def _log_reach(evidence: Evidence) -> float:
    return abs(math.log(evidence.reach)) if evidence.reach else 0


def _out_of_reach(statement: Asymptotic) -> Evidence:
    """No sample was affordable. One more says why."""
    sample(replace(statement, ladder=replace(statement.ladder, rungs=2, cluster=1, work=_GLANCE)))
    return Evidence("inconclusive", "too few points are within reach")


def _on_ladder(statement: Asymptotic, stated: Asymptotic) -> Evidence:
    formula, rungs = statement.formula, sample(statement)
    judge = Judge(rungs, statement.relation, own_scales(formula, rungs))
    outcome, reach = judge.outcome(), reach_of(rungs[-1][0].size, formula.limit)
    diagnosis = None
    if outcome == "refuted":
        diagnosis = diagnose(judge, formula, stated.relation)
    elif outcome == "inconclusive":
        heading = judge.trend_of(lambda point: point.residual).heading
        diagnosis = f"out to {reach:g}, (exact - formula)/remainder {heading.value}"
    return Evidence(
        outcome,
        diagnosis,
        _measured_order(formula, rungs),
        reach,
        judge.sensitivity() if outcome == "holds" and stated.relation != "~" else None,
        residuals=tuple(
            (
                to_mpf(enclose(formula.limit.at(1 / s.size), 15).real),
                Estimate.from_ball(s.residual).value,
            )
            for rung in rungs
            for s in rung
        ),
        trace=traces.residual_trace(formula, statement.relation, rungs),
    )


def _measured_order(formula: Expansion, rungs: Rungs) -> float | None:
    """The residual's power of the distance to the limit, apart from the scale's other factors."""
    try:
        _, power, _ = size_of(formula.remainder, formula.limit)
    except AsymptoticsError:
        return None
    excess = growth(rungs, lambda point: point.residual)
    return None if excess is None else round(float(power) - excess, 2) + 0.0


def _value(side: Expr, digits: int) -> acb:
    """A side to these digits, or a ball around zero if it has none."""
    try:
        value = enclose(side, digits, floor=arb(10) ** (-20 * digits))
    except OutOfReachError as error:
        raise OutOfReachError(f"one side cannot be evaluated: {error}") from None
    if value.rel_accuracy_bits() < digits_to_bits(digits) and not side.atoms(Opaque):
        with suppress(OutOfReachError):
            return enclose(side, digits)
    return value


def _chain(statement: Identity | Bound, compare: Callable[[Expr, Expr], Evidence]) -> Evidence:
    """Each side against the next, as far as the first failure."""
    found: list[Evidence] = []
    for left, right in pairwise(statement.sides):
        found.append(compare(left, right))
        if found[-1].verdict != "holds":
            break
    return replace(found[-1], trace=traces.joined([each.trace for each in found if each.trace]))


def _identity(left: Expr, right: Expr) -> Evidence:
    if tidy(left - right) == 0:
        return Evidence("holds", trace=traces.identity_trace(acb(0), acb(0), IDENTITY_DIGITS))
    a, b = (_value(side, IDENTITY_DIGITS + 3) for side in (left, right))
    trace = traces.identity_trace(a, b, IDENTITY_DIGITS)
    if not a.overlaps(b):
        return Evidence("refuted", f"the sides are {_shown(a, b)} and {_shown(b, a)}", trace=trace)
    # Against an exact zero, it is the parts of the other side that agree.
    digits = bits_to_digits(min(a.rel_accuracy_bits(), b.rel_accuracy_bits()))
    if digits < IDENTITY_DIGITS and not (a.is_zero() or b.is_zero()):
        return Evidence("inconclusive", "the sides cannot be told from zero", trace=trace)
    return Evidence("holds", trace=trace)


def _bound(left: Expr, right: Expr) -> Evidence:
    margin = acb(0) if tidy(right - left) == 0 else _value(right - left, 2)
    if not is_real(margin):
        raise DomainError("the sides of a bound must be real")
    trace = traces.bound_trace(margin)
    if margin.real < 0:
        excess = nstr(-Estimate.from_ball(margin).value.real, 2)
        diagnosis = f"the side that should be smaller is larger by {excess}"
        return Evidence("refuted", diagnosis, trace=trace)
    if not margin.real >= 0:
        return Evidence("inconclusive", "the two sides cannot be told apart", trace=trace)
    return Evidence("holds", trace=trace)


def _printed_number(statement: PrintedNumber) -> Evidence:
    printed, decimals = Rational(statement.printed), len(statement.printed.partition(".")[2])
    value = _value(statement.exact, len(statement.printed) + 8)
    miss = abs(value - from_rational(printed)) * 10**decimals
    trace = traces.rounding_trace(miss)
    if miss < 0.5:
        return Evidence("holds", trace=trace)
    shown = nstr(Estimate.from_ball(value).value, len(statement.printed) + 2)
    outcome: Outcome = "refuted" if miss > 0.5 else "inconclusive"
    return Evidence(outcome, f"the value is {shown}", trace=trace)


def _shown(value: acb, rival: acb) -> str:
    """A value in enough digits to differ from its rival."""
    numbers = [Estimate.from_ball(ball).value for ball in (value, rival)]
    digits = next((d for d in range(6, 30) if nstr(numbers[0], d) != nstr(numbers[1], d)), 30)
    return nstr(numbers[0], digits)
