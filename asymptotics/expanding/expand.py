"""The call that chooses a method, derives the terms and checks them."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from sympy import Basic, Rational, Symbol

from asymptotics.errors import AsymptoticsError, UnsupportedError
from asymptotics.expanding.expanded import Expanded
from asymptotics.expanding.methods import derived
from asymptotics.expanding.question import Question, question
from asymptotics.expansion import Expansion
from asymptotics.processes import run_one
from asymptotics.text.statement import state
from asymptotics.text.where import Range, Where, WhereLike
from asymptotics.verification.claim import Claim, Domain
from asymptotics.verification.own import own_claim
from asymptotics.verification.referee import referee, undecided
from asymptotics.verification.statements import Identity
from asymptotics.verification.verdict import Verdict

DEFAULT_TERMS = 3
_CHECKED_VALUES = 3
_NEAR = Rational(1, 37)
"""How far from the limit an expression is evaluated, if it is said to be exactly zero."""
_Result = TypeVar("_Result")


def expand(
    expression: Any,
    *,
    limit: str,
    terms: int = DEFAULT_TERMS,
    where: WhereLike = (),
    verify: bool = True,
    timeout: float | None = None,
) -> Expanded:
    """The first non-zero terms of text or a SymPy expression, which may hold integrals.

    A parameter stays symbolic, and is positive unless `where` bounds it otherwise. The result is
    judged against the expression itself, at three values of the parameters. With a `timeout`, the
    derivation and the check each get that many seconds, in a process of their own.

    >>> result = expand("Integral(exp(-x*t)/(a + t), (t, 0, oo))", limit="x -> oo")
    >>> result
    1/(a*x) - 1/(a**2*x**2) + 2/(a**3*x**3) + O(x**(-4))
    >>> result.method, result.conditions, result.verdict.verdict
    ("Watson's lemma", (a > 0,), 'holds')

    It refuses a divergent integral, a result that the check refutes, and what no method covers:
    sums, multiple integrals, and expansions that are uniform in a parameter.
    """
    asked = question(expression, limit, where)
    expansion, method = _within(timeout, partial(derived, asked, terms))
    verdict = _verdict(asked, expansion, timeout) if verify else None
    if verdict is not None and verdict.verdict == "refuted":
        raise UnsupportedError(
            f"the check refutes what {method} gave, so it is withheld: {verdict.diagnosis}"
        )
    back = {plain: symbol for plain, symbol in asked.originals.items() if plain != symbol}
    return Expanded(asked.expression.xreplace(back), _renamed(expansion, back), method, verdict)


def _within(timeout: float | None, task: Callable[[], _Result]) -> _Result:
    return task() if timeout is None else run_one(task, timeout)


def _verdict(asked: Question, expansion: Expansion, timeout: float | None) -> Verdict:
    started, claim = time.monotonic(), _claim(asked, expansion)
    try:
        verdict = _within(timeout, partial(referee, claim, Where(), None))
    except AsymptoticsError as error:
        verdict = undecided(claim, str(error))
    return replace(verdict, seconds=round(time.monotonic() - started, 2))


def _claim(asked: Question, expansion: Expansion) -> Claim:
    """That the expression follows its expansion, at values that meet the conditions."""
    statement = (
        state(asked.expression, expansion, None)
        if expansion.terms
        else Identity((asked.expression, expansion.remainder))
    )
    samples = asked.parameters.assuming(expansion.conditions).samples(_CHECKED_VALUES)
    cases = tuple({str(name): value for name, value in sample.items()} for sample in samples)
    x = asked.limit.variable
    if not expansion.terms:
        cases = tuple({**case, str(x): asked.limit.at(_NEAR)} for case in cases)
    whole = {str(x): Range(integer=True)} if x in asked.integers and expansion.terms else {}
    claim = own_claim(str(asked.expression), statement, Where(cases[0], whole))
    return replace(claim, domain=Domain(claim.domain.parameters, cases))


def _renamed(expansion: Expansion, symbols: dict[Symbol, Symbol]) -> Expansion:
    """In the caller's own symbols. A condition stays written out, though a symbol may imply it."""
    if not symbols:
        return expansion

    def renamed(part: Basic) -> Basic:
        return part.xreplace(symbols)

    return replace(
        expansion,
        limit=replace(expansion.limit, variable=renamed(expansion.limit.variable)),
        terms=tuple(map(renamed, expansion.terms)),
        remainder=renamed(expansion.remainder),
        conditions=tuple(
            c.func(*map(renamed, c.args), evaluate=False) for c in expansion.conditions
        ),
    )
