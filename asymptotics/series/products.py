"""A series whose coefficients are partly expressions and partly polynomials."""

from collections.abc import Iterable
from fractions import Fraction

from sympy import Expr, Symbol
from sympy.polys.rings import PolyElement

from asymptotics.series.ring import generators, moved, ring_of, to_expression, to_polynomial, used
from asymptotics.series.series import Series, build


def from_products(variable: Symbol, terms: Iterable[tuple[Fraction, Expr, PolyElement]]) -> Series:
    """The exact sum of factor·polynomial·variable**power, for each (power, factor, polynomial)."""
    products = [(power, *_with_identities(factor, part)) for power, factor, part in terms]
    ring = ring_of(g for _, factor, part in products for g in (*used(part), *generators(factor)))
    sums: dict[Fraction, PolyElement] = {}
    for power, factor, part in products:
        value = to_polynomial(factor, ring) * moved([part], part.ring, ring)[0]
        sums[power] = sums[power] + value if power in sums else value
    return build(variable, ring, sums)


def _with_identities(factor: Expr, polynomial: PolyElement) -> tuple[Expr, PolyElement]:
    """The product through SymPy, where it may know more than the ring does, as that √2·√2 = 2."""
    if all(generator.as_base_exp()[0].is_Symbol for generator in used(polynomial)):
        return factor, polynomial
    return factor * to_expression(polynomial), polynomial.ring.one
