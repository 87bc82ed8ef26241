"""A range on one scale, cut at the points where the integrand's expansion may fail."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import Abs, Expr, Heaviside, I, Max, Min, S, exp, log, oo, sign
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.definite.closed_forms import by_logarithm
from asymptotics.integrals.definite.ends import (
    Conditions,
    decays,
    leading_block,
    order_of,
    point_near,
    symbolic_power,
)
from asymptotics.integrals.regions.parameters import Parameters
from asymptotics.integrals.regions.scales import Part, Role, X, parts_of
from asymptotics.integrals.regions.zeros import UndecidedError, a_zero
from asymptotics.limit import SMALL
from asymptotics.series.series import leading

KINKS = (Abs, sign, Heaviside, Max, Min)
_MAX_CUTS = 8


@dataclass(frozen=True)
class Stretch:
    """A range of `X` within which every part of the integrand keeps its sign and its size."""

    body: Expr
    start: Expr
    stop: Expr
    conditions: Conditions
    parts: tuple[Part, ...] = ()
    """Those of the body, and those that it had before its kinks were opened."""

    bases: tuple[Expr, ...] = ()
    """The leading terms of the parts at whose zeros the integrand may be singular."""

    @property
    def inside(self) -> Expr:
        return self.start + 1 if self.stop == oo else (self.start + self.stop) / 2

    def is_regular_at(self, place: Expr, side: int) -> bool:
        near = point_near(place, side, X)
        orders = (order_of(base.subs(X, near), X, self.conditions) for base in self.bases)
        return place != oo and all(order == 0 for order in orders)


def divided(stretch: Stretch, given: Parameters, cuts: int = _MAX_CUTS) -> Iterator[Stretch]:
    """The stretch in pieces from left to right, each with its kinks opened."""
    while part := next((p for p in parts_of(stretch.body) if p not in stretch.parts), None):
        lead = _critical(part, stretch.conditions)
        if lead is None or (zero := _zero(part, lead, stretch, given)) is None:
            stretch = stretch if lead is None else _signed(stretch, part, lead, given)
            stretch = replace(stretch, parts=(*stretch.parts, part))
            continue
        if not cuts:
            raise UnsupportedError("the integrand has too many singular points in the range")
        yield from divided(replace(stretch, stop=zero), given, cuts - 1)
        yield from divided(replace(stretch, start=zero), given, cuts - 1)
        return
    yield stretch


def _zero(part: Part, lead: Expr, stretch: Stretch, given: Parameters) -> Expr | None:
    try:
        return a_zero(lead, X, (stretch.start, stretch.stop), given)
    except UndecidedError:
        if part.value.has(SMALL):
            raise
        return None  # A singularity that stands still sets no scale.


def _critical(part: Part, conditions: Conditions) -> Expr | None:
    """The function at whose zeros the part changes its nature, with the part's own sign."""
    if (block := leading_block(part.value, SMALL, conditions)) is None:
        return None
    power, coefficient = leading(block.series)
    is_exponential = symbolic_power(block) is None
    is_large = not decays(block, conditions) if is_exponential else power < 0
    if part.role is Role.ARGUMENT and not is_large:
        return None
    if coefficient.xreplace({log(SMALL): S.One}).has(SMALL):
        raise UnsupportedError("the integrand is singular at the zeros of a fast oscillation")
    factors = by_logarithm(coefficient, SMALL)
    return factors[-1] * (-1) ** (len(factors) - 1)


def _signed(stretch: Stretch, part: Part, lead: Expr, given: Parameters) -> Stretch:
    """The stretch with what follows from the sign of a part that has no zero in it."""
    value = part.value
    if part.role is Role.BASE:
        stretch = replace(stretch, bases=(*stretch.bases, lead))
        if not stretch.body.has(*KINKS):
            return stretch
    if value.has(I) or not (side := sign_within(lead, stretch, given)):
        return stretch
    if part.role is Role.BASE:
        return replace(stretch, body=_opened(stretch.body, value, side))
    block = leading_block(value, SMALL, stretch.conditions)
    if side < 0 and block is not None and symbolic_power(block) is None:
        # The exponential of an exponentially large value has no expansion, and needs none.
        stretch = replace(stretch, body=stretch.body.xreplace({exp(value): exp(-1 / SMALL)}))
    if isinstance(condition := side * lead > 0, Relational):
        return replace(stretch, conditions=(*stretch.conditions, condition))
    return stretch


def sign_within(function: Expr, stretch: Stretch, given: Parameters) -> int | None:
    """The sign of a function that has no zero within the stretch."""
    if side := known_sign(function, stretch.conditions):
        return side
    return given.sign(function.subs(X, stretch.inside))


def _opened(body: Expr, value: Expr, side: int) -> Expr:
    cases = {Abs(value): side * value, sign(value): S(side), Heaviside(value): S(1 + side) / 2}
    for call in body.atoms(Max, Min):
        first, rest = call.args[0], call.func(*call.args[1:])
        if first - rest == value:
            cases[call] = first if isinstance(call, Max) == (side > 0) else rest
    return body.xreplace({call: case for call, case in cases.items() if isinstance(call, KINKS)})
