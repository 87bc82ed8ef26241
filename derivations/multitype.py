"""Survival of a birth-death process with several types, for long periods (Bacaër, Lobry and Sari).

The probabilities of extinction solve a slow-fast system, in which the phase runs backward. The
formulas for any number of types are in terms of its dominant mode at certain extinction.
"""

from dataclasses import dataclass, replace
from functools import cache

from sympy import Expr, Function, ImmutableMatrix, Lambda, S, Sum, Symbol, diag, symbols

from asymptotics.algebra import tidy
from asymptotics.dynamics.entry_exit import Passage, delayed_exit
from asymptotics.dynamics.escape import escape_amplitude
from asymptotics.dynamics.slow_fast import Branch, Mode, SlowFast
from asymptotics.expansion import Expansion, Step, after, noted
from asymptotics.nodes import PHASE

T, tau0, tau2, tau_star, tau_q, horizon, R = symbols("T tau0 tau2 tau_star tau_q horizon R")
alpha, beta, gamma, delta, mu = symbols("alpha beta gamma delta mu")
_ALPHA, _PSI = symbols("alpha psi", cls=Function)


@dataclass(frozen=True)
class Model:
    """The matrices a and b of section 2, as expressions in the phase."""

    births: ImmutableMatrix
    transitions: ImmutableMatrix

    @property
    def extinction(self) -> SlowFast:
        """Eq. (2.1), from the first event in a life: a birth, a change of type, or death."""
        a, b, types = self.births, self.transitions, range(self.births.rows)
        x = symbols(f"x_1:{len(types) + 1}")

        def slope(i: int) -> Expr:
            births = [(a[j, i], x[i] * x[j]) for j in types]
            changes = [(-b[j, i], x[j]) for j in types if j != i]
            events = (*births, *changes, (sum(b[:, i]), 1))
            return sum((rate * (outcome - x[i]) for rate, outcome in events), S.Zero)

        return SlowFast({x[i]: slope(i) for i in types}, PHASE, -1)

    @property
    def survival(self) -> SlowFast:
        """The same system for y = 1 − x, with its linear part free of cancellation."""
        field = self.extinction.field
        y = symbols(f"y_1:{len(field) + 1}")
        complements = {x: 1 - own for x, own in zip(field, y, strict=True)}
        slopes = (tidy(-f.xreplace(complements)) for f in field.values())
        return SlowFast(dict(zip(y, slopes, strict=True)), PHASE, -1)

    def in_general_formulas(self, index: int) -> dict[str, Expr]:
        """What Λ, G and Q are for this model, when the type of this index is observed."""
        mode = self.survival.mode(*self._observing(index))
        return {"Lambda": mode.rate.expr, "G": mode.drift.expr, "Q": mode.saturation.expr}

    def escape(self, index: int, phase: Expr, level: Expr) -> Expr:
        """What R is."""
        return escape_amplitude(self.survival, *self._observing(index), phase, level)

    def _observing(self, index: int) -> tuple[Branch, Symbol]:
        return [0] * self.births.rows, list(self.survival.field)[index]


TWO_TYPES = Model(
    ImmutableMatrix([[0, _ALPHA(PHASE)], [gamma, 0]]), ImmutableMatrix(diag(beta, delta))
)
"""Section 3: infected vectors and infected people."""

FOUR_TYPES = Model(
    ImmutableMatrix([[0, 0, 0, _PSI(PHASE)], [0, 0, 0, 0], [0, beta, 0, 0], [0, 0, 0, 0]]),
    ImmutableMatrix(
        [[gamma + mu, 0, 0, 0], [-gamma, mu, 0, 0], [0, 0, delta, 0], [0, 0, -delta, alpha]]
    ),
)
"""Section 5: each is first latent and then infectious."""

_RATE, _DRIFT, _SATURATION = (Lambda(PHASE, f(PHASE)) for f in symbols("Lambda G Q", cls=Function))
_MODE = Mode(_RATE, _DRIFT, _SATURATION, -1)
_PASSAGE = Passage(_MODE, tau2, T)
_c_ni, _A_ni, _y_i, _y_n = symbols("c_ni A_ni y_i y_n")
_START = Step(
    "By eq. (2.1), with c = A − B, the vector y of the probabilities of survival follows a "
    "slow-fast system as the phase s runs backward. The equilibrium y = 0 has the Jacobian cᵀ",
    Function("y_i")(Symbol("s")).diff(Symbol("s")),
    -T * Sum((_c_ni - _A_ni * _y_i) * _y_n, (Symbol("n"), 1, Symbol("k"))),
)


@cache
def nontrivial_branch(model: Model) -> Branch:
    """The equilibrium of eq. (2.1) other than certain extinction.

    >>> nontrivial_branch(TWO_TYPES)[0]
    beta*(delta + alpha(tau))/((beta + gamma)*alpha(tau))
    """
    (branch,) = (branch for branch in model.extinction.branches() if set(branch) != {1})
    return branch


@cache
def slow_curve(model: Model, terms: int = 2) -> Expansion:
    """The first type's probability of survival from a favourable phase, to any order in 1/T.

    >>> slow_curve(TWO_TYPES, 1)
    -(beta*delta - gamma*alpha(tau0))/((beta + gamma)*alpha(tau0)) + O(1/T)

    It needs a model whose branch has a closed form.
    """
    system = model.survival
    field = {y: slope.xreplace({PHASE: tau0}) for y, slope in system.field.items()}
    branch = [tidy(1 - x).xreplace({PHASE: tau0}) for x in nontrivial_branch(model)]
    first = next(iter(field))
    curve = replace(system, field=field, slow=tau0).slow_curve(branch, T, terms)[first]
    equations = [
        Step(f"Eq. (2.1) for {y} = 1 − x_{n} is", -Function(y.name)(tau0).diff(tau0) / T, slope)
        for n, (y, slope) in enumerate(field.items(), 1)
    ]
    return noted(
        after(equations, curve),
        "At each order in 1/T, the Jacobian on the branch gives a correction from the earlier ones",
        first,
    )


@cache
def doomed() -> Expansion:
    """The exponentially small probability of survival for s* < τ0 < s2, with its prefactor.

    >>> doomed().remainder
    exp(T*Integral(Lambda(_w), (_w, tau0, tau2)))/T
    """
    return after([_START], _PASSAGE.amplitude(tau0))


@cache
def jump() -> Expansion:
    """The phase at which the probability falls through a level, (log T)/T before s*.

    >>> jump()
    tau_star - log(T)/(2*T*Lambda(tau_star)) - K/(T*Lambda(tau_star)) + O(T**(-3/2))
    """
    return after([_START], _PASSAGE.exit(tau_star, R))


@cache
def exit_from_season() -> Expansion:
    """The theorem of section 4, for survival until a horizon inside the unfavourable season.

    >>> exit_from_season()
    tau_q + O(1/T)
    """
    return after([_START], delayed_exit(_MODE, horizon, tau_q, T))
