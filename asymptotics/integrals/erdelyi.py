"""The integral of G(u)·exp(−T·F(u)) for large T, near a minimum of F.

Each function gives the contribution of one point. That is the whole expansion when the point is the
only global minimum of F on the range and the integral converges, which the caller must know.
"""

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

from sympy import Eq, Expr, Gt, Rational, S, Symbol, gamma, log
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, known_sign, undecided
from asymptotics.errors import DivergentError, DomainError, UnsupportedError
from asymptotics.expansion import Expansion, first_terms
from asymptotics.limit import SMALL, Limit
from asymptotics.series import recurrences
from asymptotics.series.functions import Grid, normalise
from asymptotics.series.graded import Graded
from asymptotics.series.ring import generators, ring_of, to_expression, to_polynomial
from asymptotics.series.series import (
    EXACT,
    Series,
    as_fraction,
    common_step,
    from_terms,
    leading,
    over,
)
from asymptotics.series.taylor import walk
from asymptotics.text.reader import as_expression


def erdelyi(
    amplitude: Any,
    phase: Any,
    end: tuple[Symbol, Any],
    large: Symbol,
    *,
    terms: int = 3,
    side: int = 1,
    order: Any = None,
) -> Expansion:
    """Erdélyi's theorem: the phase is least at an end of the range (Olver 1974, chapter 3, §8).

    `end` is the variable and its value there. The range lies above it, or below if `side` is -1.
    The amplitude may have an algebraic singularity, and the minimum may be of any order. With
    unknown functions, `order` states that order, and what it assumes is added to the conditions.

    >>> from sympy import cosh
    >>> from sympy.abc import t, x
    >>> erdelyi(1, cosh(t) - 1, (t, 0), x, terms=2)
    sqrt(2)*sqrt(pi)/(2*sqrt(x)) - sqrt(2)*sqrt(pi)/(16*x**(3/2)) + O(x**(-5/2))

    It fails on a logarithm in the amplitude, and where either function holds the large parameter.
    """
    if side not in (1, -1):
        raise DomainError(f"side must be 1 or -1, not {side}")
    return _expand(amplitude, phase, end, large, terms, (side,), order)


def laplace(
    amplitude: Any,
    phase: Any,
    minimum: tuple[Symbol, Any],
    large: Symbol,
    *,
    terms: int = 3,
    order: Any = None,
) -> Expansion:
    """Laplace's method: the phase is least inside the range, which is two ends back to back.

    Euler's integral gives Stirling's series:

    >>> from sympy import log
    >>> from sympy.abc import t, x
    >>> stirling = laplace(1, t - 1 - log(t), (t, 1), x)
    >>> stirling / stirling.terms[0]
    1 + 1/(12*x) + 1/(288*x**2) + O(x**(-3))

    It takes and fails on the same as `erdelyi`. With an unknown phase, give `order=2`.
    """
    return _expand(amplitude, phase, minimum, large, terms, (1, -1), order)


def watson(amplitude: Any, variable: Symbol, large: Symbol, *, terms: int = 3) -> Expansion:
    """Watson's lemma: the integral of amplitude·exp(−large·variable) from zero.

    >>> from sympy.abc import t, x
    >>> watson(1 / (1 + t), t, x)
    1/x - 1/x**2 + 2/x**3 + O(x**(-4))

    It fails on a logarithm in the amplitude.
    """
    return erdelyi(amplitude, variable, (variable, 0), large, terms=terms)


@dataclass(frozen=True)
class Rise:
    """A phase beside its minimum, as height + coefficient·s**order·(1 + correction)."""

    height: Expr
    order: Rational
    coefficient: Expr
    correction: Series
    conditions: tuple[Relational, ...]


def rise(phase: Expr, order: Rational | None, depth: int) -> Rise:
    """The local form of a phase that is written in the distance `SMALL` from its minimum."""
    series = walk(phase, SMALL, depth + 2 + int(order or 0)).series
    terms = dict(series.terms())
    if any(power < 0 or SMALL in value.free_symbols for power, value in terms.items()):
        raise UnsupportedError("the phase must be finite at the point, and free of logarithms")
    height = terms.pop(0, S.Zero)
    assumed = [terms.pop(power) for power in list(terms) if order is not None and power < order]
    if not terms and series.order == EXACT:
        raise DomainError("the phase is constant, so it has no minimum")
    found, coefficient, correction = normalise(from_terms(SMALL, terms, series.order))
    if known_sign(coefficient) == -1:
        raise DomainError("the phase has no minimum at the point")
    conditions = [Eq(_bare(value), 0, evaluate=False) for value in assumed]
    conditions.append(Gt(_bare(coefficient, signed=True), 0, evaluate=False))
    correction = correction.truncate(depth) if correction._terms else correction
    return Rise(height, found, coefficient, correction, undecided(conditions))


