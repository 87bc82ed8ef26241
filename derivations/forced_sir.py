"""The SIR model with a contact rate that oscillates fast (Bacaër 2020, section 3).

Everything follows from eq. (6), with S(0) = N − i and I(0) = i:

    S' = −a(t)·S·I/N,   I' = a(t)·S·I/N − b·I,   R' = b·I,   a(t) = a·(1 + k cos(ωt + ψ))
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from sympy import (
    Add,
    Dummy,
    Expr,
    Function,
    Gt,
    Integer,
    LambertW,
    Poly,
    Symbol,
    atanh,
    cos,
    cosh,
    exp,
    log,
    oo,
    symbols,
)

from asymptotics.algebra import tidy
from asymptotics.dynamics.averaging import Averaged, average
from asymptotics.expansion import Expansion, Step, after, assuming, noted
from asymptotics.integrals.fourier import fourier, fourier_along
from asymptotics.integrals.harmonics import in_powers
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import Named, integral, unfold
from asymptotics.series.taylor import series_of
from derivations.sir_peak import threshold

a, b, N, i, k, psi, omega, t = symbols("a b N i k psi omega t")
S, I, R = symbols("S I R")  # noqa: E741
W, Y = symbols("W Y")
ZERO = Integer(0)

WAVE = cos(omega * t + psi)
_INFECTIONS = a * (1 + k * WAVE) * S * I / N
FIELD = {S: -_INFECTIONS, I: _INFECTIONS - b * I, R: b * I}
INITIAL = {S: N - i, I: i, R: ZERO}

WEIGHTS = dict(zip(FIELD, symbols("c_S c_I c_R"), strict=True))
MIXTURE = Add(*(weight * x for x, weight in WEIGHTS.items()))
"""Any linear combination of S, I and R, so that one formula speaks for all three."""

R_inf, J = symbols("R_infty J")


def _about_each(
    sentence: str, left: Mapping[Symbol, Expr], right: Mapping[Symbol, Expansion]
) -> list[Step]:
    """A step for each compartment, in which a bar marks the averaged state."""
    bars = {x: Symbol(f"{x}bar") for x in FIELD}
    return [
        Step(
            sentence if x == S else f"Likewise for {x}",
            left[x],
            replace(right[x], terms=tuple(term.xreplace(bars) for term in right[x].terms)),
        )
        for x in FIELD
    ]


def _averaging_steps(averaged: Averaged) -> list[Step]:
    bars = {x: Function(f"{x}bar") for x in FIELD}
    return [
        *_about_each(
            "Write the state as an averaged one, with bars, plus an oscillation of mean zero",
            {x: x for x in FIELD},
            averaged.change,
        ),
        *_about_each(
            "That change of variables leaves equations which are not forced",
            {x: bar(t).diff(t) for x, bar in bars.items()},
            averaged.field,
        ),
        *_about_each(
            "The initial values must go through the same change of variables",
            {x: bar(0) for x, bar in bars.items()},
            averaged.initial,
        ),
    ]


@cache
def state(terms: int = 2) -> Expansion:
    """The mixture of S, I and R at a fixed time, to any order in 1/ω (section 3.1).

    >>> state(1)
    c_I*I_0(t) + c_R*R_0(t) + c_S*S_0(t) + O(1/omega)
    """
    averaged = average(FIELD, INITIAL, t, omega, order=terms)
    return noted(
        after(_averaging_steps(averaged), averaged.solution(MIXTURE)),
        "Expand the averaged state as S_0 + S_1/ω + ..., and so on, and put it in the first steps",
        MIXTURE,
    )


def _over_the_epidemic(integrand: Expr, amplitude: Expr, size: Expr, order: int) -> Expansion:
    """An integral over all time, by its ends. It finishes with no one infected and R = size."""
    field = {x: FIELD[x].subs(k, amplitude) for x in (S, I)}
    ends = ({x: INITIAL[x] for x in field}, {S: N - size, I: ZERO})
    return fourier_along(integrand, (t, 0, oo), omega, field, ends, order=order)


@cache
def relation() -> Expr:
    """What eq. (12) sets to zero: S'/S, integrated over all time. J is the integral of I·WAVE.

    >>> relation()
    J*a*k/N + log((N - R_infty)/(N - i)) + R_infty*a/(N*b)
    """
    rate = Poly(FIELD[S] / S, WAVE)
    steady = _over_the_epidemic(rate.coeff_monomial(1), k, R_inf, 1).expr
    return log((N - R_inf) / INITIAL[S]) - steady - rate.coeff_monomial(WAVE) / I * J


@cache
def unforced_size() -> Named:
    """R̄(∞), the root of eq. (12) with k = 0.

    With s = N − R̄ that reads log(s/S(0)) = p·s + q, so −p·s·exp(−p·s) is known. The principal
    branch of W is the one with s < N·b/a, where the epidemic has stopped growing.

    >>> unforced_size().value
    N + N*b*LambertW(-a*(N - i)*exp(-a/b)/(N*b))/a
    """
    s = Dummy("s")
    line = log(s / INITIAL[S]) - relation().subs({k: 0, R_inf: N - s})
    p, q = Poly(line, s).all_coeffs()
    return Named("Rbar", N + LambertW(-p * INITIAL[S] * exp(q)) / p)


def relation_step() -> Step:
    return Step(
        "Integrate S'/S over all time. With J the integral of I·cos(ωt + ψ), this is eq. (12)",
        ZERO,
        relation(),
    )


def unforced_step() -> Step:
    return Step("Without forcing, Lambert's function solves it", R_inf, unforced_size())


@cache
def _steepness() -> Named:
    """The denominator of eq. (15): −N times the slope of eq. (12) at its unforced root."""
    slope = relation().diff(R_inf).subs(R_inf, unforced_size())
    return Named("D", Add(*(-N * term for term in Add.make_args(slope))))


def _root(equation: Expr, terms: int) -> Expansion:
    """The root near R̄(∞) of eq. (12), whose J has been expanded in `SMALL`."""
    size, D = unforced_size(), _steepness()
    coefficients: list[Expr] = [size]
    for n in range(1, terms):
        trial = Add(*(c * SMALL**power for power, c in enumerate(coefficients)))
        parts = (series_of(p, SMALL, n + 1) for p in Add.make_args(equation.subs(R_inf, trial)))
        found = Add(*(tidy(N * part.coefficient(n)) for part in parts)) / D
        coefficients.append(Named(f"r_{n}", found) if n > 1 else found)
    return in_powers(coefficients, omega)


@cache
def final_size(terms: int = 3) -> Expansion:
    """Eq. (15), to any order in 1/ω, with no need for a/b near 1 or for a small i/N.

    >>> final_size(2)
    Rbar - a*i*k*sin(psi)/(omega*D) + O(omega**(-2))
    """
    overlap = _over_the_epidemic(I * WAVE, k, R_inf, terms)
    by_parts = Step(
        "Integrate J by parts, taking each derivative from eq. (6). What does not oscillate is "
        "an exact derivative at every order, so only the two ends count",
        J,
        overlap,
    )
    equation = relation().subs(J, overlap.expr.subs(omega, 1 / SMALL))
    return noted(
        after((relation_step(), unforced_step(), by_parts), _root(equation, terms)),
        "Put J in eq. (12), and solve for one power of 1/ω after another",
        R_inf,
    )


def linearised(overlap: Expr) -> Expr:
    """The root of eq. (12), to first order in its integral.

    >>> linearised(J)
    J*a*k/D + Rbar
    """
    return unforced_size() + N * relation().diff(J) * overlap / _steepness()


@cache
def linearised_size(terms: int = 2) -> Expansion:
    """The linearised eq. (12), with the unforced Ī for I, to any order in 1/ω.

    >>> linearised_size(2)
    Rbar - a*i*k*sin(psi)/(omega*D) + O(omega**(-2))
    """
    overlap = noted(
        _over_the_epidemic(I * WAVE, ZERO, unforced_size(), terms),
        "Take the unforced epidemic for I. Integrate by parts, with derivatives from eq. (6)",
        J,
    )
    first_order = Step("Linearise it about its unforced root", R_inf, linearised(J))
    formula = overlap * linearised(J).diff(J) + unforced_size()
    return noted(after((relation_step(), first_order), formula), "Together these give", R_inf)


@cache
def few_cases(terms: int = 1) -> Expansion:
    """R̄(∞) as i → 0, for a > b.

    >>> few_cases(1).remainder
    i
    """
    formula = assuming(Expansion.of(unforced_size().value, Limit(i, ZERO), terms), Gt(a, b))
    return noted(after((relation_step(), unforced_step()), formula), "Expand in i", R_inf)


def bell(path: Mapping[Symbol, Expr], limit: Limit) -> Expansion:
    """Kermack and McKendrick's unforced I(t), along a path of a, i and t towards the threshold.

    >>> delta = Symbol("delta")
    >>> peak = log(2 / delta**2) / (b * delta)
    >>> bell({a: b * (1 + delta), i: N * delta**4, t: peak}, Limit(delta, ZERO))
    N*delta**2/2 + O(delta**3)
    """
    curve = threshold.bell()
    infected = curve.at(t)
    # The recovery rate only sets the unit of time, and cancels once it is known to be positive.
    moving = unfold(infected).rewrite(atanh, log).xreplace(path).subs(b, Dummy(positive=True))
    leading = Expansion.of(moving.rewrite(cosh, exp), limit, 1)
    dropped = Expansion.of(curve.dropped.xreplace(path), limit, 1).truncate(0)
    steps = (*curve.steps, Step("Then w' = a·I/N is a Riccati equation", I, infected))
    sentence = "Expand along the path. The cube that was dropped sets the remainder"
    return noted(after(steps, leading * (1 + dropped)), sentence, I)


@cache
def bell_overlap(terms: int = 1) -> Expansion:
    """The integral of WAVE/cosh²(Y(t − W)) over all time, to any order in 1/ω.

    >>> bell_overlap(1)
    -sin(psi)/(omega*cosh(W*Y)**2) + O(omega**(-2))
    """
    rate = Dummy("Y", positive=True)
    ends = fourier(WAVE / cosh(rate * (t - W)) ** 2, (t, 0, oo), omega, order=terms + 1)
    return noted(
        replace(
            ends, terms=tuple(term.subs(rate, Y) for term in ends.terms), conditions=(Gt(Y, 0),)
        ),
        "Integrate by parts. The bell vanishes at infinity, so only t = 0 counts",
        integral(lambda u: WAVE.subs(t, u) / cosh(Y * (u - W)) ** 2, 0, oo, "t"),
    )
