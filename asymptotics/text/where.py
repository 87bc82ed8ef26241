"""What `--where` says about parameters: fixed values, bounds, and which are integers."""

import random
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sympy import E, Expr, I, Rational, S, Symbol, ceiling, floor, oo

from asymptotics.errors import DomainError, ReadError
from asymptotics.numerics.balls import to_rational
from asymptotics.numerics.evaluation import real_value
from asymptotics.text.builder import RESERVED
from asymptotics.text.clause import Clause, latex_clauses
from asymptotics.text.notation import respelt
from asymptotics.text.pasted import in_ascii, is_latex, outside_brackets
from asymptotics.text.reader import as_values, read, read_value

_SHARES = (25, 270, 470, 690, 945)
"""Where in a range the samples lie, in thousandths, before each is moved by up to 30 more."""

SAMPLES = len(_SHARES)
_NAME = r"[^\W\d]\w*"
_LEAST = {"natural": S.One, "whole": S.Zero}
_FORMS = "write 'a = 3/2', 'a > 0', '1 < a < 5' or 'n integer'"


@dataclass(frozen=True)
class Range:
    """The values that a bounded parameter may take."""

    lower: Expr = -oo
    upper: Expr = oo
    closed: tuple[bool, bool] = (False, False)
    integer: bool = False

    def sample(self, name: str, index: int) -> Rational:
        """A short number, the same on every run. The first and the last are at or near the ends."""
        lower, upper = (
            end if end.is_infinite else to_rational(real_value(end, f"a bound of {name}"))
            for end in (self.lower, self.upper)
        )
        share = Rational(_SHARES[index] + random.Random(f"{name}{index}").randint(0, 30), 1000)
        point, gap = _at_share(lower, upper, share), min(upper - lower, 1)
        if self.integer:
            first = ceiling(lower) if self.closed[0] or lower.is_infinite else floor(lower) + 1
            last = floor(upper) if self.closed[1] or upper.is_infinite else ceiling(upper) - 1
            if first <= last:
                return min(max(point.round(), first), last)
        elif gap > 0:
            included = {
                0: self.closed[0] and self.lower,
                SAMPLES - 1: self.closed[1] and self.upper,
            }
            if (end := included.get(index, False)) is not False and end.is_finite:
                return end
            scale = 10 ** len(str((100 / Rational(gap)).ceiling()))
            return Rational((point * scale).floor(), scale)
        raise DomainError(f"the bounds on {name} leave it no value")


def _at_share(lower: Expr, upper: Expr, share: Rational) -> Rational:
    """A point this far along the range. From a single bound, the distances run from 0.1 to 10."""
    if lower.is_infinite and upper.is_infinite:
        return 12 * share - 6
    if lower.is_infinite:
        return -_at_share(-upper, oo, 1 - share)
    return lower + (
        Rational(10 ** (2 * float(share) - 1)) if upper.is_infinite else (upper - lower) * share
    )


@dataclass(frozen=True)
class Where:
    fixed: Mapping[str, Expr] = field(default_factory=dict)
    ranges: Mapping[str, Range] = field(default_factory=dict)

    @property
    def names(self) -> set[str]:
        """The parameters that are set, apart from those that only serve to define others."""
        used = {str(symbol) for value in self.fixed.values() for symbol in value.free_symbols}
        return {*self.fixed, *self.ranges} - used

    def is_integer(self, name: str) -> bool:
        return name in self.ranges and self.ranges[name].integer

    def without(self, name: str) -> "Where":
        return replace(self, ranges={key: r for key, r in self.ranges.items() if key != name})

    def spelt_as(self, parameters: Collection[str]) -> "Where":
        """With each name as the parameters have it, where the two print alike: tau_0 as tau0."""
        given = [*self.fixed, *self.ranges]
        used = [str(symbol) for value in self.fixed.values() for symbol in value.free_symbols]
        names = {name: respelt(name, parameters) for name in (*given, *used)}
        if len({names[name] for name in given}) < len(given):
            return self
        symbols = {Symbol(old): Symbol(new) for old, new in names.items()}
        return Where(
            {names[name]: value.xreplace(symbols) for name, value in self.fixed.items()},
            {names[name]: bounds for name, bounds in self.ranges.items()},
        )

    def overridden(self, other: "Where") -> "Where":
        changed = {*other.fixed, *other.ranges}
        fixed = {name: value for name, value in self.fixed.items() if name not in changed}
        ranges = {name: bounds for name, bounds in self.ranges.items() if name not in changed}
        return Where({**fixed, **other.fixed}, {**ranges, **other.ranges})

    def values(self, **others: Expr) -> dict[str, Expr]:
        """The fixed values, each with the others put in. A bounded parameter stays a symbol."""
        values = {**self.fixed, **others}
        for _ in range(len(values) + 1):
            known = {Symbol(name): value for name, value in values.items()}
            if not any(value.free_symbols & set(known) for value in values.values()):
                return values
            values = {name: value.xreplace(known) for name, value in values.items()}
        raise DomainError("the values in --where are defined by one another in a circle")

    def samples(self) -> list[dict[str, Expr]]:
        """Values for every parameter: one set, or five if some are only bounded."""
        return [
            self.values(
                **{
                    name: bounds.sample(name, (index + 2 * offset) % SAMPLES)
                    for offset, (name, bounds) in enumerate(self.ranges.items())
                }
            )
            for index in range(SAMPLES if self.ranges else 1)
        ]


