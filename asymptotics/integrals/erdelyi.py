"""The integral of G(u)·exp(−T·F(u)) for large T, near a minimum of F.

Each function gives the contribution of one point. That is the whole expansion when the point is the
only global minimum of F on the range and the integral converges, which the caller must know.
"""

from dataclasses import replace
from typing import Any

from sympy import Eq, Expr, Gt, Rational, Symbol
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, known_sign, put, undecided
from asymptotics.errors import DivergentError, DomainError, UnsupportedError
from asymptotics.expansion import Expansion, first_terms
from asymptotics.integrals.critical.amplitudes import least_power
from asymptotics.integrals.critical.complex_parts import parts
from asymptotics.integrals.critical.local import DISTANCE, ray_of, rise, rise_of
from asymptotics.integrals.critical.merging import merged
from asymptotics.integrals.critical.perron import Rise
from asymptotics.limit import SMALL, Limit
from asymptotics.series.graded import Graded
from asymptotics.series.series import from_terms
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
    The amplitude may have an algebraic or logarithmic singularity, the minimum may be of any order,
    and the phase may be complex. With unknown functions, `order` states that order, and what it
    assumes is added to the conditions.

    >>> from sympy import cosh
    >>> from sympy.abc import t, x
    >>> erdelyi(1, cosh(t) - 1, (t, 0), x, terms=2)
    sqrt(2)*sqrt(pi)/(2*sqrt(x)) - sqrt(2)*sqrt(pi)/(16*x**(3/2)) + O(x**(-5/2))

    It fails on a logarithm in the phase, and where either function holds the large parameter.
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

    It fails on an amplitude that does not expand in powers and logarithms, such as exp(-1/t).
    """
    return erdelyi(amplitude, variable, (variable, 0), large, terms=terms)


def least(phase: Expr, order: Rational | None, depth: int) -> tuple[Rise, tuple[Relational, ...]]:
    """The local form of a phase in `DISTANCE`, and the conditions for a minimum of this order."""
    conditions: list[Relational] = []
    if order is None:
        found = rise(phase, depth)
    else:
        series = walk(phase, DISTANCE, depth + 2 + int(order)).series
        terms = dict(series.terms())
        assumed = [terms.pop(power) for power in list(terms) if 0 < power < order]
        conditions += [Eq(_bare(value), 0, evaluate=False) for value in assumed]
        found = rise_of(from_terms(DISTANCE, terms, series.order), depth)
    decay = parts(found.coefficient)[0]
    if known_sign(decay) == -1:
        raise DomainError("the phase has no minimum at the point")
    conditions.append(
        Gt(_bare(found.polar({})[0] if decay == 0 else decay, True), 0, evaluate=False)
    )
    return found, undecided(conditions)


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
    places = [place + side * DISTANCE for side in sides]
    amplitudes, phases = ([put(f, variable, each) for each in places] for f in (amplitude, phase))
    converging = [condition for each in amplitudes for condition in _convergence(each)]

    def total(depth: int) -> Graded:
        # The odd orders cancel between two sides, so twice as many are needed.
        depth *= len(sides)
        rises, needs = zip(
            *(least(f, order and Rational(order), depth) for f in phases), strict=True
        )
        if len(rises) == 2 and _is_slope(*rises):
            raise DomainError("the phase has no minimum at the point, unless `order` says so")
        rays = (ray_of(g, f, 1 / SMALL, depth) for g, f in zip(amplitudes, rises, strict=True))
        conditions = undecided((*(c for each in needs for c in each), *converging))
        return replace(merged(rays, real=False), conditions=conditions)

    return first_terms(total, Limit(large), terms)


def _is_slope(right: Rise, left: Rise) -> bool:
    """Whether the phase falls on one side, or for an imaginary one, is not stationary."""
    is_odd = is_zero(right.coefficient + left.coefficient)
    return is_odd and (right.order == 1 or parts(right.coefficient)[0] != 0)


def _convergence(amplitude: Expr) -> list[Relational]:
    if (power := least_power(amplitude)) is None:
        return []
    if known_sign(margin := parts(power)[0] + 1) in (0, -1):
        raise DivergentError("the integral diverges: the amplitude is too singular at the point")
    return [Gt(margin, 0, evaluate=False)]
