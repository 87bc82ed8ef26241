"""Kermack and McKendrick's bell, and a peak time that is uniform from there to large R0."""

from dataclasses import dataclass
from functools import cache

from sympy import Dummy, Expr, Symbol, atanh, cosh, expand_log, log, sqrt, tanh

from asymptotics.algebra import tidy
from asymptotics.expansion import Step
from asymptotics.limit import SMALL
from asymptotics.nodes import Named, unfold
from asymptotics.series.taylor import series_of
from derivations.sir_peak import model
from derivations.sir_peak.lauwerier import lauwerier
from derivations.sir_peak.model import N, T, a, b, i


@dataclass(frozen=True)
class Bell:
    """I(t) = height/cosh(rate·t − phase)²: X, Y and Z in eq. (2) of 2020.

    `dropped` is the relative size, over the whole epidemic, of the first term that it leaves out.
    """

    height: Expr
    rate: Expr
    phase: Expr
    dropped: Expr
    steps: tuple[Step, ...]

    def at(self, time: Expr) -> Expr:
        return self.height / cosh(self.rate * time - self.phase) ** 2


@cache
def bell() -> Bell:
    """Kermack and McKendrick's solution, with the first integral cut after its square.

    With w = ln(S(0)/S), w' = a·I/N is then a Riccati equation, which a tanh solves.
    """
    w = Symbol("w")
    cubic = series_of(model.infected_at_depth(w, model.START, b / a), w, 4)
    seed, slope, bend, twist = map(cubic.coefficient, range(4))
    m = Named("m", slope)
    q = Named("q", sqrt(m**2 - 4 * seed * bend))
    cut = cubic.truncate(3).expr
    steps = (Step("With w = log(S(0)/S), cut the first integral", Symbol("I") / N, cut),)
    height, rate, phase = tidy(-N / (4 * bend)) * q**2, a * q / 2, atanh(m / q)
    # The cube is twist·w/bend times the square, and w reaches about slope/bend.
    dropped = tidy(twist * slope / bend**2)
    return Bell(Named("X", height), Named("Y", rate), Named("Z", phase), dropped, steps)


def _far_from_threshold(expression: Expr) -> Expr:
    """What does not vanish of a function of the bell, as N → ∞ at a fixed R0."""
    excess = Dummy("d", positive=True)
    body = unfold(expression).rewrite(log).subs(i, SMALL * N).subs(a, b * (1 + excess))
    body = body.replace(lambda part: part.is_Pow, lambda part: tidy(part.base) ** part.exp)
    limit = expand_log(series_of(body, SMALL, 1).coefficient(0), factor=True)
    return limit.xreplace({log(SMALL): -log(N / i)}).subs(excess, a / b - 1)


def uniform() -> tuple[Expr, tuple[Step, ...]]:
    """One approximation of T from the threshold to large R0, and the steps to it.

    It is the bell's peak time plus Lauwerier's formula less their common part. That difference is
    switched off at the threshold by tanh² of the phase, which is 1 − I(0)/X.
    """
    curve = bell()
    inner, switch = curve.phase / curve.rate, tanh(curve.phase.value) ** 2
    overlap = _far_from_threshold((a - b) * inner)
    time = inner + switch * (lauwerier(1).terms[0] - overlap) / (a - b)
    return time, (
        *curve.steps,
        Step("Near the threshold that gives a bell, which peaks at", T, inner),
        Step("Its limit for large N, shared with Lauwerier's formula, is", (a - b) * T, overlap),
        Step("Add the two, less that common part, switched off at the threshold", T, time),
    )
