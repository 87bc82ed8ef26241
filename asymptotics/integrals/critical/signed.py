"""A problem in symbols that SymPy knows to be real or positive, and the way back."""

from collections.abc import Mapping
from dataclasses import replace

from sympy import Basic, Expr, Pow, Symbol, Tuple
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign
from asymptotics.expansion import Expansion, Step
from asymptotics.integrals.critical.merging import rewritten
from asymptotics.integrals.problem import Problem, Route
from asymptotics.series.graded import Graded
from asymptotics.series.ordering import Block

Names = Mapping[Symbol, Symbol]


def signed_symbols(problem: Problem) -> Names:
    """A namesake for each parameter, with what the conditions say of it."""
    posed = Tuple(problem.integrand, problem.lower, problem.upper)
    names = {}
    for symbol in posed.free_symbols - {problem.variable, problem.limit.variable}:
        kind = {1: "positive", -1: "negative"}.get(known_sign(symbol, problem.conditions) or 0)
        facts = {kind or "real": True, **({"integer": True} if symbol in problem.integers else {})}
        names[symbol] = Symbol(symbol.name, **facts)
    return names


def posed_in(problem: Problem, names: Names) -> Problem:
    return replace(
        problem,
        integrand=problem.integrand.xreplace(names),
        lower=problem.lower.xreplace(names),
        upper=problem.upper.xreplace(names),
        conditions=_conditions(problem.conditions, names),
        sample={names.get(symbol, symbol): value for symbol, value in problem.sample.items()},
    )


def restored(route: Route, names: Names) -> Route:
    """The route in the symbols that the namesakes stood for."""
    back = {namesake: symbol for symbol, namesake in names.items()}

    def written(part: Basic) -> Expr:
        return part.replace(_is_root_of_fraction, _distributed).xreplace(back)

    def side(right: Expr | Expansion) -> Expr | Expansion:
        if not isinstance(right, Expansion):
            return written(right)
        limit = replace(right.limit, point=written(right.limit.point))
        return Expansion(limit, tuple(map(written, right.terms)), written(right.remainder))

    def series(depth: int) -> Graded:
        found = rewritten(route.series(depth), written)
        blocks = tuple(Block(written(block.exponent), block.series) for block in found.blocks)
        return replace(found, blocks=blocks, conditions=_conditions(found.conditions, back))

    steps = tuple(Step(step.sentence, written(step.left), side(step.right)) for step in route.steps)
    return Route(route.method, steps, series) if names else route


def _is_root_of_fraction(part: Basic) -> bool:
    return part.is_Pow and not part.exp.is_Integer and part.base.is_Add and part.base.has(Pow)


def _distributed(power: Pow) -> Expr:
    top, bottom = power.base.as_numer_denom()
    return top**power.exp / bottom**power.exp if bottom.is_positive else power


def _conditions(conditions: tuple[Relational, ...], names: Names) -> tuple[Relational, ...]:
    return tuple(
        condition.func(*(side.xreplace(names) for side in condition.args), evaluate=False)
        for condition in conditions
    )
