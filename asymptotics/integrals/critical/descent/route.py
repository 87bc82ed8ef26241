"""Steepest descent as a route from an integral to its expansion."""

from collections.abc import Iterator, Sequence

from sympy import Expr, Function, Rational, Symbol

from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Step
from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.forms import FORMS
from asymptotics.integrals.critical.descent.levels import Level
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.integrals.critical.descent.survey import Survey
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.steady import Steady
from asymptotics.integrals.problem import Problem, Route
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded

_NEAR = Rational(7, 7066)
"""A distance from the limit at which to place poles that move with it."""

_LEVELS_TOLD = 3


def by_steepest_descent(problem: Problem) -> Route:
    """Move the contour into the complex plane, onto the saddles, poles and branch points it meets.

    >>> from sympy import cos, oo
    >>> from sympy.abc import t, x
    >>> from asymptotics.expansion import first_terms
    >>> from asymptotics.limit import Limit
    >>> airy = Problem(cos(t**3 / 3 + x * t), t, Rational(0), oo, Limit(x), (), {})
    >>> first_terms(by_steepest_descent(airy).series, airy.limit, 1)
    sqrt(pi)*exp(-2*x**(3/2)/3)/(2*x**(1/4)) + O(exp(-2*x**(3/2)/3)/x**(7/4))

    The integrand must be elementary, and its saddles and singular points must have closed forms.
    The method fails at an essential singularity, and where endlessly many points count alike.
    """
    tried, obstacles = [], []
    for form in FORMS:
        try:
            if (pieces := form(problem)) not in tried:
                tried.append(pieces)
                return _route(problem, pieces)
        except UnsupportedError as obstacle:
            obstacles.append(obstacle)
    raise obstacles[0]


def _route(problem: Problem, pieces: Sequence[Piece]) -> Route:
    steady = [Steady(piece) for piece in pieces if piece.phase == 0]
    if not (fast := [piece for piece in pieces if piece.phase != 0]):
        raise UnsupportedError("the integrand holds no large exponent and no fast wave")
    base, power = problem.limit.from_small(fast[0].large).as_base_exp()
    plane = Plane({**problem.sample, SMALL: _NEAR})
    survey = Survey.of(
        fast, plane, problem.conditions, base in problem.integers and power.is_Integer
    )
    shown, _ = survey.descend(2)

    def series(depth: int) -> Graded:
        total = survey.series(depth)
        guide = Guide(total.conditions, problem.sample)
        return sum((each.expand(depth, guide) for each in steady), total)

    used = [landscape.piece for landscape in survey.landscapes]
    return Route("steepest descent", tuple(_steps(problem, used, shown[:_LEVELS_TOLD])), series)


def _steps(problem: Problem, pieces: Sequence[Piece], shown: Sequence[Level]) -> Iterator[Step]:
    limit, first = problem.limit, pieces[0]
    taken = {symbol.name for symbol in problem.integrand.free_symbols}
    name = next(name for name in ("s", "z", "w", "s_1") if name not in taken)
    new = problem.variable if first.substitution == first.variable else Symbol(name)

    def written(expression: Expr) -> Expr:
        return limit.from_small(expression.xreplace({first.variable: new}))

    if new != problem.variable:
        yield Step(
            "Change the variable, so that the points that count do not move",
            problem.variable,
            written(first.substitution),
        )
    for number, piece in enumerate(pieces, 1):
        phase = Function("f" if len(pieces) == 1 else f"f_{number}")(new)
        subject = "The integrand" if len(pieces) == 1 else "One part of the integrand"
        sentence = f"{subject} is an amplitude times exp({-written(piece.large) * phase})"
        yield Step(sentence, phase, written(piece.phase))
    told = (
        Step(_sentence(strand.ray, is_open), new, written(strand.ray.site.point))
        for level in shown
        for is_open, strands in ((False, level.residues), (True, level.open_strands))
        for strand in strands
    )
    yield from dict.fromkeys(told)


def _sentence(ray: Ray, is_open: bool) -> str:
    site, piece = ray.site, ray.landscape.piece
    if not is_open:
        return "Moved downhill, the contour meets a pole, which leaves its residue"
    if site.point in (piece.lower, piece.upper):
        return "The contour follows the path of steepest descent from an end"
    if site.order == 1:
        return "Moved downhill, the contour wraps round a branch point"
    kind = "a saddle" if site.order == 2 else f"a saddle of order {site.order - 1}"
    return f"Moved downhill, the contour passes through {kind}"
