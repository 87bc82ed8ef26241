"""A constant environment: eqs. (1), (3) and (23), and the notes of section 4."""

from functools import partial

from sympy import Expr, S, exp, log, pi, sqrt

from asymptotics.algebra import tidy
from asymptotics.dynamics.wkb import S0_t, S0_x, S0_xx, S1_t, S1_x
from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.nodes import integral
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Identity, PrintedNumber
from derivations.sis import constant as derived
from derivations.sis.constant import R0
from derivations.sis.model import N, a0, b, n, process, x
from numeric_checks.claims.sis.domains import (
    FIGURE_1,
    FIGURE_4,
    FORMAL,
    GENERIC,
    PAPER,
    Scaled,
    case,
    over,
)
from numeric_checks.claims.sis.printed import C0
from numeric_checks.exact.sis import sis_action, sis_eigenvalue, sis_extinction_time

_LARGE = Limit(N)
# In units of 1/c0, since the series leaves out terms of relative size exp(−c0·N).
_LADDER = Ladder(start=100, reach=1200, rungs=14, cluster=1, integer=True)
_SMOOTH = Ladder(cluster=1)
_EIGENVALUE, _TIME = sis_eigenvalue(a0, b, 0, 1, N), sis_extinction_time(a0, b, 0, 1, N)
_ESTIMATE = -((a0 - b) ** 2) / a0 * sqrt(N) / sqrt(2 * pi) * exp(-C0 * N)
_S0 = x * log(b / a0) + x + (1 - x) * log(1 - x)
_S1 = log(x * sqrt(1 - x))
_NEXT = (-N * _S0 - _S1).subs(x, x + 1 / N)
_NOTES = f"{PAPER}, section 4"


def _eigenvalue(terms: int) -> Asymptotic:
    printed = Expansion(_LARGE, (_ESTIMATE,), S.Zero)
    return Scaled(_EIGENVALUE, derived.eigenvalue(terms), "O", _LADDER, printed, 1 / C0)


def _extinction_time(terms: int) -> Asymptotic:
    return Scaled(_TIME, derived.extinction_time(terms), "O", _LADDER, unit=1 / C0)


def _exponent() -> Asymptotic:
    printed = Expansion(_LARGE, (C0,), S.One)
    return Scaled(log(_TIME) / N, derived.log_time(), "O", _LADDER, printed, 1 / C0)


def _potential() -> Identity:
    return Identity((derived.potential(), _S0))


def _well() -> Identity:
    depth = _S0.subs(x, 0) - _S0.subs(x, 1 - b / a0)
    return Identity((sis_action(a0, b, 0, 1), derived.exponent(), depth, C0))


def _amplitude() -> Identity:
    """The slope of S1 from the transport equation, from the derived amplitude, and as printed."""
    stationary = {S0_t: 0, S1_t: 0, S0_x: _S0.diff(x), S0_xx: _S0.diff(x, 2)}
    transport = process(a0).equations()[1].subs(stationary)
    slope = -transport.subs(S1_x, 0) / transport.diff(S1_x)
    return Identity((slope, tidy(derived.log_amplitude().diff(x)), _S1.diff(x)))


def _neighbour(terms: int) -> Asymptotic:
    return Asymptotic(_NEXT, derived.neighbour(terms), "O", _SMOOTH)


def _neighbour_as_printed() -> Asymptotic:
    terms = (-N * _S0, -_S0.diff(x) - _S0.diff(x, 2) - _S1 - _S1.diff(x))
    return Asymptotic(_NEXT, Expansion(_LARGE, terms, S.One), "o", _SMOOTH)


def _small_n() -> Identity:
    def probability(k: Expr) -> Expr:
        return (1 - (a0 / b) ** k) / (1 - a0 / b) / k

    inflow = a0 * (n - 1) * probability(n - 1) + b * (n + 1) * probability(n + 1)
    return Identity((inflow, n * (a0 + b) * probability(n)))


def _matching() -> Asymptotic:
    """Eq. (23) over κ·N: the WKB form at a fixed n."""
    exact = (exp(-N * _S0 - _S1) / N).subs(x, n / N)
    printed = Expansion(_LARGE, (exp(-n * log(b / a0)) / n,), S.Zero)
    return Asymptotic(exact, derived.inner_limit(), "O", _SMOOTH, printed)


