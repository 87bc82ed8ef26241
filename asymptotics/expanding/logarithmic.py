"""Expansions in powers of a logarithm, such as that of li(x), by taking log(x) as the variable."""

from dataclasses import replace

from sympy import Dummy, Expr, Integral, exp, li, log, oo

from asymptotics.expanding.question import Question, unused_symbol
from asymptotics.expansion import Expansion, Step, after
from asymptotics.limit import Limit
from asymptotics.nodes import HeldIntegral


def in_logarithm(asked: Question) -> Question | None:
    """The question for x = exp(±y), if the limit allows it and a logarithm suggests it."""
    x, expression = asked.limit.variable, asked.expression
    if asked.limit not in (Limit(x), Limit(x, 0)) or not expression.has(log, li):
        return None
    y, positive = unused_symbol("y L Y", expression), Dummy(positive=True)
    moved = expression.subs(x, exp(positive if asked.limit.is_infinite else -positive))
    s = unused_symbol("s u v w", expression)
    moved = moved.xreplace({i: _in_logarithm(i, s) for i in moved.atoms(Integral)})
    return replace(asked, expression=moved.xreplace({positive: y}), limit=Limit(y))


def _in_logarithm(integral: Integral, s: Expr) -> Expr:
    ((t, *ends),), real = integral.limits, Dummy(real=True)
    if not all(end.is_extended_nonnegative for end in ends) or not any(
        e.free_symbols for e in ends
    ):
        return integral
    integrand = (integral.function.subs(t, exp(real)) * exp(real)).xreplace({real: s})
    return HeldIntegral(integrand, (s, *(-oo if end == 0 else log(end) for end in ends)))


def from_logarithm(expansion: Expansion, asked: Question, moved: Question) -> Expansion:
    x, y = asked.limit.variable, moved.limit.variable
    back = {y: log(x) if asked.limit.is_infinite else -log(x)}
    sentence = f"The terms differ by powers of a logarithm, so expand in {y} = {back[y]}"
    return replace(
        after([Step(sentence, asked.expression, moved.expression)], expansion),
        limit=asked.limit,
        terms=tuple(term.xreplace(back) for term in expansion.terms),
        remainder=expansion.remainder.xreplace(back),
    )