WhereLike = str | Iterable[str] | Mapping[Any, Any] | Where


def as_where(where: WhereLike) -> Where:
    """Read clauses such as "a = 3/2", "1 < a < 5", "a > 0" and "n integer", or a mapping.

    >>> as_where(["a = 2*b", "1 < b < 5"]).samples()[0]
    {'a': ..., 'b': ...}
    """
    if isinstance(where, Where):
        return where
    if isinstance(where, Mapping):
        return Where(as_values(where))
    texts = [where] if isinstance(where, str) else where
    return where_of(clause for text in texts for clause in _clauses(text))


def where_of(clauses: Iterable[Clause]) -> Where:
    fixed: dict[str, Expr] = {}
    ranges: dict[str, Range] = {}
    least: dict[str, Expr] = {}
    for clause in clauses:
        match clause.sides, clause.signs:
            case [Symbol(name=name), value], ["="]:
                if name in fixed:
                    raise ReadError(f"{name} is given a value twice")
                fixed[name] = value
            case [Symbol(name=name)], [kind]:
                ranges[name] = replace(ranges.get(name, Range()), integer=kind != "real")
                least |= {name: _LEAST[kind]} if kind in _LEAST else {}
            case _:
                name, changes = _bounds(clause)
                ranges[name] = _narrowed(name, ranges.get(name, Range()), changes)
    for name, first in least.items():
        if (bounds := ranges[name]).lower == -oo or (bounds.lower - first).is_negative:
            ranges[name] = replace(bounds, lower=first, closed=(True, bounds.closed[1]))
    for name in (*fixed, *ranges):
        if name in RESERVED:
            raise ReadError(f"{name} is a constant, and cannot be a parameter")
        if name in fixed and name in ranges:
            raise ReadError(f"{name} has both a value and a range")
    return Where(fixed, ranges)


def _clauses(text: str) -> list[Clause]:
    """One text may hold several clauses, apart by commas, semicolons, new lines or "and"."""
    if is_latex(text):
        lines = [text] if re.search(r"\\begin|\\\[|\$\$", text) else text.splitlines()
        return [clause for line in filter(str.strip, lines) for clause in latex_clauses(line, {})]
    text = in_ascii(text)
    cuts = [0, *(i for m in outside_brackets(r"[,;\n]|\band\b", text) for i in m.span()), None]
    pieces = (text[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True))
    return [_plain_clause(piece) for piece in pieces if piece.strip()]


def _plain_clause(text: str) -> Clause:
    if match := re.fullmatch(rf"\s*({_NAME})\s*=(?!=)(.*)", text, flags=re.DOTALL):
        return Clause((Symbol(match[1]), read_value(match[2])), ("=",))
    if match := re.fullmatch(rf"\s*({_NAME})\s+integer\s*", text):
        return Clause((Symbol(match[1]),), ("integer",))
    parts = re.split(r"([<>]=?)", text)
    if len(parts) == 1:
        raise ReadError(f"cannot read {text!r}: {_FORMS}")
    sides = tuple(map(read, parts[::2]))
    if not any(side.free_symbols for side in sides):
        # In LaTeX, E and I are symbols.
        sides = tuple(Symbol(str(side)) if side in (E, I) else side for side in sides)
    return Clause(sides, tuple(parts[1::2]))


def _bounds(clause: Clause) -> tuple[str, list[tuple[int, Expr, bool]]]:
    """The parameter in a chain of inequalities, and for each bound its side, value and closure."""
    sides, signs = clause.sides, clause.signs
    is_chain = len(signs) in (1, 2) and {sign[0] for sign in signs} in ({"<"}, {">"})
    if is_chain and all(isinstance(side, Expr) for side in sides):
        if signs[0][0] == ">":
            sides, signs = sides[::-1], signs[::-1]
        unknown = [index for index, side in enumerate(sides) if side.free_symbols]
        if len(unknown) == 1 and sides[at := unknown[0]].is_Symbol and (len(signs) == 1 or at == 1):
            return str(sides[at]), [
                (int(index > at), sides[index], "=" in signs[min(index, at)])
                for index in range(len(sides))
                if index != at
            ]
    raise ReadError(f"cannot read '{clause}': {_FORMS}")


def _narrowed(name: str, bounds: Range, changes: list[tuple[int, Expr, bool]]) -> Range:
    ends, closed = [bounds.lower, bounds.upper], list(bounds.closed)
    for side, value, included in changes:
        if not ends[side].is_infinite:
            raise ReadError(f"{name} is bounded twice on one side")
        ends[side], closed[side] = value, included
    return Range(ends[0], ends[1], (closed[0], closed[1]), bounds.integer)
