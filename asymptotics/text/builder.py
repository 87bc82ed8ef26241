"""The whitelist: the only names, calls and powers from which users' text is built."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from sympy import Expr, Rational, Symbol

from asymptotics.errors import DomainError, OutOfReachError, ReadError, suggestion
from asymptotics.nodes import Held, HeldIntegral, HeldSum
from asymptotics.numerics.quantity import Quantity
from asymptotics.numerics.special import RULES
from asymptotics.registry import offered
from asymptotics.text.notation import respelt

MAX_LENGTH = 20_000
MAX_NESTING = 50
MAX_DIGITS = 4_000
"""The longest exact number. A larger one is written with `exp`, which is never multiplied out."""

_EAGER = 200
"""Above this SymPy is kept from working out a function of a number, such as a factorial."""

Calls = Mapping[str, Callable[[Expr], Expr]]
"""Further functions of one argument, by name."""

CONSTANTS = {name: getattr(sympy, name) for name in ("pi", "E", "I", "oo", "EulerGamma")}
RESERVED = ("pi", "oo", "EulerGamma")
"""The constants whose names no symbol may take. E and I are symbols in LaTeX."""

_ALIASES: dict[str, tuple[Callable[..., Expr], tuple[int, ...]]] = {
    "sqrt": (lambda z: power(z, Rational(1, 2)), (1,)),
    "cbrt": (lambda z: power(z, Rational(1, 3)), (1,)),
    "ln": (sympy.log, (1,)),
    "abs": (sympy.Abs, (1,)),
    "digamma": (lambda z: call("polygamma", [sympy.S.Zero, z], {}), (1,)),
    "harmonic": (lambda n: call("digamma", [n + 1], {}) + sympy.EulerGamma, (1,)),
    "trigamma": (lambda z: call("polygamma", [sympy.S.One, z], {}), (1,)),
    "beta": (lambda a, b: _gamma(a) * _gamma(b) / _gamma(a + b), (2,)),
    "acot": (lambda z: sympy.atan(1 / z), (1,)),
    **{f"arc{name}": (getattr(sympy, f"a{name}"), (1,)) for name in ("sin", "cos", "tan")},
    "E1": (lambda z: sympy.expint(1, z), (1,)),
}
_FUNCTIONS: dict[str, Any] = {function.__name__: function for function in RULES}
_OVER_A_RANGE = {"Integral": HeldIntegral, "Sum": HeldSum}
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
    if base is sympy.E:
        return call("exp", [exponent], {})
    _check_growth(base, exponent)
    # SymPy would try to factor a long number before it takes a root.
    is_long = base.is_Rational and not exponent.is_Integer and _length(base) > _EAGER
    return (Held(base) if is_long else base) ** exponent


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


def product(factors: Sequence[Expr]) -> Expr:
    """The product of many factors, unless their numbers outgrow the limit on the way."""
    number = sympy.S.One
    for factor in factors:
        number = checked(number * factor.as_coeff_Mul(rational=True)[0])
    return checked(sympy.Mul(*factors))


def single(function: str, argument: Any) -> Expr:
    if not isinstance(argument, Expr):
        raise ReadError(f"an argument of {function} must be a single expression")
    return argument


def check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise OutOfReachError(f"an expression may have at most {MAX_LENGTH} characters")


def call(function: str, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> Expr:
    """A call of a known function. An argument is an expression, or a tuple of them."""
    if function not in (*_FUNCTIONS, *_ALIASES, *_OVER_A_RANGE):
        quantity = _quantity(function)
        named = {respelt(key, quantity.parameters): value for key, value in keywords.items()}
        return quantity(*arguments, **(named if len(named) == len(keywords) else keywords))
    if keywords:
        raise ReadError(f"{function} takes no named arguments")
    if function in _OVER_A_RANGE:
        return _over_a_range(function, arguments)
    arguments = [single(function, argument) for argument in arguments]
    build, counts = _ALIASES.get(function) or (_FUNCTIONS[function], _FUNCTIONS[function].nargs)
    if not arguments or len(arguments) not in ((1,) if function in _ONE_ARGUMENT else counts):
        raise ReadError(f"{function} cannot take {len(arguments)} arguments")
    return _built(function, build, arguments)


def _built(function: str, build: Callable[..., Expr], arguments: Sequence[Expr]) -> Expr:
    """The call, with SymPy kept from work that would be endless or inexact."""
    if function == "exp":
        for term in sympy.Add.make_args(arguments[0]):
            for logarithm in term.atoms(sympy.log):
                _check_growth(logarithm.args[0], term.as_coeff_Mul()[0])
    if function in ("floor", "ceiling", "Max", "Min"):
        # SymPy would decide from a few digits, and take floor(erf(30)) for 1.
        arguments = [a if a.is_Atom else Held(a) for a in arguments]
    large = any(argument.is_Rational and abs(argument) > _EAGER for argument in arguments)
    if large and function in _FUNCTIONS and function not in ("log", "Abs", "Max", "Min"):
        return build(*arguments, evaluate=False)
    return build(*arguments)


def _gamma(argument: Expr) -> Expr:
    return call("gamma", [argument], {})


def _quantity(function: str) -> Quantity:
    quantities = {quantity.name: quantity for quantity in offered("quantities")}
    if function not in quantities:
        hint = suggestion(function, (*_FUNCTIONS, *_ALIASES, *_OVER_A_RANGE, *quantities))
        raise ReadError(f"unknown function '{function}'{hint or '; a product needs a *'}")
    return quantities[function]


def _over_a_range(function: str, arguments: Sequence[Any]) -> Expr:
    match arguments:
        case [Expr() as body, (Symbol(), Expr(), Expr()) as limits]:
            return _OVER_A_RANGE[function](body, limits)
    raise ReadError(f"write {function}(expression, (variable, lower, upper))")
