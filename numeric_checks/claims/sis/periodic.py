"""The periodic model at a finite amplitude: the three routes to C, the figures, the prefactor."""

from dataclasses import asdict, dataclass
from functools import partial

from sympy import Abs, Expr, Rational, S, exp, log

from asymptotics.errors import NotCoveredError, OutOfReachError
from asymptotics.numerics.evaluation import real_value
from asymptotics.substitution import Values, specialise
from asymptotics.verification.claim import Claim
from asymptotics.verification.ladder import Ladder
from asymptotics.verification.statements import Asymptotic, Bound, PrintedNumber
from derivations.sis import prefactor as derived
from derivations.sis.model import PERIOD, N, a0, b, eps
from numeric_checks.claims.sis.domains import (
    FIGURE_1,
    FIGURE_4,
    FORMAL,
    GENERIC,
    PAPER,
    SAMPLED,
    Epidemic,
    Scaled,
    case,
    over,
)
from numeric_checks.claims.sis.prefactor import sis_prefactor
from numeric_checks.claims.sis.printed import ACTION, C0, SWING
from numeric_checks.exact.sis import sis_action, sis_eigenvalue, sis_extinction_time
from numeric_checks.exact.sis.godunov import sis_godunov_action, sis_godunov_ripple

_LADDER = Ladder(start=12, reach=30, rungs=10, cluster=1, digits=10, integer=True)
_MAX_UNIT = 25
_UNIT = 1 / ACTION + 1 / (2 * Abs(eps) * SWING)
"""N must make both exp(−C·N) and the share of the worst phase, exp(−2·N·ε·SWING), negligible."""

_LEADING = sis_prefactor(a0, b, eps, PERIOD) * exp(-ACTION * N)
_STEPS_PER_CELL = 10
"""As on the paper's grid."""

_HALF = Rational(1, 2)
_FIGURES = f"{PAPER}, section 3"
_REACH = (
    "It needs N·|ε| ≫ a0·sinh(πω/(a0 − b))/(πω), which at a high frequency is out of any reach: "
    "until then the prefactor grows like √N."
)


def _prefactor() -> Asymptotic:
    exact = -sis_eigenvalue(a0, b, eps, PERIOD, N) / _LEADING
    return Scaled(exact, derived.scaled_eigenvalue(), "O", _LADDER, unit=_UNIT)


def _time() -> Asymptotic:
    exact = sis_extinction_time(a0, b, eps, PERIOD, N) * _LEADING
    return Scaled(exact, derived.scaled_time(), "O", _LADDER, unit=_UNIT)


def _slope(amplitude: Expr) -> Expr:
    """The least-squares slope through N = 40, 50 and 60, in which the middle point drops out."""
    low, high = (sis_eigenvalue(20, 5, amplitude, 1, size) for size in (40, 60))
    return log(low / high) / 20


def _printed_slope(amplitude: str, digits: str) -> PrintedNumber:
    return PrintedNumber(_slope(Rational(amplitude)), digits)


def _three_routes() -> Bound:
    orbit, gain = sis_action(20, 5, _HALF, 1), Rational(4, 5)
    fine, middle, coarse = (
        sis_godunov_action(20, 5, _HALF, 1, cells, _STEPS_PER_CELL * cells) - orbit
        for cells in (800, 400, 200)
    )
    return Bound((Abs(_slope(_HALF) - orbit), fine, gain * middle, gain**2 * coarse, orbit / 250))


def _ripple(cells: int) -> Expr:
    return sis_godunov_ripple(20, 5, _HALF, 1, cells, _STEPS_PER_CELL * cells)


def _edge() -> Bound:
    gain = Rational(11, 20)
    return Bound((_ripple(1000), gain * _ripple(500), gain**2 * _ripple(250)))


def _edge_as_printed() -> PrintedNumber:
    return PrintedNumber(_ripple(500) / _ripple(125), "1")


def _seasons_help() -> Bound:
    return Bound((S.Zero, ACTION, C0))


@dataclass(frozen=True)
class _Seasonal(Epidemic):
    """Seasons that are strong and slow enough for the limit to set in at an N within reach."""

    def bind(self, values: Values) -> Values:
        if values.get("eps") == 0:
            raise NotCoveredError("with eps = 0 the prefactor grows like √N: see sis/eigenvalue")
        return super().bind(values)

    def cases(self, given: Values) -> list[Values]:
        cases = super().cases(given)
        for values in cases:
            unit = float(real_value(specialise(_UNIT, self.bind(values)), "the unit of N"))
            if unit > _MAX_UNIT:
                raise OutOfReachError(
                    f"at these values the test needs N = {unit * _LADDER.reach:.1e}, and the limit "
                    f"is {_MAX_UNIT * _LADDER.reach}"
                )
        return cases


_SEASONAL = _Seasonal(**asdict(over("a0 b eps omega", FIGURE_1)))

CLAIMS = (
    Claim(
        "sis/three-routes",
        "The orbit, the master equation and the Hamilton-Jacobi equation give one C",
        f"{PAPER}, eqs. (5), (9) and (16), and Figure 2",
        "paper",
        _three_routes,
        note="At the values of Figure 3, the slope of −log(−λ1) is nearer to the orbit's action "
        "than Godunov's scheme on its finest grid. The scheme's error falls by a fifth or more "
        f"each time the grid is halved. {SAMPLED}",
    ),
    Claim(
        "sis/periodic-prefactor",
        "λ1 in a periodic environment, whose prefactor has no power of N",
        f"{PAPER}, past eq. (5) and section 4",
        "extension",
        _prefactor,
        _SEASONAL,
        note=f"{_REACH} {FORMAL}",
    ),
    Claim(
        "sis/periodic-time",
        "The mean time to extinction in a periodic environment, with its prefactor",
        f"{PAPER}, past eqs. (5) and (13)",
        "extension",
        _time,
        _SEASONAL,
        note=f"It implies eq. (5). {_REACH} {FORMAL}",
    ),
    Claim(
        "sis/seasons-help",
        "The action is positive, and at most that of the mean contact rate",
        f"{PAPER}, section 1",
        "paper",
        _seasons_help,
        over("a0 b eps omega", FIGURE_1, {**FIGURE_1, **case(eps=1)}, FIGURE_4, GENERIC),
        note=f"The paper conjectures it. {SAMPLED}",
    ),
    Claim(
        "sis/edge",
        "The swing of S(t, 0+) in Figure 3 shrinks with the grid",
        f"{PAPER}, Figure 3",
        "correction",
        _edge,
        note="S(t, 0+) is constant in time, since H is zero at x = 0. Its swing is an error of the "
        f"scheme, and about halves with the grid. {SAMPLED}",
    ),
    Claim(
        "sis/edge-as-printed",
        "The swing of S(t, 0+) in Figure 3 survives a finer grid",
        f"{PAPER}, Figure 3",
        "paper",
        _edge_as_printed,
        expected="refuted",
        note="In the text we read, S(t, 0+) really oscillates in time. If so, its swing on the "
        "paper's grid would be about that on one four times as coarse.",
        correction="sis/edge",
    ),
    *(
        Claim(
            f"sis/printed-slope-{index}",
            f"The slope of Figure 1 for ε = {amplitude}",
            _FIGURES,
            "paper",
            partial(_printed_slope, amplitude, digits),
        )
        for index, (amplitude, digits) in enumerate(
            (("0.2", "0.524"), ("0.5", "0.364"), ("0.8", "0.225")), 1
        )
    ),
)
