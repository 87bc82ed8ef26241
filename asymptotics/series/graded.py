"""Sums of series whose prefactors are no rational powers, such as 1 + x**a + exp(-1/x)/x."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from sympy import Abs, Add, Dummy, Expr, I, Mul, Rational, S, Symbol, exp, expand_mul, log
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.series.analytic import check_analytic
from asymptotics.series.functions import split
from asymptotics.series.ordering import Block, compare, far_factor, in_order, is_power, spread
from asymptotics.series.series import (
    EXACT,
    Series,
    from_terms,
    is_imaginary,
    leading,
    monomial,
    size,
)

_MAX_EXPONENTIALS = 24
"""How many powers of an exponentially small part are kept, since each is a block of its own."""


@dataclass(frozen=True)
class Graded:
    """Blocks in order of size, of which only the last may have a remainder.

    The conditions decide which of two exponentials, or of two symbolic powers, is the larger.
    """

    variable: Symbol
    blocks: tuple[Block, ...]
    conditions: tuple[Relational, ...] = ()

    @classmethod
    def of(
        cls, series: Series, exponent: Expr = S.Zero, conditions: tuple[Relational, ...] = ()
    ) -> "Graded":
        return cls(series.variable, (), conditions)._holding([Block(exponent, series)])

    @property
    def is_exact(self) -> bool:
        return all(block.series.order == EXACT for block in self.blocks)

    @property
    def series(self) -> Series:
        """The value as a plain series, if it is one."""
        if not self.blocks:
            return monomial(self.variable, 0)
        if len(self.blocks) > 1 or self.blocks[0].exponent != 0:
            factor = next(exp(block.exponent) for block in self.blocks if block.exponent != 0)
            raise UnsupportedError(f"a series cannot hold {factor}: use an Expansion")
        return self.blocks[0].series

    def terms(self) -> Iterator[tuple[Expr, Rational, Expr]]:
        """The exponent, power and coefficient of each non-zero term, largest first."""
        for block in self.blocks:
            for power, coefficient in block.series.terms():
                yield block.exponent, power, coefficient

    def __add__(self, other: "Graded") -> "Graded":
        return self._with(other)._holding(self.blocks + other.blocks)

    def __mul__(self, other: "Graded") -> "Graded":
        both = self._with(other)
        blocks = [
            Block(a.exponent + b.exponent, a.series * b.series)
            for a in self.blocks
            for b in other.blocks
        ]
        if self._is_one_term or other._is_one_term:
            # The order stands, even if it is one that only the conditions of a method settled.
            return replace(both, blocks=tuple(map(both._reduced, blocks)))
        return both._holding(blocks)

    @property
    def _is_one_term(self) -> bool:
        return self.is_exact and [len(block.series._terms) for block in self.blocks] == [1]

    def times(self, factor: Expr | int) -> "Graded":
        return self if factor == 1 else self * self._constant(S(factor))

    def sign(self) -> int | None:
        """The sign near zero, if the value is real and the conditions decide it."""
        if not self.blocks:
            return 0
        if any(part.has(I) for b in self.blocks for part in (b.exponent, b.series.expr)):
            return None
        return known_sign(self._far(leading(self.blocks[0].series)[1]), self.conditions)

    def bound(self) -> "Graded":
        """O of the value."""
        if not self.blocks:
            return self
        first = self.blocks[0]
        remainder = from_terms(self.variable, {}, *size(first.series._trimmed))
        return self._holding([Block(first.exponent, remainder)])

    def tendency(self) -> tuple[bool, Expr]:
        """False and the value's limit, or True and the direction in which it grows."""
        if not self.blocks:
            return False, S.Zero
        first = self.blocks[0]
        if first.exponent != 0:
            grows = self._grows(first)
            return grows, self._far(leading(first.series)[1]) if grows else S.Zero
        if size(first.series._trimmed)[0] > 0:
            return False, S.Zero
        power, coefficient = leading(first.series)
        far = self._far(coefficient)
        return bool(power < 0 or far != coefficient), far

    def _far(self, coefficient: Expr) -> Expr:
        return far_factor(coefficient, self.variable)

    def _grows(self, block: Block) -> bool:
        """Whether a block with a prefactor tends to infinity, and not to zero."""
        return compare(block, Block(S.Zero, monomial(self.variable, 1)), self.conditions) > 0

    @property
    def _takes_turns(self) -> bool:
        """Whether the second block is smaller than the first by no more than a power."""
        first, *others = self.blocks
        return bool(others) and is_power(others[0].exponent - first.exponent, self.variable)

    @property
    def _is_algebraic(self) -> bool:
        return is_power(self.blocks[0].exponent, self.variable)

    def bounded(self, depth: int) -> "Graded":
        """Cut an exact sum of several powers short, so that a function of it has a last term."""
        if not self.blocks or len((first := self.blocks[0]).series._terms) < 2:
            return self
        cut = first.series.truncate(size(first.series._trimmed)[0] + depth)
        if first.series.order != EXACT:
            return self
        return self._holding([Block(first.exponent, cut), *self.blocks[1:]])

    def power(self, exponent: Expr, depth: int = 1) -> "Graded":
        """A power of the value, with `depth` powers of what is exponentially small within it."""
        if not self.blocks:
            if exponent.is_positive:
                return self
            raise DomainError("division by zero")
        if len(self.blocks) > 1:
            lead, relative = self._over_lead()
            return lead.power(exponent) * relative._perturb(lambda y: y**exponent, S.One, depth)
        x, (block,) = self.variable, self.blocks
        if exponent.is_Rational:
            return self._holding([Block(block.exponent * exponent, block.series**exponent)])
        valuation, _ = leading(block.series)
        unit = (block.series * x**-valuation) ** exponent
        return self._holding([Block((block.exponent + valuation * log(x)) * exponent, unit)])

    def apply(self, function: Callable[[Expr], Expr], depth: int) -> "Graded":
        """A function of the value. An exact argument is cut at the power `depth`."""
        if not self.blocks:
            return self._constant(function(S.Zero))
        if function is log:
            return self.bounded(depth)._log(depth)
        if function is Abs and (side := self.sign()):
            return self.times(side)
        first, *others = self.blocks
        if first.exponent != 0 or self._takes_turns:
            centre, rest = self._about_limit()
            return rest._perturb(function, centre, depth)
        series, rest = first.series, self._holding(others)
        if others and function is exp:
            return self._holding([first]).apply(exp, depth) * rest._perturb(exp, S.Zero, depth)
        if others and set(series._terms) == {0} and not series.expr.has(self.variable):
            return rest._perturb(function, series.expr, depth)
        if series.order == EXACT and (others or any(power > 0 for power in series._terms)):
            series = series.truncate(max(size(series)[0], 0) + depth)
        if function is exp:
            return self._exp(series)
        return self._holding([Block(S.Zero, series.apply(function))])

    def _about_limit(self) -> tuple[Expr, "Graded"]:
        """The limit and the rest, where a prefactor leads or takes turns with a plain series."""
        first, *others = self.blocks
        centre, rest = S.Zero, self
        if first.exponent == 0:
            centre, small = split(first.series)
            rest = self._holding([Block(S.Zero, small), *others])
        if centre.has(self.variable) or self._grows(others[0] if first.exponent == 0 else first):
            kind = "like a symbolic power" if self._is_algebraic else "exponentially"
            raise UnsupportedError(f"cannot expand a function of an argument that grows {kind}")
        return centre, rest

    def _exp(self, series: Series) -> "Graded":
        """What grows goes into the exponent, and what oscillates into the coefficients."""
        head, small = split(series)
        unit = small.apply(exp)
        if head.has(I):
            terms = Add.make_args(expand_mul(head))
            waves = [t for t in terms if t.has(self.variable) and is_imaginary(t)]
            head = Add(*(term for term in terms if term not in waves))
            unit *= monomial(self.variable, Mul(*map(exp, waves)))
        return self._holding([Block(head, unit)])

    def _log(self, depth: int) -> "Graded":
        if len(self.blocks) > 1:
            lead, relative = self._over_lead()
            return lead._log(depth) + relative._perturb(log, S.One, depth)
        (block,) = self.blocks
        logarithm = block.series.apply(log)
        if block.exponent != 0:
            logarithm += spread(block.exponent, self.variable)
        return self._holding([Block(S.Zero, logarithm)])

    def _over_lead(self) -> tuple["Graded", "Graded"]:
        """The first block, or its first term if others take turns with it, and the rest over it."""
        first, *others = self.blocks
        if self._takes_turns:
            power, coefficient = leading(first.series)
            term = monomial(self.variable, coefficient, power)
            others.append(Block(first.exponent, first.series - term))
            first = Block(first.exponent, term)
        lead = self._holding([first])
        return lead, self._holding(others) * lead.power(S.NegativeOne)

    def _perturb(self, function: Callable[[Expr], Expr], centre: Expr, depth: int) -> "Graded":
        """function(centre + self), for a value that tends to zero."""
        y = Dummy("y", positive=True)
        check_analytic(function(y), y, centre)
        depth = min(depth, _MAX_EXPONENTIALS)
        local = from_terms(y, {0: centre, 1: S.One}, Fraction(depth + 1)).apply(function)
        if any(not power.is_Integer or power < 0 or c.has(y) for power, c in local.terms()):
            raise UnsupportedError(f"cannot expand a function at its singular point {centre}")
        total, raised = self._constant(S.Zero), self._constant(S.One)
        for power in range(math.floor(local.order)):
            total, raised = total + self._constant(local.coefficient(power)) * raised, raised * self
            if not total.is_exact and not self._is_algebraic:
                break
        return total + raised.bound()

    def _constant(self, value: Expr) -> "Graded":
        return self._holding([Block(S.Zero, monomial(self.variable, value))])

    def _with(self, other: "Graded") -> "Graded":
        return replace(self, conditions=tuple(dict.fromkeys(self.conditions + other.conditions)))

    def _holding(self, blocks: Iterable[Block]) -> "Graded":
        """These blocks, merged and sorted, down to the first remainder."""
        merged: dict[Expr, Series] = {}
        for block in map(self._reduced, blocks):
            key = block.exponent
            merged[key] = merged[key] + block.series if key in merged else block.series
        present = (Block(e, s) for e, s in merged.items() if s.order != EXACT or s._trimmed._terms)
        return replace(self, blocks=in_order(present, self.conditions))

    def _reduced(self, block: Block) -> Block:
        """The block with its exponent in normal form: what a series can hold is moved there."""
        if block.exponent == 0:
            return block
        exponent, factor = _normal_form(block.exponent, self.variable)
        return Block(exponent, block.series * factor)


@lru_cache(maxsize=1024)
def _normal_form(exponent: Expr, x: Symbol) -> tuple[Expr, Series]:
    """What of an exponent must stay there, and the exponential of the rest."""
    parts = dict(spread(exponent, x).terms())
    constant = expand_mul(parts.pop(0, S.Zero))
    growth = Add(*(c * x**power for power, c in parts.items()))
    if constant == 0:
        return growth, monomial(x, 1)
    shift, symbolic = constant.coeff(log(x)).as_coeff_Add(rational=True)
    free, bound = expand_mul(constant - (shift + symbolic) * log(x)).as_independent(x, as_Add=True)
    factor = Mul(*map(exp, Add.make_args(free)))
    return Add(growth, symbolic * log(x), bound), monomial(x, factor, shift)
