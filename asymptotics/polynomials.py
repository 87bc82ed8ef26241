"""Polynomials in any SymPy expressions, written out or factored.

SymPy searches each new sum and product for parts that merge, which costs far more than the
algebra. Nothing merges among distinct symbols, so there the search is skipped.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cmp_to_key
from typing import Any

from flint import fmpq_mpoly
from sympy import Add, Basic, Expr, Mul, Pow, Rational, S

Terms = Iterable[tuple[Sequence[int], Any]]
"""The powers of the unknowns in each term, and its rational coefficient, which is not zero."""

_SYMPY_ORDER = cmp_to_key(Basic.compare)


def written(unknowns: Sequence[Expr], terms: Terms) -> Expr:
    """The polynomial in these distinct unknowns, exactly as SymPy's arithmetic would give it.

    >>> from sympy.abc import a, b
    >>> written([a, b], [((2, 0), 1), ((0, 1), -3)]) == a**2 - 3 * b
    True
    """
    terms = list(terms)
    is_plain = all(unknown.is_Symbol for unknown in _used(unknowns, terms))
    products = []
    for powers, number in terms:
        coefficient = Rational(int(number.numerator), int(number.denominator))
        parts = [Pow(u, int(power)) for u, power in zip(unknowns, powers, strict=True) if power]
        products.append(_joined(Mul, [coefficient, *parts], is_plain or not parts))
    return _joined(Add, products, is_plain)


def _used(unknowns: Sequence[Expr], terms: Terms) -> list[Expr]:
    columns = zip(*(powers for powers, _ in terms), strict=True)
    return [unknown for unknown, column in zip(unknowns, columns, strict=False) if any(column)]


def _joined(operation: type[Add | Mul], parts: list[Expr], is_plain: bool) -> Expr:
    parts = [part for part in parts if part is not operation.identity]
    if len(parts) < 2:
        return parts[0] if parts else operation.identity
    if not is_plain:
        return operation(*parts)
    numbers = [part for part in parts if part.is_Rational]
    others = sorted((part for part in parts if not part.is_Rational), key=_SYMPY_ORDER)
    return operation(*numbers, *others, evaluate=False)


def factors(
    polynomial: fmpq_mpoly, unknowns: Sequence[Expr], bases: Collection[Expr] = (), side: int = 1
) -> Iterator[Expr]:
    """The irreducible factors, or their reciprocals if `side` is -1.

    A factor takes the sign that it has among the `bases` of radicals, so that the two merge.
    """
    content, irreducible = polynomial.factor()
    for factor, count in irreducible:
        sign = -1 if _is_turned(factor, unknowns, bases) else 1
        content *= sign**count
        yield written(unknowns, (sign * factor).terms()) ** (side * count)
    yield Rational(int(content.p), int(content.q)) ** side


def _is_turned(factor: fmpq_mpoly, unknowns: Sequence[Expr], bases: Collection[Expr]) -> bool:
    if not all(base.is_Atom for base in bases):
        part = written(unknowns, factor.terms())
        if part in bases or -part in bases:
            return part not in bases
    return _leads_with_minus(factor, unknowns)


def _leads_with_minus(polynomial: fmpq_mpoly, unknowns: Sequence[Expr]) -> bool:
    """SymPy's `could_extract_minus_sign`: by a majority of the terms, or else by the first."""
    terms = list(polynomial.terms())
    used = _used(unknowns, terms)
    if not all(unknown.is_Symbol for unknown in used):
        return written(unknowns, terms).could_extract_minus_sign()
    if majority := sum(1 if number > 0 else -1 for _, number in terms):
        return majority < 0
    places = [unknowns.index(symbol) for symbol in sorted(used, key=lambda s: s.sort_key())]
    return bool(max(terms, key=lambda term: [term[0][place] for place in places])[1] < 0)


def is_monomial(expression: Expr) -> bool:
    """Whether it is a product in which no factor can be split, or can cancel part of another."""
    return all(map(_is_simple, Mul.make_args(expression)))


def _is_simple(factor: Expr) -> bool:
    if not (factor.is_Pow and factor.exp.is_Rational):
        return not (factor.is_Add or factor.is_Mul)
    base = factor.base
    if factor.exp.is_Integer:
        return not (base.is_Add or base.is_Mul or base.is_Pow or base.is_Rational)
    return base.is_Atom and base is not S.ImaginaryUnit
