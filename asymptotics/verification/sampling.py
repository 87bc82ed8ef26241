"""Step 1 of the verifier: both sides of a statement on a ladder, to trusted digits."""

import math
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import TypeVar

from flint import acb, arb
from sympy import Abs, Add, Expr, I, Rational, S, Symbol, cos, exp, sin

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.limit import Limit
from asymptotics.numerics.balls import (
    binary_exponent,
    bits_to_digits,
    digits_to_bits,
    from_rational,
    precision,
)
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.work import budget, is_limited, unlimited
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic

MAX_DIGITS = 3_000
"""The ladder ends where more digits than this cancel between the two sides."""

BITS = 256
"""The precision of all that is done with the samples."""

_T = TypeVar("_T")


@dataclass(frozen=True)
class Sample:
    """One point. `exact`, the `terms` and the `residual` are divided by the remainder's scale."""

    size: Rational
    exact: acb
    terms: tuple[acb, ...]
    residual: acb
    waves: tuple[acb, ...] = ()
    """exp(i·phase) for each of the ladder's phases."""

    @property
    def logarithm(self) -> arb:
        return from_rational(self.size).log()


Rungs = list[list[Sample]]


def prepared(statement: Asymptotic) -> Asymptotic:
    """The statement with its terms in measured order of size, and `~` turned into `o`."""
    *nearer, farthest = (rung[0] for rung in statement.ladder.points())
    for size in (farthest, *reversed(nearer)):
        with suppress(OutOfReachError):
            return _prepared_at(statement, size)
    return _prepared_at(statement, min(nearer[0], Rational(11)))


def _prepared_at(statement: Asymptotic, size: Rational) -> Asymptotic:
    formula, limit = statement.formula, statement.formula.limit
    far = {limit.variable: limit.at(1 / size)}
    envelopes = {term: _envelope(term, limit, size) for term in formula.terms}
    sizes = {term: enclose(envelope, 5, far).abs_upper() for term, envelope in envelopes.items()}
    terms = tuple(sorted(formula.terms, key=sizes.__getitem__, reverse=True))
    if statement.relation != "~":
        scale = formula.remainder
    elif terms:
        # Terms that cancel one another leave a sum that is smaller than any of them.
        whole = _envelope(Add(*terms), limit, size)
        cancels = enclose(whole, 5, far).abs_upper() < sizes[terms[-1]] / 2
        scale = whole if cancels else envelopes[terms[-1]]
    else:
        scale = S.Zero
    if scale == 0:
        raise DomainError("the statement has no remainder and no last term to measure against")
    return replace(
        statement,
        formula=replace(formula, terms=terms, remainder=scale),
        relation="O" if statement.relation == "O" else "o",
    )


def _envelope(term: Expr, limit: Limit, size: Rational) -> Expr:
    """The term with its oscillations at full height."""
    if not any(limit.variable in wave.free_symbols for wave in term.atoms(sin, cos)):
        return term
    if isinstance(term, sin | cos):
        near, far = ({limit.variable: limit.at(n / size)} for n in (4, 1))
        before, after = (enclose(term.args[0], 15, place) for place in (near, far))
        return S.One if abs(after) > 10 and abs(after - before) > 0.5 else term
    parts = [_envelope(part, limit, size) for part in term.args]
    if term.is_Mul or (term.is_Pow and term.exp.is_positive):
        return term.func(*parts)
    return Add(*map(Abs, parts)) if term.is_Add and parts != list(term.args) else term


def climb(ladder: Ladder, limit: Limit, measure: Callable[[Rational], _T]) -> list[list[_T]]:
    """Measure at each point. If digits run out on the way, lay a shorter ladder and climb that."""

    def at(size: Rational) -> _T:
        return measure(_as_double(size, limit) if ladder.double else size)

    for _ in range(3):
        rungs: list[list[_T]] = []
        points = ladder.points()
        try:
            rungs.extend([at(size) for size in sizes] for sizes in points)
        except OutOfReachError as error:
            if not rungs:
                raise
            failure, (reached, failed) = error, points[len(rungs) - 1 :][:2]
            # A rung's cluster stretches to twice its foot.
            ladder = ladder.shortened(
                _farthest(at, reached[-1], failed[-1]) / min(2, ladder.cluster)
            )
        else:
            return rungs
    raise failure


