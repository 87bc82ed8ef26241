"""Delayed loss of stability: where a solution leaves an equilibrium that has turned repelling.

While the equilibrium attracts, a solution comes exponentially near to it. It leaves only when the
dominant eigenvalue has made up for that. The derivations are formal: they reduce the system to its
dominant mode, which needs that eigenvalue to be real and simple from the entry to the exit.
"""

from dataclasses import dataclass, replace

from sympy import Dummy, Expr, Function, Gt, Lambda, S, Symbol, exp, log, sqrt, symbols

from asymptotics.algebra import is_zero, tidy
from asymptotics.dynamics.slow_fast import Mode
from asymptotics.errors import NotCoveredError
from asymptotics.expansion import Expansion, Step, after, assuming, noted, specialised
from asymptotics.integrals.definite.trigonometric import close_integrals
from asymptotics.integrals.erdelyi import laplace
from asymptotics.limit import Limit
from asymptotics.nodes import PHASE, Named, Root, integral
from asymptotics.numerics.balls import precision, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.remembered import Remembered
from asymptotics.numerics.roots import sign_changes, signs

_r = Function("r")


def exit_point(rate: Lambda, entry: Expr | int, until: Expr | int) -> Expr:
    """The first point from `entry` toward `until` at which the rate has added up to zero.

    >>> from sympy.abc import s
    >>> from asymptotics import evaluate
    >>> print(evaluate(exit_point(Lambda(s, exp(s) - 2), 0, 3), digits=10))
    1.256431209

    The rate must hold no parameter. An integral that only touches zero gives no exit.
    """
    s = Dummy("s")
    balance = Lambda(s, integral(rate, S(entry), s, "w"))
    with precision(64):
        compiler = Compiler()
        start, end = (compiler.constant(S(point)).real for point in (entry, until))
        gained, slope = (compiler.function(f(s), s) for f in (balance, rate))
        lower, upper = sorted((start.mid(), end.mid()))
        # From either side, the integral from left to right passes from negative to positive.
        changes = sign_changes(signs(gained, slope, lower, upper))[:: 1 if start < end else -1]
    if not changes or changes[0][2] < 0:
        raise NotCoveredError(
            f"there is no exit by {until}: the rate must first add up to less than 0, then to more"
        )
    left, right, _ = changes[0]
    return Remembered(Root(balance, to_rational(left), to_rational(right)))


def _growth(mode: Mode, entry: Expr, point: Expr, large: Symbol) -> tuple[Expr, Expr]:
    """The two factors, from G and from Λ, by which the linear equation multiplies r."""
    first, last = (entry, point)[:: mode.direction]
    totals = (close_integrals(integral(f, first, last, "w")) for f in (mode.drift, mode.rate))
    drift, gain = map(Remembered, totals)
    return exp(-mode.direction * drift), exp(large * gain)


def _reduction(mode: Mode, s: Symbol, large: Symbol) -> Step:
    r = _r(s)
    slope = mode.direction * large * (mode.rate(s) * r - mode.saturation(s) * r**2)
    return Step(
        "Near the equilibrium the other modes die out, and the displacement is r·v. Here v and u "
        "are the Jacobian's right and left eigenvectors for its dominant eigenvalue Λ, with v = 1 "
        "in the observed variable and u·v = 1. With G = u·v' and Q = −u·f''(v, v)/2 for the field "
        "f, the projection on u is",
        r.diff(s),
        slope - mode.drift(s) * r,
    )


def delayed_exit(mode: Mode, entry: Expr, balance: Expr, large: Symbol) -> Expansion:
    """Where a solution leaves, if it starts at `entry` in the equilibrium's basin, but not near it.

    `balance` is the `exit_point`. To leave is to reach any fixed small distance.

    >>> from sympy.abc import T, p, s, x
    >>> from asymptotics.dynamics.slow_fast import SlowFast
    >>> delayed_exit(SlowFast({x: s * x - x**2}, s).mode([0], x), p, -p, T)
    -p + O(1/T)

    It fails for a start that the frozen system brings in along a faster mode only.
    """
    s = Symbol("s")
    drift, gain = _growth(mode, entry, s, large)
    steps = (
        _reduction(mode, s, large),
        Step(
            "In a time of order 1/T the solution comes so near that r² is negligible. From then "
            "on, for a constant C that depends on the start",
            _r(s),
            Symbol("C") * drift * gain,
        ),
    )
    found = Expansion(Limit(large), (balance,), 1 / large, steps=steps)
    return noted(
        assuming(found, Gt(mode.rate(balance), 0, evaluate=False)),
        "So r is of order 1 again where the integral of Λ is within O(1/T) of zero",
        Symbol("s_exit"),
    )


