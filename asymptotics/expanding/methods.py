"""From an expression to its expansion, with a method for each of its integrals."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from sympy import Expr, Function, Integral

from asymptotics.errors import DivergentError, UnsupportedError
from asymptotics.expanding.finishing import finished, with_shifts_taken_out
from asymptotics.expanding.parameters import Parameters, Sample
from asymptotics.expanding.question import Question, unused_symbol
from asymptotics.expanding.rescaling import rescalings
from asymptotics.expansion import Expansion, after, first_terms, noted
from asymptotics.integrals.convergence import conditions_of_convergence
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.route import by_critical_points
from asymptotics.integrals.problem import Problem, Route, eventual_sign
from asymptotics.integrals.regions.route import by_regions
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.taylor import deepen, walk

_METHODS: dict[str, Callable[[Problem], Route]] = {
    "critical points": by_critical_points,
    "small parameter": by_regions,
}
_SAMPLES = 3


@dataclass(frozen=True)
class _Solved:
    """An integral's route, and the sign that puts its limits in order."""

    route: Route
    sign: int


def derived(asked: Question, terms: int) -> tuple[Expansion, str]:
    """The expansion, and the name of the methods that gave it."""
    try:
        return _in_powers(asked, terms)
    except UnsupportedError as obstacle:
        for rescaled in rescalings(asked):
            with suppress(UnsupportedError):
                expansion, method = _in_powers(rescaled.moved, terms)
                return rescaled.restored(expansion), method
        raise obstacle from None


def _in_powers(asked: Question, terms: int) -> tuple[Expansion, str]:
    limit = asked.limit
    solved: dict[Expr, _Solved] = {}
    for integral in sorted(asked.expression.atoms(Integral), key=str):
        asked = replace(asked, parameters=_converging(integral, asked))
        if limit.variable in integral.free_symbols:
            problem, sign = _problem(integral, asked)
            solved[integral] = _Solved(_route(problem), sign)
    marks = {integral: Function(f"integral{n}")(SMALL) for n, integral in enumerate(solved)}
    small = limit.to_small(with_shifts_taken_out(asked.expression.xreplace(marks)))

    guide = Guide(asked.parameters.conditions, asked.parameters.samples(1)[0])

    def series(depth: int) -> Graded:
        known = {marks[i]: s.route.series(depth).times(s.sign) for i, s in solved.items()}
        return guide.ordering(lambda: walk(small, SMALL, depth, guide.conditions, known))

    try:
        expansion = first_terms(series, limit, terms)
    except UnsupportedError as error:
        raise UnsupportedError(limit.spell(str(error))) from None
    if not expansion.terms and expansion.remainder != 0:
        raise UnsupportedError(f"every term cancels, down to O({expansion.remainder})")
    steps = (step for each in solved.values() for step in each.route.steps)
    expansion = after(steps, finished(expansion, asked.parameters, asked.integers))
    methods = " and ".join(dict.fromkeys(each.route.method for each in solved.values()))
    return noted(expansion, _last_step(asked, solved), asked.expression), methods or "series"


def _converging(integral: Integral, asked: Question) -> Parameters:
    """The parameters, narrowed to where the integral converges. Some sample must be there."""
    problem, _ = _problem(integral, asked)
    failures: list[tuple[Sample, DivergentError]] = []
    for sample in (*asked.parameters.samples(_SAMPLES), *asked.parameters.extremes()):
        try:
            needs = conditions_of_convergence(replace(problem, sample=sample))
        except DivergentError as error:
            failures.append((sample, error))
            continue
        narrowed = asked.parameters.assuming(needs)
        for failed, cause in failures:
            if narrowed.admits(failed):
                values = ", ".join(f"{name} = {value}" for name, value in failed.items())
                raise UnsupportedError(
                    f"for {values} {cause}, but it converges for other values: "
                    "narrow them with `where`"
                )
        return narrowed
    raise failures[0][1]


def _last_step(asked: Question, solved: dict[Expr, _Solved]) -> str:
    if asked.expression in solved:
        return "Collect the terms in order of size"
    return "Put in the series of each part, and collect the terms in order of size"


def _problem(integral: Integral, asked: Question) -> tuple[Problem, int]:
    ((variable, lower, upper),), parameters = integral.limits, asked.parameters
    integrand = integral.function
    if variable in asked.expression.free_symbols:
        # As in the integral of f(x) up to x.
        fresh = unused_symbol("t u v w", asked.expression)
        integrand, variable = integrand.xreplace({variable: fresh}), fresh
    (sample,) = parameters.samples(1)
    problem = Problem(
        integrand,
        variable,
        lower,
        upper,
        asked.limit,
        parameters.conditions,
        sample,
        asked.integers,
    )
    sign = eventual_sign(upper - lower, problem)
    if sign is None:
        raise UnsupportedError(f"cannot tell which of the limits {lower} and {upper} is the larger")
    return (problem if sign > 0 else replace(problem, lower=upper, upper=lower)), sign


def _route(problem: Problem) -> Route:
    obstacles = []
    for name, method in _METHODS.items():
        try:
            route = method(problem)
            # An obstacle may show only in the series.
            deepen(route.series, lambda _: True, 1)
        except UnsupportedError as error:
            obstacles.append(f"{name}: {problem.limit.spell(str(error))}")
        else:
            return route
    raise UnsupportedError(f"no method applies ({'; '.join(obstacles)})")