def _farthest(measure: Callable[[Rational], object], reached: Rational, failed: Rational) -> float:
    """Close in on where measuring fails, which may lie anywhere in a gap of many decades."""
    near, far = float(reached), float(failed)
    while far > 3 * near:
        middle = math.sqrt(near) * math.sqrt(far)
        try:
            measure(Rational(math.ceil(middle)))
            near = middle
        except OutOfReachError:
            far = middle
    return near


def _as_double(size: Rational, limit: Limit) -> Rational:
    value = Rational(float(limit.at(1 / size)))
    if not limit.is_infinite and (value == limit.point or not limit.point.is_Rational):
        raise OutOfReachError(f"a double cannot come nearer to {limit.point}")
    return abs(value) if limit.is_infinite else 1 / abs(value - limit.point)


def reach_of(size: Rational, limit: Limit) -> float:
    """The variable's size at infinity, and else its distance to the limit, to two digits."""
    return float(f"{float(size if limit.is_infinite else 1 / size):.2g}")


def sample(statement: Asymptotic) -> Rungs:
    return climb(statement.ladder, statement.limit, partial(_sample_within_budget, statement))


def cost_at(statement: Asymptotic, size: Rational, allowed: float) -> float | None:
    """The work that one sample takes, or None if that is more than is allowed."""
    with suppress(OutOfReachError), budget(allowed) as counted:
        _sample_at(statement, size)
        return counted.spent
    return None


def _sample_within_budget(statement: Asymptotic, size: Rational) -> Sample:
    work = statement.ladder.work
    with nullcontext() if work is None else budget(work):
        return _sample_at(statement, size)


def _sample_at(statement: Asymptotic, size: Rational) -> Sample:
    formula, wanted = statement.formula, statement.ladder.digits
    values = {formula.limit.variable: formula.limit.at(1 / size)}
    with precision(BITS):
        scale = abs(_term(formula.remainder, formula.limit, values, wanted + 6))
        rough = [abs(_term(term, formula.limit, values, 3)) / scale for term in formula.terms]
        digits = wanted + 2 + bits_to_digits(max([0, *map(_bits_above_one, rough)]))
        floor = (scale / arb(10) ** wanted).mid()
    if digits > MAX_DIGITS:
        raise OutOfReachError(f"more than {MAX_DIGITS} digits cancel between the two sides")
    exact = enclose(statement.exact, digits, values, floor=floor)
    terms = [_term(term, formula.limit, values, digits) for term in formula.terms]
    with precision(digits_to_bits(digits) + BITS):
        residual = (exact - sum(terms)) / scale
        waves = tuple(enclose(exp(I * phase), 60, values) for phase in statement.ladder.phases)
        return Sample(size, exact / scale, tuple(term / scale for term in terms), residual, waves)


def _bits_above_one(ratio: arb) -> int:
    return min(binary_exponent(ratio), 10**9)


def _term(term: Expr, limit: Limit, values: dict[Symbol, Expr], digits: int) -> acb:
    """A term's value. Its constant factor may cost a quadrature, so it is kept."""
    fixed, moving = term.as_independent(limit.variable, as_Add=False)
    with precision(digits_to_bits(digits) + 32):
        return _constant(fixed, 64 * (digits // 64 + 1)) * enclose(moving, digits + 1, values)


@lru_cache(maxsize=1024)
def _constant(expression: Expr, digits: int) -> acb:
    with unlimited() if is_limited() else nullcontext():
        return enclose(expression, digits)
