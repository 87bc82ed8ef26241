"""A formula that a user has written, cut into terms and put in order for reading."""

from contextlib import suppress

from sympy import Add, Expr, Function, Mul, Rational, S, cos, exp, log, sin

from asymptotics.errors import AsymptoticsError
from asymptotics.expansion import size_of
from asymptotics.limit import Limit
from asymptotics.nodes import Opaque
from asymptotics.numerics.balls import precision
from asymptotics.numerics.compiler import Compiler

_BITS = 4096
_NEAR = Rational(1, 10**300)
"""So near to the limit that even a hundredth power has outgrown a logarithm."""


def ordered_terms(formula: Expr, limit: Limit) -> tuple[Expr, ...]:
    """The largest term first, as far as that is cheap to tell. The verifier measures for itself.

    >>> from sympy.abc import x
    >>> ordered_terms(x * (1 + log(log(x)) + log(x) + exp(-x)), Limit(x))
    (x*log(x), x*log(log(x)), x, x*exp(-x))
    """
    terms = sorted(_terms(formula, limit), key=lambda term: _rank(term, limit))
    scales = {term: _scale(term, limit) for term in terms}
    if len(terms) > 1 and all(_is_elementary(scale, limit) for scale in scales.values()):
        with suppress(AsymptoticsError), precision(_BITS):
            near = Compiler({limit.variable: limit.at(_NEAR)})
            sizes = {term: near.constant(scale).abs_upper() for term, scale in scales.items()}
            if all(size.is_finite() for size in sizes.values()):
                terms.sort(key=sizes.__getitem__, reverse=True)
    return tuple(terms)


def _rank(term: Expr, limit: Limit) -> tuple[Expr, int]:
    try:
        _, power, logs = size_of(term, limit)
    except AsymptoticsError:
        return S.Zero, 0
    return power, -logs


def _scale(term: Expr, limit: Limit) -> Expr:
    moving = term.as_independent(limit.variable, as_Add=False)[1]
    waves = (sin, cos) if limit.is_infinite else ()
    return Mul(*(factor for factor in Mul.make_args(moving) if not isinstance(factor, waves)))


def _is_elementary(scale: Expr, limit: Limit) -> bool:
    functions = {type(call) for call in scale.atoms(Function)}
    is_known = scale.free_symbols <= {limit.variable} and not scale.has(Opaque)
    return is_known and functions <= {exp, log}


def _terms(formula: Expr, limit: Limit) -> tuple[Expr, ...]:
    """The formula's terms, with a prefactor multiplied into the sums that it stands before."""
    for factor in Mul.make_args(formula):
        if len(parts := _summands(factor, limit)) > 1:
            rest = Mul(*(other for other in Mul.make_args(formula) if other is not factor))
            products = (rest * term for part in parts for term in _terms(part, limit))
            return tuple(term for product in products for term in _terms(product, limit))
    return () if formula == 0 else (formula,)


def _summands(total: Expr, limit: Limit) -> list[Expr]:
    """The parts of a sum. Its constants are one part, and near a point a so is c·(x − a)."""
    x = limit.variable
    constant, moving = total.as_independent(x, as_Add=True)
    parts = list(Add.make_args(moving))
    for index, part in enumerate(parts):
        if total.is_Add and not limit.is_infinite and x not in (part / x).free_symbols:
            offset = part / x * limit.point
            parts[index], constant = part - offset, constant + offset
    return [part for part in (constant, *parts) if part != 0]
