"""The split T = T1 + T2 of section 2.2, and the limits of appendices 1 and 2 (2021)."""

from collections.abc import Callable

from sympy import Abs, Expr, S, Symbol, exp, log

from asymptotics.expansion import Expansion, noted
from asymptotics.integrals.definite.finite_part import finite_part
from asymptotics.limit import Limit
from asymptotics.nodes import integral
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Bound, Identity
from derivations.sir_peak import lauwerier as derived
from derivations.sir_peak.lauwerier import MU, U
from derivations.sir_peak.model import R0, N, a, b, i, s
from numeric_checks.claims.outbreaks import SAMPLED, outbreak
from numeric_checks.claims.sir_peak.common import (
    ANY_RATES,
    ANY_SEED,
    ANY_SIZE,
    FINITE,
    LADDER,
    LARGE,
    NEAR_ONE,
    PEAK,
    SECOND,
    SLOW_LADDER,
    as_printed,
)
from numeric_checks.claims.sir_peak.lauwerier import PRINTED_INTEGRAND, up_to_log_r0
from numeric_checks.exact.sir_peak import lauwerier_f

_SPLIT, _ONE, _TWO = (f"{SECOND}, {part}" for part in ("section 2.2", "appendix 1", "appendix 2"))
_RHO, _MARGIN = b / a, 1 - 1 / R0
_EPSILON = -_RHO * log(1 - i / N)
_T2 = (log(_EPSILON - (1 - _RHO) * log(_RHO)) - log(-log(1 - i / N))) / (a - b)
_MODEL_INTEGRAL = -log(1 - log(R0) / (2 * _MARGIN))
_PHI = PRINTED_INTEGRAND - 1 / (2 * _MARGIN - U)
_PHI_INTEGRAL = lauwerier_f(R0) - log(_MARGIN * log(R0)) - _MODEL_INTEGRAL
_PHI_BOUND = _MARGIN / (_MARGIN - log(R0) / 2) ** 2 * log(R0) ** 2 / 12
_RATIOS = outbreak(*({"R0": ratio} for ratio in ("1.001", "1.1", 2, "4.5")))


def _psi(point: Expr, epsilon: Expr = _EPSILON) -> Expr:
    near, whole = epsilon - (1 - _RHO) * log(point), 1 + epsilon - point + _RHO * log(point)
    return (-1 + point - log(point)) / (a * near * whole * point)


def _over_s(integrand: Callable[[Expr], Expr]) -> Expr:
    return integral(integrand, _RHO, 1 - i / N, "s")


def _second_part() -> Identity:
    defined = _over_s(lambda s: 1 / (a * s * (_EPSILON - (1 - _RHO) * log(s))))
    return Identity((defined, _T2))


def _first_limit() -> Asymptotic:
    printed = up_to_log_r0(PRINTED_INTEGRAND).xreplace({R0: a / b}) / (a - b)
    return Asymptotic(PEAK - _T2, as_printed(LARGE, printed), "o", SLOW_LADDER)


def _second_limit() -> Asymptotic:
    printed = (log(N / i) + log((1 - _RHO) * log(a / b))) / (a - b)
    return Asymptotic(_T2, as_printed(LARGE, printed), "o", LADDER)


def _continuity() -> Asymptotic:
    exact, limit = (a - b) * _psi(s, S.Zero), Limit(s, S.One, -1)
    printed = as_printed(limit, 1 / (2 * (1 - _RHO)))
    return Asymptotic(exact, Expansion.of(exact, limit, 1), "O", LADDER, printed)


def _domination() -> Bound:
    point = _RHO + Symbol("share") * (1 - _RHO)
    return Bound((S.Zero, _psi(point), _psi(point, S.Zero)))


def _model_integral() -> Identity:
    return Identity((finite_part(1 / (2 * _MARGIN - U), (U, 0, log(R0))), _MODEL_INTEGRAL))


