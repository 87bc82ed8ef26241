"""Counting terms, and dropping those that are not wanted, before any is factored."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from asymptotics.series.graded import Graded
from asymptotics.series.ring import used
from asymptotics.series.series import Series, powers


def has_more(graded: Graded, terms: int) -> bool:
    """Whether more than these many non-zero terms are known."""
    return any(islice(_places(graded), terms, None))


def cut(graded: Graded, terms: int) -> Graded:
    """These many terms, with the next one as the remainder.

    One that holds a logarithm or a wave stays a term, since only factoring shows its size.
    """
    for index, power in islice(_places(graded), terms, None):
        *kept, last = graded.blocks[: index + 1]
        return replace(graded, blocks=(*kept, replace(last, series=_ending(last.series, power))))
    return graded


def _places(graded: Graded) -> Iterator[tuple[int, Fraction]]:
    """The block and the power of each non-zero term."""
    return ((n, power) for n, block in enumerate(graded.blocks) for power in powers(block.series))


def _ending(series: Series, power: Fraction) -> Series:
    terms = {exponent: value for exponent, value in series._terms.items() if exponent <= power}
    if any(generator.has(series.variable) for generator in used(terms[power])):
        return Series(series.variable, series._ring, terms)
    del terms[power]
    return Series(series.variable, series._ring, terms, power)
