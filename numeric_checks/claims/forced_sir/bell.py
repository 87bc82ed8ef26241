"""Kermack and McKendrick's bell, eqs. (13) and (14), by which the paper reaches eq. (15)."""

from dataclasses import replace

from sympy import Gt, Rational, S, cosh, exp, log, sin, symbols

from asymptotics.algebra import is_closed, tidy
from asymptotics.expansion import Expansion, assuming, noted
from asymptotics.limit import Limit
from asymptotics.numerics.evaluation import real_value
from asymptotics.substitution import Values
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Asymptotic
from derivations.forced_sir import bell as derived
from derivations.forced_sir.bell import W, Y
from derivations.forced_sir.model import N, a, b, i, omega, psi, t
from numeric_checks.claims.forced_sir.domains import (
    FIGURE_3,
    GENERIC,
    SMOOTH,
    SOURCE,
    epidemics,
    frequencies,
)
from numeric_checks.exact.forced_sir import bell_transform
from numeric_checks.exact.sir_ode import sir_state

delta, z = symbols("delta z")

_PEAK_TIME = log(2 * (N / i) * (1 - b / a) ** 2) / (a - b)
_HEIGHT = (1 - b / a) ** 2 / 2
_RATE = (a - b) / 2
"""W, X and Y of eq. (14)."""

_PATH = {a: b / (1 - delta), i: N * delta**4}
"""Towards the threshold, with i/N far below (a/b − 1)², as the paper asks."""


def _bell() -> Asymptotic:
    limit = Limit(delta, S.Zero)
    path = {**_PATH, t: tidy((_PEAK_TIME + z / _RATE).xreplace(_PATH))}
    printed = tidy((N * _HEIGHT).xreplace(path)) / cosh(z) ** 2
    return Asymptotic(
        sir_state(a, b, N, i, t, 2).xreplace(path),
        derived.bell(path, limit),
        ladder=SMOOTH,
        printed=Expansion(limit, (printed,), S.Zero),
    )


class _BellIntegral(Asymptotic):
    """Its ladder starts far above Y, where the part from the poles of the bell has died out."""

    def given(self, values: Values) -> Asymptotic:
        statement, rate = super().given(values), values.get("Y", Y)
        if not is_closed(rate):
            return statement
        return replace(statement, ladder=frequencies(40 * float(real_value(rate, "Y"))))


def _bell_integral(terms: int) -> Asymptotic:
    printed = Expansion(Limit(omega), (-sin(psi) / (omega * cosh(Y * W) ** 2),), S.Zero)
    return _BellIntegral(
        bell_transform(Y, W, psi, omega), derived.bell_overlap(terms), printed=printed
    )


def _bell_foot() -> Asymptotic:
    limit, exact = Limit(i, S.Zero), cosh(tidy(_RATE * _PEAK_TIME)) ** 2
    formula = assuming(Expansion.of(exact.rewrite(exp), limit, 1), Gt(a, b))
    return Asymptotic(
        exact,
        noted(formula, "Put in W and Y from eq. (14), and expand in i", cosh(Y * W) ** 2),
        printed=Expansion(limit, (N / i * _HEIGHT,), S.Zero),
    )


CLAIMS = (
    Claim(
        "forced-sir/bell",
        "The unforced epidemic is a symmetric bell near its threshold",
        f"{SOURCE}, eqs. (13) and (14)",
        "paper",
        _bell,
        epidemics(
            *({**GENERIC, "z": place} for place in (Rational(-3, 2), Rational(1, 5))),
            without=("a", "i", "k", "psi"),
        ),
        note="The range of validity is stated along a path: δ = 1 − b/a tends to 0, and i = N·δ⁴. "
        "The time is t = W + z/Y. The relative error is of order δ.",
    ),
    Claim(
        "forced-sir/bell-integral",
        "The oscillating integral of the bell comes from its end at t = 0",
        f"{SOURCE}, section 3.2",
        "paper",
        _bell_integral,
        epidemics({"Y": Rational(5, 2), "W": Rational(3, 2), "psi": GENERIC["psi"]}),
        terms=1,
    ),
    Claim(
        "forced-sir/bell-foot",
        "The bell starts at the height i: cosh²(YW) is about N·X/i",
        f"{SOURCE}, section 3.2",
        "paper",
        _bell_foot,
        epidemics(FIGURE_3, GENERIC, without=("i", "k", "psi")),
    ),
)
