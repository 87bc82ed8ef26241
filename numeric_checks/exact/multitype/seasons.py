"""The dominant eigenvalue Λ of c = a − b, its unfavourable season, and the phase s*."""

from functools import lru_cache

from sympy import Expr, Lambda

from asymptotics.errors import NotCoveredError, OutOfReachError
from asymptotics.nodes import PHASE
from asymptotics.numerics.eigenvalue import dominant_eigenvalue
from asymptotics.numerics.remembered import Remembered
from numeric_checks.exact.birth_death import is_supercritical
from numeric_checks.exact.multitype.process import Process
from numeric_checks.exact.rates import threshold, unfavourable_seasons, whole_turns


@lru_cache(maxsize=64)
def growth_rate(process: Process) -> Lambda:
    """Λ, which is real and simple by the theorem of Perron and Frobenius."""
    if len(process.classes()) > 1:
        raise NotCoveredError(
            "A - B must be irreducible, and here some type has no descendants of some other type"
        )
    return Lambda(PHASE, dominant_eigenvalue(process.growth))


@lru_cache(maxsize=64)
def landmarks(process: Process) -> tuple[Expr, Expr, Expr]:
    """s* < s1 < s2, with s* in [0, 1). Λ < 0 on ]s1, s2[, and it adds up to 0 from s* to s2."""
    growth = growth_rate(process)
    if not _has_positive_mean(growth):
        raise NotCoveredError(
            "there is no s*: the dominant eigenvalue of A - B must have a positive mean"
        )
    if not (seasons := unfavourable_seasons(growth)):
        raise NotCoveredError(
            "there is no s*: the dominant eigenvalue of A - B is never negative, "
            "so there is no unfavourable season"
        )
    if len(seasons) > 1:
        raise NotCoveredError(
            "s* needs one unfavourable season, and the dominant eigenvalue of A - B is negative "
            f"{len(seasons)} times a period"
        )
    season = seasons[0].later(-whole_turns(Remembered(threshold(growth, seasons[0]))))
    return Remembered(threshold(growth, season)), Remembered(season.start), Remembered(season.end)


def _has_positive_mean(growth: Lambda) -> bool:
    try:
        return growth.expr != 0 and is_supercritical(growth)
    except OutOfReachError as error:
        raise OutOfReachError(
            "the dominant eigenvalue of A - B has a mean too near 0, or is not simple at some "
            "phase, as can happen where a rate touches 0"
        ) from error
