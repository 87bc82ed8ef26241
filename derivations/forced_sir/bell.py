"""The unforced bell, and its overlap with the forcing: eqs. (13) and (14) of Bacaër 2020."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from sympy import Dummy, Expr, Gt, Symbol, atanh, cosh, exp, log, oo, symbols

from asymptotics.expansion import Expansion, Step, after, noted
from asymptotics.integrals.fourier import fourier
from asymptotics.limit import Limit
from asymptotics.nodes import integral, unfold
from derivations.forced_sir.model import WAVE, I, b, omega, t
from derivations.sir_peak import bell as kermack

W, Y = symbols("W Y")


def bell(path: Mapping[Symbol, Expr], limit: Limit) -> Expansion:
    """Kermack and McKendrick's unforced I(t), along a path of a, i and t towards the threshold.

    >>> from derivations.forced_sir.model import ZERO, N, a, i
    >>> delta = Symbol("delta")
    >>> peak = log(2 / delta**2) / (b * delta)
    >>> bell({a: b * (1 + delta), i: N * delta**4, t: peak}, Limit(delta, ZERO))
    N*delta**2/2 + O(delta**3)
    """
    curve = kermack.bell()
    infected = curve.at(t)
    # The recovery rate only sets the unit of time, and cancels once it is known to be positive.
    moving = unfold(infected).rewrite(atanh, log).xreplace(path).subs(b, Dummy(positive=True))
    leading = Expansion.of(moving.rewrite(cosh, exp), limit, 1)
    dropped = Expansion.of(curve.dropped.xreplace(path), limit, 1).truncate(0)
    steps = (*curve.steps, Step("Then w' = a·I/N is a Riccati equation", I, infected))
    sentence = "Expand along the path. The cube that was dropped sets the remainder"
    return noted(after(steps, leading * (1 + dropped)), sentence, I)


@cache
def bell_overlap(terms: int = 1) -> Expansion:
    """The integral of WAVE/cosh²(Y(t − W)) over all time, to any order in 1/ω.

    >>> bell_overlap(1)
    -sin(psi)/(omega*cosh(W*Y)**2) + O(omega**(-2))
    """
    rate = Dummy("Y", positive=True)
    ends = fourier(WAVE / cosh(rate * (t - W)) ** 2, (t, 0, oo), omega, order=terms + 1)
    return noted(
        replace(
            ends, terms=tuple(term.subs(rate, Y) for term in ends.terms), conditions=(Gt(Y, 0),)
        ),
        "Integrate by parts. The bell vanishes at infinity, so only t = 0 counts",
        integral(lambda u: WAVE.subs(t, u) / cosh(Y * (u - W)) ** 2, 0, oo, "t"),
    )
