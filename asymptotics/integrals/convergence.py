"""Whether an integral converges, for every value of the variable that is near enough its limit.

A local method sees one point of the range, and would give a series for a divergent integral too.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mpmath import nstr
from sympy import Add, Dummy, Expr, Gt, I, Mul, Rational, S, cos, exp, expand, log, sin
from sympy.core.relational import Relational

from asymptotics.algebra import is_closed, is_zero, tidy
from asymptotics.errors import AsymptoticsError, DivergentError, UnsupportedError
from asymptotics.integrals.poles import at_numbers, keeping_poles_out, near_limit, singular_points
from asymptotics.integrals.problem import Problem, eventual_sign
from asymptotics.nodes import HeldIntegral, Root
from asymptotics.numerics.evaluation import estimate
from asymptotics.series.graded import Graded
from asymptotics.series.ordering import Block
from asymptotics.series.series import leading, size
from asymptotics.series.taylor import deepen, walk

_GAP = Dummy("u", positive=True)
"""The distance to the point that is examined, or its reciprocal at infinity."""


@dataclass(frozen=True)
class _Approach:
    """The way to a point at which the integral may diverge, `unless` it lies out of range."""

    problem: Problem
    point: Expr
    side: int
    unless: Relational | None = None

    def integrands(self) -> Iterator[Expr]:
        """The integrand in the gap, on each scale that may show how it behaves."""
        paths = (
            (-self.side / _GAP, self.side * log(_GAP))
            if self.point.is_infinite
            else (self.point + self.side * _GAP,)
        )
        for path in paths:
            yield self.problem.integrand.subs(self.problem.variable, path) * path.diff(_GAP)

    def divergence(self) -> DivergentError:
        place = nstr(estimate(self.point, 8).value, 6) if self.point.has(Root) else self.point
        return DivergentError(f"the integral diverges at {self.problem.variable} = {place}")


def conditions_of_convergence(problem: Problem) -> tuple[Relational, ...]:
    """What the parameters must meet. It is an error if no values will do.

    Where the integrand has no series at a singular point, quadrature decides at sample values.
    """
    needs: list[Relational] = []
    decided = True
    for approach in _approaches(problem):
        found = _needs(approach)
        if found is None and _is_dominated(approach):
            continue
        needs, decided = needs + (found or []), decided and found is not None
    if not decided and not needs:
        _try_quadrature(problem)
    return tuple(dict.fromkeys([*needs, *keeping_poles_out(problem)]))


def _approaches(problem: Problem) -> Iterator[_Approach]:
    yield _Approach(problem, problem.lower, 1)
    yield _Approach(problem, problem.upper, -1)
    for case, place, unless in singular_points(problem):
        yield from (_Approach(case, place, side, unless) for side in (1, -1))


def _is_dominated(approach: _Approach) -> bool:
    """Whether the integral converges with 1 for each wave under a positive power."""
    problem, factors = approach.problem, []
    for factor in Mul.make_args(problem.integrand):
        base, power = factor.as_base_exp()
        if not power.has(problem.variable) and eventual_sign(power, problem) == 1:
            parts = Mul.make_args(base)
            factor = Mul(*(p for p in parts if not _is_wave(p, problem.variable))) ** power
        factors.append(factor)
    if (bound := Mul(*factors)) == problem.integrand or bound.has(sin, cos, I):
        return False
    try:
        return _needs(replace(approach, problem=replace(problem, integrand=bound))) == []
    except DivergentError:
        return False


def _is_wave(part: Expr, variable: Expr) -> bool:
    return isinstance(part, sin | cos) and part.args[0].is_polynomial(variable) and not part.has(I)


def _needs(approach: _Approach) -> list[Relational] | None:
    """The conditions for convergence at one point, or None if they cannot be told."""
    problem = approach.problem
    for integrand in approach.integrands():
        try:
            margins = list(_margins(integrand, _facts(problem)))
        except AsymptoticsError:
            continue
        signs = [0 if margin == 0 else eventual_sign(margin, problem) for margin in margins]
        if 0 in signs or -1 in signs:
            if approach.unless is None:
                raise approach.divergence()
            return [approach.unless]
        unknown = [margin for margin, side in zip(margins, signs, strict=True) if side is None]
        if any(m.has(problem.limit.variable, I, _GAP) for m in unknown):
            return None
        return [Gt(margin, 0, evaluate=False) for margin in unknown]
    return None


def _facts(problem: Problem) -> tuple[Relational, ...]:
    """The conditions, with the variable between its limit and a point near that."""
    x, limit = problem.limit.variable, problem.limit
    near, rising = near_limit(limit), limit.side > 0 if limit.point.is_finite else limit.point < 0
    lower, upper = (limit.point, near) if rising else (near, limit.point)
    bounds = [Gt(x, lower, evaluate=False), Gt(upper, x, evaluate=False)]
    return (*problem.conditions, *(b for b in bounds if all(not a.is_infinite for a in b.args)))


def _margins(integrand: Expr, facts: tuple[Relational, ...]) -> Iterator[Expr]:
    """Values that are all positive if, and only if, the integral over a small gap converges."""
    graded = deepen(lambda depth: walk(integrand, _GAP, depth, facts), _decides, 1)
    for block in graded.blocks:
        if not (shift := tidy(block.symbolic_power)).has(_GAP):
            yield from _of_powers(block, shift)
            continue
        grows, direction = walk(block.exponent, _GAP, 1, facts).tendency()
        if not grows or direction.has(_GAP):
            raise UnsupportedError("the integrand is neither a power nor an exponential")
        yield -direction


def _decides(graded: Graded) -> bool:
    last = graded.blocks[-1]
    return any(graded.terms()) and (last.exponent != 0 or last.series.order > -1)


def _of_powers(block: Block, shift: Expr) -> Iterator[Expr]:
    """Each wave that oscillates like exp(i/u**q) gains q powers, by an integration by parts."""
    seen: set[Expr] = set()
    for power, coefficient in block.series.terms():
        for phase, amplitude in _waves(coefficient).items():
            if phase not in seen:
                seen.add(phase)
                gain = 0 if phase == 0 else -size(walk(phase, _GAP, 1).series)[0]
                margin = tidy(shift + power + 1 + Rational(gain))
                yield _of_logarithms(amplitude, gain != 0) if margin == 0 else margin


def _of_logarithms(amplitude: Expr, oscillates: bool) -> Expr:
    """At the border, only a power of the logarithm can save the integral."""
    inverse = Dummy("L", positive=True)
    series = walk(amplitude.xreplace({log(_GAP): -1 / inverse}), inverse, 2).series
    power, coefficient = leading(series)
    if coefficient.has(inverse):
        raise UnsupportedError("the integrand holds a logarithm of a logarithm")
    return power if oscillates else power - 1


def _waves(coefficient: Expr) -> dict[Expr, Expr]:
    """The amplitude of each phase, with 0 as the phase of the mean."""
    if not any(call.has(_GAP) for call in coefficient.atoms(sin, cos, exp)):
        return {S.Zero: coefficient}
    found: dict[Expr, Expr] = {}
    for term in Add.make_args(expand(coefficient.rewrite((sin, cos), exp), log=False)):
        waves = [f for f in Mul.make_args(term) if isinstance(f, exp) and f.has(_GAP)]
        phase = Add(*(wave.args[0] for wave in waves))
        found[phase] = found.get(phase, S.Zero) + term / Mul(*waves)
    return {phase: amplitude for phase, amplitude in found.items() if not is_zero(amplitude)}


def _try_quadrature(problem: Problem) -> None:
    case, _ = at_numbers(problem, problem.integrand)
    integral = HeldIntegral(case.integrand, (case.variable, case.lower, case.upper))
    try:
        if is_closed(integral):
            estimate(integral, 3)
    except DivergentError:
        raise
    except AsymptoticsError:
        return  # The verdict will say that the integral could not be evaluated.
