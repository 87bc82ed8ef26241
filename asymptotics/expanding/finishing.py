"""Putting an expression in a form that expands well, and its terms in one that reads well."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import (
    Basic,
    Dummy,
    Expr,
    I,
    Mul,
    Ne,
    Pow,
    S,
    Symbol,
    Tuple,
    cos,
    cosh,
    count_ops,
    exp,
    expand,
    expand_mul,
    factorial,
    gamma,
    log,
    pi,
    radsimp,
    rf,
    sin,
    sinh,
)
from sympy.core.relational import Relational
from sympy.simplify.fu import TR8

from asymptotics.algebra import known_sign, tidy
from asymptotics.expanding.parameters import Parameters
from asymptotics.expansion import Expansion

_MAX_SHIFT = 20
_MAX_WAVES = 12
"""A longer sum of sines is left as it is, since rewriting it would cost more than deriving it."""


def with_shifts_taken_out(expression: Expr) -> Expr:
    """Γ(z + n) as a multiple of Γ(z) where both occur, so that a sum that ends is seen to end."""
    expression = expression.replace(factorial, lambda z: gamma(z + 1, evaluate=False))
    arguments = [call.args[0] for call in expression.atoms(gamma) if call.free_symbols]

    def lowered(z: Expr) -> Expr:
        shift = max(n for other in arguments if (n := z - other).is_Integer and n <= _MAX_SHIFT)
        return gamma(z - shift) * rf(z - shift, shift)

    return expression.xreplace({gamma(z): lowered(z) for z in arguments})


def finished(
    expansion: Expansion, parameters: Parameters, integers: frozenset[Symbol]
) -> Expansion:
    """With neat terms, and with every condition that they need stated once."""
    parameters = parameters.assuming(expansion.conditions)
    positive = {
        symbol: Dummy(positive=True)
        for symbol in parameters.ranges
        if known_sign(symbol, parameters.conditions) == 1
    }
    terms = tuple(_neat(_with_signs(term, integers), positive) for term in expansion.terms)
    remainder = _neat(expansion.remainder, positive).as_coeff_Mul()[1]
    parameters = parameters.assuming(_no_pole(terms, expansion.limit.variable))
    return replace(
        expansion,
        terms=terms,
        remainder=remainder if expansion.remainder != 0 else expansion.remainder,
        conditions=parameters.conditions,
    )


def _neat(term: Expr, positive: dict[Symbol, Dummy]) -> Expr:
    term = term.xreplace(positive).xreplace({dummy: symbol for symbol, dummy in positive.items()})
    term = term.replace(_is_surd, lambda call: expand(radsimp(call.rewrite(exp))))
    factors = [_with_fewer_waves(factor) for factor in Mul.make_args(term)]
    # Among three factors or more, SymPy does not multiply a number back into a sum.
    return Mul(*(part for factor in factors for part in _with_content_outside(factor)))


def _is_surd(part: Basic) -> bool:
    """Such as cosh(log(1 + √2)), which is √2."""
    if not isinstance(part, sinh | cosh) or not part.is_number:
        return False
    multiple, logarithm = part.args[0].as_coeff_Mul()
    return multiple.is_Integer and isinstance(logarithm, log)


def _with_content_outside(factor: Expr) -> tuple[Expr, ...]:
    return factor.primitive() if factor.is_Add else (factor,)


def _with_signs(term: Expr, integers: frozenset[Symbol]) -> Expr:
    """With the half-turns taken out of each wave, so that cos(π·n) is (−1)**n for an integer n."""

    def reduced(wave: Expr) -> Expr:
        unit = I if isinstance(wave, exp) else S.One
        angle = whole = expand_mul(wave.args[0] / unit)
        sign = S.One
        for n in integers:
            if (turns := angle.coeff(pi * n)).is_Integer:
                angle, sign = angle - turns * pi * n, sign * (-1) ** (n * (turns % 2))
        is_reduced = angle != whole or (unit == 1 and angle.has(pi))
        # A term that was counted must not turn into 0 here.
        return sign * wave.func(unit * angle) if is_reduced and wave.func(angle) != 0 else wave

    return term.replace(lambda part: isinstance(part, sin | cos | exp), reduced)


def _with_fewer_waves(factor: Expr) -> Expr:
    """A sum with its products of sines turned into sums, if that is shorter."""
    if not factor.is_Add or not factor.has(sin, cos) or len(factor.args) > _MAX_WAVES:
        return factor
    return min(factor, tidy(expand_mul(TR8(expand_mul(factor)))), key=count_ops)


def _no_pole(terms: tuple[Expr, ...], variable: Symbol) -> Iterator[Relational]:
    """Coefficients are derived for generic parameters, so their denominators must not vanish."""
    powers = sorted(Tuple(*terms).atoms(Pow), key=str)
    for base in (power.base for power in powers if power.exp.is_negative):
        if base.free_symbols and variable not in base.free_symbols and not base.has(gamma):
            constant, moving = base.as_independent(*base.free_symbols, as_Add=True)
            yield Ne(moving, -constant, evaluate=False)
