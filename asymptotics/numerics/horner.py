"""Horner's rule for a sum of terms, which spares NumPy a power for each."""

import math
from collections import Counter
from typing import Any

import numpy
from sympy import Add, Expr, Function, Mul, Rational, S, Symbol


class Polynomial(Function):
    """Polynomial(h, c0, c1, ...) is c0 + c1·h + ..., without the nesting that Python limits."""


def polynomial(variable: Any, *coefficients: Any) -> Any:
    """The value of a `Polynomial`, in one array."""
    parts = (variable, *coefficients)
    kind = complex if any(map(numpy.iscomplexobj, parts)) else float
    *others, last = (numpy.asarray(coefficient, kind) for coefficient in coefficients)
    total = numpy.full(numpy.broadcast_shapes(*map(numpy.shape, parts)), last)
    for coefficient in reversed(others):
        total *= variable
        total += coefficient
    return total


def nested(expression: Expr, variable: Symbol) -> Expr:
    """The sum, with the rising powers of its commonest base gathered, and the falling ones."""
    terms = Add.make_args(expression)
    powers = (factor.as_base_exp() for term in terms for factor in Mul.make_args(term))
    varying = (base for base, exponent in powers if exponent.is_Rational and base.has(variable))
    bases = Counter(base for base in varying if base.is_polynomial(variable))
    if not bases:
        return expression
    ((base, _),) = bases.most_common(1)
    coefficients: dict[Rational, Expr] = {}
    for term in terms:
        exponent, coefficient = _split(term, base)
        coefficients[exponent] = coefficients.get(exponent, S.Zero) + coefficient
    # Each part starts from the power nearest to 0, so that no step overflows before a term would.
    constant = coefficients.pop(S.Zero, S.Zero)
    sides = ({e: c for e, c in coefficients.items() if e * side > 0} for side in (1, -1))
    return Add(constant, *(_gathered(side, base) for side in sides))


def _split(term: Expr, base: Expr) -> tuple[Rational, Expr]:
    """The term's rational power of the base, and the rest."""
    for factor in Mul.make_args(term):
        found, exponent = factor.as_base_exp()
        if found == base and exponent.is_Rational:
            return exponent, Mul(*(other for other in Mul.make_args(term) if other != factor))
    return S.Zero, term


def _gathered(coefficients: dict[Rational, Expr], base: Expr) -> Expr:
    plain = Add(*(coefficient * base**exponent for exponent, coefficient in coefficients.items()))
    if len(coefficients) < 2:
        return plain
    first, *_, last = sorted(coefficients, key=abs)
    gaps = [exponent - first for exponent in coefficients]
    step = Rational(math.gcd(*(gap.p for gap in gaps)), math.lcm(*(gap.q for gap in gaps)))
    count = int(abs(last - first) / step) + 1
    if count > 4 * len(coefficients):
        return plain
    step = step if first > 0 else -step
    shared = frozenset.intersection(*(frozenset(Mul.make_args(c)) for c in coefficients.values()))
    rests = {
        exponent: Mul(*(factor for factor in Mul.make_args(coefficient) if factor not in shared))
        for exponent, coefficient in coefficients.items()
    }
    ordered = (rests.get(first + k * step, S.Zero) for k in range(count))
    return Mul(*shared, base**first, Polynomial(base**step, *ordered))
