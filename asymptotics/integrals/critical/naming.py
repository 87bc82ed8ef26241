"""A closed form for a zero whose digits are known."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import sympy
from sympy import Dummy, Expr, Poly, Rational, Symbol, cos, exp, expand_trig, log, pi, sin, tan

from asymptotics.algebra import tidy

Digits = Callable[[Expr], complex]
"""The value of an expression, with the variable at the zero."""

_UNKNOWN = Dummy("y")
_INVERSES: dict[type, Callable[[Expr], tuple[Expr, ...]]] = {
    exp: lambda y: (log(y),),
    log: lambda y: (exp(y),),
    sin: lambda y: (sympy.asin(y), pi - sympy.asin(y)),
    cos: lambda y: (sympy.acos(y), -sympy.acos(y)),
    tan: lambda y: (sympy.atan(y), pi + sympy.atan(y)),
    sympy.sinh: lambda y: (sympy.asinh(y),),
    sympy.cosh: lambda y: (sympy.acosh(y), -sympy.acosh(y)),
    sympy.tanh: lambda y: (sympy.atanh(y),),
    sympy.atan: lambda y: (tan(y),),
}


def guesses(function: Expr, variable: Symbol, digits: Digits) -> Iterator[Expr]:
    """Expressions that have the digits of the zero, simplest first. The caller checks each."""
    place = digits(variable).real
    for unit in (sympy.S.One, pi):
        simple = Rational(Fraction(place / float(unit)).limit_denominator(1000)) * unit
        if _agree(float(simple), place):
            yield simple
    yield from _solutions(function, variable, digits)


def _agree(first: complex, second: complex) -> bool:
    return abs(first - second) <= 1e-11 * (1 + abs(second))


def _solutions(function: Expr, variable: Symbol, digits: Digits) -> Iterator[Expr]:
    """Solve a polynomial for its one inner function, invert that, and go on with its argument."""
    for kernel, form in _in_one_kernel(function, variable):
        top = tidy(form).as_numer_denom()[0]
        if top.has(variable) or not top.has(_UNKNOWN) or not top.is_polynomial(_UNKNOWN):
            continue
        for root in sympy.roots(Poly(top, _UNKNOWN), cubics=False, quartics=False):
            if not _agree(digits(root), digits(kernel)):
                continue
            if kernel == variable:
                yield root
            else:
                for equation in _inverted(kernel, root, digits):
                    yield from _solutions(equation, variable, digits)


def _inverted(kernel: Expr, value: Expr, digits: Digits) -> Iterator[Expr]:
    inner = kernel.args[0]
    for angle in (value ** (1 / kernel.exp),) if kernel.is_Pow else _INVERSES[kernel.func](value):
        periodic = isinstance(kernel, sin | cos | tan)
        turns = round(digits(inner - angle).real / math.tau) if periodic else 0
        if _agree(digits(angle + 2 * pi * turns), digits(inner)):
            yield inner - angle - 2 * pi * turns


def _in_one_kernel(function: Expr, variable: Symbol) -> Iterator[tuple[Expr, Expr]]:
    """Inner functions, each with the function written in terms of it as far as that goes."""
    yield variable, function.xreplace({variable: _UNKNOWN})
    calls = {call for call in function.atoms(*_INVERSES) if call.has(variable)}
    powers = {p for p in function.atoms(sympy.Pow) if p.base.has(variable) and not p.exp.is_Integer}
    for kernel in sorted(calls | powers, key=sympy.default_sort_key):
        yield kernel, function.xreplace({kernel: _UNKNOWN})
    if degrees := [p.exp.q for p in powers if p.base == variable and p.exp.is_Rational]:
        degree, root = math.lcm(*degrees), Dummy(positive=True)
        form = function.xreplace({variable: root**degree}).xreplace({root: _UNKNOWN})
        yield variable ** Rational(1, degree), form
    if any(isinstance(call, exp | sympy.sinh | sympy.cosh) for call in calls):
        form = function.rewrite([sympy.sinh, sympy.cosh], exp)
        yield exp(variable), form.xreplace({variable: log(_UNKNOWN)})
    if any(isinstance(call, sin | cos) for call in calls):
        waves, (s, c) = expand_trig(function), (sin(variable), cos(variable))
        other = sympy.sqrt(1 - _UNKNOWN**2)
        yield c, waves.xreplace({c: _UNKNOWN, s: other}).expand()
        yield s, waves.xreplace({s: _UNKNOWN, c: other}).expand()
        yield tan(variable), waves.xreplace({s: _UNKNOWN, c: sympy.S.One})
