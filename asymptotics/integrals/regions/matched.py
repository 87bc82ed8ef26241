"""The sum of the regions, as one expansion."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from sympy import Expr, Rational, S, log
from sympy.core.relational import Relational

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.regions.contribution import (
    Families,
    contribution,
    first_order,
    is_whole,
    offset,
)
from asymptotics.integrals.regions.parameters import positive
from asymptotics.integrals.regions.survey import Region, Survey
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.ordering import Block
from asymptotics.series.series import EXACT, from_terms, monomial
from asymptotics.series.taylor import deepen

_BARREN = 8
"""After this many steps with no term the expansion is taken no further."""

_Term = tuple[Expr, Rational, Expr]


@dataclass(frozen=True)
class Matched:
    """An integral with its regions. `written` puts a coefficient in its final form."""

    survey: Survey
    written: Callable[[Expr], Expr] = tidy
    _sums: dict[Rational, Families] = field(default_factory=dict)

    @cached_property
    def regions(self) -> list[Region]:
        """All the regions, or those of one scale if they give the integral exactly."""
        regions = self.survey.regions()
        for zoom in dict.fromkeys(region.zoom for region in regions):
            if all(is_whole(region, self.survey) for region in regions if region.zoom == zoom):
                return [region for region in regions if region.zoom == zoom]
        return regions

    @cached_property
    def start(self) -> Rational:
        """The order of the largest region."""
        firsts = (first_order(region, self.survey.given) for region in self.regions)
        orders = [order for order in firsts if order is not None]
        if not orders:
            raise UnsupportedError("the integral is smaller than every power")
        return min(orders)

    @cached_property
    def step(self) -> Rational:
        """The likely gap between one term and the next."""
        return Rational(1, min(2, math.lcm(*(region.zoom.width.q for region in self.regions))))

    def families(self, order: Rational) -> Families:
        """The terms through this order."""
        if order not in self._sums:
            total: Families = {}
            for region in self.regions:
                for power, series in contribution(region, order, self.survey.given).items():
                    total[power] = total[power] + series if power in total else series
            self._sums[order] = total
        return self._sums[order]

    def probe(self) -> None:
        """Find the first term, which brings out most obstacles."""
        deepen(self.series, lambda graded: any(graded.terms()), 1)

    def series(self, depth: int) -> Graded:
        """The integral to about this many orders, or to fewer if its terms have stopped coming."""
        order = self.start + depth * self.step
        for reached in sorted(self._sums):
            terms = self._terms(reached)
            last = self._size(terms[-1]) if terms else self.start
            if reached < order and reached - last >= _BARREN:
                if not terms:
                    raise UnsupportedError("the integral seems to be smaller than every power")
                order = reached
        return self.graded(self.families(order), order)

    def _size(self, term: _Term) -> Rational:
        return offset(term[0], self.survey.given) + term[1]

    def _terms(self, order: Rational) -> list[_Term]:
        return self._sorted(self.families(order))

    def _sorted(self, families: Families) -> list[_Term]:
        terms = ((a, *term) for a, series in families.items() for term in series.terms())
        return sorted(terms, key=self._size)

    def graded(self, families: Families, order: Rational) -> Graded:
        """The terms in order of size at the sample, which may alternate between the families."""
        given, terms = self.survey.given, self._sorted(families)
        remainder = []
        if any(series.order != EXACT for series in families.values()):
            terms = [term for term in terms if self._size(term) <= order]
            # The last term is the remainder, so that its logarithms are known.
            is_edge = terms and self._size(terms[-1]) == order
            remainder = [terms.pop() if is_edge else self._edge(families, order)]
        blocks: list[Block] = []
        for index, (family, power, value) in enumerate(terms + remainder):
            exponent = (given.restore(family) * log(SMALL)).expand()
            if index < len(terms):
                series = monomial(SMALL, given.restore(self.written(value)), power)
            else:
                series = monomial(SMALL, value, power).truncate(power)
                series = from_terms(SMALL, {}, series.order, series.logs)
            if blocks and blocks[-1].exponent == exponent:
                series = blocks.pop().series + series
            blocks.append(Block(exponent, series))
        conditions = self._ordering(terms + remainder)
        return Graded(SMALL, tuple(blocks), given.conditions(*conditions))

    def _edge(self, families: Families, order: Rational) -> _Term:
        """A bound on what lies beyond this order, as a power of one of the families."""
        given = self.survey.given
        edges = ((a, math.floor(2 * (order - offset(a, given))) / S(2), S.One) for a in families)
        return max(edges, key=self._size)

    def _ordering(self, terms: list[_Term]) -> list[Relational]:
        """The conditions under which the terms of different families are in this order."""
        gaps: dict[Expr, Rational] = {}
        for (a, p, _), (b, q, _) in pairwise(terms):
            if a != b and self._size((a, p, S.One)) < self._size((b, q, S.One)):
                gaps[b - a] = max(gaps.get(b - a, p - q), p - q)
            elif a != b:
                raise UnsupportedError("two symbolic powers cannot be put in order")
        return [positive(gap - least) for gap, least in gaps.items()]
