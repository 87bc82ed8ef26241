"""SymPy expressions as balls and as functions of a ball, at the working precision."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce

import sympy
from flint import acb, arb
from sympy import Add, Expr, Integral, Mul, Pow, Rational, Sum, Symbol, UnevaluatedExpr

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.nodes import Computed, HeldIntegral, HeldSum, Named, Root
from asymptotics.numerics.balls import (
    UNDEFINED,
    BallFunction,
    from_rational,
)
from asymptotics.numerics.integrating.antiderivative import Antiderivative
from asymptotics.numerics.integrating.integration import integral_value
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.roots import refine_root
from asymptotics.numerics.span import Span
from asymptotics.numerics.special import CONSTANTS, cost_of, exponential, has_rule, rule_for
from asymptotics.numerics.summation import sum_value
from asymptotics.numerics.work import spend

Operation = Callable[[list[acb], bool], acb]

_STEEP = 1000

# On a wide ball far out cosh is not kept from zero, but sech is still bounded.
_RECIPROCALS = {sympy.cosh: sympy.sech, sympy.sinh: sympy.csch}


class Compiler:
    """Encloses expressions whose symbols have the given exact values.

    The values are never substituted into the expression, since SymPy would try to compute a
    power such as x**x exactly. Shared parts are enclosed once, so a compiler serves one precision.
    """

    def __init__(self, values: Mapping[Symbol, Expr] | None = None) -> None:
        self._values = dict(values or {})
        self._known: dict[Expr, acb] = {}
        self._calls: dict[tuple[Expr, Symbol], BallFunction] = {}

    def fresh(self, values: Mapping[Symbol, Expr] | None = None) -> "Compiler":
        """A compiler for another precision, with the same values and any further ones."""
        return Compiler({**self._values, **(values or {})})

    def end(self, limit: Expr) -> acb:
        """An end of a range, which may be infinite."""
        if limit in (sympy.oo, -sympy.oo):
            return acb(arb.pos_inf() if limit > 0 else arb.neg_inf())
        return self.constant(limit)

    def constant(self, expression: Expr) -> acb:
        if expression not in self._known:
            self._known[expression] = self._enclose(expression)
        return self._known[expression]

    def function(self, expression: Expr, variable: Symbol) -> BallFunction:
        if variable not in expression.free_symbols:
            value = self.constant(expression)
            return lambda point, analytic: value
        if expression == variable:
            return lambda point, analytic: point
        if isinstance(expression, Named | UnevaluatedExpr):
            return self.function(expression.args[-1], variable)
        if isinstance(expression, Integral):
            return self._running_integral(expression, variable)
        if isinstance(expression, sympy.exp):
            exponent = self._centred(expression.args[0], variable)
            return lambda point, analytic: exponential(exponent(point, analytic))
        if _is_reciprocal(expression):
            inverse = _RECIPROCALS[expression.base.func](*expression.base.args)
            return self.function(inverse**-expression.exp, variable)
        if isinstance(expression, Mul) and any(
            self._is_steep(f, variable) for f in expression.args
        ):
            return self._steep_product(expression, variable)
        if isinstance(expression, Add | Mul):
            return self._chain(expression, variable)
        if (expression, variable) not in self._calls:
            self._calls[expression, variable] = self._call(expression, variable)
        return self._calls[expression, variable]

    def slope(self, expression: Expr, variable: Symbol) -> BallFunction:
        """The derivative, or NaN everywhere if a kink or a jump may hide from it."""
        if (derivative := _smooth_derivative(expression, variable)) is None:
            return lambda point, analytic: UNDEFINED
        function = self.function(derivative, variable)
        return lambda point, analytic: function(point, True)

    def closed(self, expression: Expr) -> Expr:
        """The expression with the values put in, wrapped so that SymPy leaves them alone."""
        free = expression.free_symbols & set(self._values)
        return expression.xreplace(
            {symbol: UnevaluatedExpr(self._values[symbol]) for symbol in free}
        )

    def _enclose(self, expression: Expr) -> acb:
        if expression.is_Rational or expression.is_Float:
            return acb(from_rational(Rational(expression)))
        if expression.is_Atom:
            return self._atom(expression)
        if isinstance(expression, Named | UnevaluatedExpr):
            return self.constant(expression.args[-1])
        if isinstance(expression, Integral):
            return integral_value(self._span(expression))
        if isinstance(expression, Sum):
            return sum_value(self._span(expression))
        if isinstance(expression, Root):
            (variable,), equation = expression.function.args
            lower, upper = map(from_rational, expression.bracket)
            return refine_root(self.function(equation, variable), lower, upper)
        if isinstance(expression, Computed):
            return estimated(expression.enclosure(self))
        if isinstance(expression, sympy.Abs):
            return acb(abs(self.constant(expression.args[0])))
        operation = _operation(expression)
        return operation([self.constant(part) for part in expression.args], False)

    def _atom(self, atom: Expr) -> acb:
        if atom in self._values:
            return self.constant(self._values[atom])
        if atom in CONSTANTS:
            return acb(CONSTANTS[atom]())
        if atom.is_Symbol:
            raise DomainError(f"{atom} has no value")
        raise DomainError("the expression is infinite or undefined")

    def _span(self, expression: Integral | Sum) -> Span:
        integrand, variable, lower, upper = _parts(expression)
        # SymPy cannot round what holds the variable, and the methods need to see its form.
        held = (part for part in integrand.atoms(UnevaluatedExpr) if part.has(variable))
        return Span(self, integrand.xreplace({h: h.args[0] for h in held}), variable, lower, upper)

    def _running_integral(self, integral: Integral, variable: Symbol) -> BallFunction:
        integrand, inner, *ends = _parts(integral)
        if variable in integrand.free_symbols - {inner} or integral.has(sympy.oo):
            raise UnsupportedError(
                "an inner integral must have finite limits, and the outer variable only in those"
            )
        primitive = Antiderivative(self.function(integrand, inner))

        def at(end: Expr) -> BallFunction:
            if variable not in end.free_symbols:
                value = primitive(self.constant(end), False)
                return lambda point, analytic: value
            place = self.function(end, variable)
            return lambda point, analytic: primitive(place(point, analytic), analytic)

        lower, upper = map(at, ends)
        return lambda point, analytic: upper(point, analytic) - lower(point, analytic)

    def _call(self, expression: Expr, variable: Symbol) -> BallFunction:
        """A function or a power. It may occur many times, so it remembers its last value."""
        operation = _operation(expression)
        parts = [self.function(part, variable) for part in expression.args]
        last, cost = (UNDEFINED, False, UNDEFINED), cost_of(expression)

        def call(point: acb, analytic: bool) -> acb:
            nonlocal last
            if point is not last[0] or analytic != last[1]:
                if cost:
                    spend(cost)
                last = point, analytic, operation([f(point, analytic) for f in parts], analytic)
            return last[2]

        return call

    def _chain(self, expression: Add | Mul, variable: Symbol) -> BallFunction:
        """A sum or a product, with its constant part computed once: the quadrature's hot path."""
        combine = operator.add if expression.is_Add else operator.mul
        fixed = [part for part in expression.args if variable not in part.free_symbols]
        start = reduce(combine, map(self.constant, fixed), acb(int(expression.identity)))
        parts = [self.function(part, variable) for part in expression.args if part not in fixed]

        def chain(point: acb, analytic: bool) -> acb:
            total = start
            for part in parts:
                total = combine(total, part(point, analytic))
            return total

        return chain

    def _is_steep(self, factor: Expr, variable: Symbol) -> bool:
        if not factor.is_Pow or variable in factor.exp.free_symbols:
            return False
        return variable in factor.base.free_symbols and abs(self.constant(factor.exp)) > _STEEP

    def _steep_product(self, product: Mul, variable: Symbol) -> BallFunction:
        """A product such as t**x·exp(−x·t), whose peak shows only once it is one exponential."""
        steep = [f for f in product.args if self._is_steep(f, variable) or isinstance(f, sympy.exp)]
        logarithms = (f.exp * sympy.log(f.base) for f in steep)
        exponent = self._centred(Add(*logarithms), variable)
        rest = self.function(Mul(*(f for f in product.args if f not in steep)), variable)
        direct = self._chain(product, variable)

        def narrowest(point: acb, analytic: bool) -> acb:
            value = direct(point, analytic)
            if value.rel_accuracy_bits() > 0:
                return value
            merged = rest(point, analytic) * exponential(exponent(point, analytic))
            return merged if merged.is_finite() and not merged.rad() > value.rad() else value

        return narrowest

    def _centred(self, exponent: Expr, variable: Symbol) -> BallFunction:
        """An exponent, in mean value form where that is narrower: near its stationary points."""
        direct = self.function(exponent, variable)
        if exponent.has(Integral):
            return direct
        slope = self.slope(exponent, variable)

        def narrowest(point: acb, analytic: bool) -> acb:
            value = direct(point, analytic)
            if not value.is_finite() or value.rad() < 1:
                return value
            centred = direct(point.mid(), False) + slope(point, True) * (point - point.mid())
            return centred if centred.is_finite() and centred.rad() < value.rad() else value

        return narrowest


