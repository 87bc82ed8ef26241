"""Changes of variable that turn a phase into one that rises like a rational power."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Dummy, Expr, Pow, S, Symbol, Tuple, exp, expand_log, gcd_list, log, oo

from asymptotics.algebra import tidy
from asymptotics.expansion import Step
from asymptotics.integrals.critical.detours import Method
from asymptotics.integrals.critical.telling import new_variable
from asymptotics.integrals.definite.ends import with_exponentials
from asymptotics.integrals.problem import Problem, Route

_NEW = Dummy("u", positive=True)

Change = tuple[Expr, Expr, Expr]
"""The old variable in terms of the new, and the new range."""


def in_other_variable(problem: Problem, method: Method) -> Route | None:
    """As u = t**a does for exp(−x·t**a), and u = exp(−t) for tanh(t)**x."""
    t, x = problem.variable, problem.limit.variable
    if Tuple(problem.lower, problem.upper).has(x):
        return None
    fast = problem.integrand.as_independent(x, as_Add=False)[1]
    changes = (*_by_power(fast, problem), *_by_exponential(fast, problem))
    if not changes:
        return None
    (old, lower, upper), u = changes[0], new_variable(problem)
    integrand = _substituted(problem.integrand, t, old).xreplace({_NEW: u})
    route = method(replace(problem, integrand=integrand, variable=u, lower=lower, upper=upper))
    step = Step("Change the variable, so that the phase is like a power", t, old.subs(_NEW, u))
    return replace(route, steps=(step, *route.steps))


def _by_power(fast: Expr, problem: Problem) -> Iterator[Change]:
    t, x = problem.variable, problem.limit.variable
    powers = {p.exp for p in fast.atoms(Pow) if p.base == t and not p.exp.is_Rational}
    for power in powers if len(powers) == 1 and problem.lower == 0 else ():
        if power.is_positive and not power.has(t, x):
            yield _NEW ** (1 / power), S.Zero, problem.upper**power


def _by_exponential(fast: Expr, problem: Problem) -> Iterator[Change]:
    """The infinite end goes to 0."""
    t = problem.variable
    slopes = {call.args[0].diff(t) for call in with_exponentials(fast, t).atoms(exp)}
    rates = [slope for slope in slopes if slope.is_Rational and slope != 0]
    if rates and problem.lower.is_infinite != problem.upper.is_infinite:
        side, end = (-1, problem.lower) if problem.upper == oo else (1, problem.upper)
        rate = side * abs(gcd_list(rates))
        yield log(_NEW) / rate, S.Zero, exp(rate * end)


def _substituted(integrand: Expr, t: Symbol, old: Expr) -> Expr:
    moved = expand_log(with_exponentials(integrand, t).xreplace({t: old}))
    slope = old.diff(_NEW)
    body = moved.replace(Pow, lambda base, power: (tidy(base) if base.has(_NEW) else base) ** power)
    return body * (-slope if slope.is_negative else slope)
