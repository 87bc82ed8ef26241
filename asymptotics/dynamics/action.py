"""The action along a zero-energy orbit of a Hamiltonian that is known as an expansion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Add, Expr, S, Symbol, factorial, sympify

from asymptotics.algebra import is_zero, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion, size_of
from asymptotics.integrals.definite.rational import definite_integral
from asymptotics.series.smoothness import check_no_kink
from asymptotics.tidying import tidy_logs


@dataclass(frozen=True)
class ZeroEnergyOrbit:
    """The momentum as a function of the position, the two ends, and ∫ p dx between them."""

    momentum: Expansion
    start: Expansion
    end: Expansion
    action: Expansion


def zero_energy_orbit(
    hamiltonian: Expansion, coordinates: tuple[Symbol, Symbol], branch: Any, ends: tuple[Any, Any]
) -> ZeroEnergyOrbit:
    """Follow the branch p = branch(x) of H = 0 from the first term of H through all the others.

    An end at which the momentum vanishes moves so that it still does. Any other end stays put.
    The kink between two wells that move apart has the action (4/3)(1 + ε)**(3/2):

    >>> from sympy.abc import epsilon, p, x
    >>> wells = Expansion.of(p**2 - (1 + epsilon - x**2) ** 2, "epsilon -> 0", terms=2)
    >>> kink = zero_energy_orbit(wells, (x, p), 1 - x**2, (-1, 1))
    >>> kink.action, kink.end
    (4/3 + 2*epsilon + O(epsilon**2), 1 + epsilon/2 + O(epsilon**2))

    It fails at a turning point, and where the perturbation gives an end an energy other than zero.
    """
    x, p = coordinates
    branch, *places = (sympify(value, strict=True) for value in (branch, *ends))
    orders = _orders(hamiltonian)
    check_no_kink(hamiltonian.expr, coordinates)
    if not is_zero(_at(orders[0], p, branch)):
        raise DomainError(f"the first term of the Hamiltonian is not zero on {p} = {branch}")
    momenta = _root(orders, p, branch)
    (start, before), (end, beyond) = (_end(momenta, x, place) for place in places)
    action = [
        definite_integral(momentum, x, *places) + gained - lost
        for momentum, gained, lost in zip(momenta, beyond, before, strict=True)
    ]
    return ZeroEnergyOrbit(*(_like(hamiltonian, part) for part in (momenta, start, end, action)))


def _orders(hamiltonian: Expansion) -> list[Expr]:
    """The coefficients of the powers of the small parameter, up to the remainder."""
    limit = hamiltonian.limit
    if hamiltonian.remainder == 0:
        raise DomainError("the Hamiltonian needs a remainder, which sets the order of the action")
    sizes = [size_of(part, limit) for part in (*hamiltonian.terms, hamiltonian.remainder)]
    if sizes[0][1] != 0 or any(rate != 0 or logs or not n.is_Integer for rate, n, logs in sizes):
        raise UnsupportedError("the Hamiltonian must be a series in whole powers, from the power 0")
    orders = [S.Zero] * sizes[-1][1]
    for term, (_, power, _) in zip(hamiltonian.terms, sizes, strict=False):
        orders[power] += term / limit.power(power)
    return orders


def _like(model: Expansion, orders: Sequence[Expr]) -> Expansion:
    parts = ((n, tidy(part) if n else part) for n, part in enumerate(orders) if not is_zero(part))
    terms = tuple(part * model.limit.power(n) for n, part in parts)
    return Expansion(model.limit, terms, model.remainder, model.conditions, model.steps)


def _at(function: Expr, y: Symbol, place: Expr) -> Expr:
    value = tidy(function).xreplace({y: place})
    if value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
        raise UnsupportedError(
            f"the expansion is singular at {y} = {place}: that is a turning point, "
            "or the perturbation moves it off zero energy"
        )
    return tidy(tidy_logs(value))


def _taylor(orders: Sequence[Expr], y: Symbol, place: Expr) -> dict[tuple[int, int], Expr]:
    """The coefficients of h**n·(y − place)**m that count, if y − place is as small as h."""
    # If only even powers of h occur, the shift is as small as h², and so on.
    step = math.gcd(*(n for n, part in enumerate(orders) if part != 0)) or len(orders)
    return {
        (n, m): _at(_derivative(part, y, m), y, place) / factorial(m)
        for n, part in enumerate(orders)
        for m in range((len(orders) - 1 - n) // step + 1)
    }


def _derivative(function: Expr, y: Symbol, count: int) -> Expr:
    for _ in range(count):
        function = tidy(function.diff(y))
    return function


def _coefficient(taylor: dict[tuple[int, int], Expr], shifts: Sequence[Expr], power: int) -> Expr:
    """One coefficient of the function at y = place + Σ shifts[k]·h**(k + 1)."""
    shift, total = [S.Zero, *shifts, *[S.Zero] * power], S.Zero
    # The coefficients of the shift's m-th power, by one convolution for each m.
    raised = [S.One, *[S.Zero] * power]
    for m in range(power + 1):
        total += Add(*(taylor.get((n, m), 0) * raised[power - n] for n in range(power + 1)))
        raised = [Add(*(raised[j] * shift[k - j] for j in range(k))) for k in range(power + 1)]
    return tidy(total)


def _root(orders: Sequence[Expr], y: Symbol, first: Expr) -> list[Expr]:
    """The simple zero of Σ orders[n]·h**n that starts at `first`, order by order."""
    taylor, shifts = _taylor(orders, y, first), list[Expr]()
    if (0, 1) not in taylor:
        return [first, *[S.Zero] * (len(orders) - 1)]
    for power in range(1, len(orders)):
        if is_zero(taylor[0, 1]):
            raise UnsupportedError(f"{y} = {first} is a multiple root, which a perturbation splits")
        shifts.append(tidy(-_coefficient(taylor, shifts, power) / taylor[0, 1]))
    return [first, *shifts]


def _end(momenta: Sequence[Expr], x: Symbol, place: Expr) -> tuple[list[Expr], list[Expr]]:
    """Where an end moves to, and ∫ p dx over that move."""
    still = [S.Zero] * len(momenta)
    values = [_at(momentum, x, place) for momentum in momenta]
    if not is_zero(values[0]) or all(map(is_zero, values)):
        return [place, *still[1:]], still
    moved = _root(momenta, x, place)
    primitive = {(n, m + 1): c / (m + 1) for (n, m), c in _taylor(momenta, x, place).items()}
    return moved, [_coefficient(primitive, moved[1:], power) for power in range(len(momenta))]