def _toward_one(exact: Expr, printed: Expr) -> Asymptotic:
    formula = Expansion.of(exact, NEAR_ONE, 1)
    return Asymptotic(exact, formula, "O", LADDER, Expansion(NEAR_ONE, (printed,), S.Zero))


def _phi_form() -> Identity:
    cubic = exp(-U) - 1 + U - U**2 / 2
    printed = _MARGIN * cubic / (U * (1 - exp(-U) - U / R0) * (_MARGIN - U / 2))
    return Identity(tuple(side.subs(U, Symbol("share") * log(R0)) for side in (_PHI, printed)))


def _phi_limit() -> Asymptotic:
    difference = derived.constant_parts()[1] - 1 / (2 * MU - U)
    formula = derived.toward_one(derived.near_one(difference, 2))
    sentence = "With u = (R0 − 1)v, expand φ and integrate each term"
    return Asymptotic(_PHI_INTEGRAL, noted(formula, sentence, Symbol("Phi")), "O", SLOW_LADDER)


CLAIMS = (
    Claim(
        "sir-peak/split",
        "The time of the peak is T1 + T2",
        _SPLIT,
        "paper",
        lambda: Identity((PEAK, _over_s(_psi) + _T2)),
        ANY_SIZE,
    ),
    Claim("sir-peak/split-second", "T2 in closed form", _SPLIT, "paper", _second_part, ANY_SIZE),
    Claim(
        "sir-peak/split-second-limit", "T2 for large N", _SPLIT, "paper", _second_limit, ANY_SEED
    ),
    Claim(
        "sir-peak/split-first-limit",
        "T1 tends to a convergent integral",
        _ONE,
        "paper",
        _first_limit,
        ANY_SEED,
        note="T1 is computed as T − T2, which sir-peak/split checks.",
    ),
    Claim(
        "sir-peak/split-integrand",
        "The limiting integrand of T1 is continuous at s = 1",
        _SPLIT,
        "paper",
        _continuity,
        ANY_RATES,
    ),
    Claim(
        "sir-peak/split-domination",
        "The integrand of T1 lies between 0 and its limit (sampled)",
        _ONE,
        "paper",
        _domination,
        outbreak(*({**case, "share": x} for case in FINITE for x in ("0.01", "0.5", "0.999"))),
        note=SAMPLED,
    ),
    Claim(
        "sir-peak/model-integral",
        "The integral that stands for f's near R0 = 1, in closed form",
        f"{SECOND}, section 2.3",
        "paper",
        _model_integral,
        _RATIOS,
    ),
    Claim(
        "sir-peak/model-integral-limit",
        "That integral tends to ln 2",
        f"{SECOND}, section 2.3",
        "paper",
        lambda: _toward_one(_MODEL_INTEGRAL, log(2)),
    ),
    Claim(
        "sir-peak/phi",
        "The difference φ of the two integrands, over one denominator",
        _TWO,
        "paper",
        _phi_form,
        outbreak({"R0": "1.1", "share": "0.3"}, {"R0": 3, "share": "0.9"}),
    ),
    Claim(
        "sir-peak/phi-bound",
        "The bound on the integral of φ (sampled)",
        _TWO,
        "paper",
        lambda: Bound((Abs(_PHI_INTEGRAL, evaluate=False), _PHI_BOUND)),
        _RATIOS,
        note=f"The argument needs 2(1 − 1/R0) > ln R0, that is R0 below 4.92. {SAMPLED}",
    ),
    Claim(
        "sir-peak/phi-bound-limit",
        "That bound is equivalent to (R0 − 1)/3",
        _TWO,
        "paper",
        lambda: _toward_one(_PHI_BOUND, (R0 - 1) / 3),
    ),
    Claim(
        "sir-peak/phi-limit",
        "The integral of φ tends to 0",
        _TWO,
        "paper",
        _phi_limit,
        note="The paper shows that it is o(1). The coefficient goes past it.",
    ),
)
