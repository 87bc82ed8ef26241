"""Integrals in which the small parameter is an exponential, as exp(−x) is in 1/(exp(t + x) + 1)."""

from dataclasses import replace

from sympy import Expr, Rational, S, Symbol, Tuple, exp, gcd_list

from asymptotics.algebra import tidy
from asymptotics.integrals.definite.closed_forms import by_logarithm
from asymptotics.integrals.problem import Problem
from asymptotics.limit import SMALL, Limit
from asymptotics.series.graded import Graded
from asymptotics.series.series import Series, from_terms


def in_exponential(problem: Problem, q: Symbol) -> tuple[Problem, Rational] | None:
    """The problem as q → 0+, with the rate in q = exp(−rate/SMALL), if that leaves nothing else."""
    body = problem.limit.to_small(problem.integrand)
    parts = {e: e.args[0].expand().as_independent(SMALL, as_Add=True) for e in body.atoms(exp)}
    rates = {e: tidy(-moving * SMALL) for e, (_, moving) in parts.items() if moving != 0}
    if not rates or not all(rate.is_Rational for rate in rates.values()):
        return None
    unit = abs(gcd_list(list(rates.values())))
    body = body.xreplace({e: exp(parts[e][0]) * q ** (rate / unit) for e, rate in rates.items()})
    if Tuple(body, problem.lower, problem.upper).has(SMALL, problem.limit.variable):
        return None
    return replace(problem, integrand=body, limit=Limit(q, S.Zero)), unit


def from_exponential(graded: Graded, rate: Rational) -> Graded:
    """A series in q, as a sum of exponentials."""
    series, exponent = graded.series, -rate / SMALL

    def times_power(factor: Series, power: Expr) -> Graded:
        return Graded.of(factor, power * exponent, graded.conditions)

    total = Graded(SMALL, (), graded.conditions)
    for power, coefficient in series.terms():
        parts = enumerate(by_logarithm(coefficient, SMALL))
        total += times_power(from_terms(SMALL, {-k: c * (-rate) ** k for k, c in parts}), power)
    if graded.is_exact:
        return total
    return total + times_power(from_terms(SMALL, {}, -series.logs), Rational(series.order))
