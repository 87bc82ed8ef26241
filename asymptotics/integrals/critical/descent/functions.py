"""The functions that can be followed into the complex plane, and how fast they grow there."""

import math
from collections.abc import Callable

import sympy
from sympy import Expr, I, Symbol, cos, cosh, exp, log, pi, sin, sinh, sqrt

from asymptotics.errors import UnsupportedError

ENTIRE = (exp, sin, cos, sinh, cosh)

_DEFINITIONS: dict[type, Callable[[Expr], Expr]] = {
    sympy.tan: lambda z: sin(z) / cos(z),
    sympy.cot: lambda z: cos(z) / sin(z),
    sympy.sec: lambda z: 1 / cos(z),
    sympy.csc: lambda z: 1 / sin(z),
    sympy.tanh: lambda z: sinh(z) / cosh(z),
    sympy.coth: lambda z: cosh(z) / sinh(z),
    sympy.sech: lambda z: 1 / cosh(z),
    sympy.csch: lambda z: 1 / sinh(z),
    sympy.sinc: lambda z: sin(z) / z,
    sympy.atan: lambda z: I * (log(1 - I * z) - log(1 + I * z)) / 2,
    sympy.acot: lambda z: I * (log(1 - I / z) - log(1 + I / z)) / 2,
    sympy.atanh: lambda z: (log(1 + z) - log(1 - z)) / 2,
    sympy.asinh: lambda z: log(z + sqrt(z**2 + 1)),
    sympy.asin: lambda z: -I * log(I * z + sqrt(1 - z**2)),
    sympy.acos: lambda z: pi / 2 + I * log(I * z + sqrt(1 - z**2)),
}


def elementary(expression: Expr, variable: Symbol) -> Expr:
    """The expression in arithmetic, fixed powers, logarithms and the `ENTIRE` functions.

    >>> from sympy.abc import t
    >>> elementary(sympy.tanh(t) * 2**t, t)
    exp(t*log(2))*sinh(t)/cosh(t)
    """
    if not expression.has(variable) or expression == variable:
        return expression
    parts = [elementary(part, variable) for part in expression.args]
    if expression.func in _DEFINITIONS:
        return _DEFINITIONS[expression.func](*parts)
    if expression.is_Pow and parts[1].has(variable):
        return exp(parts[1] * log(parts[0]))
    if not isinstance(expression, (sympy.Add, sympy.Mul, sympy.Pow, log, *ENTIRE)):
        raise UnsupportedError(f"{expression.func.__name__} is not followed off the real line")
    return expression.func(*parts)


def is_multivalued(part: Expr) -> bool:
    return isinstance(part, log) or (part.is_Pow and not part.exp.is_Integer)


def singular_bases(expression: Expr, variable: Symbol) -> list[Expr]:
    """The parts at whose zeros the expression may have a pole or a branch point."""
    return list(
        dict.fromkeys(
            part.args[0]
            for part in sympy.preorder_traversal(expression)
            if (is_multivalued(part) or (part.is_Pow and part.exp.is_negative))
            and part.has(variable)
        )
    )


def unbounded_bases(expression: Expr, variable: Symbol) -> list[Expr]:
    """Those parts at whose zeros the expression may be infinite."""
    parts = (part for part in expression.atoms(log, sympy.Pow) if part.has(variable))
    return [part.args[0] for part in parts if not (part.is_Pow and part.exp.is_positive)]


def branched_bases(expression: Expr, variable: Symbol) -> set[Expr]:
    """The bases of the roots and logarithms."""
    parts = (part for part in expression.atoms(log, sympy.Pow) if is_multivalued(part))
    return {part.args[0] for part in parts if part.has(variable)}


def entire_calls(expression: Expr, variable: Symbol) -> list[Expr]:
    calls = (call for call in expression.atoms(*ENTIRE) if call.has(variable))
    return sorted(calls, key=sympy.default_sort_key)


def degree(expression: Expr, variable: Symbol) -> float:
    """The power of the variable that the expression grows like; infinite if it is not algebraic."""
    if not expression.has(variable):
        return 0
    if expression == variable:
        return 1
    if expression.is_Add or expression.is_Mul:
        degrees = [degree(part, variable) for part in expression.args]
        return max(degrees) if expression.is_Add else sum(degrees)
    if expression.is_Pow and expression.exp.is_Rational:
        inner = degree(expression.base, variable)
        return inner if math.isinf(inner) else inner * float(expression.exp)
    return math.inf
