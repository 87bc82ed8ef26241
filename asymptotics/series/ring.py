"""Coefficients as polynomials over the rationals.

Whatever is not a sum, a product or a whole power becomes a generator: π, sin(1), A'(τ0), 1/(a − b).
Arithmetic on such polynomials is a hundred times faster than on SymPy expressions. Generators know
no identities, so a polynomial that is not zero may still stand for zero.
"""

import operator
from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce
from itertools import compress
from typing import Any

from sympy import QQ, Expr, I
from sympy.polys.monomials import MonomialOps
from sympy.polys.rings import PolyElement, PolyRing

from asymptotics.polynomials import written

_MAX_POWER = 200


class _Ring(PolyRing):
    """SymPy's ring, which here compiles each operation on monomials only when it is first used.

    SymPy compiles seven for each number of generators, and that would be a third of a short
    derivation. A ring with no generator needs none, so this starts as one.
    """

    def __new__(cls, symbols: Iterable[Expr], domain: Any = QQ, order: Any = "lex") -> "_Ring":
        ring: _Ring = super().__new__(cls, (), domain, order)
        if not (symbols := tuple(symbols)):
            return ring
        for name in [name for name in vars(ring) if name.startswith("monomial_")]:
            delattr(ring, name)
        ring.symbols, ring.ngens, ring.zero_monom = symbols, len(symbols), (0,) * len(symbols)
        ring._hash_tuple = (PolyRing.__name__, symbols, ring.ngens, ring.domain, ring.order)
        ring._hash, ring._one = hash(ring._hash_tuple), [(ring.zero_monom, ring.domain.one)]
        ring.gens = ring._gens()
        ring._gens_set = set(ring.gens)
        return ring

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("monomial_"):
            raise AttributeError(name)
        setattr(self, name, getattr(MonomialOps(self.ngens), name.removeprefix("monomial_"))())
        return getattr(self, name)


@lru_cache(maxsize=1024)
def _ring(generators: tuple[Expr, ...]) -> PolyRing:
    return _Ring(generators)


def ring_of(generators: Iterable[Expr]) -> PolyRing:
    return _ring(tuple(dict.fromkeys(generators)))


def _as_power(expression: Expr) -> tuple[Expr, int]:
    """A base and a whole positive exponent."""
    if expression.is_Pow and expression.exp.is_Rational and 1 < abs(expression.exp.p) <= _MAX_POWER:
        count = abs(expression.exp.p)
        return expression.base ** (expression.exp / count), count
    return expression, 1


def generators(expression: Expr) -> Iterator[Expr]:
    base, count = _as_power(expression)
    if count > 1:
        yield from generators(base)
    elif expression.is_Add or expression.is_Mul:
        for part in expression.args:
            yield from generators(part)
    elif not expression.is_Rational:
        yield expression


def to_polynomial(expression: Expr, ring: PolyRing | None = None) -> PolyElement:
    """The expression in this ring, which must have its generators, or else in a new one."""
    ring = ring_of(generators(expression)) if ring is None else ring
    base, count = _as_power(expression)
    if count > 1:
        return to_polynomial(base, ring) ** count
    if expression.is_Add or expression.is_Mul:
        combine = operator.add if expression.is_Add else operator.mul
        return reduce(combine, (to_polynomial(part, ring) for part in expression.args))
    if expression.is_Rational:
        return ring.ground_new(QQ(expression.p, expression.q))
    return ring.gens[ring.symbols.index(expression)]


def reduced(polynomial: PolyElement) -> PolyElement:
    """The polynomial with i² = −1, the one identity without which products would swell."""
    place, result = polynomial.ring.symbols.index(I), polynomial.ring.zero.copy()
    for powers, number in polynomial.items():
        turns, left = divmod(powers[place], 2)
        key = (*powers[:place], left, *powers[place + 1 :])
        result[key] = result.get(key, 0) + (-number if turns % 2 else number)
    result.strip_zero()
    return result


def to_expression(polynomial: PolyElement) -> Expr:
    return written(polynomial.ring.symbols, polynomial.items())


def used(polynomial: PolyElement) -> Iterator[Expr]:
    """The generators that occur in the polynomial."""
    return compress(polynomial.ring.symbols, map(any, zip(*polynomial, strict=True)))


def moved(polynomials: Iterable[PolyElement], old: PolyRing, new: PolyRing) -> list[PolyElement]:
    """The polynomials in a ring that has all their generators. SymPy's `set_ring` is far slower."""
    known = {symbol: place for place, symbol in enumerate(old.symbols)}
    places = [known.get(symbol, old.ngens) for symbol in new.symbols]

    def padded(powers: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(map((*powers, 0).__getitem__, places))

    return [new.dtype({padded(p): c for p, c in each.items()}) for each in polynomials]