def _diffusion(terms: int) -> Asymptotic:
    """The stationary Fokker-Planck equation has log P = N∫ 2·drift/diffusion."""
    rough = integral(lambda y: 2 * (R0 * (1 - y) - 1) / (R0 * (1 - y) + 1), 0, 1 - 1 / R0, "y")
    ladder = Ladder(start=1e3, reach=1e20, rungs=10, cluster=1)
    return Asymptotic(C0.subs({a0: R0, b: 1}) - rough, derived.diffusion_gap(terms), "O", ladder)


def _excess() -> PrintedNumber:
    excess = 100 * (derived.eigenvalue(1).expr / _EIGENVALUE - 1)
    return PrintedNumber(excess, "2").given({**FIGURE_1, "N": S(50)})


_RATES = over("a0 b", FIGURE_1, GENERIC)
_PLACES = over("a0 b x", {**FIGURE_1, **case(x="3/10")}, {**GENERIC, **case(x="4/5")})
_STATES = over("a0 b n", {**FIGURE_1, **case(n=2)}, {**GENERIC, **case(n=7)})

CLAIMS = (
    Claim(
        "sis/eigenvalue",
        "The eigenvalue λ1 in a constant environment, with its series in 1/N",
        f"{PAPER}, after eq. (23)",
        "paper",
        _eigenvalue,
        _RATES,
        terms=3,
        note=f"The paper gives the first term. The others are not in it. {FORMAL}",
    ),
    Claim(
        "sis/extinction-time",
        "The mean time to extinction from one case, in a constant environment",
        f"{PAPER}, past eqs. (1) and (13)",
        "extension",
        _extinction_time,
        _RATES,
        terms=3,
        note=FORMAL,
    ),
    Claim(
        "sis/exponent",
        "The mean time to extinction grows like exp(c0·N)",
        f"{PAPER}, eq. (1)",
        "paper",
        _exponent,
        _RATES,
    ),
    Claim("sis/potential", "The potential S(x)", f"{PAPER}, eq. (3)", "paper", _potential, _PLACES),
    Claim(
        "sis/well",
        "The action on the orbit is the depth of the potential's well",
        f"{PAPER}, eqs. (1) to (4)",
        "paper",
        _well,
        _RATES,
    ),
    Claim("sis/amplitude", "S1 in a constant environment", _NOTES, "paper", _amplitude, _PLACES),
    Claim(
        "sis/neighbour",
        "The WKB form of the next state's probability",
        _NOTES,
        "correction",
        _neighbour,
        _PLACES,
        terms=3,
        note="In general it is −N·S0 − S0′ − S1 − (S0″/2 + S1′)/N, tested at a constant rate.",
    ),
    Claim(
        "sis/neighbour-as-printed",
        "The WKB form of the next state's probability, as printed",
        _NOTES,
        "paper",
        _neighbour_as_printed,
        _PLACES,
        expected="refuted",
        note="In the text we read, S0″ lacks its factor 1/(2N) and S1′ its factor 1/N. The "
        "transport equation that follows is right.",
        correction="sis/neighbour",
    ),
    Claim(
        "sis/matching",
        "The WKB form at a small number of cases",
        f"{PAPER}, eq. (23)",
        "paper",
        _matching,
        _STATES,
    ),
    Claim(
        "sis/small-n",
        "The solution of the recurrence for few cases",
        f"{PAPER}, after eq. (23)",
        "paper",
        _small_n,
        _STATES,
    ),
    Claim(
        "sis/diffusion",
        "The diffusion approximation has another exponent, except as R0 tends to 1",
        _NOTES,
        "paper",
        _diffusion,
        terms=2,
        note="The paper warns of the difference, and does not give its size. At R0 = 4 the "
        f"diffusion's exponent is 0.5837, and the true one 0.6363. {FORMAL}",
    ),
    Claim(
        "sis/printed-excess",
        "The estimate of λ1 is 2% too large for a = 20, b = 5 and N = 50",
        _NOTES,
        "paper",
        _excess,
    ),
    *(
        Claim(
            f"sis/printed-c0-figure-{figure}",
            f"The printed c0 for a0 = {values['a0']} and b = {values['b']}",
            f"{PAPER}, section 3",
            "paper",
            partial(PrintedNumber, sis_action(values["a0"], values["b"], 0, 1), digits),
        )
        for figure, values, digits in ((1, FIGURE_1, "0.636"), (4, FIGURE_4, "0.1931"))
    ),
)
