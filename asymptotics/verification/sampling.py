"""Step 1 of the verifier: both sides of a statement on a ladder, to trusted digits."""

from dataclasses import dataclass, replace
from functools import lru_cache

from flint import acb, arb
from sympy import Abs, Add, Expr, Mul, Rational, S, Symbol, cos, sin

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
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic

MAX_DIGITS = 3_000
"""The ladder ends where more digits than this cancel between the two sides."""

BITS = 256
"""The precision of all that is done with the samples."""


@dataclass(frozen=True)
class Sample:
    """One point. `exact`, the `terms` and the `residual` are divided by the remainder's scale."""

    size: Rational
    exact: acb
    terms: tuple[acb, ...]
    residual: acb

    @property
    def logarithm(self) -> arb:
        return from_rational(self.size).log()


Rungs = list[list[Sample]]


def prepared(statement: Asymptotic) -> Asymptotic:
    """The statement with its terms in measured order of size, and `~` turned into `o`."""
    formula, limit = statement.formula, statement.formula.limit
    far = {limit.variable: limit.at(1 / statement.ladder.points()[-1][0])}
    envelopes = {term: _envelope(term, far) for term in formula.terms}
    sizes = {term: enclose(envelope, 5, far).abs_upper() for term, envelope in envelopes.items()}
    terms = tuple(sorted(formula.terms, key=sizes.__getitem__, reverse=True))
    if statement.relation != "~":
        scale = _envelope(formula.remainder, {})
    elif terms:
        # Terms that cancel one another leave a sum that is smaller than any of them.
        whole = _envelope(Add(*terms), far)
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


def _envelope(term: Expr, far: dict[Symbol, Expr]) -> Expr:
    """The term with its oscillations at full height."""
    if not any(wave.free_symbols & set(far) for wave in term.atoms(sin, cos)):
        return term
    if isinstance(term, sin | cos):
        return S.One if abs(enclose(term.args[0], 5, far)) > 10 else term
    if term.is_Mul:
        return Mul(*(_envelope(factor, far) for factor in term.args))
    if term.is_Pow and term.exp.is_positive:
        return _envelope(term.base, far) ** term.exp
    parts = [_envelope(part, far) for part in term.args] if term.is_Add else []
    return Add(*map(Abs, parts)) if parts and parts != list(term.args) else term


def sample(statement: Asymptotic) -> Rungs:
    """Climb the ladder. If precision runs out on the way, lay a shorter one and climb that."""
    ladder = statement.ladder
    for _ in range(3):
        rungs: Rungs = []
        try:
            for points in ladder.points():
                rungs.append([_sample_at(statement, size) for size in points])
        except OutOfReachError as error:
            failure, ladder = error, _shortened(ladder, rungs)
            if not rungs:
                break
        else:
            return rungs
    raise failure


def _shortened(ladder: Ladder, rungs: Rungs) -> Ladder:
    reached = float(rungs[-1][0].size) if rungs else 0
    return replace(ladder, reach=max(reached, 100 * ladder.start))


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
    terms = [_term(term, formula.limit, values, digits) for term in formula.terms]
    exact = enclose(statement.exact, digits, values, floor=floor)
    with precision(digits_to_bits(digits) + BITS):
        residual = (exact - sum(terms)) / scale
        return Sample(size, exact / scale, tuple(term / scale for term in terms), residual)


def _bits_above_one(ratio: arb) -> int:
    return min(binary_exponent(ratio), 10**9)


def _term(term: Expr, limit: Limit, values: dict[Symbol, Expr], digits: int) -> acb:
    """A term's value. Its constant factor may cost a quadrature, so it is kept."""
    fixed, moving = term.as_independent(limit.variable, as_Add=False)
    with precision(digits_to_bits(digits) + 32):
        return _constant(fixed, 64 * (digits // 64 + 1)) * enclose(moving, digits + 1, values)


@lru_cache(maxsize=1024)
def _constant(expression: Expr, digits: int) -> acb:
    return enclose(expression, digits)
