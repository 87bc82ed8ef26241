"""The sizes of an exponent's terms, and the scales near an end at which two of them balance."""

from collections.abc import Iterator

from sympy import Add, Expr, Rational, S, Symbol, cosh, coth, csch, exp, log, sech, sign, sinh, tanh

from asymptotics.algebra import is_zero
from asymptotics.errors import UnsupportedError
from asymptotics.limit import SMALL
from asymptotics.series.ring import to_expression
from asymptotics.series.taylor import deepen, walk

_ORDERS = 4
_QUOTIENTS = (tanh, coth, sech, csch)


def orders(exponent: Expr, variable: Symbol) -> list[tuple[Rational, Expr]]:
    """The first powers of `SMALL` whose coefficients vary, each with the part of it that does."""
    found = []
    for power, polynomial in walk(exponent, SMALL, _ORDERS).series._terms.items():
        terms = Add.make_args(to_expression(polynomial))
        moving = Add(*(term for term in terms if term.has(variable)))
        if moving != 0 and not is_zero(moving.diff(variable)):
            found.append((Rational(power), moving))
    return found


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
    if not end.is_infinite:
        for p in _corners(terms, variable, end + inward * SMALL):
            yield end + SMALL**p * variable
    elif any(call.has(variable) for _, term in terms for call in term.atoms(exp, sinh, cosh)):
        for p in _corners(terms, variable, -sign(end) * log(SMALL)):
            yield variable - sign(end) * p * log(SMALL)
    else:
        for p in _corners(terms, variable, sign(end) / SMALL):
            yield variable / SMALL**p


def with_exponentials(expression: Expr) -> Expr:
    """Hyperbolic functions written out, since only `exp` has an expansion at infinity."""
    return expression.rewrite([sinh, cosh, *_QUOTIENTS], exp)


def _corners(
    terms: list[tuple[Rational, Expr]], variable: Symbol, near: Expr
) -> Iterator[Rational]:
    points = [(power, _growth(term, variable, near)) for power, term in terms]
    size, growth = points[0]
    while steeper := [((a - size) / (growth - b), b, a) for a, b in points if b < growth]:
        p, growth, size = min(steeper)
        if size + p * growth < 0:
            yield p


def _growth(term: Expr, variable: Symbol, near: Expr) -> Rational:
    """The power of the distance with which a term varies, where a logarithm counts as 0."""
    slope = with_exponentials(term.diff(variable)).xreplace({variable: near}) * near.diff(SMALL)
    graded = deepen(lambda depth: walk(slope, SMALL, depth), lambda g: any(g.terms()), 2)
    exponent, power, _ = next(graded.terms(), (S.One, S.Zero, S.Zero))
    if exponent != 0:
        raise UnsupportedError("the exponent does not behave like a power at an end of the range")
    return power + 1
