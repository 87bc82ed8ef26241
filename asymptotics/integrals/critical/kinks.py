"""Cutting a range at the kinks and jumps of an integrand, so that each part has one formula."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise

import sympy
from sympy import Abs, Expr, Max, Min, Mul, Piecewise, Rational, S, Symbol, pi, sin
from sympy.core.relational import Relational

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.complex_parts import is_complex
from asymptotics.integrals.critical.zeros import Range
from asymptotics.limit import SMALL
from asymptotics.nodes import Held
from asymptotics.numerics.roots import sign

_STEPS = (sympy.floor, sympy.ceiling, sympy.frac)
_KINKED = (Abs, sympy.sign, sympy.Heaviside, Max, Min, Piecewise, *_STEPS)
_NEAR_LIMIT = Rational(1, 2**40)


def smooth_parts(integrand: Expr, span: Range) -> Iterator[tuple[Expr, Range]]:
    """The integrand on each part of the range where it is not zero, with every case decided."""
    kinks = [call for call in integrand.atoms(*_KINKED) if call.has(span.variable)]
    if not kinks:
        yield from [(integrand, span)] if integrand != 0 else []
        return
    innermost = min(kinks, key=lambda call: (call.count(_is_kinked), str(call)))
    switches = [factor for each in _switches(innermost) for factor in _fixed(each, span.variable)]
    for lower, upper in pairwise([span.lower, *span.zeros(switches), span.upper]):
        part = replace(span, lower=lower, upper=upper)
        yield from smooth_parts(integrand.xreplace({innermost: _case(innermost, part)}), part)


def _is_kinked(part: Expr) -> bool:
    return isinstance(part, _KINKED)


def _switches(call: Expr) -> list[Expr]:
    """The expressions at whose zeros or poles the case changes."""
    if isinstance(call, Piecewise):
        return [relation.lhs - relation.rhs for relation in call.atoms(Relational)]
    if isinstance(call, Max | Min):
        return [first - second for first, second in combinations(_arguments(call), 2)]
    first = _arguments(call)[0]
    return [sin(pi * first) if isinstance(call, _STEPS) else first]


def _arguments(call: Expr) -> list[Expr]:
    return [part.args[0] if isinstance(part, Held) else part for part in call.args]


def _fixed(switch: Expr, variable: Symbol) -> list[Expr]:
    bases = [factor.as_base_exp()[0] for factor in Mul.make_args(tidy(switch))]
    if is_complex(switch):
        raise UnsupportedError("the integrand holds the modulus of a complex function")
    moving = [base for base in bases if base.has(variable) and not base.is_positive]
    if any(base.has(SMALL) for base in moving):
        raise UnsupportedError("a kink of the integrand moves with the limit")
    return moving


def _case(call: Expr, span: Range) -> Expr:
    guide = span.guide
    inside = {span.variable: guide.between(span.lower, span.upper), SMALL: _NEAR_LIMIT}

    def side(switch: Expr) -> int:
        for factor in Mul.make_args(tidy(switch)):
            if not factor.has(*inside):
                guide.sign(factor)
        return sign(guide.value(switch, inside))

    if isinstance(call, Piecewise):
        return call.xreplace({r: r.func(side(r.lhs - r.rhs), 0) for r in call.atoms(Relational)})
    first, *others = _arguments(call)
    if isinstance(call, Max | Min):
        for other in others:
            first = other if (side(other - first) > 0) == isinstance(call, Max) else first
        return first
    if isinstance(call, _STEPS):
        whole = S(math.floor(float(guide.value(first, inside).real)))
        return first - whole if isinstance(call, sympy.frac) else call.func(whole + S.Half)
    return first * side(first) if isinstance(call, Abs) else call.func(side(first))
