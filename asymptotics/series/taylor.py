"""From a SymPy expression to its series, by a walk over its tree."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import takewhile
from typing import Any

from sympy import (
    Derivative,
    Dummy,
    Expr,
    Function,
    Integral,
    Lambda,
    S,
    Subs,
    Symbol,
    UnevaluatedExpr,
    exp,
    log,
    sympify,
)
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign
from asymptotics.errors import UnsupportedError
from asymptotics.nodes import HeldIntegral, Named
from asymptotics.series.functions import antiderivative, degree_needed, split
from asymptotics.series.graded import Graded
from asymptotics.series.plain import plain_part
from asymptotics.series.series import (
    EXACT,
    CancelledError,
    Series,
    as_fraction,
    from_terms,
    leading,
    monomial,
    size,
)
from asymptotics.series.special.formal import Formal
from asymptotics.series.special.rewriting import rewritten

MAX_CANCELLED = 64
"""How many further orders are tried in search of a term that does not cancel."""


def series_of(expression: Any, variable: Symbol, order: Any) -> Series:
    """The series of an expression as the variable tends to 0+, below the power `order`.

    >>> from sympy import Function, exp, log, sqrt
    >>> from sympy.abc import a, x
    >>> series_of(sqrt(x + x**2) * log(x), x, 2)
    sqrt(x)*log(x) + x**(3/2)*log(x)/2 + O(x**2)
    >>> series_of(exp(Function("A")(a + x)), x, 2).coefficient(1)
    exp(A(a))*Derivative(A(a), a)

    It fails on a factor such as exp(-1/x) or x**a, which an `Expansion` can hold. Parameters are
    taken to be positive and generic: a result that divides by a - 1 does not hold at a = 1.
    """
    expression, order = sympify(expression, strict=True), as_fraction(order)
    graded = deepen(
        lambda depth: walk(expression, variable, depth),
        lambda graded: graded.series.order >= order,
        max(1, math.ceil(order)),
    )
    if graded.series.order < order:
        raise UnsupportedError(f"more than {MAX_CANCELLED} orders cancel in {expression}")
    return graded.series.truncate(order)


def deepen(
    compute: Callable[[int], Graded], enough: Callable[[Graded], bool], start: int
) -> Graded:
    """Repeat a computation to ever higher order, until the result is exact or has enough terms."""
    depth, step, deepest = start, 1, 3 * start + MAX_CANCELLED
    while True:
        last = depth == deepest
        try:
            result = compute(depth)
            if result.is_exact or enough(result) or last:
                return result
        except CancelledError:
            if last:
                raise
        depth, step = min(depth + step, deepest), 2 * step


def walk(
    expression: Expr,
    variable: Symbol,
    depth: int,
    conditions: tuple[Relational, ...] = (),
    known: Mapping[Expr, Graded] | None = None,
) -> Graded:
    """Expand to about `depth` orders. Cancellation may leave fewer; the remainder tells.

    `known` has the parts that were expanded by other means.
    """
    return _Walk(variable, depth, conditions, tuple((known or {}).items())).expand(expression)


@lru_cache(maxsize=2048)
def _remembered(walker: "_Walk", part: Expr) -> Graded:
    """Methods expand the same parts again and again, within different expressions."""
    return next((value for key, value in walker.known if key == part), None) or walker.visit(part)


@dataclass(frozen=True)
class _Walk:
    variable: Symbol
    depth: int
    conditions: tuple[Relational, ...]
    known: tuple[tuple[Expr, Graded], ...]

    def expand(self, part: Expr) -> Graded:
        return _remembered(self, part)

    def _plain(self, series: Series) -> Graded:
        return Graded.of(series, conditions=self.conditions)

    def visit(self, part: Expr) -> Graded:
        x = self.variable
        powers, others = plain_part(part, x)
        if not others:
            return self._plain(powers)
        if part.is_Add or part.is_Mul:
            combine = operator.add if part.is_Add else operator.mul
            return reduce(combine, map(self.expand, others), self._plain(powers))
        if part.is_Pow:
            return self._power(*part.args)
        if isinstance(part, Named | UnevaluatedExpr):
            return self.expand(part.args[-1])
        if isinstance(part, Integral):
            return self._plain(_integral(part, x, lambda end: self.expand(end).series, self.depth))
        if isinstance(part, Formal):
            return self._formal(part)
        if isinstance(part, Function) and (other := rewritten(part, x, self.expand)) is not None:
            return self.expand(other)
        function, argument = _as_call(part, x)
        return self.expand(argument).apply(function, self.depth)

    def _power(self, base: Expr, exponent: Expr) -> Graded:
        if self.variable in exponent.free_symbols:
            logarithm = self.expand(base).apply(log, self.depth)
            return (self.expand(exponent) * logarithm).apply(exp, self.depth)
        if exponent.is_Integer and 0 < exponent <= max(self.depth, 8):
            return reduce(operator.mul, [self.expand(base)] * int(exponent))
        return self.expand(base).bounded(self.depth).power(exponent, self.depth)

    def _formal(self, total: Formal) -> Graded:
        argument = self.expand(total.argument)
        if len(argument.blocks) == 1 and argument.blocks[0].exponent == 0 and total.argument != 1:
            return self._plain(_summed(total, argument.series._trimmed, self.depth))
        result, raised = self._plain(monomial(self.variable, 0)), self.expand(S.One)
        for index in range(self.depth + 1):
            term = self.expand(total.coefficient(index)) * raised
            if index == self.depth or not term.blocks or not result.is_exact:
                break
            result, raised = result + term, raised * argument
        return result + term.bound()


def _summed(total: Formal, small: Series, depth: int) -> Series:
    valuation, _ = size(small)
    if valuation <= 0:
        raise UnsupportedError("a function's argument moves more slowly than any power")
    count = math.ceil(depth / valuation)
    coefficients = list(takewhile(lambda c: c != 0, map(total.coefficient, range(count + 1))))
    order = EXACT if len(coefficients) <= count else Fraction(count)
    if small.order == EXACT and len(small._terms) == 1 and not size(small)[1]:
        power, factor = leading(small)
        terms = {power * k: c * factor**k for k, c in enumerate(coefficients)}
        return from_terms(small.variable, terms, order * valuation)
    return from_terms(Dummy("w"), dict(enumerate(coefficients)), order).compose(small)


def _as_call(part: Expr, variable: Symbol) -> tuple[Callable[[Expr], Expr], Expr]:
    """The part as a function of the one argument that holds the variable."""
    if isinstance(part, Subs) and len(part.variables) == 1:
        if variable not in part.expr.free_symbols - set(part.variables):
            return lambda y: part.expr.subs(part.variables[0], y), part.point[0]
    elif isinstance(part, Derivative):
        return lambda y: part.subs(variable, y), variable
    elif isinstance(part, Function):
        moving = [arg for arg in part.args if variable in arg.free_symbols]
        if len(part.args) == 1:
            return part.func, moving[0]
        if len(moving) == 1:
            y = Dummy("y")
            return Lambda(
                y, part.func(*(y if arg in moving else arg for arg in part.args))
            ), moving[0]
    raise UnsupportedError(f"cannot expand {part} in {variable}")


def _integral(
    integral: Integral, variable: Symbol, expand: Callable[[Expr], Series], depth: int
) -> Series:
    """An integral whose limits move: its value between their limits, plus a series at each."""
    (inner, *ends), *others = integral.limits
    if others or len(ends) != 2 or variable in integral.function.free_symbols - {inner}:
        raise UnsupportedError(f"cannot expand under the integral sign in {integral}")
    total, centres = monomial(variable, 0), []
    for side, end in zip((-1, 1), ends, strict=True):
        centre, small = split(expand(end))
        if variable in centre.free_symbols:
            raise UnsupportedError(f"a limit of {integral} tends to infinity")
        centres.append(centre)
        if small._terms or small.order != EXACT:
            total += (
                _sliver(Lambda(inner, integral.function), centre, small.truncate(depth + 1)) * side
            )
    if centres[0] == centres[1]:
        return total
    return total + HeldIntegral(integral.function, (inner, *centres))


def _sliver(integrand: Lambda, centre: Expr, length: Series) -> Series:
    """The integral over a small length from the centre, whose sign says which side to expand."""
    y = Dummy("y", positive=True)
    first = next(length.terms(), None)
    side = known_sign(first[1]) if first and length.variable not in first[1].free_symbols else None

    def on(side: int) -> Series:
        local = series_of(integrand(centre + side * y), y, degree_needed(length))
        return antiderivative(local).compose(length * side) * side

    if side is None and any((on(1) - on(-1)).terms()):
        raise UnsupportedError(f"cannot tell from which side a limit of integration nears {centre}")
    return on(side or 1)
