"""The numbers that the paper prints for its two examples, and its remark on Floquet's theory."""

from collections.abc import Callable
from functools import partial

from sympy import Expr, Rational, S

from asymptotics.nodes import Named
from asymptotics.substitution import Values
from asymptotics.verification.claim import Claim
from asymptotics.verification.statements import Bound, PrintedNumber
from derivations.multitype import TWO_TYPES
from numeric_checks.claims.multitype.domains import (
    FOUR,
    PAPER,
    SECTION_3,
    TWO,
    matrices,
    process_of,
)
from numeric_checks.exact.multitype import floquet_multiplier, multitype_tau_star
from numeric_checks.exact.multitype.process import Process
from numeric_checks.exact.multitype.seasons import growth_rate, landmarks
from numeric_checks.exact.rates import mean

_REMARK = matrices(TWO_TYPES, {**SECTION_3, "gamma": Rational(7, 10)})


def _process(model: Values) -> Process:
    process = process_of(model)
    assert process is not None
    return process


def _season_edge(model: Values, number: int, printed: str) -> PrintedNumber:
    return PrintedNumber(Named(f"s{number}", landmarks(_process(model))[number]), printed)


def _threshold(model: Values, printed: str) -> PrintedNumber:
    return PrintedNumber(multitype_tau_star(**model), printed)


def _mean_growth(model: Values) -> Expr:
    return mean(growth_rate(_process(model)))


def _multiplier(period: str) -> Expr:
    return floquet_multiplier(**_REMARK, T=Rational(period))


def _example(name: str, model: Values, section: int, threshold: str) -> list[Claim]:
    statements: dict[str, tuple[str, Callable[[], PrintedNumber]]] = {
        "s1": ("The unfavourable season starts", partial(_season_edge, model, 1, "0.323")),
        "s2": ("The unfavourable season ends", partial(_season_edge, model, 2, "0.677")),
        "s-star": ("The limit jumps", partial(_threshold, model, threshold)),
    }
    return [
        Claim(
            f"multitype/{name}-types-{key}",
            f"{event} at this phase, with {name} types",
            f"{PAPER}, section {section}",
            "paper",
            state,
        )
        for key, (event, state) in statements.items()
    ]


_NOTE = f"{PAPER}, note of section 3"
_GAMMA = "In the text we read, the note sets c = 0.7 in place of c = 1. That parameter is γ."

CLAIMS = (
    *_example("two", TWO, 3, "0.079"),
    *_example("four", FOUR, 5, "0.047"),
    Claim(
        "multitype/two-types-mean-growth",
        "The dominant eigenvalue has a positive mean",
        f"{PAPER}, eq. (3.8)",
        "paper",
        lambda: Bound((S.Zero, _mean_growth(TWO))),
    ),
    Claim(
        "multitype/floquet-mean-growth",
        "With γ = 0.7 the dominant eigenvalue has a negative mean",
        _NOTE,
        "paper",
        lambda: PrintedNumber(_mean_growth(_REMARK), "-0.016"),
        note=_GAMMA,
    ),
    Claim(
        "multitype/floquet-remark",
        "Yet the Floquet multiplier exceeds 1, if the period is T = 1",
        _NOTE,
        "paper",
        lambda: PrintedNumber(_multiplier("1"), "1.025"),
        note=f"{_GAMMA} The note gives no period, and its number is that for T = 1.",
    ),
    Claim(
        "multitype/floquet-period",
        "The remark needs a short period: the multiplier passes 1 between T = 3.38 and 3.39",
        _NOTE,
        "extension",
        lambda: Bound((*map(_multiplier, ("1000", "3.39")), S.One, _multiplier("3.38"))),
        note="Three periods are sampled. At the section's own T = 1000 the multiplier is 1.37e-7, "
        "since for long periods the mean of the dominant eigenvalue does decide.",
    ),
)
