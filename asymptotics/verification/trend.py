"""Where a sampled sequence is heading. Pure functions of the samples, decided by the far end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import partial
from itertools import pairwise, product

from flint import acb, arb

from asymptotics.numerics.balls import widened
from asymptotics.numerics.extrapolation import (
    SHIFTS,
    Basis,
    WavyPoint,
    amplitudes,
    coefficients,
    size_at,
)

Point = tuple[arb, acb]
"""The logarithm of the large variable, and the value there."""

Rungs = Sequence[Sequence[Point]]

_Fit = Callable[[Basis], list[acb]]

MIN_RUNGS = 6
LONG = 27
"""A ladder is long if the logarithm of its reach exceeds this: 1e12."""

_NEGLIGIBLE = 1e-20
_WINDOW = 5
_FIT_RUNGS = (14, 11, 8)
_SUMMABLE = -0.4
"""Decay is believed from this power of log t on. 1/log log t is too slow to be told from none."""


class Heading(Enum):
    GROWS = "grows without bound"
    PERSISTS = "stays bounded, and away from zero"
    BOUNDED = "stays bounded"
    VANISHES = "tends to zero"
    UNCLEAR = "has not settled into a trend"


@dataclass(frozen=True)
class Trend:
    heading: Heading
    limit: acb | None = None


UNCLEAR = Trend(Heading.UNCLEAR)


def trend(rungs: Rungs, bases: Sequence[Basis] = ()) -> Trend:
    """The trend, seen directly on a long ladder and by a fit in one of the `bases` on a short one.

    A scale of logarithms makes any ladder short, so there the fit is asked too.
    """
    if len(rungs) < MIN_RUNGS:
        return UNCLEAR
    feet = [rung[0] for rung in rungs]
    is_long = feet[-1][0] > LONG
    if not is_long:
        seen = _plain_to_see(feet)
    elif is_monotone([value for rung in rungs[-_WINDOW:] for _, value in rung]):
        seen = _smooth(feet)
    else:
        seen = _oscillating(rungs)
    if seen.heading is Heading.GROWS:
        return seen
    if _is_negligible(rungs):
        return Trend(Heading.VANISHES)
    # A long basis converges fastest, and a short one amplifies the samples' errors least.
    fits = (_fitted(feet[-count:], basis) for basis in bases for count in _FIT_RUNGS)
    return next((fitted for fitted in fits if fitted is not UNCLEAR), seen)


def wavy_trend(rungs: Sequence[Sequence[WavyPoint]], bases: Sequence[Basis]) -> Trend:
    """The trend of an oscillation on a short ladder, by a fit in which each size has its waves."""
    plain = [[(logarithm, value) for logarithm, value, _ in rung] for rung in rungs]
    peaks = [max(rung, key=lambda point: point[1].abs_upper()) for rung in plain]
    if len(rungs) < MIN_RUNGS:
        return UNCLEAR
    if _is_negligible(plain):
        return Trend(Heading.VANISHES)
    for basis, count in product(bases, _FIT_RUNGS[1:]):
        found = _fitted(peaks[-count:], basis, partial(amplitudes, rungs[-count:]))
        if found is not UNCLEAR:
            return Trend(found.heading)
    # An exponential needs no fit to be seen.
    steps = (abs(later / earlier) for (_, earlier), (_, later) in pairwise(peaks[-_WINDOW:]))
    return Trend(Heading.GROWS) if all(step > 30 for step in steps) else UNCLEAR


def _is_negligible(rungs: Rungs) -> bool:
    tiny = all(value.abs_upper() < _NEGLIGIBLE for rung in rungs[-3:] for _, value in rung)
    return tiny and all(value.contains(0) for _, value in rungs[-1])


def is_monotone(values: Sequence[acb]) -> bool:
    steps = [later - earlier for earlier, later in pairwise(values)]
    seen = [step for step in steps if not step.contains(0)]
    return all((later / earlier).real > 0 for earlier, later in pairwise(seen))


@dataclass(frozen=True)
class _Exponents:
    """The slopes of log|value| between neighbours, and where each was measured."""

    slopes: list[arb]
    places: list[arb]

    @classmethod
    def of(cls, abscissas: Sequence[arb], values: Sequence[acb | arb]) -> "_Exponents":
        heights = [abs(value).log() for value in values]
        return cls(_quotients(abscissas, heights), [(a + b) / 2 for a, b in pairwise(abscissas)])

    def turn(self, direction: int) -> bool:
        """Whether they move this way ever faster, as when a transient starts to give way."""
        *_, before, last = (direction * rate for rate in _quotients(self.places, self.slopes))
        return not (last < 1e-4 or last < before)

    def stay_above(self, least: float) -> bool:
        return all(slope > least for slope in self.slopes) and not self.turn(-1)

    def decay(self) -> bool:
        steep = all(slope < -3 for slope in self.slopes)
        return steep or (all(slope < _SUMMABLE for slope in self.slopes) and not self.turn(1))


def _quotients(abscissas: Sequence[arb], values: Sequence[arb]) -> list[arb]:
    points = zip(abscissas, values, strict=True)
    return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)]


def _plain_to_see(feet: Sequence[Point]) -> Trend:
    """What a short ladder shows without a fit: growth like a power, or no change at all."""
    logarithms, values = zip(*feet[-_WINDOW:], strict=True)
    powers = _Exponents.of(logarithms, values)
    # Over so short a stretch, a power that is still falling may be a transient's, however slowly.
    drift = _quotients(powers.places, powers.slopes)[-1]
    wide = feet[-1][0] - feet[0][0] > 2
    # An oscillation can rise five times running by chance, but not smoothly through nine.
    steady = is_monotone([value for _, value in feet[-9:]]) or abs(values[-1] / values[0]) > 1e6
    if wide and steady and powers.stay_above(0.25) and drift > -powers.slopes[-1] / 20:
        return Trend(Heading.GROWS)
    change = max((value - values[-1]).abs_upper() for value in values[-3:])
    return _settled(values[-1], change) if change < 1e-15 * abs(values[-1]) else UNCLEAR


def _smooth(feet: Sequence[Point]) -> Trend:
    """By the steps, taken against log log t. They are constant where growth is slowest to show."""
    logarithms, values = zip(*feet[-_WINDOW:], strict=True)
    places = [logarithm.log() for logarithm in logarithms]
    last = values[-1]
    steps = [later - earlier for earlier, later in pairwise(values)]
    if steps[-1].contains(0) or all(abs(step) < _NEGLIGIBLE * abs(last) for step in steps[-2:]):
        return _settled(last, steps[-1].abs_upper()) if last.rel_accuracy_bits() > 30 else UNCLEAR
    middles = [middle.log() for middle in _quotients(places, logarithms)]
    exponents = _Exponents.of(middles, _quotients(places, values))
    ratio = abs(steps[-1] / steps[-2])
    # Steps also shrink on the way to a peak, but then at an ever higher power.
    powers = _Exponents.of(logarithms[1:], steps)
    cresting = ratio > 1e-3 and powers.slopes[-1] < 1.01 * powers.slopes[-2] and powers.turn(-1)
    if exponents.decay() and not cresting:
        # The steps must die away too, since 300 − log t also falls toward zero.
        if _Exponents.of(places, values).decay():
            return Trend(Heading.VANISHES)
        # A geometric sum of the later steps falls short of a logarithmic one by less than this.
        return _settled(last, 4 * abs(steps[-1]) * ratio / (1 - ratio))
    least = min(value.abs_upper() for _, value in feet[len(feet) // 2 :])
    visible = abs(last) > abs(values[-2]) and abs(last) > 1.1 * least
    return Trend(Heading.GROWS) if visible and exponents.stay_above(-0.05) else UNCLEAR


def _settled(last: acb, remaining: arb) -> Trend:
    if not 2 * remaining < abs(last):
        return Trend(Heading.BOUNDED)
    return Trend(Heading.PERSISTS, widened(last, remaining.abs_upper()))


def _oscillating(rungs: Rungs) -> Trend:
    """By the highest values in each of the last three quarters of the ladder."""
    length = len(rungs) // 4
    blocks = [rungs[len(rungs) - back * length :][:length] for back in (3, 2, 1)]
    heights = [sorted(value.abs_upper() for rung in block for _, value in rung) for block in blocks]
    first, second, third = (block[-1] for block in heights)
    # Rare spikes make the highest value a matter of luck, and then only a vast change counts.
    full = all(len(block) >= 12 and block[3 * len(block) // 4] > block[-1] / 4 for block in heights)
    factor = 1.1 if full else 100
    trusted = all(not value.contains(0) for _, value in rungs[-1])
    if trusted and second > factor * first and third > factor * second:
        return Trend(Heading.GROWS)
    latest = max(value.abs_upper() for rung in blocks[-1][length // 2 :] for _, value in rung)
    if (
        first > factor * second
        and second > factor * third
        and (third / latest) ** 5 > second / third
    ):
        return Trend(Heading.VANISHES)
    if not (full and trusted and third < 1.03 * max(first, second) and third < 1.3 * second):
        return UNCLEAR
    final = [value for rung in rungs[-2:] for _, value in rung]
    spread = max((value - final[-1]).abs_upper() for value in final)
    if spread < 1e-3 * third and third > 0.999 * second:
        return _settled(final[-1], spread)
    return Trend(Heading.PERSISTS if third > 0.98 * max(first, second) else Heading.BOUNDED)


def _fitted(feet: Sequence[Point], basis: Basis, fit: _Fit | None = None) -> Trend:
    """By the coefficients of the basis, which is in falling order and includes the constant."""
    count, fit = len(feet) - SHIFTS, fit or partial(coefficients, feet)
    growing = [size for size in basis if size > (0, 0)]
    bounded = [size for size in basis if size <= (0, 0)][:count]
    if len(bounded) < 4:
        return UNCLEAR
    # One wrong term is measured best alone, with the rest of the points spent on extrapolation.
    suspects = [*([size] for size in growing), growing[-(count // 2) :]]
    if any(_has_growth(feet, fit, (sizes + bounded)[:count], len(sizes)) for sizes in suspects):
        return Trend(Heading.GROWS)
    constant, last = fit(bounded)[0], abs(feet[-1][1])
    if constant.rad() < 1e-5 * last and constant.rad() < 1e-2 * abs(constant):
        return Trend(Heading.PERSISTS, constant)
    if constant.abs_upper() < 1e-3 * last and constant.rad() > 0.1 * abs(constant.mid()):
        return Trend(Heading.VANISHES)
    return UNCLEAR


def _has_growth(feet: Sequence[Point], fit: _Fit, basis: Basis, growing: int) -> bool:
    """Whether one of the first sizes has a coefficient that stays put while the size moves."""
    *measured, constant = fit(basis)[: growing + 1]
    for size, coefficient in zip(basis, measured, strict=False):
        near, far = (size_at(size, feet[index][0]) for index in (-1 - SHIFTS, -1))
        steady = coefficient.rad() < (far / near).log().min(arb(3)) * abs(coefficient) / 100
        if steady and constant.rad() < abs(coefficient) * far / 10:
            return True
    return False
