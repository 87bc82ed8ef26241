"""Kermack and McKendrick's sech² curve in its range, and an approximation for every R0."""

from sympy import Abs, Expr, Rational, S, log, sqrt, symbols

from asymptotics.expansion import Expansion, Step
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Bound
from derivations.sir_peak import bell as derived
from derivations.sir_peak.model import N, a, b, i
from derivations.sir_peak.threshold import paper_route
from numeric_checks.claims.outbreaks import SAMPLED, outbreak
from numeric_checks.claims.sir_peak.common import FIRST, LADDER, LARGE, PEAK, SECOND, SLOW_LADDER
from numeric_checks.exact.sir_ode import sir_state

kappa, z = symbols("kappa z")
_ROOT = N ** Rational(-1, 4)
_BETWEEN = {a: b * (1 + kappa * _ROOT), i: S.One}
"""A path with 1/N ≪ (R0 − 1)² ≪ 1."""

_ON_PATH = outbreak({"b": 1, "kappa": 1}, {"b": "0.3", "kappa": "2.5"})
_PATH = "The range 1/N ≪ (R0 − 1)² ≪ 1 is taken along R0 = 1 + κ/N**(1/4)."
_PRINTED_PHASE = log(2 * N * (b / a - 1) ** 2) / 2


def _curve() -> Asymptotic:
    curve, path = derived.bell(), {a: b * (1 + kappa * sqrt(i / N))}
    time = z * sqrt(N / i) / b
    solved = Step("Then w' = a·I/N is a Riccati equation", symbols("I"), curve.at(symbols("t")))
    term = curve.at(time).xreplace(path)
    formula = Expansion(LARGE, (term,), 1 / sqrt(N), steps=(*curve.steps, solved))
    return Asymptotic(sir_state(a, b, N, i, time, 2).xreplace(path), formula, "O", SLOW_LADDER)


def _between(exact: Expr, printed: Expr, remainder: Expr, steps: tuple[Step, ...]) -> Asymptotic:
    formula = Expansion(LARGE, (printed.xreplace(_BETWEEN),), remainder, steps=steps)
    return Asymptotic(exact.xreplace(_BETWEEN), formula, "O", LADDER)


def _rate() -> Asymptotic:
    curve = derived.bell()
    return _between(curve.rate, (a - b) / 2, _ROOT**3, curve.steps)


def _phase() -> Asymptotic:
    curve = derived.bell()
    return _between(curve.phase, _PRINTED_PHASE, _ROOT**2, curve.steps)


def _peak_time() -> Asymptotic:
    return _between((a - b) * PEAK, 2 * _PRINTED_PHASE, _ROOT, paper_route().steps[:1])


def _uniform() -> Bound:
    time, steps = derived.uniform()
    return Bound((Abs(time / PEAK - 1, evaluate=False), sqrt(i / N) / 10), steps)


def _grid() -> list[dict[str, str | int]]:
    """For each population: just above the threshold, through the layer, and on to R0 = 1000."""
    cases: list[dict[str, str | int]] = []
    for root in (10, 100, 10**4, 10**6):
        layer = (Rational(3, 2 * root**2), *(Rational(k, 2 * root) for k in (1, 2, 4, 8, 40)))
        excesses = (*layer, Rational(1, 2), 3, 999)
        cases += [{"a": str(1 + excess), "b": 1, "N": root**2, "i": 1} for excess in excesses]
    return cases


CLAIMS = (
    Claim(
        "sir-peak/sech-squared",
        "Kermack and McKendrick's curve for I(t) near the threshold",
        f"{FIRST}, eq. (2)",
        "paper",
        _curve,
        outbreak(
            {"b": 1, "i": 1, "kappa": 2, "z": "0.7"}, {"b": "0.3", "i": 3, "kappa": "0.5", "z": 2}
        ),
        note="The paper offers it as a heuristic. Its range is taken along R0 = 1 + κ√(i/N), at "
        "the time z√(N/i)/b.",
    ),
    Claim(
        "sir-peak/sech-squared-rate",
        "The curve's rate Y is (a − b)/2 in the paper's range",
        f"{FIRST}, after eq. (2)",
        "paper",
        _rate,
        _ON_PATH,
        note=_PATH,
    ),
    Claim(
        "sir-peak/sech-squared-phase",
        "The curve's phase Z in the paper's range",
        f"{FIRST}, after eq. (2)",
        "paper",
        _phase,
        _ON_PATH,
        note=_PATH,
    ),
    Claim(
        "sir-peak/sech-squared-peak",
        "The time of the peak from that curve, in the paper's range",
        f"{FIRST}, after eq. (2)",
        "paper",
        _peak_time,
        _ON_PATH,
        note=f"{_PATH} The error in (a − b)T is like R0 − 1, so that in T does not tend to 0.",
    ),
    Claim(
        "sir-peak/uniform",
        "One approximation of T from the threshold to large R0, within √(i/N)/10 (sampled)",
        f"{SECOND}, past section 2.4",
        "extension",
        _uniform,
        outbreak(*_grid()),
        note=f"The grid has i/N from 1e-2 to 1e-12, and R0 from the threshold to 1000. {SAMPLED}",
    ),
)
