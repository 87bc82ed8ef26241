"""Where a real function changes sign: finding every such point, and refining one."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from flint import acb, arb, ctx
from sympy import Expr, Symbol

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import UNDEFINED, BallFunction

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

MAX_PIECES = 50_000
RESOLUTION_BITS = 50
"""Two sign changes nearer than 2**-50 of the range count as a touch, which is no change."""


def sign(value: acb) -> int:
    """The sign of the real part, or 0 if the ball does not decide it."""
    return int(value.real > 0) - int(value.real < 0)


def signs_of(
    compiler: "Compiler", formula: Expr, variable: Symbol, lower: arb, upper: arb
) -> Iterator[tuple[arb, int]]:
    """`signs` for an expression that may touch zero to a high order.

    A dip that is 2**-50 times shallower than the function's usual size counts as a touch.
    """
    function = compiler.function(formula, variable)
    slope, curvature = (compiler.slope(f, variable) for f in (formula, formula.diff(variable)))
    probes = (function(acb(lower + (upper - lower) * share), False) for share in (0.19, 0.53, 0.83))
    floor = min(value.abs_lower() for value in probes) / 2**RESOLUTION_BITS
    return signs(function, slope, lower, upper, curvature=curvature, floor=floor)


def signs(
    function: BallFunction,
    slope: BallFunction,
    lower: arb,
    upper: arb,
    *,
    curvature: BallFunction | None = None,
    floor: arb | int = 0,
) -> Iterator[tuple[arb, int]]:
    """Points from left to right with the function's sign at each, missing no change of sign.

    Between two neighbours the function is monotone, or keeps its sign, or stays within `floor` of
    zero. The curvature is needed to get past a zero of the third order or more.
    """
    finest = (upper - lower) / 2**RESOLUTION_BITS
    pending = [(lower, upper)]
    yield lower, sign(function(acb(lower), False))
    for _ in range(MAX_PIECES):
        if not pending:
            return
        left, right = pending.pop()
        enclosures = _enclosures(function, slope, curvature, left.union(right))
        if right - left < finest or any(sign(v) or v.abs_upper() <= floor for v in enclosures):
            yield right, sign(function(acb(right), False))
        else:
            middle = ((left + right) / 2).mid()
            pending += [(middle, right), (left, middle)]
    raise OutOfReachError("a function stays too near zero to find where it changes sign")


def _enclosures(
    function: BallFunction, slope: BallFunction, curvature: BallFunction | None, piece: arb
) -> Iterator[acb]:
    """Ever costlier balls, of which any one settles the piece by having a sign."""
    yield function(acb(piece), False)
    steepness, centre, offset = slope(acb(piece), False), acb(piece.mid()), piece - piece.mid()
    if sign(steepness):  # A monotone piece has its signs at its ends.
        yield steepness
    middle = function(centre, False)
    yield middle + steepness * offset
    if curvature is not None:
        yield middle + (slope(centre, False) + curvature(acb(piece), False) * offset / 2) * offset


def sign_changes(points: Iterator[tuple[arb, int]]) -> list[tuple[arb, arb, int]]:
    """The brackets among `signs` that hold a change, each with the sign after it."""
    decided = (point for point in points if point[1])
    return [
        (left, right, after)
        for (left, before), (right, after) in pairwise(decided)
        if before != after
    ]


def refine_root(function: BallFunction, lower: arb, upper: arb) -> acb:
    """Enclose the sign change in a bracket as tightly as the working precision allows.

    This is Abbott's quadratic interval refinement: the secant proposes a narrow bracket and the
    signs at its ends confirm it, so the root never leaves the bracket.
    """
    lower, upper = lower.mid(), upper.mid()
    before = sign(function(acb(lower), False))
    if before * sign(function(acb(upper), False)) != -1:
        return UNDEFINED

    def holds_root(left: arb, right: arb) -> bool:
        at_left, at_right = (sign(function(acb(end), False)) for end in (left, right))
        return lower <= left and right <= upper and at_left == before == -at_right

    gain = 2
    for _ in range(4 * ctx.prec):
        at_lower, at_upper = (function(acb(end), False).real.mid() for end in (lower, upper))
        width = upper - lower
        guess = lower + width * at_lower / (at_lower - at_upper)
        left = max((guess - width / 2**gain).mid(), lower)
        right = min((guess + width / 2**gain).mid(), upper)
        if holds_root(left, right):
            lower, upper, gain = left, right, 2 * gain
        elif gain > 2:
            gain //= 2
        else:
            # Two thirds overlap, so one holds the root even if a sign near it is undecided.
            thirds = (lower, (upper - width / 3).mid()), ((lower + width / 3).mid(), upper)
            narrower = next((pair for pair in thirds if holds_root(*pair)), None)
            if narrower is None or narrower == (lower, upper):
                break
            lower, upper = narrower
    return acb(lower.union(upper))
