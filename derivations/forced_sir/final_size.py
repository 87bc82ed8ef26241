"""The final size under fast forcing: eqs. (12) and (15) of Bacaër 2020."""

from functools import cache

from sympy import Add, Dummy, Expr, Gt, LambertW, Poly, exp, log, oo, symbols

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion, Step, after, assuming, noted
from asymptotics.integrals.fourier import fourier_along
from asymptotics.integrals.harmonics import in_powers
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import Named
from asymptotics.series.taylor import series_of
from derivations.forced_sir.model import FIELD, INITIAL, WAVE, ZERO, I, N, S, a, b, i, k, omega, t

R_inf, J = symbols("R_infty J")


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
