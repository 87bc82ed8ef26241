"""The name of the method that the contributing points amount to, and its steps."""

from collections.abc import Iterator, Sequence

from sympy import Expr, Function, Symbol, Tuple, exp

from asymptotics.expansion import Step
from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.problem import Problem
from asymptotics.limit import SMALL

_MAX_POINTS = 6
_NEW_NAMES = ("s", "u", "v", "w", "s_1")


def method_of(rays: Sequence[Ray]) -> str:
    if not rays:
        return "expansion under the integral sign"
    if all(map(_oscillates, rays)):
        is_stationary = any(ray.start.order > 1 for ray in rays)
        return "stationary phase" if is_stationary else "integration by parts"
    return "Watson's lemma" if all(map(_is_transform, rays)) else "Laplace's method"


def _is_transform(ray: Ray) -> bool:
    """Whether the phase is linear in the original variable, over a range that stands still."""
    piece = ray.piece
    is_linear = all(f.diff(piece.variable, 2) == 0 for f in (piece.phase, piece.substitution))
    return is_linear and not piece.substitution.has(SMALL)


def steps_of(problem: Problem, rays: Sequence[Ray]) -> Iterator[Step]:
    """The change of variable and the phase of each piece, then the points that count."""
    phases = dict.fromkeys((ray.piece.substitution, ray.piece.phase) for ray in rays)
    for number, key in enumerate(phases, 1):
        own = [ray for ray in rays if (ray.piece.substitution, ray.piece.phase) == key]
        name = "f" if len(phases) == 1 else f"f_{number}"
        yield from _steps_of_piece(problem, own, Function(name), len(phases) == 1)


def _steps_of_piece(
    problem: Problem, rays: Sequence[Ray], name: Function, is_alone: bool
) -> Iterator[Step]:
    piece = rays[0].piece
    new = problem.variable if piece.substitution == piece.variable else new_variable(problem)

    def written(expression: Expr) -> Expr:
        return problem.limit.from_small(expression.xreplace({piece.variable: new}))

    if new != problem.variable:
        sentence = "Change the variable, so that the points that count do not move"
        yield Step(sentence, problem.variable, written(piece.substitution))
    subject = "The integrand" if is_alone else "One part of the integrand"
    factor = exp(-written(piece.large) * name(new))
    yield Step(f"{subject} is an amplitude times {factor}", name(new), written(piece.phase))
    points = {ray.point: ray for ray in rays}
    for point, ray in list(points.items())[:_MAX_POINTS]:
        yield Step(_sentence(ray), new, point)


def new_variable(problem: Problem) -> Symbol:
    posed = Tuple(problem.integrand, problem.lower, problem.upper, problem.variable)
    taken = {symbol.name for symbol in posed.free_symbols}
    return Symbol(next((name for name in _NEW_NAMES if name not in taken), "s_2"))


def _sentence(ray: Ray) -> str:
    order = ray.start.order
    if ray.weight < 0:
        return "The sum ends, so take away the tail beyond the end of the range"
    where = "at an end" if ray.point in (ray.piece.lower, ray.piece.upper) else "inside the range"
    if not _oscillates(ray):
        return f"Expand where the exponential peaks, {where}; the phase rises with power {order}"
    if order > 1:
        return f"Expand where the phase is stationary, {where}; it departs with power {order}"
    if where == "at an end":
        return "Expand at an end, where the oscillations fail to cancel"
    return "Expand where the integrand may not be smooth"


def _oscillates(ray: Ray) -> bool:
    return parts(ray.start.coefficient)[0] == 0
