"""The part of an expression that is a series as it stands, to whatever order is asked."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

from sympy import Add, Expr, Mul, Rational, S, Symbol

from asymptotics.errors import DomainError
from asymptotics.series.coefficients import vanishes
from asymptotics.series.series import Series, from_terms


@lru_cache(maxsize=1024)
def plain_part(expression: Expr, x: Symbol) -> tuple[Series, tuple[Expr, ...]]:
    """The terms of a sum, or the factors of a product, that make up powers of x, and the others.

    >>> from sympy import exp
    >>> from sympy.abc import a, x
    >>> plain_part(1 + a / x + x * exp(x), x), plain_part(a * x * exp(x), x)
    ((a/x + 1, (x*exp(x),)), (a*x, (exp(x),)))
    """
    coefficients, others = defaultdict(list), []
    for term in Add.make_args(expression):
        power, coefficient, rest = _as_power(term, x)
        if rest and expression.is_Add:
            others.append(term)
        else:
            coefficients[power].append(coefficient)
            others += rest
    terms = {power: Add(*each) for power, each in coefficients.items()}
    if any(value.has(S.NaN, S.ComplexInfinity) for value in terms.values()):
        raise DomainError("the expression is infinite or undefined")
    series = from_terms(x, terms)
    kept = {power: value for power, value in series._terms.items() if not vanishes(value)}
    return replace(series, _terms=kept), tuple(others)


def _as_power(term: Expr, x: Symbol) -> tuple[Rational, Expr, list[Expr]]:
    """The exponent p, the coefficient c, and the factors of the term besides c·x**p."""
    power, fixed, rest = S.Zero, [], []
    for factor in Mul.make_args(term):
        base, exponent = factor.args if factor.is_Pow else (factor, S.One)
        if base == x and exponent.is_Rational:
            power += exponent
        elif x in factor.free_symbols:
            rest.append(factor)
        else:
            fixed.append(factor)
    return power, Mul(*fixed), rest
