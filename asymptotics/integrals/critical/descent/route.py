"""Steepest descent as a route from an integral to its expansion."""

from collections.abc import Iterator, Sequence

from sympy import Function, Rational, Symbol

from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Step
from asymptotics.integrals.critical.descent.contour import Ray
from asymptotics.integrals.critical.descent.levels import Level
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.integrals.critical.descent.survey import Survey
from asymptotics.integrals.critical.normal_form import normal_form, terms_of
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.problem import Problem, Route
from asymptotics.limit import SMALL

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
    scaled, unscaled = normal_form(problem), [term.piece() for term in terms_of(problem)]
    try:
        return _route(problem, scaled)
    except UnsupportedError:
        if unscaled == scaled:
            raise
        # Poles that crowd together on the saddle's scale may stand apart on the original one.
        return _route(problem, unscaled)


def _route(problem: Problem, pieces: Sequence[Piece]) -> Route:
    plane = Plane({**problem.sample, SMALL: _NEAR})
    large = problem.limit.from_small(pieces[0].large)
    is_integer = large.as_base_exp()[0] in problem.integers and large.as_base_exp()[1].is_Integer
    survey = Survey.of(pieces, plane, problem.conditions, is_integer)
    shown, _ = survey.descend(2)
    steps = tuple(_steps(problem, pieces, shown[:_LEVELS_TOLD]))
    return Route("steepest descent", steps, survey.series)


def _steps(problem: Problem, pieces: Sequence[Piece], shown: Sequence[Level]) -> Iterator[Step]:
    limit, first = problem.limit, pieces[0]
    taken = {symbol.name for symbol in problem.integrand.free_symbols}
    name = next(name for name in ("s", "z", "w", "s_1") if name not in taken)
    new = problem.variable if first.substitution == first.variable else Symbol(name)

    def written(expression):
        return limit.from_small(expression.xreplace({first.variable: new}))

    if new != problem.variable:
        yield Step("Change the variable.", problem.variable, written(first.substitution))
    for number, piece in enumerate(pieces, 1):
        phase = Function("f" if len(pieces) == 1 else f"f_{number}")(new)
        subject = "The integrand" if len(pieces) == 1 else "One part of the integrand"
        sentence = f"{subject} is an amplitude times exp({-written(piece.large) * phase})."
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
        return "Moved downhill, the contour meets a pole, which leaves its residue."
    if site.point in (piece.lower, piece.upper):
        return "The contour follows the path of steepest descent from an end."
    if site.order == 1:
        return "Moved downhill, the contour wraps round a branch point."
    kind = "a saddle" if site.order == 2 else f"a saddle of order {site.order - 1}"
    return f"Moved downhill, the contour passes through {kind}."
