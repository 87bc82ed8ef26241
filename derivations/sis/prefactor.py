"""The prefactor of λ1 in a periodic environment, which section 4 leaves open.

The Gaussian peak of the quasi-stationary state brings a factor √N, as in a constant environment.
But extinction now waits for the best phase, and the Gaussian in that phase takes the factor back.
"""

from sympy import Derivative, Expr, Function, S, Symbol, exp, sqrt, symbols

from asymptotics.expansion import Expansion, Step
from asymptotics.limit import Limit
from derivations.sis.constant import ENDEMIC
from derivations.sis.model import CONTACT, PERIOD, N, extinction_cycle, opening, p, process, t

u, v, K = symbols("u v K")


def fluctuations() -> dict[Symbol, Expr]:
    """The equations of x, p, u and v along the heteroclinic orbit, from v = 1."""
    return process(CONTACT).fluctuations(p, u, v)


def prefactor() -> Expr:
    """K in −λ1 ~ K·exp(−C·N), from the state at the end of the orbit.

    >>> prefactor()
    omega/(2*pi*sqrt(v))
    """
    return 1 / (PERIOD * sqrt(v))


def _steps() -> tuple[Step, ...]:
    rates = fluctuations()
    return (
        opening(),
        Step(
            "Along the heteroclinic orbit, S0″ = v/u obeys Riccati's equation. From v = 1 at the "
            "start, it is solved by",
            Derivative(Function("u")(t), t),
            rates[u],
        ),
        Step("and", Derivative(Function("v")(t), t), rates[v]),
        Step(
            "By the transport equation, exp(−S1)/√S0″ varies as 1/√v. Laplace's method gives the "
            "mass at the start, and the mass that dies out each period at the end. Their powers of "
            "N cancel, so −λ1 ~ K·exp(−C·N), with v at the end in",
            K,
            prefactor(),
        ),
    )


def scaled_eigenvalue() -> Expansion:
    """−λ1·exp(C·N)/K."""
    return Expansion(Limit(N), (S.One,), 1 / N, (ENDEMIC,), _steps())


def scaled_time() -> Expansion:
    """τ·K·exp(−C·N): the chance that one case at t = 0 starts an outbreak, which lasts −1/λ1."""
    chance = 1 - exp(extinction_cycle().subs(t, 0))
    step = Step(
        "While cases are few they branch, and die out with probability exp(p*(0)). Otherwise the "
        "outbreak lasts −1/λ1",
        -Symbol("lambda_1") * Symbol("tau_1"),
        chance,
    )
    return Expansion(Limit(N), (chance,), 1 / N, (ENDEMIC,), (*_steps(), step))
