"""Where an author puts each factor of a product: above the line, below it, and in what order."""

from sympy import Expr, Integral, Mul, Pow, Rational, S, Sum, Symbol, exp, factorial, sqrt

from asymptotics.nodes import as_primed
from asymptotics.text.notation import COMMANDS


def above_and_below(product: Expr, positive: bool) -> tuple[list[Expr], list[Expr]]:
    """The factors of the numerator and of the denominator, without the product's sign.

    Square roots are joined where that changes no value, or where all radicands are `positive`.
    """
    number, rest = product.as_coeff_Mul()
    factors = [] if rest == 1 else rest.as_ordered_factors()
    roots = [f for f in factors if f.is_Pow and abs(f.exp) == S.Half and not f.base.is_negative]
    factors = [factor for factor in factors if factor not in roots]
    number, roots = _cancelled(abs(number), roots)
    top, bottom = number.as_numer_denom()
    factors += _joined(roots, positive)
    divisors = [factor for factor in factors if is_reciprocal(factor) or factor == exp(-1)]
    above = [top, *(factor for factor in factors if factor not in divisors)]
    below = [bottom, *map(_inverted, divisors)]
    return _ordered(above), _ordered(below)


def is_reciprocal(factor: Expr) -> bool:
    return factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative


def _inverted(power: Pow | exp) -> Expr:
    return power.base if power.exp == -1 else Pow(power.base, -power.exp, evaluate=False)


def _cancelled(number: Expr, roots: list[Pow]) -> tuple[Expr, list[Pow]]:
    """SymPy's √2/2 is 1/√2 beside another root."""
    for root in roots if len(roots) > 1 and number.is_Rational else ():
        if root.base.is_Integer and root.exp > 0 and Rational(number).q % root.base == 0:
            others = [other for other in roots if other != root]
            return number * root.base, [Pow(root.base, -S.Half, evaluate=False), *others]
    return number, roots


def _joined(roots: list[Pow], positive: bool) -> list[Expr]:
    if len(roots) < 2:
        return list(roots)
    power = S.Half if any(root.exp > 0 for root in roots) else -S.Half
    radicand = Mul(*(root.base ** (root.exp / power) for root in roots))
    if positive or sqrt(radicand) ** (2 * power) == Mul(*(r.base**r.exp for r in roots)):
        return [Pow(radicand, power, evaluate=False)]
    above, below = ([root for root in roots if root.exp == half] for half in (S.Half, -S.Half))
    return [*_joined(above, False), *_joined(below, False)] if above and below else list(roots)


def _ordered(factors: list[Expr]) -> list[Expr]:
    return sorted((factor for factor in factors if factor != 1), key=_rank)


def _rank(factor: Expr) -> int:
    """Whatever would swallow the next factor, as a sine or an integral sign does, comes late."""
    base, power = factor.args if factor.is_Pow else (factor, S.One)
    kinds = (
        factor.is_Number,
        base.is_Atom and base.is_number and power.is_Integer,
        base.is_number and power == S.Half,
        base.is_Atom and power != S.Half,
        bool(as_primed(base)),
        power == S.Half,
        isinstance(base, factorial) or not (base.is_Function or isinstance(base, Integral | Sum)),
        isinstance(base, exp),
        base.is_Function and type(base).__name__ not in COMMANDS,
        base.is_Function,
    )
    return next((rank for rank, matches in enumerate(kinds) if matches), len(kinds))


def is_letter(part: Expr) -> bool:
    """Whether the part is set as one symbol or one whole number, and so needs no bracket."""
    if isinstance(part, Symbol):
        return "(" not in part.name
    return part.is_NumberSymbol or part is S.ImaginaryUnit or (part.is_Integer and part >= 0)
