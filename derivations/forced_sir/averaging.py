"""The state at a fixed time, by averaging (Bacaër 2020, section 3.1)."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from sympy import Add, Expr, Function, Symbol, symbols

from asymptotics.dynamics.averaging import Averaged, average
from asymptotics.expansion import Expansion, Step, after, noted
from derivations.forced_sir.model import FIELD, INITIAL, S, omega, t

WEIGHTS = dict(zip(FIELD, symbols("c_S c_I c_R"), strict=True))
MIXTURE = Add(*(weight * x for x, weight in WEIGHTS.items()))
"""Any linear combination of S, I and R, so that one formula speaks for all three."""


def _about_each(
    sentence: str, left: Mapping[Symbol, Expr], right: Mapping[Symbol, Expansion]
) -> list[Step]:
    """A step for each compartment, in which a bar marks the averaged state."""
    bars = {x: Symbol(f"{x}bar") for x in FIELD}
    return [
        Step(
            sentence if x == S else f"Likewise for {x}",
            left[x],
            replace(right[x], terms=tuple(term.xreplace(bars) for term in right[x].terms)),
        )
        for x in FIELD
    ]


def _averaging_steps(averaged: Averaged) -> list[Step]:
    bars = {x: Function(f"{x}bar") for x in FIELD}
    return [
        *_about_each(
            "Write the state as an averaged one, with bars, plus an oscillation of mean zero",
            {x: x for x in FIELD},
            averaged.change,
        ),
        *_about_each(
            "That change of variables leaves equations which are not forced",
            {x: bar(t).diff(t) for x, bar in bars.items()},
            averaged.field,
        ),
        *_about_each(
            "The initial values must go through the same change of variables",
            {x: bar(0) for x, bar in bars.items()},
            averaged.initial,
        ),
    ]


@cache
def state(terms: int = 2) -> Expansion:
    """The mixture of S, I and R at a fixed time, to any order in 1/ω (section 3.1).

    >>> state(1)
    c_I*I_0(t) + c_R*R_0(t) + c_S*S_0(t) + O(1/omega)
    """
    averaged = average(FIELD, INITIAL, t, omega, order=terms)
    return noted(
        after(_averaging_steps(averaged), averaged.solution(MIXTURE)),
        "Expand the averaged state as S_0 + S_1/ω + ..., and so on, and put it in the first steps",
        MIXTURE,
    )
