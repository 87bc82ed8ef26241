"""Ways of writing an integral as pieces whose phases can be followed into the complex plane."""

import math
from collections.abc import Callable
from dataclasses import replace

from sympy import (
    Add,
    Dummy,
    Expr,
    I,
    Mul,
    Pow,
    S,
    Symbol,
    acosh,
    asin,
    asinh,
    cos,
    cosh,
    exp,
    oo,
    sin,
    sinh,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.descent.functions import branched_bases, elementary
from asymptotics.integrals.critical.descent.plane import Plane
from asymptotics.integrals.critical.exponents import exponentials
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.normal_form import normal_form, terms_of
from asymptotics.integrals.critical.pieces import Piece
from asymptotics.integrals.critical.points import rays_of
from asymptotics.integrals.critical.scales import balances, orders
from asymptotics.integrals.problem import Problem
from asymptotics.limit import SMALL

_ANGLE = Dummy("z", real=True)


def _unscaled(problem: Problem) -> list[Piece]:
    """Poles that crowd together on the scale of a saddle may stand apart on the original one."""
    return [term.piece() for term in terms_of(problem)]


def _near_ends(problem: Problem) -> list[Piece]:
    """A factor such as exp(−1/(1 − t²)) draws saddles to the ends. Nothing may count between."""
    guide, pieces = Guide(problem.conditions, problem.sample), []
    for term in terms_of(problem, guide):
        ends = term.lower, term.upper
        outer = term.piece(*ends)
        if outer.phase == 0 or parts(outer.phase)[0] != 0 or any(rays_of(outer, guide)):
            raise UnsupportedError("the saddles do not lie near the ends alone")
        for end, inward in zip(ends, (1, -1), strict=True):
            if not end.is_infinite:
                scales = list(balances(term.exponent, term.variable, end, inward))
                if len(scales) != 1:
                    raise UnsupportedError("the saddles do not lie near the ends alone")
                zone = term.changed(scales[0], *sorted((S.Zero, inward * oo)))
                pieces.append(zone.piece(inward * oo))
    return pieces


def _with_drift(problem: Problem) -> list[Piece]:
    """In exp(−t²)·cosh(t)·cos(x·t), cosh(t) is too fast for an amplitude: it moves the saddle."""
    pieces = []
    for piece in normal_form(problem):
        t = piece.variable

        def is_fast(argument: Expr, t: Symbol = t) -> bool:
            return any(power < 0 for power, _ in orders(argument, t))

        for exponent, amplitude in exponentials(piece.amplitude, t, is_fast).items():
            drift = (exponent / piece.large).expand()
            if not drift.is_polynomial(t) or drift.xreplace({SMALL: S.Zero}) != 0:
                raise UnsupportedError("the amplitude changes as fast as the exponential does")
            pieces.append(replace(piece, amplitude=amplitude, phase=piece.phase - drift))
    return pieces


FORMS: tuple[Callable[[Problem], list[Piece]], ...] = (
    normal_form,
    _unscaled,
    _with_drift,
    _near_ends,
)


def prepared(piece: Piece, plane: Plane) -> Piece:
    """The piece in elementary functions, with a phase whose derivative is single-valued."""
    t, constant = piece.variable, fixed_exponent(piece)
    shift = Add(
        *(c for term in Add.make_args(constant) if not (c := term / piece.large).has(SMALL))
    )
    factors = Mul.make_args(piece.amplitude)
    exponent = Add(*(f.args[0] for f in factors if isinstance(f, exp))) - constant
    # In a zone, the terms that were taken out for the phase must be seen to cancel.
    amplitude = Mul(
        *(f for f in factors if not isinstance(f, exp)),
        exp((constant - shift * piece.large).expand()),
        exp(tidy(exponent) if piece.cuts else exponent),
    )
    amplitude, phase = elementary(amplitude, t), elementary(piece.phase - shift, t)
    piece = replace(piece, amplitude=amplitude, phase=phase)
    return _uniformised(piece, plane) if branched_bases(phase.diff(t), t) else piece


def fixed_exponent(piece: Piece) -> Expr:
    """The part of the amplitude's exponent that moves with the limit and not along the range."""
    factors = (f for f in Mul.make_args(piece.amplitude) if isinstance(f, exp))
    terms = (term for factor in factors for term in Add.make_args(factor.args[0]))
    return Add(*(term for term in terms if term.has(SMALL) and not term.has(piece.variable)))


def _uniformised(piece: Piece, plane: Plane) -> Piece:
    """A new variable in which a root of a linear or quadratic polynomial is single-valued."""
    t = piece.variable
    powers = [p for p in piece.phase.atoms(Pow) if p.has(t) and not p.exp.is_Integer]
    bases = branched_bases(piece.phase.diff(t), t) & {power.base for power in powers}
    base = bases.pop() if len(bases) == 1 else S.One
    index = math.lcm(*(power.exp.q if power.exp.is_Rational else 0 for power in powers))
    degree = base.as_poly(t).degree() if base.is_polynomial(t) and not base.has(I) else 0
    if not index or (degree != 1 and (degree, index) != (2, 2)):
        raise UnsupportedError("the derivative of the phase has branch points")
    if degree == 1:
        old, root = (_ANGLE**index - base.subs(t, 0)) / base.diff(t), _ANGLE
        ends = [base.subs(t, end) ** (S.One / index) for end in (piece.lower, piece.upper)]
    else:
        old, root, ends = _conic(base, piece, plane)
    if any(end.has(I) if end.is_infinite else plane.number(end).imag for end in ends):
        raise UnsupportedError("the phase has a branch point within the range")

    def written(part: Expr) -> Expr:
        own = (p for p in part.atoms(Pow) if p.base == base and (p.exp * index).is_Integer)
        return part.xreplace({t: old, **{p: root ** (p.exp * index) for p in own}})

    lower, upper = sorted(ends, key=plane.place)
    amplitude = written(piece.amplitude) * old.diff(_ANGLE) * (1 if lower == ends[0] else -1)
    place = _ANGLE, lower, upper, written(piece.substitution)
    return Piece(amplitude, written(piece.phase), piece.large, *place, piece.cuts)


def _conic(base: Expr, piece: Piece, plane: Plane) -> tuple[Expr, Expr, list[Expr]]:
    """The variable and the root of a·(t − centre)² + d in terms of an angle, and the new ends."""
    a, b, c = base.as_poly(piece.variable).all_coeffs()
    centre, d = -b / (2 * a), tidy(c - b**2 / (4 * a))
    signs = plane.sign(a), plane.sign(d)
    size = plane.power(signs[1] * d, S.Half)
    width = size / plane.power(signs[0] * a, S.Half)
    if signs[1] > 0:
        function, partner, inverse = (sinh, cosh, asinh) if signs[0] > 0 else (sin, cos, asin)
    else:
        function, partner, inverse = cosh, sinh, acosh
        width *= 1 if plane.place(piece.lower) > plane.place(centre) else -1
    ends = [
        inverse(end * plane.sign(width) if end.is_infinite else tidy((end - centre) / width))
        for end in (piece.lower, piece.upper)
    ]
    return centre + width * function(_ANGLE), size * partner(_ANGLE), ends
