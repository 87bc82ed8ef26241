"""The points inside a range where an expression may be singular, kinked or sharply peaked."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

import sympy
from flint import acb, arb, ctx
from sympy import Add, Expr, Integral, Lambda, Mul, Rational, S, Symbol, pi

from asymptotics.nodes import Root
from asymptotics.numerics.balls import (
    BallFunction,
    binary_exponent,
    from_rational,
    precision,
    to_rational,
)
from asymptotics.numerics.roots import sign, sign_changes
from asymptotics.numerics.special import has_rule
from asymptotics.numerics.work import spend, unlimited

if TYPE_CHECKING:
    from asymptotics.numerics.compiler import Compiler

HORIZON_BITS = 400
"""Nothing is looked for beyond 2**400, nor nearer to zero than 2**-400."""

_MAX_PIECES = 600
MAX_ZEROS = 40
_FAR_CLIFF = 4
_STEPPING_AT_ZERO = (
    *(sympy.sech, sympy.cosh, sympy.tanh, sympy.erf, sympy.erfc, sympy.atan, sympy.airyai),
)
_SINGULAR_AT_ZERO = (
    *(sympy.log, sympy.Abs, sympy.sign, sympy.gamma, sympy.loggamma, sympy.coth, sympy.csch),
    *(sympy.Ei, sympy.Ci, sympy.expint, sympy.bessely, sympy.besselk),
)
_SINGULAR_AT_ONE = (sympy.atanh, sympy.elliptic_k, sympy.zeta, sympy.li)


@dataclass(frozen=True)
class Landmark:
    point: Expr
    value: arb
    is_peak: bool = False
    """Whether it is only a stationary point of an exponent."""

    is_of_whole: bool = False
    """Whether that exponent is a factor's. A term's peak may be far narrower than the rest."""


@dataclass(frozen=True)
class _Search:
    """An expression that changes sign at landmarks, of which only those from `least` out count."""

    indicator: Expr
    is_peak: bool = False
    is_of_whole: bool = False
    least: int = 0


def landmarks(
    compiler: "Compiler", expression: Expr, variable: Symbol, lower: arb, upper: arb
) -> list[Landmark]:
    """The landmarks strictly between two ends, in order. The search is bounded, so may miss one."""
    horizon = arb(2) ** HORIZON_BITS
    found: list[Landmark] = []
    with precision(ctx.prec + HORIZON_BITS):
        compiler = compiler.fresh()
        start, stop = lower.mid().max(-horizon).mid(), upper.mid().min(horizon).mid()
        for search in _searches(expression, variable):
            for point in _zeros(compiler, search.indicator, variable, start, stop):
                ball = compiler.constant(point)
                is_new = not any(ball.real.overlaps(mark.value) for mark in found)
                counts = lower < ball.real < upper and not abs(ball) < search.least
                if ball.imag.is_zero() and is_new and counts:
                    found.append(Landmark(point, ball.real, search.is_peak, search.is_of_whole))
    return sorted(found, key=lambda mark: mark.value.mid())


@lru_cache(maxsize=1024)
def derivative(expression: Expr, variable: Symbol) -> Expr:
    """SymPy's, kept because a ladder asks for the same one at every point."""
    return expression.diff(variable)


@lru_cache(maxsize=256)
def _searches(expression: Expr, variable: Symbol) -> list[_Search]:
    """The peaks come last, so that a point that is also singular is known as that."""
    searches = list(dict.fromkeys(_indicators(expression, variable, is_whole=True)))
    exponent = _exponent(expression, variable)
    # Far from the origin, exp(-eps*cosh(t)) ends in a cliff.
    if exponent.has(sympy.exp, sympy.cosh, sympy.sinh) and _is_searchable(exponent):
        searches.append(_Search(exponent + 1, least=_FAR_CLIFF))
    return sorted(searches, key=lambda search: (search.is_peak, search.is_of_whole))


