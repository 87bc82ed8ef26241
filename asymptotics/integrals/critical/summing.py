"""Adding contributions in order of size, down to the first remainder."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sympy import Dummy, log

from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.critical.scales import first_term
from asymptotics.integrals.critical.steady import Steady
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded

Source = Ray | Steady

_LOGARITHM = Dummy("L", positive=True)


def highest(sources: Sequence[Source], guide: Guide) -> list[Source]:
    """The sources that no other outweighs by an exponential factor."""
    trial = replace(guide, assumed=[])  # Only the winner's comparisons are conditions.
    top = sources[0]
    for source in sources[1:]:
        top = source if _compare(source, top, trial) > 0 else top
    found = [source for source in sources if _compare(top, source, guide) == 0]
    for ray in (source for source in found if isinstance(source, Ray)):
        decay, frequency = parts(ray.start.coefficient)
        if (side := guide.sign(decay)) < 0:
            raise UnsupportedError("the phase falls away from a point that should be its minimum")
        if not side:
            guide.sign(frequency)
    return found


def contributions(
    sources: Sequence[Source], guide: Guide, depth: int
) -> Iterator[tuple[Source, Graded]]:
    """The largest contributions, and after exact ones the next largest."""
    pending, is_exact = list(sources), True
    while pending and is_exact:
        for source in highest(pending, guide):
            found = source.expand(depth, guide)
            is_exact &= found.is_exact
            pending.remove(source)
            pending += source.overshoot()
            yield source, found


def _compare(first: Source, second: Source, guide: Guide) -> int:
    if first.level == second.level:
        return 0
    _, power, coefficient = first_term(first.level - second.level)
    if power >= 0:
        return 0
    return guide.sign(coefficient.xreplace({log(SMALL): -_LOGARITHM}).as_poly(_LOGARITHM).LC())
