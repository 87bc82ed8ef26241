"""All the complex zeros of an expression, exactly."""

import math
from dataclasses import dataclass

from sympy import (
    QQ,
    QQ_I,
    ZZ,
    ZZ_I,
    Dummy,
    Expr,
    I,
    Mul,
    Poly,
    Pow,
    S,
    Symbol,
    exp,
    expand,
    log,
    pi,
    resultant,
    roots,
)

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.integrals.critical.descent.algebraic import algebraic_roots
from asymptotics.integrals.critical.descent.functions import entire_calls
from asymptotics.integrals.critical.descent.plane import Plane

_MAX_DEGREE = 24
_MAX_UNSOLVED = 6


@dataclass(frozen=True)
class Row:
    """The points `first + k·period` for every integer k. A lone point has the period 0."""

    first: Expr
    period: Expr = S.Zero


def zeros(expression: Expr, variable: Symbol, plane: Plane) -> list[Row]:
    """Rows that hold every zero, on every sheet. Some of their points may not be zeros.

    >>> from sympy import cosh
    >>> from sympy.abc import t
    >>> zeros(cosh(t) + 1, t, Plane({}))
    [Row(first=I*pi, period=2*I*pi)]

    Each factor must be algebraic in the variable, or in one exponential of it.
    """
    factors = Mul.make_args(tidy(expression).as_numer_denom()[0])
    rows = (row for factor in factors for row in _of_factor(factor, variable, plane))
    return list(dict.fromkeys(rows))


def _of_factor(factor: Expr, variable: Symbol, plane: Plane) -> list[Row]:
    if not factor.has(variable) or isinstance(factor, exp):
        return []
    if factor.is_Pow:
        return zeros(factor.base, variable, plane)
    if isinstance(factor, log):
        return zeros(factor.args[0] - 1, variable, plane)
    if factor.is_polynomial(variable):
        return [Row(plane.compact(root)) for root in _roots(factor, variable)]
    for part in sorted(factor.atoms(Pow), key=lambda power: -power.count_ops()):
        if part.has(variable) and part.exp.is_Rational and not part.exp.is_Integer:
            return zeros(_without_root(factor, part.base), variable, plane)
    return _periodic(factor, variable, plane)


def _without_root(factor: Expr, base: Expr) -> Expr:
    """The product of the factor over all the branches of a root of this base."""
    powers = [p for p in factor.atoms(Pow) if p.base == base and p.exp.is_Rational]
    index, root = math.lcm(*(power.exp.q for power in powers)), Dummy()
    rational = factor.xreplace({p: root ** (p.exp * index) for p in powers if p.exp.q > 1})
    polynomial = rational.as_numer_denom()[0]
    if not polynomial.is_polynomial(root):
        raise _unsolved(factor)
    stand_in = Dummy()
    return resultant(polynomial, root**index - stand_in, root).xreplace({stand_in: base})


def _periodic(factor: Expr, variable: Symbol, plane: Plane) -> list[Row]:
    written = factor.xreplace({c: c.rewrite(exp) for c in entire_calls(factor, variable)})
    rates = {call: call.args[0].diff(variable) for call in entire_calls(written, variable)}
    if not rates or any(rate.has(variable) for rate in rates.values()):
        raise _unsolved(factor)
    some = max(rates.values(), key=lambda rate: not rate.could_extract_minus_sign())
    ratios = {call: tidy(rate / some) for call, rate in rates.items()}
    if not all(ratio.is_Rational for ratio in ratios.values()):
        raise _unsolved(factor)
    index, wave = math.lcm(*(ratio.q for ratio in ratios.values())), Dummy()
    powers = {c: c.subs(variable, 0) * wave ** (ratio * index) for c, ratio in ratios.items()}
    polynomial = expand(tidy(written.xreplace(powers)).as_numer_denom()[0])
    if polynomial.has(variable) or not polynomial.is_polynomial(wave):
        raise _unsolved(factor)
    rate, found = some / index, map(plane.explicit, _roots(polynomial, wave))
    period = plane.explicit(2 * pi * I / rate)
    logarithms = (plane.explicit(log(root, evaluate=False)) for root in found if root != 0)
    return [Row(plane.explicit(logarithm / rate), period) for logarithm in logarithms]


def _roots(expression: Expr, variable: Symbol) -> list[Expr]:
    polynomial = Poly(expression, variable)
    if polynomial.degree() > _MAX_DEGREE:
        raise _unsolved(expression)
    # The formulas of Cardano and Ferrari give coefficients that nobody can read.
    found = roots(polynomial, cubics=False, quartics=False)
    if sum(found.values()) == polynomial.degree():
        return list(found)
    if polynomial.domain not in (ZZ, QQ, ZZ_I, QQ_I) or polynomial.degree() > _MAX_UNSOLVED:
        raise _unsolved(expression)
    return algebraic_roots(polynomial.sqf_part())


def _unsolved(expression: Expr) -> UnsupportedError:
    shown = expression.xreplace({d: Symbol("z") for d in expression.atoms(Dummy)})
    return UnsupportedError(f"no closed form was found for the complex zeros of {shown}")
