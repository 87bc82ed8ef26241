"""An amplitude along a ray, as series in the distance, sorted by logarithm and small parameter."""

from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction

from sympy import Dummy, Expr, Function, Mul, Pow, Rational, S, expand_log, log
from sympy.polys.rings import PolyElement

from asymptotics.errors import UnsupportedError
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.ring import ring_of
from asymptotics.series.series import Order, Series, as_fraction, build, over
from asymptotics.series.taylor import deepen, walk

DISTANCE = Dummy("u", positive=True)
"""The distance along a ray."""

_RATIO = Dummy("H", positive=True)
_PROBE = 6
_UNEVEN = "the amplitude changes as fast as the exponential does at a critical point"


@dataclass(frozen=True)
class Amplitude:
    """u**singular · Σ SMALL**r · log(u)**j · layers[r, j], to O(u**order · log(u)**logs).

    In the remainder, `SMALL` counts as the power of u that it is within the peak.
    """

    singular: Expr
    layers: dict[tuple[Fraction, int], Series]
    order: Order
    logs: int

    def exponent(self, width: Rational) -> Expr:
        """The logarithm of u**singular, where u is SMALL**width."""
        return S.Zero if self.singular == 0 else self.singular * width * log(SMALL)


def expand_amplitude(amplitude: Expr, width: Rational, depth: int) -> list[Amplitude]:
    """Expand where the distance is about SMALL**width, with a part for each symbolic power.

    With SMALL = H·u**(1/width), one walk in u serves both variables.
    """
    joint = amplitude.xreplace({SMALL: _RATIO * DISTANCE ** (1 / width)})
    logarithms = (call for call in joint.atoms(log) if call.has(_RATIO))
    joint = joint.xreplace({call: expand_log(call) for call in logarithms})
    graded = walk(joint, DISTANCE, depth)
    families = [replace(graded, blocks=(block,)) for block in graded.blocks] or [graded]
    return [_sorted(*as_power_series(family), joint, width) for family in families]


def _sorted(singular: Expr, series: Series, joint: Expr, width: Rational) -> Amplitude:
    if not joint.has(_RATIO) and not any(s.has(DISTANCE) for s in series._ring.symbols):
        layers = {(Fraction(0), 0): series} if series._terms else {}
    else:
        layers = _layers(series, as_fraction(width))
        _check_calls(joint, as_fraction(width))
    logs = max([series.logs, *(j for _, j in layers)])
    return Amplitude(singular, layers, series.order, logs)


def least_power(amplitude: Expr) -> Expr | None:
    """The power of the distance with which an amplitude starts, or None if it is zero."""
    graded = deepen(lambda depth: walk(amplitude, DISTANCE, depth), lambda g: any(g.terms()), 1)
    singular, series = as_power_series(graded)
    return next((singular + Rational(power) for power in series._terms), None)


def as_power_series(graded: Graded) -> tuple[Expr, Series]:
    """A symbolic power of the distance, and the series that it multiplies."""
    if not graded.blocks:
        return S.Zero, graded.series
    block, *others = graded.blocks
    singular = block.symbolic_power.expand()
    if others or singular.has(DISTANCE, _RATIO):
        raise UnsupportedError("the amplitude must behave like a power at a critical point")
    return singular, block.series._trimmed


def _layers(series: Series, width: Fraction) -> dict[tuple[Fraction, int], Series]:
    ring = ring_of((log(DISTANCE), log(_RATIO), log(SMALL), *series._ring.symbols))
    of_distance, of_ratio, of_small = ring.gens[:3]
    weights = [_weight(symbol) for symbol in ring.symbols[3:]]
    found: dict[tuple[Fraction, int], dict[Fraction, PolyElement]] = defaultdict(dict)
    for power, value in over(series, ring)._terms.items():
        logarithm = of_small - of_distance * width.denominator / width.numerator
        for (logs, *degrees), number in value.compose(of_ratio, logarithm).items():
            pairs = list(zip(weights, degrees[2:], strict=True))
            small = sum((weight * degree for weight, degree in pairs), Fraction(0))
            kept = (0, *degrees[:2], *(0 if weight else degree for weight, degree in pairs))
            terms, place = found[small, logs], power - small / width
            terms[place] = terms.get(place, ring.zero) + ring({kept: number})
    layers = {
        key: build(DISTANCE, ring, terms, series.order - key[0] / width)._trimmed
        for key, terms in found.items()
    }
    return {key: layer for key, layer in layers.items() if layer._terms}


def _weight(generator: Expr) -> Fraction:
    """The power of H that a generator is."""
    if not generator.has(DISTANCE, _RATIO):
        return Fraction(0)
    base, exponent = generator.as_base_exp()
    if base == _RATIO and exponent.is_Rational:
        return as_fraction(exponent)
    if generator.has(_RATIO):
        raise UnsupportedError(_UNEVEN)
    raise UnsupportedError("the amplitude must behave like a power at a critical point")


def _check_calls(joint: Expr, width: Fraction) -> None:
    """Refuse an amplitude with a region narrower than the peak, which the ray would miss.

    There the leading term of some base is overtaken, or the argument of some function is large.
    """
    for call in joint.atoms(Pow, Function):
        if call.is_Pow and call.exp.is_Integer and call.exp > 0:
            continue
        is_power = call.is_Pow or isinstance(call, log)
        for part in Mul.make_args(call.args[0]) if is_power else call.args:
            if not part.has(_RATIO) or (is_power and not part.is_Add):
                continue
            layers = _layers(as_power_series(walk(part, DISTANCE, _PROBE))[1], width)
            corners = [(min(layer._terms), small) for (small, _), layer in layers.items()]
            largest = min(corners, key=lambda c: c[0] + c[1] / width, default=(0, 0))
            is_large = largest[0] != 0 and largest[0] + largest[1] / width <= 0
            floor = largest[0] if is_power else 0
            if any(power < floor for power, _ in corners) or (is_large and not is_power):
                raise UnsupportedError(_UNEVEN)
