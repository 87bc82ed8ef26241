"""The rates, the Hamiltonian, and what follows from them with no small parameter.

Among N people, a share x is infected. Cases arise at the rate N·a(t)·x·(1 − x) and end at the rate
N·b·x, where a(t) = a0·(1 + ε cos ωt).
"""

from functools import cache

from sympy import Abs, Dummy, Expr, Poly, S, Symbol, cos, exp, log, pi, sqrt, symbols

from asymptotics.algebra import tidy
from asymptotics.dynamics.wkb import OneStepProcess
from asymptotics.expansion import Expansion, Step, assuming, noted
from asymptotics.limit import Limit
from asymptotics.nodes import integral
from asymptotics.tidying import tidy_exponentials

a, a0, b, eps, omega, t, x, p, v, n, N = symbols("a a0 b eps omega t x p v n N")
C, H = symbols("C H")

CONTACT = a0 * (1 + eps * cos(omega * t))
PERIOD = 2 * pi / omega


@cache
def process(contact: Expr) -> OneStepProcess:
    return OneStepProcess(contact * x * (1 - x), b * x, x)


def hamiltonian(contact: Expr = CONTACT) -> Expr:
    """Eq. (2).

    >>> hamiltonian(a)
    a*x*(1 - x)*(exp(p) - 1) + b*x*(-1 + exp(-p))
    """
    return process(contact).hamiltonian(p)


def opening() -> Step:
    return Step("The WKB form of the master equation has the Hamiltonian (eq. 2)", H, hamiltonian())


def field(contact: Expr = CONTACT) -> tuple[Expr, Expr]:
    """dx/dt and dp/dt (eqs. 4 and 14)."""
    return hamiltonian(contact).diff(p), -hamiltonian(contact).diff(x)


def linearised(dx: Expr, dp: Expr) -> tuple[Expr, ...]:
    """The rates of change of a small displacement, at the contact rate a."""
    return tuple(rate.diff(x) * dx + rate.diff(p) * dp for rate in field(a))


def _periodic_solution(slope: Expr, y: Symbol) -> Expr:
    """The periodic solution of dy/dt = slope, which is linear in y."""
    rate, source = Poly(tidy(slope), y).all_coeffs()
    growth = rate.expand().integrate(t, conds="none")

    def driven(end: Expr) -> Expr:
        return integral(lambda s: (source * exp(-growth)).subs(t, s), 0, end, "s")

    return exp(growth) * (driven(PERIOD) / (exp(-growth.subs(t, PERIOD)) - 1) + driven(t))


@cache
def endemic_cycle() -> Expr:
    """x*(t), the periodic solution on p = 0 (eq. 15). The equation is linear in 1/x."""
    y = Dummy("y")
    return 1 / _periodic_solution((-field()[0] / x**2).subs({p: 0, x: 1 / y}), y)


@cache
def extinction_cycle() -> Expr:
    """p*(t), the periodic solution on x = 0. The equation is linear in 1/(exp(p) − 1)."""
    y = Dummy("y")
    slope = (1 / (exp(p) - 1)).diff(p) * field()[1]
    return log(1 + 1 / _periodic_solution(slope.subs({x: 0, p: log(1 + 1 / y)}), y))


@cache
def extinction_multiplier() -> Expr:
    """The Floquet multiplier f of (0, p*).

    Its rate differs by the derivative of a periodic function from one that is free of p*.

    >>> extinction_multiplier()
    exp(-2*pi*(a0 - b)/omega)
    """
    dx, dp = (rate.subs(x, 0) for rate in (field()[0].diff(x), field()[1]))
    rate = tidy_exponentials(dx + (2 * log(1 - exp(p)) - p).diff(p) * dp)
    return exp(tidy(rate.expand().integrate((t, 0, PERIOD), conds="none")))


@cache
def optimal_momentum() -> Expr:
    """The p at which ∂H/∂p = v: the logarithm of a quadratic's positive root."""
    w = Dummy("w")
    high, middle, low = Poly(((field(a)[0] - v) * w).subs(p, log(w)).expand(), w).all_coeffs()
    high = tidy(high)
    return log((sqrt(middle**2 - 4 * high * low) - middle) / (2 * high))


def lagrangian() -> Expr:
    """The Legendre transform of H, for 0 < x < 1."""
    return (p * v - hamiltonian(a)).subs(p, optimal_momentum())


@cache
def lagrangian_at_edge(direction: int, terms: int = 1) -> Expansion:
    """The Lagrangian as x → 0, for a velocity of this sign.

    >>> lagrangian_at_edge(-1).expr.expand().coeff(log(x))
    -Abs(v)
    """
    speed = Dummy("speed", positive=True)
    series = Expansion.of(lagrangian().subs(v, direction * speed), Limit(x, S.Zero), terms)
    found = tuple(term.xreplace({speed: Abs(v)}) for term in series.terms)
    edge = assuming(
        Expansion(series.limit, found, series.remainder), v > 0 if direction > 0 else v < 0
    )
    return noted(
        edge, "Expand the Legendre transform of H, whose root depends on the sign of v", Symbol("L")
    )


def generator_on_power(z: Expr) -> Expr:
    """∂φ/∂t for φ = z**n, from the jumps out of state n. Linearity gives it for any φ."""
    return N * z**n * hamiltonian(a).subs({x: n / N, p: log(z)})
