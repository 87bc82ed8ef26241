"""Steepest descent as a route from an integral to its expansion."""

from collections.abc import Sequence

from sympy import Pow, Symbol, Tuple

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.critical.descent.forms import FORMS
from asymptotics.integrals.critical.descent.survey import Survey
from asymptotics.integrals.critical.descent.telling import steps
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.signed import posed_in, restored
from asymptotics.integrals.critical.steady import Steady
from asymptotics.integrals.problem import Problem, Route
from asymptotics.series.graded import Graded


def by_steepest_descent(problem: Problem) -> Route:
    """Move the contour into the complex plane, onto the saddles, poles and branch points it meets.

    >>> from sympy import S, cos, oo
    >>> from sympy.abc import t, x
    >>> from asymptotics.expansion import first_terms
    >>> from asymptotics.limit import Limit
    >>> airy = Problem(cos(t**3 / 3 + x * t), t, S.Zero, oo, Limit(x), (), {})
    >>> first_terms(by_steepest_descent(airy).series, airy.limit, 1)
    sqrt(pi)*exp(-2*x**(3/2)/3)/(2*x**(1/4)) + O(exp(-2*x**(3/2)/3)/x**(7/4))

    The integrand must be elementary, and its saddles and singular points must have closed forms.
    The method fails at an essential singularity, and where endlessly many points count alike.
    """
    exponents = Tuple(*(power.exp for power in problem.integrand.atoms(Pow)))
    if whole := {s for s in exponents.free_symbols & problem.sample.keys() if s.is_integer}:
        # A pole of unknown order is a branch point whose exponent tends to an integer.
        names = {symbol: Symbol(symbol.name, real=True) for symbol in whole}
        return restored(by_steepest_descent(posed_in(problem, names)), names)
    tried, obstacles = [], []
    for form in FORMS:
        try:
            if (pieces := form(problem)) not in tried:
                tried.append(pieces)
                return _route(problem, pieces)
        except (DomainError, UnsupportedError) as obstacle:
            obstacles.append(obstacle)
    raise UnsupportedError(str(obstacles[0]))


def _route(problem: Problem, pieces: Sequence[Piece]) -> Route:
    steady = [Steady(piece) for piece in pieces if piece.phase == 0]
    if not (fast := [piece for piece in pieces if piece.phase != 0]):
        raise UnsupportedError("the integrand holds no large exponent and no fast wave")
    survey = Survey.of(problem, fast)
    used = [landscape.piece for landscape in survey.landscapes]
    # The finite parts of pieces add up only if they are taken in one variable.
    variables = {piece.substitution for piece in (*used, *(each.piece for each in steady))}
    if len(variables) > 1 and not all(piece.cuts for piece in pieces):
        raise UnsupportedError("the parts of the integrand vary on different scales")
    shown, _ = survey.descend(2)

    def series(depth: int) -> Graded:
        total = survey.series(depth)
        guide = Guide(total.conditions, problem.sample)
        return sum((each.expand(depth, guide) for each in steady), total)

    return Route("steepest descent", steps(problem, shown), series)
