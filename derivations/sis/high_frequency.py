"""Kapitsa's averaging of the Hamiltonian, by the paper's coordinates and by Lie transforms.

The two averaged Hamiltonians differ at order 1/ω², since their coordinates do. Their actions agree.
"""

from dataclasses import dataclass, replace
from functools import cache

from sympy import Dummy, Expr, S, Symbol, exp, log, pi, symbols

from asymptotics.algebra import tidy
from asymptotics.dynamics.action import ZeroEnergyOrbit, zero_energy_orbit
from asymptotics.dynamics.kapitsa import kapitsa
from asymptotics.expansion import Expansion, Step, after, assuming, noted
from asymptotics.integrals.definite.rational import definite_integral
from asymptotics.integrals.definite.trigonometric import close_integrals
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import integral
from asymptotics.series.taylor import series_of
from asymptotics.tidying import tidy_exponentials
from derivations.sis.constant import ENDEMIC, abbreviated
from derivations.sis.model import C, a0, eps, field, hamiltonian, omega, opening, p, process, t, x

X, Y, theta = symbols("X Y theta")
_FAST = Limit(omega)
_SLOW = {x: X, p: Y}


@dataclass(frozen=True)
class Transformation:
    """x = X + ξ/ω and p = Y + η/ω + (a0·ε/ω)²·Φ, in the phase θ = ωt."""

    xi: Expr
    eta: Expr
    phi: Expr

    @property
    def coordinates(self) -> dict[Symbol, Expr]:
        second = (a0 * eps / omega) ** 2 * self.phi
        return {x: X + self.xi / omega, p: Y + self.eta / omega + second}


def _in_phase(expression: Expr) -> Expr:
    return expression.subs(t, theta / omega)


def _from_zero(function: Expr) -> Expr:
    """The integral in Y from 0, of a rational function of exp(Y)."""
    w = Dummy("w")
    return tidy_exponentials(
        definite_integral(tidy(function.subs(Y, log(w)) / w), w, S.One, exp(Y))
    )


def _mean(function: Expr) -> Expr:
    return close_integrals(integral(lambda s: function.subs(theta, s), 0, 2 * pi)) / (2 * pi)


def _orders(expression: Expr, count: int) -> list[Expr]:
    series = series_of(expression.subs(omega, 1 / SMALL), SMALL, count)
    return [series.coefficient(n) for n in range(count)]


@cache
def transformation() -> Transformation:
    """The fast parts of eq. (18) integrated at fixed X and Y, and the Φ that gives eq. (21)."""
    fast = (_in_phase(eps * rate.diff(eps)).xreplace(_SLOW) for rate in field())
    xi, eta = (tidy(rate.integrate(theta)) for rate in fast)
    excess = xi.diff(X) * eta.diff(Y) - xi.diff(Y) * eta.diff(X)
    return Transformation(xi, eta, _from_zero(-excess / (a0 * eps) ** 2))


@cache
def generating_function() -> Expr:
    """F2(t, x, Y), from ∂F2/∂Y = X, with X found from x to second order."""
    xi = transformation().xi.subs(X, x)
    return x * Y - _from_zero(xi) / omega + _from_zero(xi * xi.diff(x)) / omega**2


@cache
def averaged_hamiltonian() -> Expansion:
    """The mean of H in the paper's coordinates. That of ∂F2/∂t is zero.

    The remainder is O(1/ω³), although the action has no term of that order.
    """
    moved = _in_phase(hamiltonian()).xreplace(transformation().coordinates)
    means = map(_mean, _orders(moved, 3))
    terms = (tidy_exponentials(mean) / omega**n for n, mean in enumerate(means))
    return Expansion(_FAST, tuple(term for term in terms if term != 0), omega**-3)


def _orbit(averaged: Expansion) -> ZeroEnergyOrbit:
    frozen = process(a0)
    branch = frozen.extinction_path.subs(x, X)
    return zero_energy_orbit(averaged, (X, Y), branch, (frozen.equilibrium, 0))


@cache
def averaged_orbit() -> ZeroEnergyOrbit:
    """The heteroclinic orbit of the paper's averaged Hamiltonian. Its action is eq. (22).

    >>> averaged_orbit().action.terms[1]
    -eps**2*(a0 - b)**2*(a0 + 2*b)/(12*a0*omega**2)
    """
    return _orbit(averaged_hamiltonian())


def final_momentum() -> Expansion:
    """Y*, where the averaged orbit meets X = 0."""
    momentum = averaged_orbit().momentum
    return replace(momentum, terms=tuple(tidy(term.subs(X, 0)) for term in momentum.terms))


def printed_route() -> tuple[Step, ...]:
    """The paper's steps from the Hamiltonian to eq. (22)."""
    change, orbit = transformation(), averaged_orbit()
    xi, eta, Phi, F2, Hbar, X_star, Y_star = symbols("xi eta Phi F2 Hbar X_star Y_star")
    return (
        opening(),
        Step(
            "Put x = X + ξ and p = Y + η, with θ = ωt. Over one oscillation the slow X and Y "
            "hardly move, and the fast part of dx/dt integrates to",
            xi,
            change.xi / omega,
        ),
        Step("and that of dp/dt to", eta, change.eta / omega),
        Step(
            "Add (a0·ε/ω)²·Φ to p. The bracket {x, p} is then 1 to second order (eq. 21), and "
            "p = 0 stays Y = 0, if",
            Phi,
            change.phi,
        ),
        Step("The generating function of this change is", F2, generating_function()),
        Step(
            "The mean of ∂F2/∂t is zero, which leaves that of H. To second order, it is",
            Hbar,
            averaged_hamiltonian().expr,
        ),
        Step("Its heteroclinic orbit has zero energy. Order by order", Y, orbit.momentum),
        Step("The orbit leaves Y = 0 at", X_star, orbit.start),
        Step("and reaches X = 0 at", Y_star, final_momentum()),
        Step("The action ∫Y dX from X* to 0 is eq. (22)", C, abbreviated(orbit.action)),
    )


@cache
def lie_action(terms: int = 3) -> Expansion:
    """C to any order in 1/ω², from the Hamiltonian that Lie transforms give.

    >>> lie_action(2)
    c0 - eps**2*(a0 - b)**2*(a0 + 2*b)/(12*a0*omega**2) + O(omega**(-4))
    """
    slow = hamiltonian().xreplace(_SLOW)
    averaged = kapitsa(slow, (X, Y), t, omega, order=2 * terms - 1).hamiltonian
    lie = Step(
        "Lie transforms carry the averaging to any order. Their slow coordinates differ from the "
        "paper's, and so does their Hamiltonian, which starts",
        Symbol("Hbar"),
        averaged.truncate(2).expr,
    )
    return assuming(after([lie], abbreviated(_orbit(averaged).action)), ENDEMIC)


def high_frequency(terms: int = 3) -> Expansion:
    """Eq. (22) and its further terms, with both routes as its steps."""
    series = after(printed_route(), lie_action(terms))
    return noted(series, "The action does not depend on the coordinates. It continues eq. (22)", C)