def _indicators(expression: Expr, variable: Symbol, *, is_whole: bool) -> Iterator[_Search]:
    if variable not in expression.free_symbols or isinstance(expression, Integral):
        return
    for delicate in _delicate_parts(expression):
        for factor in Mul.make_args(delicate):
            base = factor.base if factor.is_Pow else factor
            if base.has(sympy.I):
                base *= _conjugate(base)
                if variable in base.free_symbols and _is_searchable(base):
                    yield _Search(base.diff(variable))
            elif variable in base.free_symbols and _is_searchable(base):
                # A double zero, or the nearest approach to a complex one, is a zero of the slope.
                yield from map(_Search, (base, base.diff(variable)))
                # 1/(1 + exp(x*(t - 1))) steps down where the exponent is zero.
                steps = (call.args[0] for call in base.atoms(sympy.exp) if base.is_Add)
                yield from map(_Search, sorted(filter(_is_searchable, steps), key=str))
    if _is_searchable(exponent := _exponent(expression, variable)):
        yield _Search(exponent.diff(variable), is_peak=True, is_of_whole=is_whole)
    for part in expression.args:
        yield from _indicators(part, variable, is_whole=is_whole and expression.is_Mul)


def _delicate_parts(expression: Expr) -> list[Expr]:
    """The parts at whose zeros the outermost operation is not analytic, or has a pole nearby."""
    if expression.is_Pow:
        return [] if expression.exp.is_Integer and expression.exp > 0 else [expression.base]
    if isinstance(expression, (*_SINGULAR_AT_ZERO, *_STEPPING_AT_ZERO)):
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
    """The logarithm of the modulus of those factors that can make a narrow peak."""
    exponent = steep_exponent(expression, variable)
    if not exponent.has(sympy.I):
        return exponent
    return sympy.expand_mul(exponent + _conjugate(exponent)) / 2


def _conjugate(expression: Expr) -> Expr:
    return expression.xreplace({sympy.I: -sympy.I})


def steep_exponent(expression: Expr, variable: Symbol) -> Expr:
    """The logarithm of those factors that can make a narrow peak."""
    powers = (factor.as_base_exp() for factor in Mul.make_args(expression))
    steep = [(b, e) for b, e in powers if not (e.is_Rational and abs(e) < 100)]
    return Add(*(e * sympy.log(b) for b, e in steep if variable in (b + e).free_symbols))


def _is_searchable(expression: Expr) -> bool:
    """Whether it is smooth, and balls bound it and its slope at little cost."""
    rough = sympy.Abs, sympy.sign, sympy.floor, sympy.ceiling, sympy.re, sympy.im, sympy.Max
    slow = sympy.gamma, sympy.factorial, sympy.binomial, sympy.polygamma, sympy.zeta
    return not expression.has(*rough, *slow, sympy.Min, Integral)


def _zeros(
    compiler: "Compiler", indicator: Expr, variable: Symbol, lower: arb, upper: arb
) -> list[Expr]:
    calls = indicator.atoms(sympy.Function, sympy.Derivative, sympy.Subs)
    if variable not in indicator.free_symbols or not all(map(has_rule, calls)):
        return []
    if variable not in (slope := derivative(indicator, variable)).free_symbols:
        return [-indicator.xreplace({variable: S.Zero}) / slope] if slope != 0 else []
    if indicator.free_symbols == {variable}:
        ends, bits = map(to_rational, (lower, upper)), -(-ctx.prec // 512) * 512
        kind: Callable[[], Compiler] = type(compiler)
        return _fixed_zeros(kind, indicator, variable, *ends, bits)
    return _sign_changes(compiler, indicator, variable, lower, upper)


@lru_cache(maxsize=256)
def _fixed_zeros(
    kind: Callable[[], "Compiler"],
    indicator: Expr,
    variable: Symbol,
    lower: Expr,
    upper: Expr,
    bits: int,
) -> list[Expr]:
    """Zeros that depend on no parameter, and so are the same at every point of a ladder."""
    with precision(bits), unlimited():
        return _sign_changes(kind(), indicator, variable, *map(from_rational, (lower, upper)))


def _sign_changes(
    compiler: "Compiler", indicator: Expr, variable: Symbol, lower: arb, upper: arb
) -> list[Expr]:
    function = compiler.function(indicator, variable)
    cuts = _cuts(function, compiler.slope(indicator, variable), lower, upper)
    brackets = sign_changes((cut, sign(function(acb(cut), False))) for cut in cuts)
    nearest = sorted(brackets, key=lambda bracket: abs(bracket[0]))[:MAX_ZEROS]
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
        spend()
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
