"""Eq. (7) of Bacaër 2020 for rates that are sums of sines and cosines.

The inner integral then has a closed form, which makes the outer one several times cheaper.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

from flint import acb
from sympy import Add, Expr, Lambda, S, Symbol, cos, sin

from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.integrating.quadrature import Problem, integrate
from asymptotics.numerics.special import exponential

_Term = tuple[tuple[Expr, ...], Expr]
"""Constant factors, and the part that they multiply."""


def is_harmonic(rate: Lambda) -> bool:
    (phase,), formula = rate.args
    waves = [part for _, part in _terms(formula, phase) if part is not S.One]
    return all(
        isinstance(wave, sin | cos)
        and all(part in (S.One, phase) for _, part in _terms(wave.args[0], phase))
        for wave in waves
    )


def _terms(formula: Expr, phase: Symbol, factors: tuple[Expr, ...] = ()) -> Iterator[_Term]:
    varying = [part for part in formula.args if part.has(phase)]
    if not formula.has(phase):
        yield (*factors, formula), S.One
    elif isinstance(formula, Add):
        for part in formula.args:
            yield from _terms(part, phase, factors)
    elif formula.is_Mul and len(varying) == 1:
        others = (part for part in formula.args if part not in varying)
        yield from _terms(varying[0], phase, (*factors, *others))
    else:
        yield factors, formula


@dataclass(frozen=True)
class _Harmonics:
    """mean + Σ height·cos(frequency·s + shift), where s is the time since the start."""

    mean: acb
    waves: list[tuple[acb, acb, acb]]

    @classmethod
    def of(cls, rate: Lambda, start: acb, scale: acb, compiler: Compiler) -> "_Harmonics":
        (phase,), formula = rate.args

        def weights(expression: Expr) -> dict[Expr, acb]:
            found = {S.One: acb(0)}
            for factors, part in _terms(expression, phase):
                found[part] = found.get(part, 0) + prod(
                    map(compiler.constant, factors), start=acb(1)
                )
            return found

        heights = weights(formula)
        mean, waves = heights.pop(S.One), []
        for wave, height in heights.items():
            angle = weights(wave.args[0])
            lag = acb.pi() / 2 if isinstance(wave, sin) else 0
            waves.append((scale * height, angle[phase], angle[phase] * start + angle[S.One] - lag))
        return cls(scale * mean, waves)

    def __call__(self, time: acb) -> acb:
        total = self.mean
        for height, frequency, shift in self.waves:
            total += height * (frequency * time + shift).cos()
        return total


def survival(growth: Lambda, death: Lambda, period: Expr, phase: Expr) -> acb:
    """A ball around the probability, at the working precision."""
    compiler = Compiler()
    start, scale = compiler.constant(phase), compiler.constant(period)
    decline = _Harmonics.of(growth, start, -scale, compiler)
    deaths = _Harmonics.of(death, start, scale, compiler)
    swings = [(height / frequency, frequency, shift) for height, frequency, shift in decline.waves]
    origin = -sum((height * shift.sin() for height, _, shift in swings), acb(0))

    def exponent(time: acb) -> acb:
        total = origin + decline.mean * time
        for height, frequency, shift in swings:
            total += height * (frequency * time + shift).sin()
        return total

    def integrand(time: acb, analytic: bool) -> acb:
        power = exponent(time)
        if power.rad() < 1:
            return deaths(time) * power.exp()
        # The mean value form stays narrow near the peak, however long the period.
        centre = time.mid()
        centred = exponent(centre) + decline(time) * (time - centre)
        return deaths(time) * exponential(min(power, centred, key=acb.rad))

    one_period = integrate(lambda: Problem(integrand, acb(0), acb(1)))
    return 1 / (1 - one_period / decline.mean.expm1())
