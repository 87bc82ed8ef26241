"""The whitelist: the only names, calls and powers from which users' text is built."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from sympy import Expr, Rational, Symbol

from asymptotics.errors import DomainError, OutOfReachError, ReadError, suggestion
from asymptotics.nodes import HeldIntegral
from asymptotics.numerics.quantity import Quantity
from asymptotics.numerics.special import RULES
from asymptotics.registry import offered

MAX_DIGITS = 4_000
"""The longest exact number. A larger one is written with `exp`, which is never multiplied out."""

_EAGER = 200
"""Above this SymPy is kept from working out a function of a number, such as a factorial."""

CONSTANTS = {name: getattr(sympy, name) for name in ("pi", "E", "I", "oo", "EulerGamma")}

_ALIASES: dict[str, tuple[Callable[..., Expr], tuple[int, ...]]] = {
    "sqrt": (sympy.sqrt, (1,)),
    "cbrt": (sympy.cbrt, (1,)),
    "ln": (sympy.log, (1,)),
    "abs": (sympy.Abs, (1,)),
    "digamma": (lambda z: call("polygamma", [sympy.S.Zero, z], {}), (1,)),
    "E1": (lambda z: sympy.expint(1, z), (1,)),
}
_FUNCTIONS: dict[str, Any] = {function.__name__: function for function in RULES}
_ONE_ARGUMENT = ("zeta", "elliptic_e")


def name(text: str) -> Expr:
    return CONSTANTS[text] if text in CONSTANTS else Symbol(text)


def number(text: str) -> Rational:
    """A decimal, exactly."""
    match = re.fullmatch(r"(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?", text.replace("_", ""))
    if not match:
        raise ReadError(f"cannot read the number {text}")
    whole, decimals, exponent = match.groups("0")
    if len(text) > MAX_DIGITS or len(whole + decimals) + abs(int(exponent)) > MAX_DIGITS:
        raise OutOfReachError(f"a number may have at most {MAX_DIGITS} digits")
    return Rational(int(whole + decimals)) * Rational(10) ** (int(exponent) - len(decimals))


def power(base: Expr, exponent: Expr) -> Expr:
    _check_growth(base, exponent)
    return base**exponent


def _check_growth(base: Expr, exponent: Expr) -> None:
    """Refuse before SymPy multiplies out a power of the base's numbers."""
    numbers = [factor.as_base_exp() for factor in sympy.Mul.make_args(base)]
    digits = sum(_length(b) * abs(e) for b, e in numbers if b.is_Rational and e.is_Rational)
    if digits * abs(exponent.as_coeff_Add(rational=True)[0]) > MAX_DIGITS:
        raise OutOfReachError(f"a power would have more than {MAX_DIGITS} digits")


def _length(value: Rational) -> Rational:
    return Rational(3 * (max(abs(value.p), value.q).bit_length() - 1), 10)


def checked(expression: Expr) -> Expr:
    """The result of one operation, unless it is undefined or has outgrown the limit."""
    if expression.has(sympy.zoo, sympy.nan, sympy.AccumBounds):
        raise DomainError("the expression divides by zero, or is undefined")
    if any(_length(value) > MAX_DIGITS for value in expression.atoms(Rational)):
        raise OutOfReachError(f"a number may have at most {MAX_DIGITS} digits")
    return expression


def call(function: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> Expr:
    """A call of a known function. An argument is an expression, or a tuple of them."""
    if function not in (*_FUNCTIONS, *_ALIASES, "Integral"):
        return _quantity(function)(*arguments, **keywords)
    if keywords:
        raise ReadError(f"{function} takes no named arguments")
    if function == "Integral":
        return _integral(arguments)
    if not all(isinstance(argument, Expr) for argument in arguments):
        raise ReadError(f"an argument of {function} must be a single expression")
    build, counts = _ALIASES.get(function) or (_FUNCTIONS[function], _FUNCTIONS[function].nargs)
    if not arguments or len(arguments) not in ((1,) if function in _ONE_ARGUMENT else counts):
        raise ReadError(f"{function} cannot take {len(arguments)} arguments")
    if function == "exp":
        for term in sympy.Add.make_args(arguments[0]):
            for logarithm in term.atoms(sympy.log):
                _check_growth(logarithm.args[0], term.as_coeff_Mul()[0])
    large = any(argument.is_Rational and abs(argument) > _EAGER for argument in arguments)
    if large and function in _FUNCTIONS and function not in ("log", "Abs", "Max", "Min"):
        return build(*arguments, evaluate=False)
    return build(*arguments)


def _quantity(function: str) -> Quantity:
    quantities = {quantity.name: quantity for quantity in offered("quantities")}
    if function not in quantities:
        hint = suggestion(function, (*_FUNCTIONS, *_ALIASES, "Integral", *quantities))
        raise ReadError(f"unknown function '{function}'{hint or '; a product needs a *'}")
    return quantities[function]


def _integral(arguments: Sequence[Any]) -> Expr:
    match arguments:
        case [Expr() as integrand, (Symbol(), Expr(), Expr()) as limits]:
            return HeldIntegral(integrand, limits)
    raise ReadError("write an integral as Integral(integrand, (variable, lower, upper))")
