"""The method of regions, as a route to the expansion of an integral."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr, Symbol, Tuple, exp

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Expansion, Step, from_graded
from asymptotics.integrals.definite.ends import expanded
from asymptotics.integrals.definite.finite_part import FinitePart
from asymptotics.integrals.problem import Problem, Route
from asymptotics.integrals.regions.contribution import contribution, first_order
from asymptotics.integrals.regions.exponential import from_exponential, in_exponential
from asymptotics.integrals.regions.matched import Matched
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.integrals.regions.posing import matched
from asymptotics.integrals.regions.scales import X
from asymptotics.integrals.regions.survey import Region, Survey, T
from asymptotics.limit import SMALL


def by_regions(problem: Problem) -> Route:
    """Expand the integrand on each of its scales, and add up the finite parts of the terms.

    >>> from sympy import S, oo
    >>> from sympy.abc import t, x
    >>> from asymptotics.expansion import first_terms
    >>> from asymptotics.limit import Limit
    >>> route = by_regions(Problem(1 / ((1 + t**2) * (t + x)), t, S.Zero, oo, Limit(x), (), {}))
    >>> first_terms(route.series, Limit(x), 2)
    pi/(2*x) - log(x)/x**2 + O(x**(-3))

    It refuses a result that is smaller than every power, a fast oscillation that contributes, and a
    series in the reciprocal of a logarithm.
    """
    try:
        return _in_powers(problem)
    except UnsupportedError:
        q = _unused("qzwy", problem)
        if (changed := in_exponential(problem, q)) is None:
            raise
    route, rate = _in_powers(changed[0]), changed[1]
    step = Step("The small parameter is an exponential", q, exp(-rate / problem.limit.power(1)))
    return Route(
        route.method,
        (step, *route.steps),
        lambda depth: from_exponential(route.series(depth), rate),
    )


def _in_powers(problem: Problem) -> Route:
    posed = Tuple(problem.integrand.subs(problem.variable, T), problem.lower, problem.upper)
    given = Parameters.of(posed, problem.conditions, problem.sample)

    def written(coefficient: Expr) -> Expr:
        parts = coefficient.atoms(FinitePart)
        return tidy(coefficient.xreplace({p: p.as_integrals(given.sample or {}) for p in parts}))

    body, lower, upper = problem.limit.to_small(posed).xreplace(given.stand_ins)
    old, integral = matched(Survey(body, lower, upper, given), written)
    powers = Tuple(*map(given.restore, integral.families(integral.start)))
    if len(powers) > 1 and powers.free_symbols & problem.integers:
        raise UnsupportedError("where the logarithms begin depends on an integer parameter")
    regions = [region for region in integral.regions if first_order(region, given) is not None]
    is_uniform = len({region.zoom for region in integral.regions}) == 1
    return Route(
        "expansion under the integral sign" if is_uniform else "matched expansions",
        tuple(
            step
            for n, region in enumerate(regions, start=1)
            for step in _steps(problem, old, integral, region, n)
        ),
        integral.series,
    )


def _unused(names: str, problem: Problem) -> Symbol:
    posed = Tuple(problem.integrand, problem.lower, problem.upper, problem.limit.variable)
    taken = {str(symbol) for symbol in posed.free_symbols}
    return Symbol(next((name for name in names if name not in taken), "_".join(sorted(taken))))


def _steps(
    problem: Problem, old: Expr, integral: Matched, region: Region, number: int
) -> Iterator[Step]:
    """The integrand's expansion in a region, and the region's share of the integral."""
    given, limit, stretch = integral.survey.given, problem.limit, region.stretch
    place = old.subs(T, region.zoom.at(region.side * X))
    new = problem.variable if place == X else _unused("suvwyz", problem)

    def named(expression: Expr) -> Expr:
        return limit.from_small(given.restore(expression)).xreplace({X: new})

    local = from_graded(expanded(stretch.body, SMALL, 2, stretch.conditions), limit).truncate(2)
    change = "Expand" if place == X else f"Put {problem.variable} = {named(place)}, and expand"
    yield Step(
        f"{change} the integrand for {named(stretch.start)} < {new} < {named(stretch.stop)}",
        named(stretch.body),
        Expansion(limit, tuple(map(named, local.terms)), named(local.remainder)),
    )
    order = integral.start + 2 * integral.step
    share = from_graded(integral.graded(contribution(region, order, given), order), limit)
    is_cut = any(end.is_cut for end in region.ends)
    yield Step(
        "Integrate each term" + is_cut * ", without the powers of the cut between the regions",
        Symbol(f"I_{number}"),
        replace(share, conditions=()),
    )
