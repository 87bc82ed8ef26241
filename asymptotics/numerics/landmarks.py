"""The points inside a range where an expression may be singular, kinked or sharply peaked."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import sympy
from flint import acb, arb, ctx
from sympy import Add, Expr, Integral, Lambda, Mul, Rational, S, Symbol, pi

from asymptotics.nodes import Root
from asymptotics.numerics.balls import BallFunction, binary_exponent, precision, to_rational
from asymptotics.numerics.roots import sign, sign_changes
from asymptotics.numerics.special import has_rule

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

HORIZON_BITS = 400
"""Nothing is looked for beyond 2**400, nor nearer to zero than 2**-400."""

_MAX_PIECES = 600
_MAX_ZEROS = 40
_SINGULAR_AT_ZERO = (
    *(sympy.log, sympy.Abs, sympy.sign, sympy.gamma, sympy.loggamma, sympy.coth, sympy.csch),
    *(sympy.Ei, sympy.Ci, sympy.expint, sympy.bessely, sympy.besselk),
)
_SINGULAR_AT_ONE = (sympy.atanh, sympy.elliptic_k, sympy.zeta, sympy.li)


@dataclass(frozen=True)
class Landmark:
    point: Expr
    value: arb


def landmarks(
    compiler: "Compiler", expression: Expr, variable: Symbol, lower: arb, upper: arb
) -> list[Landmark]:
    """The landmarks strictly between two ends, in order. The search is bounded, so may miss one."""
    horizon = arb(2) ** HORIZON_BITS
    found: list[Landmark] = []
    with precision(ctx.prec + HORIZON_BITS):
        compiler = compiler.fresh()
        start, stop = lower.mid().max(-horizon).mid(), upper.mid().min(horizon).mid()
        for indicator in dict.fromkeys(_indicators(expression, variable)):
            for point in _zeros(compiler, indicator, variable, start, stop):
                ball = compiler.constant(point)
                known = any(ball.real.overlaps(mark.value) for mark in found)
                if ball.imag.is_zero() and lower < ball.real < upper and not known:
                    found.append(Landmark(point, ball.real))
    return sorted(found, key=lambda mark: mark.value.mid())


def _indicators(expression: Expr, variable: Symbol) -> Iterator[Expr]:
    """Expressions that change sign at the landmarks."""
    if variable not in expression.free_symbols or isinstance(expression, Integral):
        return
    for delicate in _delicate_parts(expression):
        for factor in Mul.make_args(delicate):
            base = factor.base if factor.is_Pow else factor
            if variable in base.free_symbols and _is_searchable(base):
                # A double zero, or the nearest approach to a complex one, is a zero of the slope.
                yield from (base, base.diff(variable))
    if _is_searchable(exponent := _exponent(expression, variable)):
        yield exponent.diff(variable)
    for part in expression.args:
        yield from _indicators(part, variable)


def _delicate_parts(expression: Expr) -> list[Expr]:
    """The parts at whose zeros the outermost operation is not analytic, or has a pole nearby."""
    if expression.is_Pow:
        return [] if expression.exp.is_Integer and expression.exp > 0 else [expression.base]
    if isinstance(expression, (*_SINGULAR_AT_ZERO, sympy.sech, sympy.cosh, sympy.tanh)):
        return [expression.args[-1]]
    if isinstance(expression, _SINGULAR_AT_ONE):
        return [expression.args[0] - 1, expression.args[0] + 1]
    if isinstance(expression, sympy.tan | sympy.sec):
        return [sympy.cos(expression.args[0])]
    if isinstance(expression, sympy.cot | sympy.csc):
        return [sympy.sin(expression.args[0])]
    if isinstance(expression, sympy.floor | sympy.ceiling):
        return [sympy.sin(pi * expression.args[0])]
    if isinstance(expression, sympy.Max | sympy.Min):
        return [expression.args[0] - other for other in expression.args[1:]]
    return []


def _exponent(expression: Expr, variable: Symbol) -> Expr:
    """The logarithm of those factors that can make a narrow peak."""
    powers = (factor.as_base_exp() for factor in Mul.make_args(expression))
    steep = [(b, e) for b, e in powers if not (e.is_Rational and abs(e) < 100)]
    return Add(*(e * sympy.log(b) for b, e in steep if variable in (b + e).free_symbols))


def _is_searchable(expression: Expr) -> bool:
    """Whether it is real and smooth, and balls bound it and its slope at little cost."""
    rough = sympy.Abs, sympy.sign, sympy.floor, sympy.ceiling, sympy.re, sympy.im, sympy.Max
    slow = sympy.gamma, sympy.factorial, sympy.binomial, sympy.polygamma, sympy.zeta
    return not expression.has(*rough, *slow, sympy.Min, Integral, sympy.I)


def _zeros(
    compiler: "Compiler", indicator: Expr, variable: Symbol, lower: arb, upper: arb
) -> list[Expr]:
    calls = indicator.atoms(sympy.Function, sympy.Derivative, sympy.Subs)
    if variable not in indicator.free_symbols or not all(map(has_rule, calls)):
        return []
    if variable not in (slope := indicator.diff(variable)).free_symbols:
        return [-indicator.xreplace({variable: S.Zero}) / slope] if slope != 0 else []
    function = compiler.function(indicator, variable)
    cuts = _cuts(function, compiler.slope(indicator, variable), lower, upper)
    brackets = sign_changes((cut, sign(function(acb(cut), False))) for cut in cuts)
    nearest = sorted(brackets, key=lambda bracket: abs(bracket[0]))[:_MAX_ZEROS]
    equation = Lambda(variable, indicator)
    return [
        S.Zero
        if left < 0 < right and not sign(function(acb(0), False))
        else _recognised(compiler, Root(equation, to_rational(left), to_rational(right)))
        for left, right, _ in nearest
    ]


def _cuts(function: BallFunction, slope: BallFunction, lower: arb, upper: arb) -> list[arb]:
    """Points between which the function has one sign or is monotone, as far as the work allows."""
    cuts, pending = [lower, upper], [(0, 0, 0, lower, upper)]
    for count in range(1, _MAX_PIECES):
        if not pending:
            break
        _, _, depth, left, right = heapq.heappop(pending)
        piece = acb(left.union(right))
        if sign(function(piece, False)) or (sign(slope(piece, False)) and _is_narrow(left, right)):
            continue
        middle = split_point(left, right)
        if left < middle < right:
            cuts.append(middle)
            for side, ends in enumerate(((left, middle), (middle, right))):
                # Pieces of moderate size come first, since far ones may never be settled.
                rank = depth + min(abs(binary_exponent(end)) for end in ends) // 4
                heapq.heappush(pending, (rank, 2 * count + side, depth + 1, *ends))
    return sorted(cuts)


def _is_narrow(left: arb, right: arb) -> bool:
    return bool(right - left <= 4 * abs(left).min(abs(right)))


def split_point(left: arb, right: arb) -> arb:
    """Zero if it is inside; else the middle, on a logarithmic scale if the ends are far apart."""
    if left < 0 < right:
        return arb(0)
    near, far = sorted((abs(left), abs(right)))
    if _is_narrow(left, right):
        return ((left + right) / 2).mid()
    least = -HORIZON_BITS if near.is_zero() else binary_exponent(near)
    size = arb(2) ** ((least + binary_exponent(far)) // 2 - 1)
    return size if right > 0 else -size


def _recognised(compiler: "Compiler", root: Root) -> Expr:
    """A simple fraction or multiple of pi in place of a root, so that a shift by it is exact."""
    value = compiler.constant(root).real
    if value.rel_accuracy_bits() > ctx.prec - 64:
        for unit, size in ((S.One, arb(1)), (pi, arb.pi())):
            exact = to_rational(value / size)
            simple = Rational(Fraction(exact.p, exact.q).limit_denominator(1000))
            if value.overlaps(size * simple.p / simple.q):
                return simple * unit
    return root
