"""Averaging a Hamiltonian over a fast periodic forcing, to any order, by Lie transforms.

The n-th transform is the flow of χ/ω**n, where ∂χ/∂θ is what still oscillates at order 1/ω**(n−1).
Each is canonical, so the averaged system is Hamiltonian, and has the same actions.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from flint import fmpq_mpoly
from sympy import Expr, Symbol, expand_trig, sympify

from asymptotics.algebra import is_zero
from asymptotics.dynamics.phase_space import PhaseSpace
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion
from asymptotics.integrals.harmonics import ANGLE, waves_in, with_angle
from asymptotics.limit import Limit
from asymptotics.series.smoothness import check_no_kink
from asymptotics.tidying import tidy_exponentials

MAX_ORDER = 12
"""The work triples with each order, and this one can take minutes."""

_Orders = list[fmpq_mpoly]
"""The coefficients of the powers of 1/ω."""


@dataclass(frozen=True)
class Averaged:
    """An averaged Hamiltonian, and the true coordinates as functions of the slow ones and of time.

    The slow coordinates keep the symbols of the true ones.
    """

    _space: PhaseSpace = field(repr=False)
    _orders: _Orders = field(repr=False)
    _generators: _Orders = field(repr=False)
    coordinates: tuple[Symbol, Symbol]
    time: Symbol
    frequency: Symbol

    @cached_property
    def hamiltonian(self) -> Expansion:
        return self._expansion([self._space.mean(part) for part in self._orders])

    @cached_property
    def position(self) -> Expansion:
        return self._coordinate(self.coordinates[0])

    @cached_property
    def momentum(self) -> Expansion:
        return self._coordinate(self.coordinates[1])

    def _coordinate(self, symbol: Symbol) -> Expansion:
        space = self._space
        orders = [space.polynomial(symbol), *[space.zero] * len(self._generators)]
        for n, generator in enumerate(self._generators, 1):
            orders = _flow(space, orders, generator, n, space.zero)
        return self._expansion(orders)

    def _expansion(self, orders: Sequence[fmpq_mpoly]) -> Expansion:
        omega = self.frequency
        parts = enumerate(map(self._space.expression, orders))
        terms = (tidy_exponentials(part) / omega**n for n, part in parts if not is_zero(part))
        timed = tuple(term.xreplace({ANGLE: omega * self.time}) for term in terms)
        return Expansion(Limit(omega), timed, omega ** -len(orders))


def kapitsa(
    hamiltonian: Any,
    coordinates: tuple[Symbol, Symbol],
    time: Symbol,
    frequency: Symbol,
    *,
    order: int = 2,
) -> Averaged:
    """Average over harmonics of frequency·time, through the power `order` of 1/frequency.

    A particle that is shaken by a force F(x)·cos ωt feels the potential F²/(4ω²):

    >>> from sympy import cos
    >>> from sympy.abc import omega, p, t, x
    >>> shaken = kapitsa(p**2 / 2 + x**3 * cos(omega * t) / 3, (x, p), t, omega)
    >>> shaken.hamiltonian
    p**2/2 + x**4/(4*omega**2) + O(omega**(-3))
    >>> shaken.position
    x + x**2*cos(omega*t)/omega**2 + O(omega**(-3))

    The frequency may occur only in the harmonics: name an amplitude such as a·ω², and put it back
    afterwards. The series diverges in general, and misses what is exponentially small in the
    frequency, such as the splitting of a separatrix.
    """
    if not 1 <= order <= MAX_ORDER:
        raise DomainError(f"the order must be from 1 to {MAX_ORDER}, not {order}")
    if len({*coordinates, time, frequency}) != 4:
        raise DomainError("the position, momentum, time and frequency must be four symbols")
    phased = _in_phase(sympify(hamiltonian, strict=True), time, frequency)
    check_no_kink(phased, coordinates)
    space = PhaseSpace(phased, *coordinates, ANGLE, order)
    orders, generators = [space.polynomial(phased), *[space.zero] * order], []
    for n in range(1, order + 1):
        ripple = orders[n - 1] - space.mean(orders[n - 1])
        generators.append(space.swing(ripple))
        orders = _flow(space, orders, generators[-1], n, ripple)
    return Averaged(space, orders, generators, coordinates, time, frequency)


def _in_phase(hamiltonian: Expr, time: Symbol, frequency: Symbol) -> Expr:
    """The Hamiltonian in the cosine and the sine of θ = ωt."""
    phased = with_angle(hamiltonian, time, frequency)
    phased = phased.xreplace({wave: expand_trig(wave) for wave in waves_in(phased)})
    if phased.has(time, frequency):
        raise UnsupportedError(
            f"{time} and {frequency} may occur only in sines and cosines of whole multiples of "
            f"{frequency * time}; give an amplitude that holds {frequency} a name of its own"
        )
    return phased


def _flow(
    space: PhaseSpace, orders: _Orders, generator: fmpq_mpoly, n: int, ripple: fmpq_mpoly
) -> _Orders:
    """exp(L) of a function, for L = {·, χ}/ω**n. A Hamiltonian also gains −∂χ/∂t = −ripple."""
    total, term = orders, orders
    for count in range(1, len(orders) + 1):
        moved = (space.bracket(part, generator) for part in term[:-n])
        term = [*[space.zero] * n, *moved]
        if count == 1:
            term[n - 1] = -ripple
        term = [part / count for part in term]
        total = [old + new for old, new in zip(total, term, strict=True)]
    return total
