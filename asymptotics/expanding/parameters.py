"""What is known of an expression's parameters, and values that agree with it."""

import random
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse, islice

from sympy import Expr, Ge, Gt, Le, Lt, Rational, S, Symbol, floor, oo, pi, sin
from sympy.core.relational import Relational

from asymptotics.algebra import is_closed, known_sign, tidy, undecided
from asymptotics.errors import DomainError
from asymptotics.series.ordering import sign_given
from asymptotics.text.where import SAMPLES, Range

Sample = dict[Symbol, Expr]

_ORDER = (2, 1, 3, 4, 0)
"""Which of a range's samples come first: those far from its ends."""
_ATTEMPTS = 200
_FAR = 101


@dataclass(frozen=True)
class Parameters:
    """The range of each parameter, and the further conditions that a derivation has assumed."""

    ranges: Mapping[Symbol, Range]
    assumed: tuple[Relational, ...] = ()

    @classmethod
    def of(cls, symbols: Iterable[Symbol], declared: Mapping[str, Range]) -> "Parameters":
        """A parameter with no bound is taken to be positive."""
        ranges = {s: declared.get(str(s), Range()) for s in sorted(symbols, key=str)}
        unbounded = {s for s, r in ranges.items() if (r.lower, r.upper) == (-oo, oo)}
        return cls(
            {s: replace(r, lower=S.Zero) if s in unbounded else r for s, r in ranges.items()}
        )

    @property
    def conditions(self) -> tuple[Relational, ...]:
        bounds = (c for symbol, span in self.ranges.items() for c in _bounds(symbol, span))
        return (*bounds, *self.assumed)

    def assuming(self, conditions: Iterable[Relational]) -> "Parameters":
        """With each condition that is news. One that is linear in a parameter narrows its range."""
        result = self
        for condition in conditions:
            if condition.free_symbols <= set(self.ranges) and not result._implies(condition):
                result = result._narrowed(condition) or result._joined(condition)
        return result

    def samples(self, count: int) -> list[Sample]:
        """Up to this many different sets of values, the same on every run."""
        distinct = {tuple(s.values()): s for s in islice(filter(self.admits, self._draws()), 25)}
        if not distinct:
            needs = " and ".join(map(str, self.conditions))
            raise DomainError(f"no values of the parameters were found for which {needs}")
        return list(distinct.values())[:count]

    def extremes(self) -> Iterator[Sample]:
        """The first sample, with one parameter at a time near an end of its range."""
        (sample,) = self.samples(1)
        for symbol, span in self.ranges.items():
            for end, inward in ((span.lower, 1), (span.upper, -1)):
                gap = abs(sample[symbol] - end)
                value = (
                    sample[symbol] - inward * _FAR if end.is_infinite else end + inward * gap / _FAR
                )
                if not span.integer and self.admits(moved := {**sample, symbol: value}):
                    yield moved

    def _draws(self) -> Iterator[Sample]:
        draw = random.Random(0)
        for attempt in range(_ATTEMPTS if self.ranges else 1):
            yield {
                symbol: span.sample(
                    str(symbol),
                    _ORDER[(attempt + place) % SAMPLES] if attempt < 3 else draw.choice(_ORDER),
                )
                for place, (symbol, span) in enumerate(self.ranges.items())
            }

    def admits(self, sample: Sample) -> bool:
        try:
            undecided(
                c.func(*(side.xreplace(sample) for side in c.args), evaluate=False)
                for c in self.conditions
            )
        except DomainError:
            return False
        return True

    def _joined(self, condition: Relational) -> "Parameters":
        """With one more condition, and without those that follow from it."""
        alone = replace(self, assumed=(condition,))
        return replace(self, assumed=(*filterfalse(alone._implies, self.assumed), condition))

    def _implies(self, condition: Relational) -> bool:
        if condition in self.conditions:
            return True
        excess = tidy(condition.lhs - condition.rhs)
        if condition.rel_op == "!=" and isinstance(excess, sin):
            return self._is_within_half_turn(excess.args[0])
        side = sign_given(excess, self.conditions)
        return side is not None and bool(condition.func(side, 0))

    def _is_within_half_turn(self, angle: Expr) -> bool:
        """Whether the angle stays strictly between two neighbouring multiples of π."""
        turns = tidy(angle / pi)
        below = floor(turns.xreplace(self.samples(1)[0]))
        gaps = (turns - below, below + 1 - turns)
        return all(sign_given(tidy(gap), self.conditions) == 1 for gap in gaps)

    def _narrowed(self, condition: Relational) -> "Parameters | None":
        if condition.rel_op in ("==", "!=") or len(condition.free_symbols) != 1:
            return None
        (symbol,), excess = condition.free_symbols, condition.gts - condition.lts
        if not is_closed(slope := excess.diff(symbol)) or not (side := known_sign(slope)):
            return None
        edge, closed = tidy(-excess.subs(symbol, 0) / slope), "=" in condition.rel_op
        span = self.ranges[symbol]
        if side > 0 and (span.lower.is_infinite or known_sign(edge - span.lower) == 1):
            span = replace(span, lower=edge, closed=(closed, span.closed[1]))
        elif side < 0 and (span.upper.is_infinite or known_sign(span.upper - edge) == 1):
            span = replace(span, upper=edge, closed=(span.closed[0], closed))
        elif not closed and edge in (span.lower, span.upper):
            ends = zip(span.closed, (span.lower, span.upper), strict=True)
            first, second = (was and end != edge for was, end in ends)
            span = replace(span, closed=(first, second))
        return replace(self, ranges={**self.ranges, symbol: span})


def _bounds(symbol: Symbol, span: Range) -> Iterator[Relational]:
    if not span.lower.is_infinite:
        yield (Ge if span.closed[0] else Gt)(symbol, span.lower, evaluate=False)
    if not span.upper.is_infinite:
        yield (Le if span.closed[1] else Lt)(symbol, span.upper, evaluate=False)


def range_of(symbol: Symbol) -> Range:
    """What a SymPy symbol's own assumptions say."""
    span, zero = Range(integer=bool(symbol.is_integer)), Rational(0)
    if symbol.is_nonnegative:
        return replace(span, lower=zero, closed=(not symbol.is_positive, False))
    if symbol.is_nonpositive:
        return replace(span, upper=zero, closed=(False, not symbol.is_negative))
    return span
