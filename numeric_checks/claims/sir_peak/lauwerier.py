"""Lauwerier's formula and its constant f (2021, sections 2.1 to 2.3)."""

from sympy import Expr, Lambda, Rational, S, Symbol, exp, log

from asymptotics.algebra import tidy
from asymptotics.expansion import noted
from asymptotics.integrals.definite.finite_part import FinitePart
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic, Bound, Identity, PrintedNumber
from derivations.sir_peak import lauwerier as derived
from derivations.sir_peak import model
from derivations.sir_peak.lauwerier import U
from derivations.sir_peak.model import R0, N, T, a, b, i
from numeric_checks.claims.outbreaks import FORMAL, outbreak
from numeric_checks.claims.sir_peak.common import (
    ANY_SEED,
    ANY_SIZE,
    LADDER,
    NEAR_ONE,
    PEAK,
    SECOND,
    SEEDED,
    SLOW_LADDER,
    as_printed,
)
from numeric_checks.exact.sir_ode import sir_ode_peak_time
from numeric_checks.exact.sir_peak import lauwerier_f, lauwerier_root

PRINTED_INTEGRAND = (-1 + exp(-U) + U) / (U * (1 - exp(-U) - U / R0))
_GRID = tuple(1 + Rational(m) * Rational(10) ** e for e in range(-5, 5) for m in (1, 2, 5))


def up_to_log_r0(integrand: Expr) -> Expr:
    """An integral whose integrand cancels at 0. It converges, so it is its own finite part."""
    return FinitePart(Lambda(U, tidy(integrand)), S.Zero, log(R0))


def _three_routes() -> Identity:
    printed = 1 / (model.s * (1 - model.s + b / a * log(model.s) - b / a * log(1 - i / N)))
    integral = model.peak_time()
    as_written = integral.func(printed.subs(model.s, integral.variables[0]), *integral.limits) / a
    return Identity((sir_ode_peak_time(a, b, N, i, 0), PEAK, integral, as_written), model.steps())


def _lauwerier(terms: int) -> Asymptotic:
    return Asymptotic((a - b) * PEAK, derived.lauwerier(terms), "O", LADDER)


def _constant() -> Identity:
    """The last two sides are equal by algebra."""
    closed, rest = (derived.for_ratio(part, R0) for part in derived.constant_parts())
    printed = log(tidy(1 - 1 / R0)) + log(log(R0)) + up_to_log_r0(PRINTED_INTEGRAND)
    sides = (lauwerier_f(R0), derived.constant(), closed + up_to_log_r0(rest), printed)
    return Identity(sides, derived.f_near_one(1).steps[:1])


def _removed() -> Asymptotic:
    formula = noted(
        derived.lauwerier(1),
        "With r people removed, the model is the same for N − r and a(1 − r/N). That changes the "
        "formula by O(log(N)/N), which is within its remainder",
        (a - b) * T,
    )
    exact = (a - b) * sir_ode_peak_time(a, b, N, i, Symbol("r"))
    return Asymptotic(exact, formula, "O", SLOW_LADDER)


def _near_one(terms: int) -> Asymptotic:
    printed = as_printed(NEAR_ONE, log(2) + 2 * log(R0 - 1))
    return Asymptotic(lauwerier_f(R0), derived.f_near_one(terms), "O", SLOW_LADDER, printed)


def _large(terms: int) -> Asymptotic:
    return Asymptotic(lauwerier_f(R0), derived.f_large(terms), "O", SLOW_LADDER)


CLAIMS = (
    Claim(
        "sir-peak/integral",
        "The integral for the time of the peak agrees with the differential equations",
        f"{SECOND}, eq. (5)",
        "paper",
        _three_routes,
        ANY_SIZE,
    ),
    Claim(
        "sir-peak/lauwerier",
        "Lauwerier's formula for the time of the peak",
        f"{SECOND}, section 2.2",
        "paper",
        _lauwerier,
        ANY_SEED,
        terms=2,
        note="The first term is the paper's, and sir-peak/lauwerier-constant shows that f is the "
        "printed one. FinitePart is Hadamard's finite part. The formula needs i/N ≪ (a/b − 1)². "
        f"The later terms go past the paper. {FORMAL}",
    ),
    Claim(
        "sir-peak/lauwerier-constant",
        "The constant of the near-singular expansion is the printed f",
        f"{SECOND}, section 2.2",
        "paper",
        _constant,
        outbreak({"R0": "1.001"}, {"R0": 2}, {"R0": 50}),
        note="The last two integrals converge, and are equal by algebra.",
    ),
    Claim(
        "sir-peak/initially-removed",
        "Lauwerier's formula is unchanged by people who are removed at the start",
        f"{SECOND}, section 2.2, note",
        "paper",
        _removed,
        outbreak({**SEEDED[0], "r": 5}, {**SEEDED[2], "r": 20}),
        note="The number r is fixed as N grows.",
    ),
    Claim(
        "sir-peak/f-near-one",
        "Lauwerier's constant as R0 tends to 1",
        f"{SECOND}, eq. (6)",
        "paper",
        _near_one,
        terms=3,
        note=f"The first term is eq. (6), and the others go past it. {FORMAL}",
    ),
    Claim(
        "sir-peak/f-large",
        "Lauwerier's constant for large R0",
        f"{SECOND}, past section 2.3",
        "extension",
        _large,
        terms=3,
        note=FORMAL,
    ),
    Claim(
        "sir-peak/f-root",
        "Lauwerier's constant vanishes at R0 = 2.10",
        f"{SECOND}, section 2.3",
        "paper",
        lambda: PrintedNumber(lauwerier_root(), "2.10"),
    ),
    Claim(
        "sir-peak/f-increasing",
        "Lauwerier's constant increases with R0 (sampled)",
        f"{SECOND}, section 2.3",
        "paper",
        lambda: Bound(tuple(map(lauwerier_f, _GRID))),
        note="This is sampled at 30 points, with R0 − 1 from 1e-5 to 5e4, and not proved.",
    ),
)
