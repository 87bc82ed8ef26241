"""An integral over all time whose integrand holds the solution of a differential equation."""

import math
from typing import Any

from flint import acb, arb, ctx
from sympy import Dummy, Expr, Integral, Lambda, S, Symbol, oo

from asymptotics.nodes import Computed
from asymptotics.numerics.balls import bits_to_digits
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.ode.trajectory import Trajectory

_MARGIN = 12
"""E-foldings for the powers of t and the constants that multiply the tails."""


class NestedIntegral(Computed):
    """∫ f(t, P) dt over all t, where P is the solution of dP/dt = g(t, P) that stays bounded.

    The integrand must die away like exp(−rate·|t|), and P must forget its start as fast. The tails
    are cut off on that word, so the error is an estimate.

    >>> from sympy import cosh
    >>> from sympy.abc import P, t
    >>> from asymptotics import evaluate
    >>> print(evaluate(NestedIntegral.of(P / cosh(t), P, 1 - P, t, 1), digits=10))
    3.141592654
    """

    @classmethod
    def of(cls, integrand: Expr, state: Symbol, slope: Expr, time: Symbol, rate: Any) -> Expr:
        return cls(Lambda((time, state), integrand), Lambda((time, state), slope), rate)

    def __new__(cls, integrand: Lambda, slope: Lambda, rate: Any) -> "NestedIntegral":
        return Expr.__new__(cls, integrand, slope, S(rate))

    def enclosure(self, compiler: Compiler) -> acb:
        integrand, slope, rate = map(compiler.closed, self.args)
        t, state, total = Dummy("t"), Dummy("P"), Dummy("total")
        reach = (math.ceil(ctx.prec * math.log(2)) + _MARGIN) / rate
        field = {state: slope(t, state), total: integrand(t, state)}
        run = Trajectory(field, {state: 0, total: 0}, (t, -reach, reach))
        value = run.estimate(total, reach, bits_to_digits(ctx.prec)).to_ball()
        return value * (1 + arb(0, arb(2) ** -ctx.prec))

    def _parts(self, printer: Any) -> tuple[str, ...]:
        integrand, slope, _ = self.args
        time, state = integrand.variables
        whole = Integral(integrand.expr, (time, -oo, oo))
        return tuple(map(printer._print, (whole, state, time, slope(time, state))))

    def _sympystr(self, printer: Any) -> str:
        return "({} with d{}/d{} = {})".format(*self._parts(printer))

    def _latex(self, printer: Any) -> str:
        return r"\left({} \text{{ with }} \frac{{d{}}}{{d{}}} = {}\right)".format(
            *self._parts(printer)
        )
