"""The steps that say where the contour went."""

from collections.abc import Iterator, Sequence

from sympy import Expr, Function, Symbol, Tuple, exp

from asymptotics.expansion import Step
from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.levels import Level
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.problem import Problem

_LEVELS_TOLD = 3
_NEW_NAMES = ("s", "z", "w", "s_1")


def steps(problem: Problem, shown: Sequence[Level]) -> tuple[Step, ...]:
    """The variable and the phase of each piece, then the points that hold its contour."""
    held: dict[Piece, list[tuple[str, Expr]]] = {}
    for level in shown[:_LEVELS_TOLD]:
        for is_open, strands in ((False, level.residues), (True, level.open_strands)):
            for ray in (strand.ray for strand in strands):
                told = _sentence(ray, is_open), ray.site.point
                held.setdefault(ray.landscape.piece, []).append(told)
    names = ["f"] if len(held) == 1 else [f"f_{number + 1}" for number in range(len(held))]
    found = (
        step
        for name, (piece, points) in zip(names, held.items(), strict=True)
        for step in _of_piece(problem, piece, Function(name), points)
    )
    return tuple(dict.fromkeys(found))


def _of_piece(
    problem: Problem, piece: Piece, name: Function, points: list[tuple[str, Expr]]
) -> Iterator[Step]:
    posed = Tuple(problem.integrand, problem.lower, problem.upper, problem.variable)
    taken = {symbol.name for symbol in posed.free_symbols}
    fresh = Symbol(next((name for name in _NEW_NAMES if name not in taken), "s_2"))
    new = problem.variable if piece.substitution == piece.variable else fresh

    def written(expression: Expr) -> Expr:
        return problem.limit.from_small(expression.xreplace({piece.variable: new}))

    if new != problem.variable:
        yield Step("Change the variable", problem.variable, written(piece.substitution))
    factor = exp(-written(piece.large) * name(new))
    sentence = f"Follow the contour downhill for the factor {factor} of the integrand"
    yield Step(sentence, name(new), written(piece.phase))
    for sentence, point in points:
        yield Step(sentence, new, written(point))


def _sentence(ray: Ray, is_open: bool) -> str:
    site, piece = ray.site, ray.landscape.piece
    if not is_open:
        return "It meets a pole, which leaves its residue"
    if site.point in (piece.lower, piece.upper):
        return "It leaves an end by the path of steepest descent"
    if site.order == 1:
        return "It wraps round a branch point"
    kind = "a saddle" if site.order == 2 else f"a saddle of order {site.order - 1}"
    return f"It passes through {kind}"
