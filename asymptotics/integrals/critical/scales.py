"""The sizes of an exponent's terms, and the scales near an end at which two of them balance."""

from collections.abc import Iterator
from functools import lru_cache

from sympy import Add, Expr, Rational, S, Symbol, cosh, exp, log, sign, sinh

from asymptotics.algebra import is_zero
from asymptotics.errors import UnsupportedError
from asymptotics.limit import SMALL
from asymptotics.series.ring import to_expression
from asymptotics.series.taylor import deepen, walk

Orders = tuple[tuple[Rational, Expr], ...]

_ORDERS = 4


def approach(end: Expr, inward: int) -> Expr:
    """A point inside a range that tends to its end as `SMALL` tends to zero."""
    return sign(end) / SMALL if end.is_infinite else end + inward * SMALL


@lru_cache(maxsize=256)
def first_term(expression: Expr) -> tuple[Expr, Rational, Expr]:
    """The exponent, the power of `SMALL` and the coefficient of the largest term, or zeros."""
    graded = deepen(lambda depth: walk(expression, SMALL, depth), lambda g: any(g.terms()), 1)
    return next(graded.terms(), (S.Zero, S.Zero, S.Zero))


@lru_cache(maxsize=256)
def orders(exponent: Expr, variable: Symbol) -> Orders:
    """The first powers of `SMALL` whose coefficients vary, each with the part of it that does."""
    found = []
    for power, polynomial in walk(exponent, SMALL, _ORDERS).series._terms.items():
        terms = Add.make_args(to_expression(polynomial))
        moving = Add(*(term for term in terms if term.has(variable)))
        if moving != 0 and not is_zero(moving.diff(variable)):
            found.append((Rational(power), moving))
    return tuple(found)


def balances(exponent: Expr, variable: Symbol, end: Expr, inward: int) -> Iterator[Expr]:
    """Substitutions for the variable, ever nearer to the end, that balance two large terms.

    They are the corners of Newton's polygon. Where the terms grow exponentially, it is drawn in
    exp(variable), and the substitution is a shift.

    >>> from sympy import oo
    >>> t = Symbol("t")
    >>> list(balances(t**3 - t / SMALL, t, oo, -1))
    [t/sqrt(_h)]
    """
    terms = orders(exponent, variable)
    if len(terms) < 2:
        return
    near = approach(end, inward)
    if not end.is_infinite:
        yield from (end + SMALL**p * variable for p in _corners(terms, variable, near))
    elif any(call.has(variable) for _, term in terms for call in term.atoms(exp, sinh, cosh)):
        shift = -sign(end) * log(SMALL)
        yield from (variable + p * shift for p in _corners(terms, variable, shift))
    else:
        yield from (variable / SMALL**p for p in _corners(terms, variable, near))


def _corners(terms: Orders, variable: Symbol, near: Expr) -> Iterator[Rational]:
    points = [(power, _growth(term, variable, near)) for power, term in terms]
    size, growth = points[0]
    while steeper := [((a - size) / (growth - b), b, a) for a, b in points if b < growth]:
        p, growth, size = min(steeper)
        if size + p * growth < 0:
            yield p


def _growth(term: Expr, variable: Symbol, near: Expr) -> Rational:
    """The power of the distance with which a term varies, where a logarithm counts as 0."""
    slope = term.diff(variable).xreplace({variable: near}) * near.diff(SMALL)
    exponent, power, _ = first_term(slope)
    if exponent != 0:
        raise UnsupportedError("the exponent does not behave like a power at an end of the range")
    return power + 1
