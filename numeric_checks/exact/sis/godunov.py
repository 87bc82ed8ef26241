"""C by Godunov's scheme for the Hamilton-Jacobi equation (10), as in Bacaër 2015, section 3.

The paper's boundary conditions are taken at their limits: the slope K at x = 1 is infinite, and
so is the jump down from S(t, 0) = 0. The scheme raises S by O(dx) each period, and would in the
end use up a finite jump. Without one, S settles to a periodic function plus that drift.

The error in C is measured to fall roughly like dx·log(dx), with a sizeable term in dx beside it.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray
from sympy import Expr

from asymptotics.errors import DomainError, OutOfReachError, TooManyDigitsError
from asymptotics.numerics.balls import Estimate, bits_to_digits, precision
from asymptotics.numerics.evaluation import GUARD_BITS
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.sis.model import Model, count, double

MAX_DIGITS = 10
"""The decimals that the scheme keeps in double precision, and so the most that may be asked."""

MAX_WORK = 2_000_000_000
"""The most for time steps × (cells + overhead): about a minute's worth."""

_OVERHEAD_IN_CELLS = 1_000
_SETTLED = 1e-13

Array = NDArray[np.float64]


class _Period(NamedTuple):
    """What one period of the scheme shows.

    `action` is eq. (5) on the grid, and `ripple` the range of S in the first cell, less its drift.
    `profile` is S at the end, less its value in that cell.
    """

    action: float
    ripple: float
    profile: Array


def _godunov(
    measure: str, a0: Expr, b: Expr, eps: Expr, T: Expr, cells: Expr, steps: Expr, *, digits: int
) -> Estimate:
    # The evaluator's guard digits are a margin, and its test of the error is what decides.
    if digits > MAX_DIGITS + bits_to_digits(GUARD_BITS) + 1:
        raise TooManyDigitsError(
            f"Godunov's scheme runs in doubles: the limit is {MAX_DIGITS} digits"
        )
    grid = count(cells, "cells", 10**5), count(steps, "steps", 10**7)
    found, error = _settle(Model(a0, b, eps, T), *grid)
    with precision(53):
        return Estimate.from_ball(acb(arb(getattr(found, measure), error)))


def periodic_profiles(model: Model, cells: int, steps: int) -> tuple[Array, Array]:
    """The inner nodes x, and the settled S there, in a row for each time from 0 to T.

    >>> from sympy import S
    >>> x, rows = periodic_profiles(Model(S(20), S(5), S(0), S(1)), 40, 400)
    >>> float(x[rows[0].argmin()])
    0.75

    S is defined up to a constant, and here starts from 0 in the first cell. It keeps its drift.
    """
    x, start = _nodes(cells), _settle(model, cells, steps)[0].profile
    return x, np.array(list(_march(model, x, start, steps)))


def _nodes(cells: int) -> Array:
    if cells < 3:
        raise DomainError(f"the grid needs at least 3 cells, and it has {cells}")
    return np.arange(1, cells) / cells


@lru_cache(maxsize=64)
def _settle(model: Model, cells: int, steps: int) -> tuple[_Period, float]:
    """The first period that no longer changes the shape of S, and the error of its measures."""
    model.check_endemic()
    x, (a0, b, _, T) = _nodes(cells), model.doubles()
    limit = MAX_WORK // (steps * (cells + _OVERHEAD_IN_CELLS))
    refusal = OutOfReachError(f"S does not settle in {limit} periods, the limit on this grid")
    if 2 - np.log(_SETTLED) / (double(model.a0 - model.b) * T) > limit:
        raise refusal
    profile = x * np.log(b / a0) + x + (1 - x) * np.log1p(-x)
    for periods in range(1, limit + 1):
        period = _measured(_march(model, x, profile, steps))
        if np.max(abs(period.profile - profile)) <= _SETTLED:
            return period, (periods + 10) * _SETTLED
        profile = period.profile
    raise refusal


def _march(model: Model, x: Array, profile: Array, steps: int) -> Iterator[Array]:
    """S at each time of one period, with both ends."""
    a0, b, eps, T = model.doubles()
    dx, dt = x[0], T / steps
    contacts, deaths = x * (1 - x), b * x
    yield profile
    for a in a0 * (1 + eps * np.cos(2 * np.pi * np.arange(steps) / steps)):
        hamiltonian, speed = _upwind(a * contacts, deaths, np.exp(np.diff(profile) / dx))
        if speed * dt > dx:
            raise DomainError(
                f"{steps} steps a period break the CFL condition: "
                f"this grid needs at least {int(speed * T / dx) + 1}"
            )
        profile = profile - dt * hamiltonian
        yield profile


def _measured(profiles: Iterator[Array]) -> _Period:
    edges, bottom = [], np.inf
    for profile in profiles:
        edges.append(profile[0])
        bottom = min(bottom, profile.min())
    ripple = np.ptp(edges - np.linspace(edges[0], edges[-1], len(edges)))
    return _Period(float(min(edges) - bottom), float(ripple), profile - profile[0])


def _upwind(births: Array, deaths: Array, tilts: Array) -> tuple[Array, float]:
    """Godunov's Hamiltonian from exp(p) between the nodes, and the greatest |∂H/∂p| in it.

    H is convex in p, so it is the largest of its minimum, its value on the left if it rises
    there, and its value on the right if it falls there.
    """
    least = 2 * np.sqrt(births * deaths)
    jumps = least.copy()
    for nodes, sign in (slice(1, None), 1), (slice(None, -1), -1):
        up, down = births[nodes] * tilts, deaths[nodes] / tilts
        np.maximum(jumps[nodes], up + down, out=jumps[nodes], where=sign * up > sign * down)
    return jumps - births - deaths, float(np.sqrt(np.max(jumps**2 - least**2)))


sis_godunov_action = Quantity(
    "sis_godunov_action",
    ("a0", "b", "eps", "T", "cells", "steps"),
    "C by Godunov's scheme with dx = 1/cells and dt = T/steps (Bacaër 2015, §3)",
    partial(_godunov, "action"),
    symbol=r"C_{\Delta}",
)
sis_godunov_ripple = Quantity(
    "sis_godunov_ripple",
    sis_godunov_action.parameters,
    "How far S(t, 0+) swings over a period in Godunov's scheme (Bacaër 2015, Figure 3)",
    partial(_godunov, "ripple"),
    symbol=r"\rho_{\Delta}",
)