def _is_reciprocal(expression: Expr) -> bool:
    base, exponent = expression.as_base_exp()
    return base.func in _RECIPROCALS and exponent.is_Integer and bool(exponent < 0)


@lru_cache(maxsize=1024)
def _smooth_derivative(expression: Expr, variable: Symbol) -> Expr | None:
    if expression.has(sympy.Abs, sympy.sign, sympy.floor, sympy.ceiling, sympy.re):
        return None
    derivative = expression.diff(variable)
    calls = derivative.atoms(sympy.Function, sympy.Derivative, sympy.Subs)
    return derivative if all(map(has_rule, calls)) else None


def _parts(integral: Integral | Sum) -> tuple[Expr, Symbol, Expr, Expr]:
    """The integrand, variable and limits of the outermost of nested integrals or sums."""
    *inner, outer = integral.limits
    if len(outer) != 3:
        raise UnsupportedError("an integral needs both of its limits")
    held = HeldSum if isinstance(integral, Sum) else HeldIntegral
    variable, lower, upper = outer
    return held(integral.function, *inner) if inner else integral.function, variable, lower, upper


def _operation(expression: Expr) -> Operation:
    if isinstance(expression, Add | Mul):
        combine = operator.add if expression.is_Add else operator.mul
        return lambda parts, analytic: reduce(combine, parts)
    if not isinstance(expression, Pow):
        return rule_for(expression)
    if expression.exp.is_Integer:
        power = int(expression.exp)
        return lambda parts, analytic: parts[0] ** power
    if expression.exp.is_Rational and expression.exp.q == 2:
        halves = expression.exp.p
        return lambda parts, analytic: parts[0].sqrt(analytic=analytic) ** halves
    return lambda parts, analytic: parts[0].pow(parts[1], analytic=analytic)
