"""What a method for integrals is given, and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sympy import Expr, Symbol, oo, sign
from sympy.core.relational import Relational

from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Step
from asymptotics.limit import SMALL, Limit
from asymptotics.series.graded import Graded
from asymptotics.series.taylor import deepen, walk


@dataclass(frozen=True)
class Problem:
    """A convergent integral from `lower` up to `upper`, where the ends may move with the limit.

    Symbols carry no assumptions: the parameters are real, and `conditions` has what else is known.
    `sample` gives them generic values that meet the conditions, for numerics that guide a choice.
    """

    integrand: Expr
    variable: Symbol
    lower: Expr
    upper: Expr
    limit: Limit
    conditions: tuple[Relational, ...]
    sample: Mapping[Symbol, Expr]
    integers: frozenset[Symbol] = frozenset()


@dataclass(frozen=True)
class Route:
    """A method that applies, with the steps that say why.

    `series(depth)` is the integral in the distance `SMALL` from the limit, to about `depth` orders
    and with a true remainder. Its conditions hold whatever the method assumed.
    """

    method: str
    steps: tuple[Step, ...]
    series: Callable[[int], Graded]


def eventual_sign(value: Expr, problem: Problem) -> int | None:
    """The sign of a value near the limit, if the conditions decide it."""
    if value.has(oo, -oo):
        return int(sign(value.as_coeff_Add()[0])) or None
    small = problem.limit.to_small(value)
    try:
        return deepen(
            lambda depth: walk(small, SMALL, depth, problem.conditions),
            lambda graded: any(graded.terms()),
            1,
        ).sign()
    except UnsupportedError:
        return None
