"""The method of regions, as a route to the expansion of an integral."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr, Symbol, Tuple

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Expansion, Step, from_graded
from asymptotics.integrals.ends import expanded
from asymptotics.integrals.finite_part import FinitePart
from asymptotics.integrals.problem import Problem, Route
from asymptotics.integrals.regions.contribution import contribution, first_order
from asymptotics.integrals.regions.matched import Matched
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.integrals.regions.posing import matched
from asymptotics.integrals.regions.scales import X
from asymptotics.integrals.regions.survey import Region, Survey, T
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded

_NAMES = "suvwyzpqr"


def by_regions(problem: Problem) -> Route:
    """Expand the integrand on each of its scales, and add up the finite parts of the terms.

    >>> from sympy import exp, oo
    >>> from sympy.abc import t, x
    >>> from asymptotics.expansion import first_terms
    >>> from asymptotics.limit import Limit
    >>> route = by_regions(Problem(1 / ((1 + t**2) * (t + x)), t, S.Zero, oo, Limit(x), (), {}))
    >>> first_terms(route.series, Limit(x), 2)
    pi/(2*x) - log(x)/x**2 + O(x**(-3))

    It refuses a result that is smaller than every power, a fast oscillation that contributes, and a
    series in the reciprocal of a logarithm.
    """
    posed = Tuple(problem.integrand.subs(problem.variable, T), problem.lower, problem.upper)
    given = Parameters.of(posed, problem.conditions, problem.sample)

    def written(coefficient: Expr) -> Expr:
        parts = coefficient.atoms(FinitePart)
        return tidy(coefficient.xreplace({p: p.as_integrals(given.sample or {}) for p in parts}))

    old, integral = matched(
        Survey(*problem.limit.to_small(posed).xreplace(given.stand_ins), given), written
    )
    powers = Tuple(*map(given.restore, integral.families(integral.start)))
    if len(powers) > 1 and powers.free_symbols & problem.integers:
        raise UnsupportedError("where the logarithms begin depends on an integer parameter")
    regions = [region for region in integral.regions if first_order(region, given) is not None]
    is_uniform = len({region.zoom for region in integral.regions}) == 1
    return Route(
        "expansion under the integral sign" if is_uniform else "matched expansions",
        tuple(_steps(problem, old, integral, regions)),
        integral.series,
    )


def _steps(problem: Problem, old: Expr, integral: Matched, regions: list[Region]) -> Iterator[Step]:
    given, limit = integral.survey.given, problem.limit
    taken = {str(s) for s in Tuple(problem.integrand, problem.lower, problem.upper).free_symbols}
    stretched = Symbol(next((name for name in _NAMES if name not in taken), "xi"))

    def shown(graded: Graded) -> Expansion:
        return replace(from_graded(graded, limit), conditions=())

    for number, region in enumerate(regions, start=1):
        place = (
            tidy(old.subs(T, region.zoom.at(region.side * X)))
            if old != T
            else region.zoom.at(region.side * X)
        )
        new = problem.variable if place == X else stretched

        def named(expression: Expr, new: Symbol = new) -> Expr:
            return limit.from_small(given.restore(expression)).xreplace({X: new})

        stretch = region.stretch
        span = f"{named(stretch.start)} < {new} < {named(stretch.stop)}"
        change = "Expand" if place == X else f"Put {problem.variable} = {named(place)}, and expand"
        local = shown(expanded(stretch.body, SMALL, 2, stretch.conditions)).truncate(2)
        local = replace(
            local, terms=tuple(map(named, local.terms)), remainder=named(local.remainder)
        )
        yield Step(f"{change} the integrand for {span}", named(stretch.body), local)
        order = integral.start + 2 * integral.step
        share = integral.graded(contribution(region, order, given), order)
        sentence = (
            "Integrate each term, without the powers of the cut that cancel against the next region"
            if any(end.is_cut for end in region.ends)
            else "Integrate each term"
        )
        yield Step(sentence, Symbol(f"I_{number}"), shown(share))
