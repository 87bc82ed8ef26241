"""A formula as a Python function, for NumPy arrays or for mpmath numbers."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy
import sympy
from mpmath import mp, mpc, mpf
from mpmath.libmp import to_rational
from sympy import Dummy, Expr, Integral, Rational, Symbol
from sympy.core.function import AppliedUndef

from asymptotics.errors import DomainError
from asymptotics.nodes import Opaque, unfold
from asymptotics.numerics.balls import Estimate
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.horner import nested, polynomial


def as_callable(
    expression: Expr, symbols: Sequence[Symbol], module: str, digits: int | None
) -> Callable[..., Any]:
    """A function of the symbols, which takes them in this order or by name."""
    if unknown := sorted({call.name for call in expression.atoms(AppliedUndef)}):
        raise DomainError(f"give {' and '.join(unknown)} with subs before evaluating the formula")
    if module not in ("numpy", "mpmath"):
        raise DomainError(f"the module must be 'numpy' or 'mpmath', not {module!r}")
    names = [str(symbol) for symbol in symbols]
    inner = (
        _numpy(expression, symbols) if module == "numpy" else _mpmath(expression, symbols, digits)
    )

    def function(*positional: Any, **named: Any) -> Any:
        rest = names[len(positional) :]
        if len(positional) > len(names) or set(named) != set(rest):
            raise TypeError(f"the formula takes {', '.join(names)}")
        return inner(*positional, *(named[name] for name in rest))

    return function


def _mpmath(expression: Expr, symbols: Sequence[Symbol], digits: int | None) -> Callable[..., Any]:
    def function(*arguments: Any) -> mpf | mpc:
        wanted = mp.dps if digits is None else digits
        values = dict(zip(symbols, map(_exact, arguments), strict=True))
        ball = enclose(expression, wanted + 3, values)
        with mp.workdps(wanted):
            return +Estimate.from_ball(ball).value

    return function


def _exact(number: Any) -> Expr:
    number = number.item() if isinstance(number, numpy.generic) else number
    if isinstance(number, mpc | complex):
        return _exact(number.real) + sympy.I * _exact(number.imag)
    if isinstance(number, Expr):
        return number
    if isinstance(number, mpf | float) and not mp.isfinite(number):
        raise DomainError(f"cannot evaluate the formula at {number}")
    if isinstance(number, mpf):
        return Rational(*map(int, to_rational(number._mpf_)))
    return Rational(Fraction(number))


def _numpy(expression: Expr, symbols: Sequence[Symbol]) -> Callable[..., Any]:
    """NumPy does the arithmetic. An integral or a root is computed apart; a constant, once."""
    expression = unfold(expression)
    hard = _outermost(expression)
    stand_ins = [Dummy() for _ in hard]
    pieces = [_pointwise(part, symbols) for part in hard]
    formula = sympy.lambdify(
        [*symbols, *stand_ins],
        nested(expression.xreplace(dict(zip(hard, stand_ins, strict=True))), symbols[0]),
        modules=[{"Polynomial": polynomial, "lambertw": _lambert_w}, "scipy", "numpy"],
        dummify=True,
        cse=True,
    )

    def function(*arguments: Any) -> Any:
        # Integers would overflow in a power, or refuse a negative one.
        arrays = [
            numpy.asarray(a, dtype=complex if numpy.iscomplexobj(a) else float) for a in arguments
        ]
        value = formula(*arrays, *(piece(arrays) for piece in pieces))
        shape = numpy.broadcast_shapes(*(array.shape for array in arrays))
        return value if numpy.shape(value) == shape else numpy.full(shape, value)

    return function


def _lambert_w(argument: Any, branch: int = 0) -> Any:
    from scipy.special import lambertw  # It is slow to import, and mpmath's side does without.

    value = lambertw(argument, branch)
    return value if numpy.iscomplexobj(argument) else _real_if_it_is(value)


def _real_if_it_is(values: Any) -> Any:
    return values if numpy.any(values.imag) else values.real


def _outermost(expression: Expr) -> list[Expr]:
    if isinstance(expression, Opaque | Integral) or hasattr(expression, "ball_rule"):
        return [expression]
    parts = list(dict.fromkeys(part for arg in expression.args for part in _outermost(arg)))
    # A constant is computed whole: one of its parts may be zero, which no precision can show.
    is_constant = isinstance(expression, Expr) and not expression.free_symbols
    return [expression] if parts and is_constant else parts


def _pointwise(part: Expr, symbols: Sequence[Symbol]) -> Callable[[list[Any]], Any]:
    used = [index for index, symbol in enumerate(symbols) if symbol in part.free_symbols]
    accurate = _mpmath(part, [symbols[index] for index in used], 17)
    if not used:
        constant = _real_if_it_is(complex(accurate()))
        return lambda arrays: constant
    each = numpy.vectorize(lambda *point: complex(accurate(*point)), otypes=[complex])
    return lambda arrays: _real_if_it_is(each(*(arrays[index] for index in used)))
