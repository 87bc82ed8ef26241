"""Putting values and rates into a general formula, by name."""

from collections.abc import Mapping

from sympy import Basic, Derivative, Expr, Integral, Lambda, Subs
from sympy.core.function import AppliedUndef

from asymptotics.algebra import tidy
from asymptotics.integrals.trigonometric import close_integrals
from asymptotics.nodes import PHASE, Named

Values = Mapping[str, Expr]
"""Values by name. That of a function is an expression in `tau`."""


def parameters_of(*expressions: Basic) -> set[str]:
    """The names of the free symbols and the unknown functions."""
    symbols = {str(symbol) for e in expressions for symbol in e.free_symbols}
    return symbols | {call.name for e in expressions for call in e.atoms(AppliedUndef)}


def specialise(expression: Basic, values: Values) -> Basic:
    """Substitute, then carry out the derivatives and integrals that have become possible.

    >>> from sympy import Function, Symbol, cos
    >>> t = Symbol("t")
    >>> specialise(Function("A")(t).diff(t), {"A": cos(PHASE), "t": 1})
    -sin(1)
    """
    functions = {call.name for call in expression.atoms(AppliedUndef)} & set(values)
    if functions:
        expression = _with_rates(expression, {f: Lambda(PHASE, values[f]) for f in functions})
    symbols = {s: values[str(s)] for s in expression.free_symbols if str(s) in values}
    # Only `subs` knows that the variable of a derivative cannot simply be overwritten.
    if expression.has(Derivative):
        return expression.subs(symbols, simultaneous=True)
    return expression.xreplace(symbols)


def _with_rates(expression: Basic, rates: Mapping[str, Lambda]) -> Basic:
    known: dict[Basic, Basic] = {}

    def visit(part: Basic) -> Basic:
        if part not in known:
            arguments = tuple(map(visit, part.args))
            known[part] = _rebuilt(part, arguments, rates)
        return known[part]

    return visit(expression)


def _rebuilt(part: Basic, arguments: tuple[Basic, ...], rates: Mapping[str, Lambda]) -> Basic:
    if isinstance(part, AppliedUndef) and part.name in rates:
        return rates[part.name](*arguments)
    if arguments == part.args:
        return part
    if isinstance(part, Derivative):
        return arguments[0].diff(*arguments[1:])
    if isinstance(part, Subs):
        return arguments[0].subs(dict(zip(*arguments[1:], strict=True)))
    rebuilt = part.func(*arguments)
    if isinstance(rebuilt, Integral):
        return close_integrals(rebuilt)
    if isinstance(rebuilt, Named) and not rebuilt.value.atoms(Integral, AppliedUndef):
        # A name that stood for an unknown has served its turn.
        return tidy(rebuilt.value)
    return rebuilt
