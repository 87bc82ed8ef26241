"""What a perturbation H0 + ε·H1(t) does to a separatrix of H0, and to its action."""

from dataclasses import dataclass
from typing import Any

from sympy import Expr, Symbol, exp, sympify
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, tidy
from asymptotics.dynamics.nested import NestedIntegral
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.definite.whole_line import integral_over_time
from asymptotics.tidying import tidy_exponentials


@dataclass(frozen=True)
class Separatrix:
    """An orbit of a Hamiltonian from one saddle to another, or to the same one.

    `path` is the position and the momentum as functions of the time, and is checked against
    Hamilton's equations. `conditions` give the sign of a rate such as a − b. A pendulum that is
    pushed by a torque cos ωt:

    >>> from sympy import atan, cos, cosh
    >>> from sympy.abc import omega, p, s, t, x
    >>> swing = Separatrix(p**2 / 2 + cos(x), (x, p), t, (4 * atan(exp(t)), 2 / cosh(t)))
    >>> swing.melnikov(-x * cos(omega * t), s)
    2*pi*cos(omega*s)/cosh(pi*omega/2)

    The integrals are closed for orbits that are rational in an exponential of the time, and
    otherwise held. All is first order in ε at a fixed frequency: a result that is exponentially
    small in the frequency says nothing until ε is smaller still.
    """

    hamiltonian: Expr
    coordinates: tuple[Symbol, Symbol]
    time: Symbol
    path: tuple[Expr, Expr]
    conditions: tuple[Relational, ...] = ()

    def __post_init__(self) -> None:
        if self.hamiltonian.has(self.time):
            raise DomainError(f"the unperturbed Hamiltonian must be free of {self.time}")
        for symbol, value in zip(self.coordinates, self.path, strict=True):
            if not is_zero(value.diff(self.time) - self.along(self._rate(symbol))):
                raise DomainError(f"{symbol} = {value} does not solve Hamilton's equations")

    def along(self, function: Any, delay: Any = 0) -> Expr:
        """A function on the orbit that is late by `delay`, in that orbit's own time."""
        places = dict(zip(self.coordinates, self.path, strict=True))
        return sympify(function, strict=True).xreplace({**places, self.time: self.time + delay})

    def melnikov(self, perturbation: Any, delay: Any) -> Expr:
        """∫ {H0, H1} dt. Where it has a simple zero in the delay, the orbit survives."""
        return self._integral(-self._rate(sympify(perturbation, strict=True)), delay)

    def action_change(self, perturbation: Any, delay: Any) -> Expr:
        """−∫ H1 dt, the coefficient of ε in the action. H1 must vanish at the saddles."""
        return self._integral(-sympify(perturbation, strict=True), delay)

    def second_action_change(self, perturbation: Expr, delay: Any, rate: Expr) -> Expr:
        """The coefficient of ε² in the action, at a delay where Melnikov's function is zero.

        In the Hamilton-Jacobi equation, the momentum at a given position changes by ε·P, where
        P·dx/dt = −∫ {H1, H0} dt so far. The coefficient is then −∫ (H0_pp·P²/2 + H1_p·P) dt, plus
        the term P²/(2·dp/dx) at the start, which the forcing shakes. That term is brought under
        the integral, which makes it converge. `rate` is how fast the orbit leaves and nears its
        ends. It must start on p = 0 and end on x = 0, both invariant, as an extinction path does.
        """
        (x, p), t, P = self.coordinates, self.time, Symbol("P")
        if not all(is_zero(h.subs(y, 0)) for h in (self.hamiltonian, perturbation) for y in (x, p)):
            raise UnsupportedError(f"the second order needs H = 0 on {x} = 0 and on {p} = 0")
        velocity = self.path[0].diff(t)
        slope = self.path[1].diff(t) / velocity
        # Any weight that falls from dx/dp to 0 would do.
        weight = tidy(1 / slope) / (1 + exp(rate * t))
        source = tidy(self.along(-self._rate(perturbation), delay) / velocity)
        damping = tidy_exponentials(velocity.diff(t) / velocity)
        square = self.along(self.hamiltonian.diff(p, 2)) + weight.diff(t) - 2 * weight * damping
        linear = self.along(perturbation.diff(p), delay) + weight * source
        integrand = tidy(-square / 2) * P**2 + tidy(-linear) * P
        return NestedIntegral.of(integrand, P, source - damping * P, t, rate)

    def _rate(self, function: Expr) -> Expr:
        """{f, H0}: how fast the unperturbed flow changes a function of the coordinates."""
        (x, p), energy = self.coordinates, self.hamiltonian
        return function.diff(x) * energy.diff(p) - function.diff(p) * energy.diff(x)

    def _integral(self, function: Expr, delay: Any) -> Expr:
        return integral_over_time(self.along(function, delay), self.time, self.conditions)
