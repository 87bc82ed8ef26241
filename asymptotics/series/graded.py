"""Sums of series whose prefactors differ by more than any power, such as 1 + exp(-1/x)/x."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cmp_to_key

from sympy import Abs, Add, Dummy, Expr, I, Mul, Rational, S, Symbol, exp, expand_mul, log
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.series.analytic import check_analytic
from asymptotics.series.functions import split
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
class Block:
    """exp(exponent) times a series. The exponent is zero or diverges; a·log(x) stands for x**a."""

    exponent: Expr
    series: Series


@dataclass(frozen=True)
class Graded:
    """Blocks in order of size, of which only the last may have a remainder.

    The conditions decide which of two exponentials is the larger.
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
            grows = self._compare(first.exponent, S.Zero) > 0
            return grows, self._far(leading(first.series)[1]) if grows else S.Zero
        if size(first.series._trimmed)[0] > 0:
            return False, S.Zero
        power, coefficient = leading(first.series)
        far = self._far(coefficient)
        return bool(power < 0 or far != coefficient), far

    def _far(self, coefficient: Expr) -> Expr:
        """The factor of the highest power of the large logarithm, if it is a polynomial in that."""
        if self.variable not in coefficient.free_symbols:
            return coefficient
        large = Dummy("L", positive=True)
        polynomial = coefficient.xreplace({log(self.variable): -large}).as_poly(large)
        return coefficient if polynomial is None else tidy(polynomial.LC())

    def bounded(self, depth: int) -> "Graded":
        """Cut an exact sum of several powers short, so that a function of it has a last term."""
        if not self.blocks or len((first := self.blocks[0]).series._terms) < 2:
            return self
        cut = first.series.truncate(size(first.series._trimmed)[0] + depth)
        return self._holding([Block(first.exponent, cut)]) if first.series.order == EXACT else self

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
        if first.exponent != 0:
            if self._compare(first.exponent, S.Zero) > 0:
                raise UnsupportedError(
                    "cannot expand a function of an exponentially large argument"
                )
            return self._perturb(function, S.Zero, depth)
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
            logarithm += self._spread(block.exponent)
        return self._holding([Block(S.Zero, logarithm)])

    def _over_lead(self) -> tuple["Graded", "Graded"]:
        """The first block, and the others divided by it."""
        lead = self._holding(self.blocks[:1])
        return lead, self._holding(self.blocks[1:]) * lead.power(S.NegativeOne)

    def _perturb(self, function: Callable[[Expr], Expr], centre: Expr, depth: int) -> "Graded":
        """function(centre + self), for a value that is below every power."""
        y = Dummy("y", positive=True)
        check_analytic(function(y), y, centre)
        depth = min(depth, _MAX_EXPONENTIALS)
        local = from_terms(y, {0: centre, 1: S.One}, Fraction(depth + 1)).apply(function)
        if any(not power.is_Integer or power < 0 or c.has(y) for power, c in local.terms()):
            raise UnsupportedError(f"cannot expand a function at its singular point {centre}")
        total, raised = self._constant(S.Zero), self._constant(S.One)
        for power in range(math.floor(local.order)):
            total, raised = total + self._constant(local.coefficient(power)) * raised, raised * self
            if not total.is_exact:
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
        present = [key for key, s in merged.items() if s.order != EXACT or s._trimmed._terms]
        kept = []
        for key in sorted(present, key=cmp_to_key(self._compare), reverse=True):
            kept.append(Block(key, merged[key]))
            if merged[key].order != EXACT:
                break
        return replace(self, blocks=tuple(kept))

    def _reduced(self, block: Block) -> Block:
        """The block with its exponent in normal form: what a series can hold is moved there."""
        if block.exponent == 0:
            return block
        x = self.variable
        parts = dict(self._spread(block.exponent).terms())
        constant = expand_mul(parts.pop(0, S.Zero))
        shift, symbolic = constant.coeff(log(x)).as_coeff_Add(rational=True)
        free, bound = expand_mul(constant - (shift + symbolic) * log(x)).as_independent(
            x, as_Add=True
        )
        exponent = Add(*(c * x**power for power, c in parts.items()), symbolic * log(x), bound)
        factor = Mul(*map(exp, Add.make_args(free)))
        return Block(exponent, block.series * monomial(x, factor, shift))

    def _spread(self, exponent: Expr) -> Series:
        """An exponent as an exact series."""
        x, stand_in = self.variable, Dummy("L")
        terms: dict[Rational, Expr] = {}
        for term in Add.make_args(expand_mul(exponent.xreplace({log(x): stand_in}), deep=False)):
            coefficient, power = term.as_coeff_exponent(x)
            terms[power] = terms.get(power, 0) + coefficient.xreplace({stand_in: log(x)})
        return from_terms(x, terms)

    def _compare(self, first: Expr, second: Expr) -> int:
        """The sign of the first exponent minus the second, near zero."""
        power, coefficient = leading(self._spread(first - second))
        far = self._far(coefficient)
        if (
            power < 0
            and not far.has(I, self.variable)
            and (side := known_sign(far, self.conditions))
        ):
            return side
        raise UnsupportedError(
            f"cannot tell whether a factor grows or decays: the sign of {coefficient} is not known"
        )
