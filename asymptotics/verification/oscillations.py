"""The waves in a formula's terms, in which its remainder may be expected to oscillate too."""

from sympy import Expr, Rational, S, expand_mul

from asymptotics.errors import AsymptoticsError
from asymptotics.expansion import Expansion
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import enclose
from asymptotics.numerics.integrating.waves import Wave, waves_of


def waves_in(formula: Expansion) -> list[Wave]:
    """Every term as waves. A phase counts only if it turns without end on the way to the limit."""
    limit = formula.limit

    def turns(phase: Expr) -> bool:
        near, far = ({limit.variable: limit.at(Rational(1, size))} for size in (10**3, 10**9))
        return bool(abs(enclose(phase, 5, far, floor=1) - enclose(phase, 5, near, floor=1)) > 3)

    try:
        return [
            w for term in formula.terms for w in waves_of(Compiler(), term, limit.variable, turns)
        ]
    except AsymptoticsError:
        return [Wave(S.Zero, term, term) for term in formula.terms]


def phases_of(formula: Expansion) -> tuple[Expr, ...]:
    """The different phases without their constants. The first is zero, for what is steady."""
    variable = formula.limit.variable
    phases = (
        expand_mul(wave.phase).as_independent(variable, as_Add=True)[1]
        for wave in waves_in(formula)
    )
    return tuple(dict.fromkeys((S.Zero, *phases)))
