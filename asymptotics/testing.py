"""An assertion and Hypothesis strategies, for testing limits in your own test suite."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hypothesis import assume
from hypothesis import strategies as st
from mpmath import nstr
from sympy import Add, Expr, Rational, Symbol, cos, exp, pi, sin

from asymptotics.errors import DomainError
from asymptotics.nodes import PHASE, HeldIntegral
from asymptotics.text.where import WhereLike
from asymptotics.verification.formula import verify_formula
from asymptotics.verification.referee import referee
from asymptotics.verification.selection import one_claim, request
from asymptotics.verification.verdict import Verdict

__all__ = ["LaplaceIntegral", "assert_holds", "laplace_integrals", "parameters", "periodic_rates"]

_FACTORS = tuple(map(Rational, ("1", "2", "1/2", "3/2", "2/3", "4/3", "3/4", "5/4", "4/5", "9/10")))


def assert_holds(
    subject: Any, formula: Any = None, *, limit: str | None = None, where: WhereLike = ()
) -> None:
    """Fail unless the verdict is `holds`. An inconclusive verdict fails too.

    With a formula, the subject is a function or an expression, as for `verify_formula`. Without
    one, it is a statement or the id of a claim. The failure shows the diagnosis and the residuals.

    >>> import math
    >>> assert_holds(math.expm1, "x + x**2/2 + O(x**3)", limit="x -> 0")
    >>> assert_holds("1/(1 + x) = 1/x + O(1/x**3)", limit="x -> oo")
    Traceback (most recent call last):
    AssertionError: refuted: a term is missing: exact - formula behaves like x**(-2) times ...
    """
    __tracebackhide__ = True
    if formula is not None:
        verdicts = [verify_formula(subject, formula, limit=limit, where=where)]
    else:
        asked = request([subject], where, None, limit)
        verdicts = [referee(claim, asked.where, None) for claim in asked.claims]
    for verdict in verdicts:
        if verdict.verdict != "holds":
            raise AssertionError("\n".join(_failure(verdict)))


def _failure(verdict: Verdict) -> Iterator[str]:
    yield f"{verdict.verdict}: {verdict.diagnosis}"
    yield verdict.read or verdict.id
    residuals = next(e for e in verdict.evidence if e.verdict == verdict.verdict).residuals
    if residuals:
        yield f"{'variable':>14}  (exact - formula)/remainder"
        for point, ratio in residuals[:: -max(1, len(residuals) // 12)][::-1]:
            yield f"{nstr(point, 6):>14}  {nstr(ratio, 8)}"


def _simple(least: int, most: int, denominator: int) -> st.SearchStrategy[Rational]:
    """Fractions that shrink toward zero, or toward the end that is nearest to it."""
    return st.integers(least * denominator, most * denominator).map(
        lambda n: Rational(n, denominator)
    )


@st.composite
def periodic_rates(draw: st.DrawFn, harmonics: int = 2) -> Expr:
    """Positive trigonometric polynomials of period 1 in `tau`. They shrink to the constant 1.

    >>> from hypothesis import find
    >>> find(periodic_rates(), lambda rate: rate.is_number)
    1
    """
    waves = [wave(2 * pi * n * PHASE) for n in range(1, harmonics + 1) for wave in (cos, sin)]
    sizes = [draw(_simple(-2, 2, 2)) for _ in waves]
    mean = sum(map(abs, sizes)) + draw(_simple(1, 3, 2))
    return mean + Add(*(size * wave for size, wave in zip(sizes, waves, strict=True)))


@st.composite
def parameters(draw: st.DrawFn, claim: str) -> dict[str, Expr]:
    """Values in a claim's domain, for `where`. They shrink to the catalogue's own.

    Each of the catalogue's numbers is scaled by a simple fraction, and each rate is reshaped. The
    claim then checks the values, and completes them.

    >>> from hypothesis import find
    >>> find(parameters("birth-death/cosine-small-period"), lambda values: values["abar"] > 3)
    {'abar': 6, 'bbar': 1, 'k': 1/2, 'tau0': 37/100}
    """
    domain = one_claim(claim).domain
    values = {}
    for name, value in draw(st.sampled_from(domain.samples)).items():
        is_rate = isinstance(value, Expr) and value.has(PHASE)
        if name in domain.parameters and is_rate:
            values[name] = value + (draw(periodic_rates()) - 1) / 4
        elif name in domain.parameters:
            values[name] = value * draw(st.sampled_from(_FACTORS)) if value.is_Rational else value
    try:
        case = draw(st.sampled_from(domain.cases(values)))
        domain.bind(case)
    except DomainError:
        assume(False)
    return {name: value for name, value in case.items() if name in domain.parameters}


@dataclass(frozen=True)
class LaplaceIntegral:
    """The integral of amplitude·exp(−large·phase), whose phase is least at `minimum` alone."""

    amplitude: Expr
    phase: Expr
    variable: Symbol
    minimum: Rational
    large: Symbol
    integral: Expr


@st.composite
def laplace_integrals(draw: st.DrawFn) -> LaplaceIntegral:
    """Integrals with a quadratic or quartic minimum inside the range. They shrink to a Gaussian.

    >>> from hypothesis import find
    >>> find(laplace_integrals(), lambda found: True).integral
    Integral(exp(-t**2*x), (t, -1, 1))
    """
    t, x, minimum = Symbol("t"), Symbol("x"), draw(_simple(-2, 2, 2))
    s = t - minimum
    # On |s| ≤ 1 the bracket stays above 1/3, so the phase vanishes nowhere else.
    bracket = 1 + draw(_simple(-1, 1, 2)) * s / 3 + draw(_simple(-1, 1, 2)) * s**2 / 3
    phase = draw(_simple(1, 3, 2)) * s ** draw(st.sampled_from((2, 4))) * bracket
    amplitude = exp(draw(_simple(-1, 1, 2)) * s) + draw(_simple(-2, 2, 2)) * s
    whole = HeldIntegral(amplitude * exp(-x * phase), (t, minimum - 1, minimum + 1))
    return LaplaceIntegral(amplitude, phase, t, minimum, x, whole)
