"""The sources, ladders and cases that the SIR claims share."""

from sympy import Expr, S

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.verification.ladder import Ladder
from derivations.sir_peak.model import R0, N, a, b, i
from numeric_checks.claims.outbreaks import outbreak
from numeric_checks.exact.sir_peak import sir_peak_time

FIRST, SECOND = "Bacaër 2020, Quadrature 117", "Bacaër, Hamelin and Inaba 2021"
LARGE, NEAR_ONE = Limit(N), Limit(R0, S.One)
# Every quantity here is smooth, and each point costs a quadrature or more.
LADDER = Ladder(start=1e14, reach=1e32, rungs=10, cluster=1, digits=16)
SLOW_LADDER = Ladder(start=1e12, reach=1e26, rungs=8, cluster=1, digits=16)

PEAK = sir_peak_time(a, b, N, i)
Case = dict[str, str | int]
RATES: tuple[Case, ...] = ({"a": "1/2", "b": "1/4"}, {"a": "1.1", "b": "0.8"}, {"a": 7, "b": "1.3"})
SEEDED: tuple[Case, ...] = ({**RATES[0], "i": 1}, {**RATES[1], "i": 3}, {**RATES[2], "i": "0.4"})
FINITE: tuple[Case, ...] = (
    {**SEEDED[0], "N": 10_000},
    {**SEEDED[1], "N": 500},
    {**SEEDED[2], "N": 30},
)
ANY_RATES, ANY_SEED, ANY_SIZE = outbreak(*RATES), outbreak(*SEEDED), outbreak(*FINITE)


def as_printed(limit: Limit, *terms: Expr) -> Expansion:
    """A paper's formula, whose remainder is o(1)."""
    return Expansion(limit, terms, S.One)
