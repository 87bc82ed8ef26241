"""`is_zero` and `tidy` for a coefficient that is still a polynomial.

Most coefficients are one monomial times a polynomial in the parameters. Parameters obey no
identity, so such a coefficient is judged and factored without first being written out.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr, Mul, Rational
from sympy.polys.rings import PolyElement

from asymptotics.algebra import is_zero, tidy
from asymptotics.polynomials import factors, is_monomial
from asymptotics.series.ring import to_expression, used


def vanishes(coefficient: PolyElement) -> bool:
    if len(coefficient) < 2:
        return not coefficient or any(map(is_zero, used(coefficient)))
    if (parts := _separated(coefficient)) is None:
        return is_zero(to_expression(coefficient))
    outside, _, body = parts
    return body.is_zero() or any(map(is_zero, outside))


def factored(coefficient: PolyElement) -> Expr:
    if len(coefficient) < 2 or (parts := _separated(coefficient)) is None:
        return tidy(to_expression(coefficient))
    outside, symbols, body = parts
    if not all(map(is_monomial, outside)):
        return tidy(to_expression(coefficient))
    return Mul(*outside, *factors(body, symbols))


@lru_cache(maxsize=1024)
def _separated(coefficient: PolyElement) -> tuple[list[Expr], list[Expr], fmpq_mpoly] | None:
    """Factors common to all terms, and what is left as a polynomial in symbols, if it is one."""
    outside = []
    degrees: dict[Expr, list[Fraction | int]] = {}
    columns = zip(*coefficient, strict=True)
    for generator, column in zip(coefficient.ring.symbols, columns, strict=True):
        if not any(column):
            continue
        base, exponent = generator.args if generator.is_Pow else (generator, Rational(1))
        if base.is_Symbol and exponent.is_Rational:
            step = exponent.p if exponent.is_Integer else Fraction(exponent.p, exponent.q)
            before = degrees.get(base, [0] * len(column))
            degrees[base] = [each + step * n for each, n in zip(before, column, strict=True)]
        elif len(set(column)) == 1:
            outside.append(generator ** column[0])
        else:
            return None
    for symbol, each in degrees.items():
        if least := min(each):
            outside.append(symbol ** Rational(least.numerator, least.denominator))
            degrees[symbol] = [degree - least for degree in each]
    if any(degree.denominator != 1 for each in degrees.values() for degree in each):
        return None
    terms: dict[tuple[int, ...], fmpq] = defaultdict(fmpq)
    for number, *powers in zip(coefficient.values(), *degrees.values(), strict=True):
        terms[tuple(map(int, powers))] += fmpq(int(number.numerator), int(number.denominator))
    return outside, list(degrees), fmpq_mpoly_ctx.get(("x", len(degrees))).from_dict(terms)
