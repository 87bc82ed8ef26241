"""Averaging of a system x' = f(x, ωt) that is forced at a high frequency, to any order in 1/ω.

The change of variables x = y + u₁(y, ωt)/ω + ... leaves y' = g₀(y) + g₁(y)/ω + ..., which is not
forced. Each uₙ has mean zero, so y is the centre of the oscillation, and y(0) is not x(0).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sympy import Add, Dummy, Expr, S, Symbol

from asymptotics.dynamics.solution import solutions
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion
from asymptotics.integrals.harmonics import (
    ANGLE,
    Field,
    check_order,
    in_powers,
    mean_and_primitive,
    rate_along,
    with_angle,
)
from asymptotics.limit import SMALL
from asymptotics.series.taylor import series_of

Orders = Sequence[Field]
"""The coefficients of 1, 1/ω, 1/ω², ... in each component."""


@dataclass(frozen=True)
class Averaged:
    """The result of `average`. In it, the system's own symbols stand for the averaged state."""

    time: Symbol
    frequency: Symbol
    _field: Orders
    _change: Orders
    _initial: Orders

    @property
    def field(self) -> dict[Symbol, Expansion]:
        """The slopes of the averaged state."""
        return self._expansions(self._field)

    @property
    def change(self) -> dict[Symbol, Expansion]:
        """The true state, in terms of the averaged one."""
        return self._expansions(self._change)

    @property
    def initial(self) -> dict[Symbol, Expansion]:
        """The averaged state at time 0."""
        return self._expansions(self._initial)

    def solution(self, function: Expr) -> Expansion:
        """A function of the true state at a fixed time, in powers of 1/ω.

        The averaged state is written x_0(t) + x_1(t)/ω + ... These parts solve equations that do
        not hold ω, and are integrated when a value is wanted.

        >>> from sympy import cos
        >>> from sympy.abc import t, w, x
        >>> average({x: cos(w * t + 1) - x**2}, {x: 1}, t, w).solution(x)
        x_0(t) + (sin(t*w + 1) + x_1(t))/w + O(w**(-2))
        """
        order = len(self._field)
        parts = [{x: Dummy(f"{x}_{n}") for x in self._field[0]} for n in range(order)]
        averaged = _summed(parts)
        slopes = _composed(self._field, averaged, order)
        values = solutions(
            {part[x]: slope[x] for part, slope in zip(parts, slopes, strict=True) for x in part},
            {part[x]: at[x] for part, at in zip(parts, self._initial, strict=True) for x in part},
            self.time,
        )
        angular = with_angle(S(function), self.time, self.frequency)
        scaled = angular.xreplace({self.frequency: 1 / SMALL})
        moved = scaled.xreplace(_summed(self._change)).xreplace(averaged)
        formula = self._expansion(_coefficients(moved, order))
        return replace(formula, terms=tuple(term.xreplace(values) for term in formula.terms))

    def _expansions(self, orders: Orders) -> dict[Symbol, Expansion]:
        return {x: self._expansion([each[x] for each in orders]) for x in orders[0]}

    def _expansion(self, coefficients: Sequence[Expr]) -> Expansion:
        angle = {ANGLE: self.frequency * self.time}
        return in_powers((each.xreplace(angle) for each in coefficients), self.frequency)


def average(
    field: Mapping[Symbol, Expr | int],
    initial: Mapping[Symbol, Expr | int],
    time: Symbol,
    frequency: Symbol,
    *,
    order: int = 2,
) -> Averaged:
    """Average x' = field[x] from x(0) = initial[x], to O(ω**-order).

    >>> from sympy import sin
    >>> from sympy.abc import t, w, x
    >>> logistic = average({x: x * (1 + sin(w * t) - x)}, {x: 2}, t, w)
    >>> logistic.field[x], logistic.change[x], logistic.initial[x]
    (-x*(x - 1) + O(w**(-2)), x - x*cos(t*w)/w + O(w**(-2)), 2 + 2/w + O(w**(-2)))

    The field is smooth in the state, and a polynomial in sines and cosines of whole multiples of
    ωt. It and the initial values may hold powers of 1/ω. The result is for a fixed span of time,
    and for ω far above the system's own rates: it misses a resonance, which is smaller than
    every power of 1/ω.
    """
    check_order(order)
    if not field or field.keys() != initial.keys():
        raise DomainError(
            f"the equations are for {list(field)} and the initial values for {list(initial)}"
        )
    if any(S(value).has(time, *field) for value in initial.values()):
        raise DomainError(f"the initial values must be free of {time} and of the state")
    forced = {x: with_angle(S(slope), time, frequency) for x, slope in field.items()}
    if any(slope.has(time) for slope in forced.values()):
        raise UnsupportedError(
            f"the field may depend on {time} only through {frequency * time}: "
            "for a slow change, add a component with slope 1"
        )
    slopes, start = (
        {x: S(value).xreplace({frequency: 1 / SMALL}) for x, value in values.items()}
        for values in (forced, initial)
    )
    averaged, change = _normal_form(slopes, order)
    return Averaged(time, frequency, averaged, change, _carried(start, change))


def _normal_form(field: Field, order: int) -> tuple[Orders, Orders]:
    """Each order of ω·∂u/∂θ + Du·g = f(u, θ) gives gₙ as a mean, and uₙ₊₁ as a primitive."""
    averaged: list[Field] = []
    change: list[Field] = [{x: x for x in field}]
    for n in range(order):
        forcing = _composed([field], _summed(change), n + 1)[n]
        parts = {
            x: mean_and_primitive(
                forcing[x]
                - Add(*(rate_along(change[j][x], averaged[n - j]) for j in range(1, n + 1)))
            )
            for x in field
        }
        averaged.append({x: mean for x, (mean, _) in parts.items()})
        change.append({x: primitive for x, (_, primitive) in parts.items()})
    return averaged, change[:order]


def _carried(start: Field, change: Orders) -> Orders:
    """The averaged state that the change of variables takes to the true one at time 0."""
    at_zero = [{x: u.xreplace({ANGLE: S.Zero}) for x, u in each.items()} for each in change]
    wanted = _composed([start], {}, len(change))
    found = [wanted[0]]
    for n in range(1, len(change)):
        reached = _composed(at_zero, _summed(found), n + 1)[n]
        found.append({x: wanted[n][x] - reached[x] for x in start})
    return found


def _summed(orders: Orders) -> dict[Symbol, Expr]:
    return {x: Add(*(each[x] * SMALL**n for n, each in enumerate(orders))) for x in orders[0]}


def _composed(orders: Orders, state: Field, order: int) -> Orders:
    """The first orders of a function, at a state that itself depends on 1/ω."""
    columns = {x: _coefficients(f.xreplace(state), order) for x, f in _summed(orders).items()}
    return [{x: column[n] for x, column in columns.items()} for n in range(order)]


def _coefficients(expression: Expr, order: int) -> list[Expr]:
    series = series_of(expression, SMALL, order)
    if any(p < 0 or not p.is_Integer or c.has(SMALL) for p, c in series.terms()):
        raise UnsupportedError(
            "averaging needs a system that is bounded as the frequency grows, and expands in whole "
            "powers of its reciprocal: rescale the variables"
        )
    return [series.coefficient(n) for n in range(order)]
