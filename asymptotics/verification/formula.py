"""Judging a formula against an expression or a Python function, in the caller's own process."""

import time
from dataclasses import replace
from typing import Any

from sympy import Basic, Dummy

from asymptotics.expansion import Expansion
from asymptotics.substitution import parameters_of
from asymptotics.text.reader import as_expression
from asymptotics.text.statement import state
from asymptotics.text.where import Where, WhereLike, as_where
from asymptotics.verification.functions import as_exact_side
from asymptotics.verification.own import own_claim
from asymptotics.verification.referee import referee
from asymptotics.verification.verdict import Verdict


def verify_formula(
    exact: Any, formula: Expansion | Any, *, limit: str | None = None, where: WhereLike = ()
) -> Verdict:
    """Judge whether text, a SymPy expression or a function of one variable follows a formula.

    The formula is an `Expansion`, text with an O(...) or o(...), or a SymPy expression with an
    `Order`. Without a remainder it is taken with `~`.

    >>> import mpmath
    >>> verify_formula(mpmath.digamma, "log(x) - 1/(2*x) + O(1/x**2)", limit="x -> oo").verdict
    'holds'

    A function that returns mpmath numbers is called at rising `mp.dps`, out to 1e30. One that
    returns floats is followed only as far as 15 digits allow, which is enough for about three
    terms and no oscillation. There is no timeout.
    """
    started, given = time.monotonic(), as_where(where)
    if callable(exact) and not isinstance(exact, Basic):
        stand_in = Dummy()
        statement = state(stand_in, formula, limit)
        integer = given.is_integer(str(statement.limit.variable))
        call, ladder = as_exact_side(exact, statement.limit, integer)
        statement = replace(
            statement, exact=statement.exact.xreplace({stand_in: call}), ladder=ladder
        )
    else:
        statement = state(as_expression(exact), formula, limit)
    # Symbols are matched by name, whatever their assumptions.
    same = {
        s: statement.limit.variable
        for side in statement.sides
        for s in side.free_symbols
        if str(s) == str(statement.limit.variable)
    }
    statement = replace(statement, exact=statement.exact.xreplace(same))
    given = given.spelt_as(parameters_of(*statement.sides))
    verdict = referee(own_claim(str(statement.exact), statement, given, strict=True), Where(), None)
    return replace(verdict, seconds=round(time.monotonic() - started, 2))