@dataclass(frozen=True)
class Passage:
    """A solution that arrives along another branch, which crosses the equilibrium at `crossing`.

    This is the slow passage through a transcritical bifurcation. The dominant eigenvalue has a
    simple zero at the crossing, and is negative after it.

    >>> from sympy.abc import T, s, x
    >>> from asymptotics.dynamics.slow_fast import SlowFast
    >>> passage = Passage(SlowFast({x: -s * x - x**2}, s).mode([0], x), S.Zero, T)
    >>> passage.amplitude(s)
    sqrt(2)*exp(-T*s**2/2)/(2*sqrt(pi)*sqrt(T)) + O(exp(-T*s**2/2)/T)

    It fails at a pitchfork, where the saturation is zero.
    """

    mode: Mode
    crossing: Expr
    large: Symbol

    def amplitude(self, point: Expr) -> Expansion:
        """The observed variable's exponentially small displacement, between crossing and exit."""
        mode, T, s = self.mode, self.large, Symbol("s")
        peak = self._peak()
        drift, gain = _growth(mode, self.crossing, point, T)
        J = Symbol("J")
        steps = (
            _reduction(mode, s, T),
            Step(
                "This is Bernoulli's equation, so 1/r is an integral. Past the crossing, where Λ "
                "vanishes, it has a constant value J but for the linear growth",
                _r(point),
                drift * gain / J,
            ),
            Step("Laplace's method at the crossing gives", J, replace(peak, conditions=())),
        )
        inverse = assuming(1 / peak, Gt(mode.saturation(self.crossing), 0, evaluate=False))
        (term,), order = inverse.terms, inverse.terms[0].as_coeff_exponent(T)[1]
        found = replace(inverse, terms=(term * drift * gain,), remainder=T**order * gain / sqrt(T))
        return noted(
            after(steps, found),
            "At the crossing r is of order 1/√T, which is the relative size of the neglected r³",
            _r(point),
        )

    def _peak(self) -> Expansion:
        """The integral J. Unknown functions stand in, since an eigenvalue has no series."""
        mode, T, w, crossing = self.mode, self.large, Dummy("w"), Dummy("crossing")
        if is_zero(mode.saturation(self.crossing)):
            raise NotCoveredError("the saturation is zero at the crossing, as at a pitchfork")
        rate, drift, saturation = symbols("Lambda G Q", cls=Function)
        weight = saturation(w) * exp(-integral(drift, crossing, w))
        phase = -mode.direction * integral(rate, crossing, w)
        peak = T * laplace(weight, phase, (w, crossing), T, terms=1, order=2)
        known = {"Lambda": mode.rate(PHASE), "Q": mode.saturation(PHASE)}
        return specialised(peak, {**known, str(crossing): self.crossing})

    def exit(self, balance: Expr, escape: Expr) -> Expansion:
        """Where the observed variable reaches a level again, with its (log T)/T displacement.

        `balance` is the `exit_point` from the crossing, and `escape` the `escape_amplitude` there.
        """
        T = self.large
        small = self.amplitude(Symbol("s"))
        drift, gain = _growth(self.mode, self.crossing, Symbol("s"), T)
        constant, power = (small.terms[0] / (drift * gain)).as_coeff_exponent(T)
        at_balance = Named("P", tidy(constant) * _growth(self.mode, self.crossing, balance, T)[0])
        shift = Named("K", log(escape / at_balance))
        slope = self.mode.direction * self.mode.rate(balance)
        terms = balance, -power * log(T) / (T * slope), shift / (T * slope)
        frozen = Step(
            "The integral of Λ returns to zero at the balance point. Near it the system is frozen, "
            "and the solution climbs its unstable manifold. It reaches the level when the linear "
            "growth alone would reach a constant R, so that",
            escape,
            at_balance * T**power * exp(T * slope * (Symbol("s_exit") - balance)),
        )
        found = replace(
            small, terms=terms, remainder=1 / (T * sqrt(T)), steps=(*small.steps, frozen)
        )
        return noted(
            assuming(found, Gt(self.mode.rate(balance), 0, evaluate=False)),
            "Take logarithms. The relative error 1/√T of r is divided by T",
            Symbol("s_exit"),
        )
