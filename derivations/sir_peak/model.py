"""The SIR equations, their first integral, and what follows from it for any population.

Here s and y are S/N and I/N. The epidemic starts from y = i/N and s = 1 − i/N.
"""

from functools import cache

from sympy import Dummy, Expr, Gt, Symbol, exp, expand_log, log, solve, symbols

from asymptotics.algebra import tidy
from asymptotics.expansion import Step
from asymptotics.integrals.definite.finite_part import finite_part
from asymptotics.nodes import integral

a, b, N, i, R0, T, s, y = symbols("a b N i R0 T s y")
FIELD = {s: -a * s * y, y: a * s * y - b * y}
EPIDEMIC = (Gt(a, b), Gt(b, 0), Gt(i, 0))
START = 1 - i / N

_RHO, _NOW, _THEN = (Dummy(name, positive=True) for name in ("rho", "s", "s0"))


@cache
def _first_integral() -> Expr:
    slope = tidy(FIELD[y] / FIELD[s]).subs(b, _RHO * a)
    return (1 - _THEN + finite_part(slope, (s, _THEN, _NOW))).expand()


def infected(susceptible: Expr, start: Expr = START, rho: Expr = b / a) -> Expr:
    """I/N as a function of S/N and of its first value, with ρ = b/a.

    >>> infected(s, 1)
    -s + 1 + b*log(s)/a
    """
    return _first_integral().subs({_NOW: susceptible, _THEN: start, _RHO: rho})


def infected_at_depth(depth: Expr, start: Expr, rho: Expr) -> Expr:
    """I/N where S has fallen by the factor exp(depth) from its first value."""
    w = Dummy("w", positive=True)
    general = expand_log(infected(_THEN * exp(-w), _THEN, _RHO)).expand()
    return general.subs({w: depth, _THEN: start, _RHO: rho})


def peak_level() -> Expr:
    """S/N where I' = 0."""
    (level,) = solve(FIELD[y] / y, s)
    return level


def pace(susceptible: Expr, infectious: Expr) -> Expr:
    """−dt/ds, the integrand of eq. (5)."""
    return -1 / FIELD[s].subs({s: susceptible, y: infectious}, simultaneous=True)


def peak_time() -> Expr:
    """Eq. (5) of 2021, and eq. (1) of 2020."""
    return integral(lambda s: pace(s, infected(s)), peak_level(), START, "s")


def peak_height() -> Expr:
    """I/N at the peak."""
    return infected(peak_level())


def steps() -> tuple[Step, ...]:
    return (
        Step("With s = S/N, integrate dI/dS from the start", Symbol("I") / N, infected(s)),
        Step("I peaks at s = b/a, and dt = −ds/(a·s·I/N). That is eq. (5)", T, peak_time()),
    )


@cache
def lower_bound() -> Expr:
    """V of 2020, for i = 1: ln s ≤ s − 1 and ln(1 − 1/N) ≥ −2/N make the integrand rational."""
    larger = infected(s).xreplace({log(s): s - 1, log(START): -2 / N}).subs(i, 1)
    return finite_part(pace(s, larger), (s, peak_level(), START.subs(i, 1)))
