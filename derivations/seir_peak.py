"""The peaks of the SEIR model in a large population (Bacaër, Hamelin and Inaba 2021, section 3).

The two first integrals leave a plane system in v = −ln(S/N) and y = I/N. As N → ∞ the start tends
to its saddle, so the epidemic follows the unstable manifold.
"""

from functools import cache
from typing import Literal

from sympy import Dummy, Expr, Gt, Matrix, S, Symbol, exp, expand_log, eye, log, solve, symbols

from asymptotics.algebra import tidy
from asymptotics.dynamics.departure import departure_time
from asymptotics.dynamics.manifold import Saddle, Z
from asymptotics.expansion import Expansion, Step, after, noted
from asymptotics.integrals.definite.finite_part import finite_part
from asymptotics.limit import Limit
from asymptotics.nodes import Named
from asymptotics.numerics.ode import Event

a, b, c, nE, nI, N, T, t = symbols("a b c nE nI N T t")
s, e, y, r, v, epsilon = symbols("s e y r v epsilon")
FIELD = {s: -a * s * y, e: a * s * y - b * e, y: b * e - c * y, r: c * y}
"""Eqs. (1) to (4), for the shares of the population."""

START = 1 - (nE + nI) / N
EPIDEMIC = (Gt(a, c), Gt(a, 0), Gt(b, 0), Gt(c, 0))
Peak = Literal["infected", "infectious"]
_SLOPES = {"infected": FIELD[e] + FIELD[y], "infectious": FIELD[y]}


def removed(susceptible: Expr, start: Expr = START) -> Expr:
    """R/N as a function of S/N (eq. 8).

    >>> removed(s, 1)
    -c*log(s)/a
    """
    now, then = Dummy(positive=True), Dummy(positive=True)
    return finite_part(FIELD[r] / FIELD[s], (s, then, now)).subs({now: susceptible, then: start})


def infected_slope() -> Expr:
    """(E + I)'/N (eq. 9)."""
    return tidy(_SLOPES["infected"])


def peak_height(start: Expr = START) -> Expr:
    """(E + I)/N at its peak (eq. 10)."""
    (level,) = solve(infected_slope() / y, s)
    return 1 - level - removed(level, start)


@cache
def linearised() -> Matrix:
    """M: the equations of E and I where S = N."""
    return Matrix([FIELD[e], FIELD[y]]).subs(s, 1).jacobian([e, y])


@cache
def eigenvalues() -> tuple[Expr, Expr]:
    """λ₊ and λ₋."""
    slopes = linearised() * Matrix([e, y])
    larger = Saddle.of({e: slopes[0], y: slopes[1]}, {e: 0, y: 0}, EPIDEMIC).rate
    return larger, linearised().trace() - larger


def _modes() -> tuple[Matrix, Matrix]:
    """The projections on the two eigenvectors."""
    larger, smaller = eigenvalues()
    growing = (linearised() - smaller * eye(2)) / (larger - smaller)
    return growing, eye(2) - growing


def propagator(time: Expr) -> Matrix:
    """exp(tM), by Sylvester's formula."""
    (larger, smaller), (growing, decaying) = eigenvalues(), _modes()
    return growing * exp(larger * time) + decaying * exp(smaller * time)


def lower_bound() -> Expr:
    """Section 3.3 with its constant: E + I ≤ k·exp(λ₊t), and the peak is at least this high."""
    amplitudes = (sum(mode * Matrix([nE, nI])) for mode in _modes())
    k = sum(map(abs, map(tidy, amplitudes)))
    return log(N * peak_height(S.One) / k) / eigenvalues()[0]


def _in_plane(expression: Expr) -> Expr:
    """A function of the state in v and y, with ε = 1/N."""
    depth = Dummy(positive=True)
    gone = expand_log(removed(exp(-depth), START.subs(N, 1 / epsilon))).subs(depth, v)
    return expression.subs(e, 1 - s - y - gone).subs(s, exp(-v))


@cache
def peak_time(peak: Peak = "infected") -> Expansion:
    """λ₊T for the peak of E + I or of I, through the term in (log N)/N.

    >>> peak_time().remainder
    1/N
    """
    field = {v: _in_plane(tidy(-FIELD[s] / s)), y: _in_plane(FIELD[y])}
    start = {v: -log(START.subs(N, 1 / epsilon)), y: nI * epsilon}
    # E + I turns where a factor of its slope does, and I > 0 has no say in that.
    turn = _in_plane(tidy(_SLOPES[peak] / y) if peak == "infected" else _SLOPES[peak])
    time = departure_time(field, start, Event(turn, -1), epsilon, conditions=EPIDEMIC)
    first, *others = (term.xreplace({log(epsilon): -log(N), epsilon: 1 / N}) for term in time.terms)
    terms = (log(N) + Named("K", first - log(N)), *others)
    saddle = Saddle.of({k: f.subs(epsilon, 0) for k, f in field.items()}, {v: 0, y: 0}, EPIDEMIC)
    series = saddle.manifold(3)[v]
    manifold = Expansion(Limit(Z, S.Zero), tuple(k * Z**n for n, k in series.terms()), Z**3)
    steps = (
        Step("Put v = −log(S/N), y = I/N and ε = 1/N. By eq. (1)", Symbol("v'"), field[v]),
        Step("Eqs. (7) and (8) remove E and R from eq. (3)", Symbol("y'"), field[y]),
        Step(
            "For ε = 0 the origin is a saddle, with the rate λ = λ₊. With z = exp(λt), its "
            "unstable manifold is",
            v,
            manifold,
        ),
        *time.steps,
    )
    result = after(steps, Expansion(Limit(N), terms, 1 / N, EPIDEMIC))
    return noted(result, "The peak comes when log z reaches a constant C", saddle.rate * T)


def constant(peak: Peak = "infected") -> Expr:
    """K in λ₊T = ln N + K + o(1)."""
    return peak_time(peak).terms[0] - log(N)
