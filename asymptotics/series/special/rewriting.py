"""Choosing the identity that suits a function's argument."""

from collections.abc import Callable

import sympy
from sympy import Expr, Function, Symbol, gamma

from asymptotics.algebra import known_sign
from asymptotics.errors import UnsupportedError
from asymptotics.series.graded import Graded
from asymptotics.series.special.infinity import NEGATIVE, POSITIVE, RIGHT_HALF, Rule
from asymptotics.series.special.singular import rule_at


def _binomial(n: Expr, k: Expr) -> Expr:
    if k.is_Integer:
        return sympy.ff(n, k) / gamma(k + 1)
    return gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1))


_EVERYWHERE: dict[type, Rule] = {
    sympy.factorial: lambda z: gamma(z + 1),
    sympy.binomial: _binomial,
    sympy.beta: lambda a, b: gamma(a) * gamma(b) / gamma(a + b),
    sympy.sinc: lambda z: sympy.sin(z) / z,
    sympy.li: lambda z: sympy.Ei(sympy.log(z), evaluate=False),
}
_TWO_ARGUMENTS = (
    *(sympy.besselj, sympy.bessely, sympy.besseli, sympy.besselk),
    *(sympy.polygamma, sympy.expint, sympy.uppergamma, sympy.lowergamma, sympy.polylog),
)
_GENERAL = (sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.Abs)


def rewritten(call: Function, variable: Symbol, expand: Callable[[Expr], Graded]) -> Expr | None:
    """The call in terms that can be expanded, or None if it is best expanded as it stands."""
    if call.func in _EVERYWHERE:
        return _EVERYWHERE[call.func](*call.args)
    *orders, argument = call.args
    if (
        isinstance(call, _GENERAL)
        or len(orders) != isinstance(call, _TWO_ARGUMENTS)
        or any(variable in order.free_symbols for order in orders)
        or (call.func is sympy.polygamma and not (orders[0].is_Integer and orders[0] >= 0))
    ):
        return None
    value = expand(argument)
    grows, coefficient = value.tendency()
    rule = _at_infinity(call, coefficient, value) if grows else rule_at(call.func, coefficient)
    return rule and rule(*call.args)


def _at_infinity(call: Function, direction: Expr, argument: Graded) -> Rule | None:
    if call.func not in POSITIVE:
        return None
    real, imaginary = sympy.expand_mul(direction).as_independent(sympy.I, as_Add=True)
    side = known_sign(real, argument.conditions)
    if side is None or (imaginary / sympy.I).has(sympy.I):
        raise UnsupportedError(f"the expansion of {call.func} depends on the sign of {direction}")
    if imaginary != 0:
        return RIGHT_HALF.get(call.func) if side >= 0 else None
    return (POSITIVE if side > 0 else NEGATIVE).get(call.func)
