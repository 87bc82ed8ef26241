"""The order of size among series that each have a prefactor, such as exp(-1/x) or x**a."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache, partial
from heapq import merge
from itertools import groupby

from sympy import Add, Dummy, Expr, I, Rational, S, Symbol, expand_mul, log
from sympy.core.relational import Relational

from asymptotics.algebra import known_sign, tidy
from asymptotics.errors import UnsupportedError
from asymptotics.series.series import EXACT, Series, build, from_terms, leading, powers, size

Conditions = tuple[Relational, ...]


@dataclass(frozen=True)
class Block:
    """exp(exponent) times a series. The exponent is zero or diverges; a·log(x) stands for x**a."""

    exponent: Expr
    series: Series

    @property
    def symbolic_power(self) -> Expr:
        """The a that makes the prefactor x**a. It holds x if the prefactor is an exponential."""
        # SymPy takes milliseconds to divide zero by a logarithm, which it suspects of vanishing.
        return S.Zero if self.exponent == 0 else self.exponent / log(self.series.variable)


class UnorderedError(UnsupportedError):
    """Two powers differ by a `gap` whose sign the conditions leave open."""

    def __init__(self, gap: Expr) -> None:
        super().__init__(f"cannot put two powers in order: the sign of {gap} is not known")
        self.gap = gap

    def __reduce__(self) -> tuple[type, tuple[Expr]]:
        return type(self), (self.gap,)


def in_order(blocks: Iterable[Block], conditions: Conditions) -> tuple[Block, ...]:
    """Blocks with distinct exponents, largest first and down to the first remainder.

    Series that differ by a symbolic power take turns, so an exponent may come more than once.
    """
    rank = cmp_to_key(partial(_outgrowth, conditions=conditions))
    kept: list[Block] = []
    for _, rivals in groupby(sorted(blocks, key=rank, reverse=True), key=rank):
        for block in _interleaved(list(rivals), conditions):
            if kept and kept[-1].exponent == block.exponent:
                block = Block(block.exponent, kept.pop().series + block.series)
            kept.append(block)
            if block.series.order != EXACT:
                return tuple(kept)
    return tuple(kept)


def compare(first: Block, second: Block, conditions: Conditions) -> int:
    """1 if the first is the larger, and -1 if the second is. Their exponents must differ."""
    if side := _outgrowth(first, second, conditions):
        return side
    shift = Rational(size(second.series._trimmed)[0] - size(first.series._trimmed)[0])
    gap = shift + expand_mul((second.exponent - first.exponent) / log(first.series.variable))
    if order := sign_given(gap, conditions):
        return order
    raise UnorderedError(gap)


def is_power(exponent: Expr, variable: Symbol) -> bool:
    """Whether exp(exponent) is a real power of the variable."""
    if not exponent.has(log):
        return exponent == 0
    return not expand_mul(exponent / log(variable)).has(variable, I)


def sign_given(value: Expr, conditions: Conditions) -> int | None:
    """`known_sign`, which also sees that a < b makes b − a + 1 positive."""
    if (side := known_sign(value, conditions)) is not None:
        return side
    for positive in (c.gts - c.lts for c in conditions if c.rel_op in ("<", ">")):
        if len(positive.free_symbols) < 2:
            continue
        symbol = min(positive.free_symbols, key=str)
        ratio = tidy(value.diff(symbol) / positive.diff(symbol))
        rest = tidy(value - ratio * positive)
        if ratio.is_Rational and ratio and known_sign(rest / ratio, conditions) in (0, 1):
            return known_sign(ratio)
    return None


@lru_cache(maxsize=1024)
def spread(exponent: Expr, x: Symbol) -> Series:
    """An exponent as an exact series."""
    hidden = {call: Dummy("L") for call in exponent.atoms(log) if call.args[0] == x}
    shown = {stand_in: call for call, stand_in in hidden.items()}
    terms: dict[Rational, Expr] = {}
    for term in Add.make_args(expand_mul(exponent.xreplace(hidden), deep=False)):
        coefficient, power = term.as_coeff_exponent(x)
        terms[power] = terms.get(power, 0) + coefficient.xreplace(shown)
    return from_terms(x, terms)


def far_factor(coefficient: Expr, variable: Symbol) -> Expr:
    """The factor of the highest power of the large logarithm, if it is a polynomial in that."""
    if variable not in coefficient.free_symbols:
        return coefficient
    large = Dummy("L", positive=True)
    polynomial = coefficient.xreplace({log(variable): -large}).as_poly(large)
    return coefficient if polynomial is None else tidy(polynomial.LC())


def _outgrowth(first: Block, second: Block, conditions: Conditions) -> int:
    """The sign of the first exponent minus the second, or 0 if they differ by a mere power."""
    x, excess = first.series.variable, first.exponent - second.exponent
    if excess == S.Zero or is_power(excess, x):
        return 0
    power, coefficient = leading(spread(excess, x))
    far = far_factor(coefficient, x)
    if power < 0 and not far.has(I, x) and (side := known_sign(far, conditions)):
        return side
    raise UnsupportedError(
        f"cannot tell whether a factor grows or decays: the sign of {coefficient} is not known"
    )


def _interleaved(rivals: list[Block], conditions: Conditions) -> Iterable[Block]:
    if len(rivals) == 1:
        return rivals
    # The merge is lazy, so nothing is asked of the terms beyond the first remainder.
    rank = cmp_to_key(partial(compare, conditions=conditions))
    return merge(*map(_term_by_term, rivals), key=rank, reverse=True)


def _term_by_term(block: Block) -> Iterator[Block]:
    series = block.series
    for power in powers(series):
        term = {power: series._terms[power]}
        yield Block(block.exponent, build(series.variable, series._ring, term))
    if series.order != EXACT:
        remainder = build(series.variable, series._ring, {}, series.order, series.logs)
        yield Block(block.exponent, remainder)
