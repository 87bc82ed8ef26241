"""The critical points of a piece on the real line, and the rays that leave them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import sympy
from sympy import Expr, Function, Mul, Pow, Rational, S, cos, exp, log, sin

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.local import DISTANCE
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.critical.scales import approach, first_term
from asymptotics.integrals.critical.zeros import Range
from asymptotics.integrals.critical.zones import trend
from asymptotics.limit import SMALL
from asymptotics.numerics.roots import sign
from asymptotics.numerics.zeros import EndlessError
from asymptotics.series.smoothness import singular_bases
from asymptotics.series.taylor import deepen, walk

_BRANCHED_AT_ZERO = (
    *(sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk, sympy.Ei, sympy.expint),
    *(sympy.Ci, sympy.Chi, sympy.uppergamma, sympy.lowergamma, sympy.acot),
)
_BRANCHED_AT_ONE = (
    *(sympy.asin, sympy.acos, sympy.acosh, sympy.atanh, sympy.acoth, sympy.li, sympy.zeta),
    *(sympy.elliptic_k, sympy.elliptic_e, sympy.polylog),
)
_WINDOW = 24
_TIE = 1e-9
_NEAR_LIMIT = Rational(1, 2**60)


def rays_of(piece: Piece, guide: Guide) -> Iterator[Ray]:
    """The rays whose contributions add up to the piece, but for what is exponentially smaller."""
    span = Range(piece.variable, piece.lower, piece.upper, guide)
    decay, frequency = parts(piece.phase.diff(piece.variable))
    if is_zero(decay):
        return _oscillating(piece, span, frequency)
    try:
        return iter(list(_falling(piece, span, decay)))
    except EndlessError:
        return _falling_in_ripples(piece, span, decay)


def _falling(piece: Piece, span: Range, slope: Expr) -> Iterator[Ray]:
    """Between two critical points the modulus is monotone, so one end has it all."""
    inner = span.zeros([slope, *_delicate(piece.phase)])
    for lower, upper in pairwise([span.lower, *inner, span.upper]):
        inside = {span.variable: span.guide.between(lower, upper)}
        if not (side := sign(span.guide.value(slope, inside))):
            raise UnsupportedError("the phase is flat on a part of the range")
        point, far = (lower, upper)[::side]
        if point not in piece.cuts:
            yield Ray(piece, point, side, far)


def _falling_in_ripples(piece: Piece, span: Range, slope: Expr) -> Iterator[Ray]:
    """With infinitely many minima, those in a window serve if the phase stays above them beyond."""
    guide, ends = span.guide, (span.lower, span.upper)
    centre = next((end for end in ends if not end.is_infinite), S.Zero)
    lower, upper = (centre + _WINDOW * sympy.sign(end) if end.is_infinite else end for end in ends)
    rays = list(_falling(piece, replace(span, lower=lower, upper=upper), slope))
    heights = {ray: guide.place(_height(ray)) for ray in rays}
    near = [height for ray, height in heights.items() if _is_near(ray.point - centre, guide)]
    far = [height for ray, height in heights.items() if not _is_near(ray.point - centre, guide)]
    for end in ends:
        steps = (_WINDOW * Rational(9, 8) ** n for n in range(120) if end.is_infinite)
        points = ({span.variable: centre + sympy.sign(end) * step} for step in steps)
        far += [float(guide.value(piece.phase, point).real) for point in points]
    if not near or min(far) < min(near) + _TIE:
        raise UnsupportedError("infinitely many minima of the phase contribute")
    is_fixed = piece.phase.free_symbols == {span.variable}  # Else each rival gives a condition.
    return (ray for ray in rays if not is_fixed or heights[ray] < min(near) + _TIE)


def _height(ray: Ray) -> Expr:
    height = ray.phase.xreplace({DISTANCE: S.Zero})
    return ray.start.height if height.has(S.NaN, S.ComplexInfinity) else height


def _is_near(offset: Expr, guide: Guide) -> bool:
    return abs(guide.place(offset)) < _WINDOW / 2


def _oscillating(piece: Piece, span: Range, frequency: Expr) -> Iterator[Ray]:
    """Every point counts at which the phase is stationary or anything fails to be smooth."""
    bases = [*_delicate(piece.phase), *_delicate(piece.amplitude)]
    inner = span.zeros([frequency, *(part for base in bases for part in _at_limit(base, span))])
    for lower, upper in pairwise([span.lower, *inner, span.upper]):
        for point, side in ((lower, 1), (upper, -1)):
            if point in piece.cuts:
                continue
            near = {span.variable: approach(point, side)}
            if trend(parts(piece.phase)[1].xreplace(near), span.guide):
                _check_dies_out(piece, near, span.guide)
            else:
                yield Ray(piece, point, side)


def _delicate(expression: Expr) -> Iterator[Expr]:
    """The parts at whose zeros the expression may fail to be smooth."""
    yield from singular_bases(expression)
    roots = (power for power in expression.atoms(Pow) if not power.exp.is_integer)
    yield from (parts(call.args[0])[1] for call in (*roots, *expression.atoms(log)))  # on a cut
    for call in expression.atoms(Function):
        argument = call.args[-1]
        if isinstance(call, _BRANCHED_AT_ZERO):
            yield argument
        elif isinstance(call, _BRANCHED_AT_ONE):
            yield from (argument - 1, argument + 1)
        elif isinstance(call, sympy.gamma | sympy.loggamma | sympy.polygamma):
            yield from [] if argument.is_positive else [sin(sympy.pi * argument)]


def _at_limit(base: Expr, span: Range) -> Iterator[Expr]:
    """The factors of a base as they are in the limit, where they must already vanish."""
    for factor in Mul.make_args(tidy(base)):
        part = factor.as_base_exp()[0]
        if not part.has(span.variable):
            continue
        if not part.has(SMALL):
            yield part
            continue
        limiting = first_term(part)[2]
        yield from [] if limiting.has(SMALL) else [limiting]
        places = [end for end in (span.lower, span.upper) if not end.is_infinite]
        places.append(span.guide.between(span.lower, span.upper))
        values = (span.guide.value(part, {span.variable: p, SMALL: _NEAR_LIMIT}) for p in places)
        if {-1, 1} <= set(map(sign, values)):
            raise UnsupportedError("a singularity of the amplitude moves with the limit")


def _check_dies_out(piece: Piece, near: dict[Expr, Expr], guide: Guide) -> None:
    """An end at which the phase is infinite adds nothing, if the boundary terms vanish."""
    values = {**guide.sample, SMALL: Rational(1, 8)}
    amplitude = piece.amplitude.as_independent(piece.variable, as_Add=False)[1]
    boundary = (amplitude / piece.phase.diff(piece.variable)).xreplace(values).xreplace(near)
    graded = deepen(lambda depth: walk(boundary, SMALL, depth), lambda g: any(g.terms()), 1)
    pace = first_term(piece.phase.xreplace(values).xreplace(near))
    waves = (w for _, _, c in graded.terms() for w in c.atoms(sin, cos, exp) if w.has(SMALL))
    is_slower = all(pace[0] != 0 or first_term(w.args[0])[1] >= pace[1] for w in waves)
    if graded.tendency() != (False, 0) or not is_slower:
        raise UnsupportedError("the amplitude is not seen to die out where the phase is infinite")
