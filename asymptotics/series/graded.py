"""Sums of series whose prefactors differ by more than any power, such as 1 + exp(-1/x)/x."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cmp_to_key

from sympy import Add, Dummy, Expr, Mul, Rational, S, Symbol, exp, expand_mul, log
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.series.analytic import check_analytic
from asymptotics.series.functions import split
from asymptotics.series.series import EXACT, Series, from_terms, leading, monomial, size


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
        return self._with(other)._holding(
            Block(a.exponent + b.exponent, a.series * b.series)
            for a in self.blocks
            for b in other.blocks
        )

    def bounded(self, depth: int) -> "Graded":
        """Cut an exact sum of several powers short, so that a function of it has a last term."""
        if not self.blocks or len((first := self.blocks[0]).series._terms) < 2:
            return self
        cut = first.series.truncate(size(first.series._trimmed)[0] + depth)
        return self._holding([Block(first.exponent, cut)]) if first.series.order == EXACT else self

    def power(self, exponent: Expr) -> "Graded":
        if not self.blocks:
            if exponent.is_positive:
                return self
            raise DomainError("division by zero")
        if len(self.blocks) > 1:
            lead = self._holding(self.blocks[:1])
            relative = self._holding(self.blocks[1:]) * lead.power(S.NegativeOne)
            return lead.power(exponent) * relative._perturb(lambda y: y**exponent, S.One)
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
        first, *others = self.blocks
        if first.exponent != 0:
            return self._of_exponential(function, depth)
        if (
            others
            and set(first.series._terms) == {0}
            and self.variable not in first.series.expr.free_symbols
        ):
            return self._holding(others)._perturb(function, first.series.expr)
        series = first.series
        endless = any(power > 0 for power in series._terms) or bool(others)
        if function is log:
            series = self.bounded(depth).blocks[0].series
            endless = bool(others)
        if series.order == EXACT and endless:
            series = series.truncate(max(size(series)[0], 0) + depth)
        if function is exp:
            head, small = split(series)
            return self._holding([Block(head, small.apply(exp))])
        return self._holding([Block(S.Zero, series.apply(function))])

    def _of_exponential(self, function: Callable[[Expr], Expr], depth: int) -> "Graded":
        exponent = self.blocks[0].exponent
        if function is log:
            unit = self * self._holding([Block(-exponent, monomial(self.variable, 1))])
            return unit.apply(log, depth) + self._holding([Block(S.Zero, self._spread(exponent))])
        if self._compare(exponent, S.Zero) < 0:
            return self._perturb(function, S.Zero)
        raise UnsupportedError("cannot expand a function of an exponentially large argument")

    def _perturb(self, function: Callable[[Expr], Expr], centre: Expr) -> "Graded":
        """function(centre + self) to first order, for a value that is below every power."""
        y = Dummy("y")
        check_analytic(function(y), y, centre)
        value, slope = function(centre), function(y).diff(y).subs(y, centre)
        if not all(part.is_finite is not False and part is not S.NaN for part in (value, slope)):
            raise UnsupportedError(f"cannot expand a function at its singular point {centre}")
        first = self.blocks[0]
        bound = self._holding(
            [Block(first.exponent, from_terms(self.variable, {}, *size(first.series)))]
        )
        return self._constant(value) + self._constant(slope) * self + bound * bound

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
        large = Dummy("L", positive=True)
        polynomial = coefficient.xreplace({log(self.variable): -large}).as_poly(large)
        diverges = power < 0 and polynomial is not None and not polynomial.has(S.ImaginaryUnit)
        if diverges and (side := known_sign(tidy(polynomial.LC()), self.conditions)):
            return side
        raise UnsupportedError(
            f"cannot tell whether a factor grows or decays: the sign of {coefficient} is not known"
        )
