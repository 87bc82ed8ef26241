"""The survival probability of a birth-death process with periodic rates (Bacaër 2020, section 2).

Everything follows from eq. (7), for unknown rates A and B of period 1:

    p = 1/(1 + J),   J = H·T/(1 − exp(−T(ā − b̄))),   H = ∫ B(u) exp(−T F(u)) du

over [τ0, τ0 + 1], where F(u) is the integral of the growth rate C = A − B from τ0 to u.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from sympy import (
    Derivative,
    Dummy,
    Eq,
    Expr,
    Function,
    Gt,
    Lambda,
    Lt,
    S,
    Symbol,
    Tuple,
    exp,
    log,
    symbols,
)

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion, Step, after, along, assuming, noted
from asymptotics.integrals.erdelyi import erdelyi, laplace
from asymptotics.integrals.layer import laplace_layer
from asymptotics.limit import Limit
from asymptotics.nodes import Named, integral, names_in
from asymptotics.numerics.least import LeastAt
from asymptotics.series.taylor import series_of

A, B = symbols("A B", cls=Function)
T, tau0, tau2, tau_star, y, z = symbols("T tau0 tau2 tau_star y z")
p, J, H = symbols("p J H")
_u = Dummy("u")
_C, _F = symbols("C F", cls=Function)


def growth(phase: Expr) -> Expr:
    return A(phase) - B(phase)


abar, bbar = Named("abar", integral(A, 0, 1)), Named("bbar", integral(B, 0, 1))
SUPERCRITICAL = Gt(abar, bbar)
GEOMETRIC = T / (1 - exp(-T * (abar - bbar)))
"""The factor of eq. (7) that sums the periods."""


_START = (
    Step(
        "One individual at phase τ0 founds a lasting line with probability (eq. 1)", p, 1 / (1 + J)
    ),
    Step("The periods of J form a geometric series (eq. 7)", J, GEOMETRIC * H),
    Step(
        "Its first term is the integral of B·exp(−T·F), where F(u) is the growth from τ0 to u",
        H,
        integral(lambda u: B(u) * exp(-T * integral(growth, tau0, u)), tau0, tau0 + 1, "u"),
    ),
)


def _survival(integral_term: Expansion, terms: int) -> Expansion:
    result = (1 / (1 + integral_term)).truncate(terms)
    return noted(after(_START, result), "Then p = 1/(1 + J) gives", p)


def _times_geometric(one_period: Expansion) -> Expansion:
    """J for long periods."""
    total = assuming(one_period, SUPERCRITICAL) * GEOMETRIC
    return noted(total, "Since ā > b̄, the factor before the integral is T to all orders", J)


@cache
def small_period(terms: int = 2) -> Expansion:
    """Eq. (2), to any order in T. The range is fixed, so the integrand is expanded term by term.

    >>> small_period(1)
    (abar - bbar)/abar + O(T)
    """
    F = Dummy("F")
    weights = series_of(exp(-T * F), T, terms).terms()
    integrated = tuple(T**n * (weight / F**n) * _moment(int(n)) for n, weight in weights)
    one_period = noted(
        Expansion(Limit(T, S.Zero), integrated, T**terms, (SUPERCRITICAL,)),
        "Expand the exponential in T and integrate term by term. The part of the first moment "
        "that holds B alone is an exact derivative",
        H,
    )
    return _survival(noted(one_period * GEOMETRIC, "Expand the geometric factor too", J), terms)


def _moment(n: int) -> Expr:
    """The integral of B·F**n over one period."""

    def weighted(rate: Callable[[Expr], Expr]) -> Expr:
        return integral(lambda u: B(tau0 + u) * integral(rate, tau0, tau0 + u) ** n, 0, 1, "u")

    if n > 1:
        return Named(f"M_{n}", weighted(growth))
    # B·du is the differential of the accumulated deaths, which run from 0 to their mean.
    deaths = bbar ** (n + 1) / (n + 1)
    return Named("K", weighted(A)) - deaths if n else deaths


def least_at(phase: Expr) -> Eq:
    """That F has its least value over the period at this phase, and nowhere else."""
    F = Lambda(_u, integral(growth, tau0, _u))
    return Eq(LeastAt(F, tau0, tau0 + 1), phase, evaluate=False)


def _from_the_start(terms: int) -> Expansion:
    """The part of the integral that comes from u = τ0, where F rises from zero."""
    return erdelyi(B(_u), integral(growth, tau0, _u), (_u, tau0), T, terms=terms)


def _from_the_season_end(terms: int, depth: Expr) -> Expansion:
    """The part that comes from u = τ2, where F has a quadratic minimum of value `depth`."""
    peak = laplace(B(_u), integral(_C, tau2, _u), (_u, tau2), T, terms=terms, order=2)
    return _abbreviated(peak) * exp(-T * depth)


def _abbreviated(expansion: Expansion) -> Expansion:
    """Name the derivatives of C = A − B at τ2, which keeps the coefficients short."""
    names = {_C(tau2): growth(tau2)}
    for derivative in Tuple(*expansion.terms, *expansion.conditions).atoms(Derivative):
        if derivative.expr == _C(tau2):
            order = derivative.derivative_count
            names[derivative] = Named(f"C_{order}", growth(tau2).diff(tau2, order))
    terms, conditions = (
        tuple(part.xreplace(names) for part in parts)
        for parts in (expansion.terms, expansion.conditions)
    )
    return replace(expansion, terms=terms, conditions=conditions)


@cache
def large_period(terms: int = 2) -> Expansion:
    """Eqs. (8) and (4), to any order in 1/T, for a phase from which F never returns to zero.

    >>> large_period(1)
    (A(tau0) - B(tau0))/A(tau0) + O(1/T)
    """
    s = Symbol("s")
    local = [
        Step(sentence, name(tau0 + s), Expansion.of(value, Limit(s, S.Zero), terms))
        for sentence, name, value in (
            (
                "F is least at u = τ0, where it rises from zero",
                _F,
                integral(growth, tau0, tau0 + s),
            ),
            ("The amplitude there is", B, B(tau0 + s)),
        )
    ]
    one_period = noted(
        assuming(after(local, _from_the_start(terms)), least_at(tau0)),
        "Erdélyi's theorem turns these two series into one for the integral (eq. 8)",
        H,
    )
    return _survival(_times_geometric(one_period), terms)


@cache
def doomed(terms: int = 2) -> Expansion:
    """Eq. (5), corrected and to any order in 1/T, for τ* < τ0 < τ2.

    >>> doomed(1).remainder
    exp(T*Integral(A(_v) - B(_v), (_v, tau0, tau2)))/T**(3/2)
    """
    depth = integral(growth, tau0, tau2)
    one_period = noted(
        assuming(_from_the_season_end(terms, depth), Lt(depth, 0), least_at(tau2)),
        "F is least at u = τ2, inside the range. Laplace's method takes both sides of that "
        "minimum, and the amplitude B at τ2",
        H,
    )
    return _survival(_times_geometric(one_period), terms)


@cache
def at_season_end(terms: int = 2) -> Expansion:
    """Eq. (5) at τ0 = τ2, to any order in 1/√T (end of section 2.5).

    >>> at_season_end(1)
    sqrt(2)*sqrt(C_1)/(sqrt(pi)*sqrt(T)*B(tau2)) + O(1/T)
    """
    half = erdelyi(B(_u), integral(_C, tau2, _u), (_u, tau2), T, terms=terms, order=2)
    one_period = noted(
        _abbreviated(half),
        "With τ0 = τ2, F has a quadratic minimum at the end of the range. "
        "Erdélyi's theorem takes one side of it",
        H,
    )
    return _survival(_times_geometric(one_period), terms)


@cache
def season_end_layer(terms: int = 2) -> Expansion:
    """The layer τ0 = τ2 + z/√T, which joins eq. (5) to eq. (4), to any order in 1/√T.

    >>> season_end_layer(1)
    1/(sqrt(T)*B(tau2)*W) + O(1/T)
    """
    layer = laplace_layer(B(_u), integral(_C, tau2, _u), (_u, tau2), z, T, terms=terms)
    one_period = noted(
        _abbreviated(layer),
        "With τ0 = τ2 + z/√T, the range starts within the peak. In the variable (u − τ2)√T the "
        "integrand is a Gaussian times polynomials, which are integrated from z",
        H,
    )
    return _survival(_times_geometric(one_period), terms)


def _near_threshold(terms: int, path: Expr) -> tuple[Expansion, Expansion]:
    """Both parts of the integral along a path of τ0. By eq. (3), F(τ2) is −∫C from τ* to τ0."""
    peak = _from_the_season_end(terms, -integral(growth, tau_star, tau0))
    peak = assuming(peak, Eq(integral(growth, tau_star, tau2), 0, evaluate=False))
    return along(_from_the_start(terms), tau0, path), along(peak, tau0, path)


@cache
def at_threshold(terms: int = 2) -> Expansion:
    """The survival probability at τ0 = τ*, to any order in 1/√T.

    >>> at_threshold(1)
    sqrt(2)*sqrt(C_1)/(2*sqrt(pi)*sqrt(T)*B(tau2)) + O(1/T)
    """
    start, peak = _near_threshold((terms + 1) // 2, tau_star)
    one_period = noted(
        start + peak,
        "With τ0 = τ*, F is zero at both u = τ0 and u = τ2, by eq. (3). "
        "Erdélyi's theorem at the first and Laplace's method at the second add up",
        H,
    )
    return _survival(_times_geometric(one_period), terms)


@cache
def threshold_path() -> Expr:
    """The phase at which the part of J from τ2 is exp(y) times the rest of 1 + J.

    At y = 0, p has fallen to half of its limit on the left of τ*. That is (log T)/T before τ*.

    >>> threshold_path()
    tau_star + (y - log(T)/2 - L)/(T*(A(tau_star) - B(tau_star)))
    """
    start, peak = (_times_geometric(part) for part in _near_threshold(1, tau_star))
    constant, power = (peak.terms[0] / (1 + start).terms[0]).as_coeff_exponent(T)
    # Away from τ*, the part from τ2 gains a factor exp(T·slope·(τ0 − τ*)).
    slope = series_of(integral(growth, tau_star, tau_star + _u), _u, 2).coefficient(1)
    return tau_star + (y - power * log(T) - Named("L", log(tidy(constant)))) / (T * slope)


@cache
def threshold_layer(terms: int = 1) -> Expansion:
    """The logistic layer at τ*, along `threshold_path`, in powers of 1/T and log T.

    The terms grow quickly: the third already fills pages.

    >>> threshold_layer(1)
    (A(tau_star) - B(tau_star))/((exp(y) + 1)*A(tau_star)) + O(log(T)**2/T)
    """
    path = threshold_path()
    (shift,) = (name for name in names_in(path) if name.value.func is log)
    # The name must be open for exp(−L) to cancel, and is put back in what remains.
    parts = _near_threshold(terms, path.xreplace({shift: shift.value}))
    total = parts[0] + parts[1]
    total = replace(total, terms=tuple(term.xreplace({shift.value: shift}) for term in total.terms))
    located = Step(
        "Near τ* the start of the range and the minimum at τ2 both count. Their parts of 1 + J "
        "are in the ratio 1 to exp(y) at",
        tau0,
        path,
    )
    one_period = noted(
        after([located], total),
        "Add Erdélyi's expansion at τ0 to Laplace's at τ2, and expand again along that path",
        H,
    )
    return _survival(_times_geometric(one_period), terms)
