"""Where a function is least: what Laplace's method assumes, as a condition that can be checked."""

from typing import Any

from flint import acb, arb
from sympy import Expr

from asymptotics.errors import NotCoveredError
from asymptotics.nodes import Computed
from asymptotics.numerics.balls import UNDEFINED
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.roots import refine_root, sign_changes, signs_of


class LeastAt(Computed):
    """The point of a closed range at which a smooth function is least.

    Its arguments are a `Lambda` and the two ends. A tie is refused.

    >>> from sympy import Lambda, S, cos
    >>> from sympy.abc import u
    >>> from asymptotics import evaluate
    >>> print(evaluate(LeastAt(Lambda(u, cos(u) + u / 2), S(1), S(10)), digits=8))
    2.6179939
    """

    def enclosure(self, compiler: Compiler) -> acb:
        (variable,), formula = self.args[0].args
        lower, upper = map(compiler.constant, self.args[1:])
        slope = formula.diff(variable)
        rising = compiler.function(slope, variable)
        changes = sign_changes(
            signs_of(compiler, slope, variable, lower.real.mid(), upper.real.mid())
        )
        minima = [refine_root(rising, left, right) for left, right, after in changes if after > 0]
        height = compiler.function(formula, variable)
        places = [lower, *minima, upper]
        heights = [height(place, False).real for place in places]
        least = min(range(len(places)), key=lambda index: heights[index].mid())
        if all(value > heights[least] for value in heights[:least] + heights[least + 1 :]):
            return places[least]
        if all(value.rad() < arb(2) ** -200 for value in heights):
            raise NotCoveredError("the formula needs a single least point, and two tie")
        return UNDEFINED

    def _parts(self, printer: Any) -> tuple[str, ...]:
        function: Expr = self.args[0]
        return tuple(map(printer._print, (function.expr, *function.variables, *self.args[1:])))

    def _sympystr(self, printer: Any) -> str:
        return "argmin({}, ({}, {}, {}))".format(*self._parts(printer))

    def _latex(self, printer: Any) -> str:
        formula, variable, lower, upper = self._parts(printer)
        formula = rf"\left[{formula}\right]" if self.args[0].expr.is_Add else formula
        return rf"\operatorname*{{arg\,min}}_{{{lower} \leq {variable} \leq {upper}}} {formula}"
