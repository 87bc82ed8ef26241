"""Brackets for the real zeros of an expression, over a range that may be infinite."""

from collections.abc import Iterator
from itertools import islice, pairwise

from flint import acb, arb
from sympy import Expr, I, Mul, Symbol, exp, factor_terms

from asymptotics.errors import UnsupportedError
from asymptotics.numerics.balls import BallFunction
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.roots import refine_root, sign, sign_changes, signs_of

Bracket = tuple[arb, arb]

_NEAR = (1.0373, 4.1137, 16.271, 49.313)
"""Up to these distances along an infinite range, no change of sign is missed."""
_FAR = tuple(_NEAR[-1] * 1.25**n for n in range(67))
"""Beyond them the function is searched while that is cheap, and sampled in any case."""
_STRIDE = 6
_MAX_FAR_PIECES = 64
_MAX_FAR_ZEROS = 4


class EndlessError(UnsupportedError):
    """A function goes on changing sign toward an infinite end."""


def located(
    compiler: Compiler, function: Expr, variable: Symbol, lower: Expr, upper: Expr
) -> Iterator[tuple[Expr, Bracket]]:
    """Brackets, each with what changes sign there: the slope, where the function only touches.

    A function with no last zero gives the nearest ones, and then an `EndlessError`. A zero that is
    further out than 1e8 is not seen, nor is a far one at which the function only touches.
    """
    near, *far = _stations(compiler, lower, upper)
    if function.is_polynomial(variable):  # It is cheap to search all the way.
        near, far = sorted([*near, *(p for side in far for p in side[_STRIDE::_STRIDE])]), []
    yield from ((function, bracket) for bracket in _changes(compiler, function, variable, near))
    slope = _without_exponentials(function.diff(variable))
    value, steepness = (compiler.function(f, variable) for f in (function, slope))
    for bracket in _changes(compiler, slope, variable, near):
        height = value(refined(steepness, bracket), False)
        if height.is_finite() and height.contains(acb(0)):
            yield slope, bracket
    for stations in far:
        yield from ((function, b) for b in _far_changes(compiler, function, variable, stations))


def refined(function: BallFunction, bracket: Bracket) -> acb:
    """The zero in a bracket. At 0 it would have no relative precision to stop at."""
    if bracket[0] < 0 < bracket[1] and not sign(function(acb(0), False)):
        return acb(0)
    return refine_root(function, *bracket)


def _without_exponentials(function: Expr) -> Expr:
    """With the same zeros. A ball takes many steps to follow a steep exponential."""
    factors = Mul.make_args(factor_terms(function))
    kept = [factor for factor in factors if not isinstance(factor, exp) or factor.has(I)]
    return function if len(kept) == len(factors) else Mul(*kept)


def _stations(compiler: Compiler, lower: Expr, upper: Expr) -> list[list[arb]]:
    """The points between which to search, then those toward each infinite end."""
    left, right = (compiler.end(end).real for end in (lower, upper))
    finite = [end for end in (left, right) if end.is_finite()]
    margin = (right - left if len(finite) == 2 else arb(1)) / 2**24
    inside = [end + margin * side for end, side in ((left, 1), (right, -1)) if end.is_finite()]
    sides = [side for end, side in ((left, -1), (right, 1)) if not end.is_finite()]
    origin = finite[0] if finite else arb(0)
    near = [*inside, *(origin + side * step for side in sides for step in _NEAR)]
    far = ([origin + side * step for step in _FAR] for side in sides)
    return [sorted(point.mid() for point in each) for each in (near, *far)]


def _changes(compiler: Compiler, function: Expr, x: Symbol, stations: list[arb]) -> list[Bracket]:
    points = (p for ends in pairwise(stations) for p in signs_of(compiler, function, x, *ends))
    return [(left, right) for left, right, _ in sign_changes(points)]


def _far_changes(
    compiler: Compiler, function: Expr, x: Symbol, stations: list[arb]
) -> list[Bracket]:
    value = compiler.function(function, x)
    points = [(point, sign(value(acb(point), False))) for point in stations]
    for ends in sorted(pairwise(stations[::_STRIDE]), key=lambda ends: abs(ends[0])):
        found = list(islice(signs_of(compiler, function, x, *ends), _MAX_FAR_PIECES))
        points += found
        if len(found) == _MAX_FAR_PIECES:
            break
    changes = sign_changes(iter(sorted(points)))
    if len(changes) > _MAX_FAR_ZEROS:
        raise EndlessError(f"{function} has infinitely many zeros in the range")
    return [(left, right) for left, right, _ in changes]