def _bare(value: Expr, signed: bool = False) -> Expr:
    """A value without its numerical factor, so that both sides give the same condition."""
    _, rest = value.as_content_primitive()
    return -rest if not signed and rest.could_extract_minus_sign() else rest


def _expand(
    amplitude: Any,
    phase: Any,
    point: tuple[Symbol, Any],
    large: Symbol,
    terms: int,
    sides: tuple[int, ...],
    order: Any,
) -> Expansion:
    variable, place = point
    amplitude, phase, place = map(as_expression, (amplitude, phase, place))
    if any(large in value.free_symbols for value in (amplitude, phase, place)):
        raise UnsupportedError(f"the amplitude, the phase and the point must be free of {large}")
    if not place.is_finite and place.is_finite is not None:
        raise UnsupportedError("the minimum must be at a finite point")

    def total(depth: int) -> Graded:
        shifts = [{variable: place + side * SMALL} for side in sides]
        # The odd orders cancel between two sides, so twice as many are needed.
        depth *= len(sides)
        rises = [rise(phase.subs(s), order and Rational(order), depth) for s in shifts]
        if len(rises) == 2 and is_zero(rises[0].coefficient + rises[1].coefficient):
            raise DomainError("the phase has no minimum at the point, unless `order` says so")
        amplitudes = [walk(amplitude.subs(s), SMALL, depth) for s in shifts]
        return reduce(operator.add, map(_one_side, amplitudes, rises))

    return first_terms(total, Limit(large), terms)


def _one_side(amplitude: Graded, phase: Rise) -> Graded:
    """Perron's formula. With ν = (m + 1)/μ for each power m of the amplitude's grid, the term is

    Γ(ν)/μ · (T·coefficient)**(−ν) · [s**m] amplitude·(1 + correction)**(−ν).
    """
    if not amplitude.blocks:
        return amplitude
    singular, first, body = _algebraic(amplitude)
    start = singular + first + 1
    if known_sign(start) in (0, -1):
        raise DivergentError("the integral diverges: the amplitude is too singular at the point")
    known = min(body.order, phase.correction.order)
    step = common_step([*phase.correction._terms, *body._terms]) or Fraction(1)
    # A polynomial against a pure power has an exact expansion, with a last term.
    cut = max(body._terms) + step if known == EXACT else known
    ring = ring_of((*body._ring.symbols, *phase.correction._ring.symbols, *generators(singular)))
    psi, phi = (
        Grid(over(s.truncate(cut), ring), step).coefficients for s in (body, phase.correction)
    )
    terms = {}
    for n in range(math.ceil(cut / step)):
        power = (first + 1 + n * Rational(step)) / phase.order
        nu = singular / phase.order + power
        weights = recurrences.power(phi[: n + 1], to_polynomial(-nu, ring))
        bracket = sum((psi[n - k] * weights[k] for k in range(n + 1)), ring.zero)
        factor = gamma(nu) / phase.order * _power(phase.coefficient, -nu)
        terms[power] = factor * to_expression(bracket)
    series = from_terms(SMALL, terms, (as_fraction(first + 1) + known) / as_fraction(phase.order))
    exponent = -phase.height / SMALL + singular / phase.order * log(SMALL)
    return Graded.of(series, exponent, undecided((*phase.conditions, Gt(start, 0, evaluate=False))))


def _algebraic(amplitude: Graded) -> tuple[Expr, Rational, Series]:
    """The amplitude as s**(singular + first) times a series that starts with a constant."""
    block = amplitude.blocks[0]
    singular = block.exponent / log(SMALL)
    coefficients = [coefficient for _, coefficient in block.series.terms()]
    if len(amplitude.blocks) > 1 or any(SMALL in c.free_symbols for c in (singular, *coefficients)):
        raise UnsupportedError("the amplitude must behave like a power at the point")
    first, _ = leading(block.series)
    return singular, first, block.series._trimmed * SMALL**-first


def _power(coefficient: Expr, exponent: Expr) -> Expr:
    """A power with the numerical factor outside, where it can cancel."""
    content, rest = coefficient.as_content_primitive()
    return content**exponent * rest**exponent
