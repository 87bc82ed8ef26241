"""A value that is known by its differential equation, as a part of a formula."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from flint import acb, ctx
from sympy import Dummy, Expr, Integer, Lambda, Symbol, Tuple, oo

from asymptotics.nodes import Computed, Named, unfold
from asymptotics.numerics.balls import Estimate, bits_to_digits
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.ode import Trajectory

_DIGITS_STEP = 20
"""Precisions are rounded up to a multiple of this, so that one integration serves several."""


class Solution(Computed):
    """One component, at a time that is not negative, of the solution of an autonomous system."""

    def enclosure(self, compiler: Compiler) -> acb:
        digits = _DIGITS_STEP * (bits_to_digits(ctx.prec) // _DIGITS_STEP + 1)
        return _estimate(*map(compiler.closed, self.args), digits).to_ball()

    def _sympystr(self, printer: Any) -> str:
        field, _, index, time = self.args
        return f"{printer._print(Symbol(field.variables[index].name))}({printer._print(time)})"

    _latex = _sympystr


def solutions(
    field: Mapping[Symbol, Expr], initial: Mapping[Symbol, Expr], time: Expr
) -> dict[Symbol, Solution]:
    """Each component at this time, where x' = field[x] and x(0) = initial[x].

    >>> from sympy import S
    >>> from asymptotics import evaluate
    >>> x = Symbol("x")
    >>> value = solutions({x: x}, {x: S.One}, S.One)[x]
    >>> print(value, "=", evaluate(value, digits=10))
    x(1) = 2.718281828
    """
    # As names, the equations and the initial values are printed in a formula's "where" lines.
    slopes = Lambda(tuple(field), Tuple(*(Named(f"{x.name}'(t)", field[x]) for x in field)))
    starts = Tuple(*(Named(f"{x.name}(0)", initial[x]) for x in field))
    return {x: Solution(slopes, starts, Integer(index), time) for index, x in enumerate(field)}


@lru_cache(maxsize=256)
def _estimate(field: Lambda, starts: Tuple, index: Integer, time: Expr, digits: int) -> Estimate:
    return _trajectory(field, starts).estimate(field.variables[index], time, digits)


@lru_cache(maxsize=16)
def _trajectory(field: Lambda, starts: Tuple) -> Trajectory:
    slopes, initial = (
        dict(zip(field.variables, unfold(values), strict=True)) for values in (field.expr, starts)
    )
    return Trajectory(slopes, initial, (Dummy("t"), 0, oo))
