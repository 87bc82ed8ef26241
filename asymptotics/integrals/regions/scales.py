"""Where an expansion of the integrand breaks down, and on what scale.

The integrand is a function of the positive variable `X` and of `SMALL`. Its expansion fails where a
base under a power vanishes, or where the argument of a function passes from small to large. Near
such a point the terms are like SMALL**n·distance**p, and the next scale is the largest distance at
which a later term catches up with the first: an edge of Newton's polygon.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import sympy
from sympy import Dummy, Expr, Function, Pow, Rational, S, log, postorder_traversal
from sympy.functions.special.bessel import BesselBase

from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.ends import (
    Conditions,
    leading_block,
    order_of,
    point_near,
    symbolic_power,
)
from asymptotics.limit import SMALL
from asymptotics.series.smoothness import singular_bases

X = Dummy("X", positive=True)
_LOG = Dummy("L", positive=True)

_DEPTH = 5
"""How many orders of an endless series are searched for the term that sets the next scale."""

_SINGULAR_AT = {
    **dict.fromkeys((sympy.Ei, sympy.Ci, sympy.Chi, sympy.expint, sympy.Heaviside), (0,)),
    **dict.fromkeys((sympy.gamma, sympy.loggamma, sympy.polygamma), (0,)),
    **dict.fromkeys((sympy.uppergamma, sympy.lowergamma, sympy.acot), (0,)),
    **dict.fromkeys((sympy.asin, sympy.acos, sympy.atanh, sympy.acosh), (-1, 1)),
    **dict.fromkeys((sympy.elliptic_k, sympy.elliptic_e, sympy.polylog, sympy.zeta), (1,)),
}


class Role(Enum):
    BASE = auto()
    """The integrand may be singular where this vanishes."""

    ARGUMENT = auto()
    """A function of this is expanded in one way where it is small, and in another where large."""


@dataclass(frozen=True)
class Part:
    value: Expr
    role: Role


def parts_of(body: Expr) -> list[Part]:
    """The parts that depend on `X` and may set a scale, innermost first."""
    parts = (part for node in postorder_traversal(body) for part in _own_parts(node))
    return list(dict.fromkeys(part for part in parts if part.value.has(X)))


def _own_parts(node: Expr) -> Iterator[Part]:
    if isinstance(node, Pow) and node.exp.has(X, SMALL):
        yield Part(node.base, Role.BASE)
        yield Part(node.exp * log(node.base), Role.ARGUMENT)
    elif isinstance(node, sympy.Max | sympy.Min):
        yield Part(node.args[0] - node.func(*node.args[1:]), Role.BASE)
    elif isinstance(node, Pow | Function):
        inner = {base for argument in node.args for base in singular_bases(argument)}
        yield from (Part(base, Role.BASE) for base in singular_bases(node) if base not in inner)
        argument = node.args[0 if isinstance(node, sympy.Heaviside | sympy.zeta) else -1]
        places = (0,) if isinstance(node, BesselBase) else _SINGULAR_AT.get(node.func, ())
        yield from (Part(argument - place, Role.BASE) for place in places)
        if not isinstance(node, Pow | log | sympy.Abs | sympy.sign | sympy.Heaviside):
            yield Part(argument, Role.ARGUMENT)


def widths(part: Part, place: Expr, side: int, conditions: Conditions) -> Iterator[Rational]:
    """The powers of `SMALL` that give the distances from this place at which the part changes.

    Zero stands for a change at a distance like a logarithm, which no power gives.
    """
    if not part.value.has(SMALL):
        return
    block = leading_block(part.value, SMALL, conditions, _DEPTH)
    if block is None or symbolic_power(block) is None:
        return
    if part.role is Role.ARGUMENT and block.exponent != 0:
        raise UnsupportedError("a scale of the integrand is a symbolic power")

    def order(coefficient: Expr) -> Expr:
        free = coefficient.xreplace({log(SMALL): -_LOG})
        return order_of(free.subs(X, point_near(place, side, X)), X, conditions)

    (first, lead), *later = terms = list(block.series.terms())
    balances = []
    if part.role is Role.ARGUMENT:
        balances = [(n, order(c)) if n > 0 else (-n, -order(c)) for n, c in terms if n != 0]
    if part.role is Role.BASE or first < 0:
        balances += [(n - first, order(c / lead)) for n, c in later]
    for gap, power in balances:
        if not (power.is_Rational or power.is_infinite):
            raise UnsupportedError("a scale of the integrand is a symbolic power")
        if power < 0:
            yield S(-gap / power)
