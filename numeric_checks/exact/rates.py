"""Periodic rates: checking them, and finding the seasons in which a population declines."""

from dataclasses import dataclass
from functools import lru_cache

from flint import acb, arb
from sympy import Dummy, Expr, Lambda, Rational, floor

from asymptotics.errors import DivergentError, DomainError, OutOfReachError
from asymptotics.nodes import PHASE, Root, integral
from asymptotics.numerics.balls import is_real, precision, to_rational
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import enclose, sign_of
from asymptotics.numerics.roots import sign_changes, signs_of

_BITS = 192
# Unremarkable phases, so that no harmonic of a rate vanishes at all of them.
_PROBES = (0.0731, 0.2113, 0.3779, 0.5417, 0.6983, 0.8863)


@lru_cache(maxsize=256)
def check_rate(rate: Lambda, name: str) -> None:
    """Raise unless the rate is real, bounded, never negative and of period 1."""
    (phase,), formula = rate.args
    if unknown := sorted(map(str, rate.free_symbols)):
        raise DomainError(f"{name} may depend on {PHASE} alone, but {unknown[0]} has no value")
    with precision(_BITS):
        compiler = Compiler()
        function = compiler.function(formula, phase)
        for probe in _PROBES:
            now, later = (function(acb(probe) + turns, False) for turns in (0, 1))
            if not (now.is_finite() and is_real(now)):
                raise DomainError(f"{name} = {formula} is not real at {PHASE} = {probe}")
            if not now.overlaps(later):
                raise DomainError(f"{name} = {formula} is not of period 1 in {PHASE}")
        for point, side in signs_of(compiler, formula, phase, arb(0), arb(1)):
            if side < 0:
                raise DomainError(
                    f"{name} = {formula} is negative at {PHASE} = {float(point):.4g}, "
                    "and a rate cannot be"
                )
    try:
        enclose(mean(rate), 5, floor=arb(2) ** -_BITS)
    except (OutOfReachError, DomainError, DivergentError) as error:
        raise DomainError(f"{name} = {formula} is not a smooth function of {PHASE}") from error


def mean(rate: Lambda) -> Expr:
    return integral(rate, 0, 1)


@dataclass(frozen=True)
class Season:
    """A stretch of phases in which the growth rate is negative."""

    start: Root
    end: Root

    def later(self, turns: int) -> "Season":
        ends = (self.start, self.end)
        return Season(*(Root(end.function, *(b + turns for b in end.bracket)) for end in ends))


@lru_cache(maxsize=256)
def unfavourable_seasons(growth: Lambda) -> tuple[Season, ...]:
    """The seasons of one period, in order. A growth rate that only touches zero has none."""
    (phase,), formula = growth.args
    with precision(_BITS):
        compiler = Compiler()
        function = compiler.function(formula, phase)
        if all(function(acb(probe), False).contains(0) for probe in _PROBES):
            return ()
        points = signs_of(compiler, formula, phase, arb(0), arb(1))
        origin = next((point for point, side in points if side > 0), None)
        if origin is None:
            return ()
        changes = sign_changes(signs_of(compiler, formula, phase, origin, origin + 1))
    roots = [Root(growth, to_rational(left), to_rational(right)) for left, right, _ in changes]
    return tuple(map(Season, roots[::2], roots[1::2]))


def threshold(growth: Lambda, season: Season) -> Root:
    """The phase before the only season from which the growth adds up to zero at its end.

    This is τ* of Bacaër 2020, eq. (3). The mean growth must be positive. The season's end is a
    double root of the same equation, so the bracket stops at the season's start.
    """
    phase = Dummy("tau")
    balance = Lambda(phase, integral(growth, phase, season.end))
    for digits in (10, 60):
        lower, upper = (_near(end, digits) for end in (season.end - 1, season.start))
        if sign_of(balance(lower)) > 0 > sign_of(balance(upper)):
            return Root(balance, lower, upper)
    raise OutOfReachError("the threshold is too near an end of the season to be located")


def _near(phase: Expr, digits: int) -> Rational:
    return to_rational(enclose(phase, digits, floor=arb(10) ** -digits).real)


def whole_turns(phase: Expr) -> int:
    """The floor of a phase. One that cannot be told from an integer counts as that integer."""
    ball = enclose(phase, 5, floor=arb(1) / 100)
    digits = 5 + len(str(abs(floor(to_rational(ball.real)))))
    nearest = int(floor(_near(phase, digits) + Rational(1, 2)))
    return nearest - 1 if sign_of(phase - nearest) < 0 else nearest
