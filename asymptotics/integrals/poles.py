"""The points inside an integral's range at which its integrand may be infinite."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import Dummy, Expr, Gt, I, Mul, Pow, Rational
from sympy.core.relational import Relational

from asymptotics.errors import AsymptoticsError
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.zeros import Range
from asymptotics.integrals.problem import Problem, eventual_sign
from asymptotics.limit import Limit
from asymptotics.nodes import Root
from asymptotics.series.smoothness import singular_factors, zeros_inside

Point = tuple[Problem, Expr, Relational | None]
"""A problem, a place in its range, and the condition that would keep the place out of the range."""

_NEAR = Rational(3, 3037)
_MAX_ZEROS = 12
_T = Dummy("t")
"""The variable of a root's equation, which a substitution in the integrand must not reach."""
_POLES = {
    sympy.gamma: (0, -1, -2),
    sympy.polygamma: (0, -1, -2),
    sympy.factorial: (-1, -2, -3),
    sympy.zeta: (1,),
    sympy.besselk: (0,),
    sympy.bessely: (0,),
    sympy.elliptic_k: (1,),
}
"""The first values of its last argument at which a function is infinite."""


def near_limit(limit: Limit) -> Expr:
    """The value that the variable is given, where it must be a number."""
    return limit.at(_NEAR)


def at_numbers(problem: Problem, part: Expr) -> tuple[Problem, Expr]:
    """The problem and a part of it, with numbers for the symbols of that part and of the ends."""
    x, near = problem.limit.variable, near_limit(problem.limit)
    known = {**problem.sample, x: near.round() if x in problem.integers else near}
    used = sympy.Tuple(part, problem.lower, problem.upper).free_symbols
    values = {symbol: value for symbol, value in known.items() if symbol in used}
    integrand, lower, upper, part = (
        each.xreplace(values) for each in (problem.integrand, problem.lower, problem.upper, part)
    )
    return replace(problem, integrand=integrand, lower=lower, upper=upper), part


def singular_points(problem: Problem) -> Iterator[Point]:
    """The zeros of a linear factor are symbolic. Others are found with numbers for its symbols."""
    for factor in _factors(problem):
        if (found := _of_linear(factor, problem)) is None:
            case, fixed = at_numbers(problem, factor)
            places = zeros_inside(fixed.xreplace({case.variable: _T}), _T, case.lower, case.upper)
            found = [(_vanishing(case, fixed, place), place, None) for place in places[:_MAX_ZEROS]]
        yield from found


def keeping_poles_out(problem: Problem) -> tuple[Relational, ...]:
    """Conditions under which each denominator has no zero in the range, as at the sample.

    They are found only where its turning points have a closed form.
    """
    t, x, found = problem.variable, problem.limit.variable, []
    powers = (
        p for p in problem.integrand.atoms(Pow) if p.exp.is_number and (p.exp + 1).is_nonpositive
    )
    for factor in singular_factors(sympy.Tuple(*powers), t):
        posed = sympy.Tuple(factor, problem.lower, problem.upper)
        if posed.free_symbols == {t} or posed.has(x, I) or not factor.diff(t).has(t):
            continue
        guide = Guide(problem.conditions, problem.sample)
        with suppress(AsymptoticsError):
            if not Range(t, problem.lower, problem.upper, guide).zeros([factor]):
                found += guide.assumed
    return tuple(found)


def _factors(problem: Problem) -> list[Expr]:
    """Whatever may make the integrand infinite by vanishing, as a positive power of it cannot."""
    t, parts = problem.variable, []
    for factor in Mul.make_args(problem.integrand):
        base, power = factor.as_base_exp()
        is_harmless = factor.is_Pow and not power.has(t) and eventual_sign(power, problem) == 1
        parts.append(base if is_harmless else factor)
    calls = sorted(problem.integrand.atoms(*_POLES), key=str)
    parts += [1 / (call.args[-1] - pole) for call in calls for pole in _POLES[call.func]]
    return singular_factors(sympy.Tuple(*parts), t)


def _vanishing(problem: Problem, factor: Expr, place: Expr) -> Problem:
    """With the factor zero at its root by algebra, since digits may take a tiny term for zero."""
    exact = factor - factor.xreplace({problem.variable: place}) if place.has(Root) else factor
    return replace(problem, integrand=problem.integrand.xreplace({factor: exact}))


def _of_linear(factor: Expr, problem: Problem) -> list[Point] | None:
    t = problem.variable
    if not factor.is_polynomial(t) or (slope := factor.diff(t)).has(t):
        return None
    place = -factor.subs(t, 0) / slope
    margins = (place - problem.lower, problem.upper - place)
    sides = [eventual_sign(margin, problem) for margin in margins]
    if place.has(I) or -1 in sides or 0 in sides:
        return []
    if sides == [1, 1]:
        return [(problem, place, None)]
    if 1 in sides and not (margin := margins[sides.index(None)]).has(problem.limit.variable):
        return [(problem, place, Gt(-margin, 0, evaluate=False))]
    return None
