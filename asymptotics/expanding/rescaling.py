"""Expansions in powers of log(x) or of x**a, by taking that as the variable."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sympy import (
    Add,
    Dummy,
    Expr,
    Integral,
    Pow,
    S,
    Tuple,
    exp,
    expand_mul,
    expand_power_base,
    li,
    log,
    oo,
    powsimp,
)

from asymptotics.algebra import known_sign, tidy
from asymptotics.expanding.question import Question, unused_symbol
from asymptotics.expansion import Expansion, Step, after
from asymptotics.limit import Limit
from asymptotics.nodes import HeldIntegral

_X, _Y, _S = (Dummy(name, positive=True) for name in "xys")


@dataclass(frozen=True)
class Rescaled:
    """A question, and the same one in a large variable that stands for base**power."""

    asked: Question
    moved: Question
    base: Expr
    power: Expr

    def restored(self, expansion: Expansion) -> Expansion:
        y, meaning = self.moved.limit.variable, self.base**self.power

        def written(part: Expr) -> Expr:
            own = (p for p in part.atoms(Pow) if p.base == y)
            return part.xreplace({y: meaning, **{p: self._raised(p.exp) for p in own}})

        sentence = f"The terms are powers of {y} = {meaning}, so expand in that"
        return replace(
            after([Step(sentence, self.asked.expression, self.moved.expression)], expansion),
            limit=self.asked.limit,
            terms=tuple(map(written, expansion.terms)),
            remainder=written(expansion.remainder),
        )

    def _raised(self, exponent: Expr) -> Expr:
        return self.base ** tidy(self.power * exponent)


def rescalings(asked: Question) -> Iterator[Rescaled]:
    yield from _in_logarithm(asked)
    yield from _in_symbolic_power(asked)


def _in_logarithm(asked: Question) -> Iterator[Rescaled]:
    """With x = exp(±y), if the limit allows it and a logarithm suggests it."""
    x, expression = asked.limit.variable, asked.expression
    if asked.limit not in (Limit(x), Limit(x, 0)) or not expression.has(log, li):
        return
    side = 1 if asked.limit.is_infinite else -1
    moved = expression.subs(x, exp(side * _Y))
    s = unused_symbol("s u v w", expression)
    moved = moved.xreplace({i: _over_logarithm(i, s) for i in moved.atoms(Integral)})
    yield _rescaled(asked, moved, side * log(x), S.One)


def _over_logarithm(integral: Integral, s: Expr) -> Expr:
    ((t, *ends),), real = integral.limits, Dummy(real=True)
    if not all(end.is_extended_nonnegative for end in ends) or not any(
        e.free_symbols for e in ends
    ):
        return integral
    integrand = (integral.function.subs(t, exp(real)) * exp(real)).xreplace({real: s})
    return HeldIntegral(integrand, (s, *(-oo if end == 0 else log(end) for end in ends)))


def _in_symbolic_power(asked: Question) -> Iterator[Rescaled]:
    """An integral with exp(−t**a), on the scale t = y**(1/a) of its moving end or its peak."""
    x, integral, conditions = asked.limit.variable, asked.expression, asked.parameters.conditions
    if asked.limit != Limit(x) or not isinstance(integral, Integral):
        return
    ((t, *ends),) = integral.limits
    exponents = Tuple(*(call.args[0] for call in integral.function.atoms(exp)))
    powers = [p.exp for p in exponents.atoms(Pow) if p.base == t and not p.exp.is_Rational]
    if t == x or len(powers) != 1 or (a := powers[0]).has(t, x) or known_sign(a, conditions) != 1:
        return
    if not all(end.xreplace({x: _X}).is_extended_nonnegative for end in ends):
        return
    c, q = _pace(a, Add(*exponents), integral, x)
    if known_sign(c, conditions) != 1 or known_sign(q, conditions) != 1:
        return
    reals = {symbol: Dummy(real=True, nonzero=True) for symbol in a.free_symbols}
    width, pace = (_Y ** power.xreplace(reals) for power in (1 / a, q))
    there = {**reals, x: c.xreplace(reals) * pace, t: width * _S}
    back = {_S: unused_symbol("s u v w", integral), **{new: old for old, new in reals.items()}}

    def scaled(part: Expr) -> Expr:
        return _merged(part.xreplace(there)).xreplace(back)

    span = (scaled(end / width) for end in ends)
    moved = HeldIntegral(scaled(integral.function * width), (scaled(_S), *span))
    yield _rescaled(asked, moved, x / c, tidy(1 / q))


def _pace(a: Expr, exponent: Expr, integral: Integral, x: Expr) -> tuple[Expr, Expr]:
    """The c and q for which x = c·y**q puts the end or the peak near t**a = y, or else zeros."""
    ((t, *ends),) = integral.limits
    if Tuple(*ends).has(x):
        return S.One, 1 / a
    own, rival = expand_mul(exponent).as_independent(x, as_Add=True)
    if rival == 0:
        return S.One, S.One
    of_t, of_x = (tidy(v * rival.diff(v) / rival) for v in (t, x))
    if not (of_t.is_Rational and of_t and of_x.is_Rational):
        return S.Zero, S.Zero
    level = tidy((-own.diff(t) / rival.diff(t)).xreplace({t: S.One, x: S.One}))
    return level ** (1 / of_x), tidy((1 - of_t / a) / of_x)


def _merged(expression: Expr) -> Expr:
    """With the powers of `_Y` in each product made one."""
    apart = expand_power_base(expression)
    return powsimp(apart, combine="exp", deep=True).replace(Pow, _with_tidy_exponent)


def _with_tidy_exponent(base: Expr, exponent: Expr) -> Expr:
    return base ** (tidy(exponent) if base == _Y else exponent)


def _rescaled(asked: Question, expression: Expr, base: Expr, power: Expr) -> Rescaled:
    y = unused_symbol("y L Y", asked.expression)
    moved = replace(asked, expression=expression.xreplace({_Y: y}), limit=Limit(y))
    return Rescaled(asked, moved, base, power)
