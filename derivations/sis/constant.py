"""A constant environment: eqs. (1) and (3), and the notes of section 4."""

from dataclasses import replace
from functools import cache

from sympy import Dummy, Expr, Gt, Poly, S, Symbol, exp, log, solve, symbols

from asymptotics.algebra import tidy
from asymptotics.expansion import Expansion, Step, after, noted
from asymptotics.integrals.definite.rational import definite_integral
from asymptotics.limit import Limit
from asymptotics.nodes import Named
from asymptotics.series.taylor import series_of
from derivations.sis.model import H, N, a0, b, hamiltonian, n, p, process, x

R0 = Symbol("R0")
ENDEMIC = Gt(a0, b)


@cache
def exponent() -> Named:
    """Eq. (1).

    >>> exponent().value
    log(a0/b) - 1 + b/a0
    """
    return Named("c0", process(a0).extinction_exponent)


def abbreviated(expansion: Expansion) -> Expansion:
    """The expansion with c0 for the exponent of eq. (1), in its steps too."""
    names = {exponent().value: exponent()}
    steps = tuple(
        replace(step, right=abbreviated(step.right)) if isinstance(step.right, Expansion) else step
        for step in expansion.steps
    )
    terms = tuple(term.xreplace(names) for term in expansion.terms)
    return replace(
        expansion, terms=terms, remainder=expansion.remainder.xreplace(names), steps=steps
    )


@cache
def potential() -> Expr:
    """S0(x) of eq. (3), with S0(0) = 0."""
    y = Dummy("y")
    return definite_integral(process(a0).extinction_path.subs(x, y), y, S.Zero, x)


def log_amplitude() -> Expr:
    """S1(x), up to a constant."""
    return -log(process(a0).amplitude)


@cache
def neighbour(terms: int = 3) -> Expansion:
    """log π_(n+1) for n = N·x, in the WKB form of section 4."""
    shifted = (-N * potential() - log_amplitude()).subs(x, x + 1 / N)
    series = Expansion.of(shifted, Limit(N), terms)
    return noted(series, "Expand −N·S0 − S1 at x + 1/N", log(Symbol("pi_next")))


@cache
def inner_limit() -> Expansion:
    """Eq. (23) over κ·N: the WKB form at a fixed n.

    >>> inner_limit()
    exp(-n*log(b/a0))/n + O(1/N)
    """
    form = exp(-N * potential()) * process(a0).amplitude / N
    series = Expansion.of(form.subs(x, n / N), Limit(N), 1)
    return noted(series, "Put x = n/N in the WKB form", Symbol("pi_n") / (Symbol("kappa") * N))


@cache
def extinction_time(terms: int = 3) -> Expansion:
    """The mean time to extinction from one case, to any order in 1/N."""
    series = abbreviated(process(a0).extinction_time(N, terms=terms))
    sentence = (
        "Eq. (13) is solved by a sum of products of the rates. Euler-Maclaurin's formula gives "
        "each product, and Laplace's method the sum"
    )
    return noted(series, sentence, Symbol("tau_1"))


@cache
def log_time() -> Expansion:
    """Eq. (1), with the size of its remainder.

    >>> log_time()
    c0 + O(log(N)/N)
    """
    time = extinction_time(1)
    _, moving = time.terms[0].as_independent(N, as_Add=False)
    (growth,) = moving.atoms(exp)
    rest = Expansion.of(log(moving / growth) / N, Limit(N), 1).truncate(0)
    series = Expansion(time.limit, (growth.args[0] / N,), rest.remainder, time.conditions)
    return noted(after(time.steps, series), "Take the logarithm", log(Symbol("tau_1")) / N)


@cache
def eigenvalue(terms: int = 3) -> Expansion:
    """λ1, to any order in 1/N.

    >>> eigenvalue(1).terms
    (-sqrt(2)*sqrt(N)*(a0 - b)**2*exp(-N*c0)/(2*sqrt(pi)*a0),)
    """
    return -abbreviated(process(a0).extinction_rate(N, terms=terms))


def diffusion_hamiltonian() -> Expr:
    """The Hamiltonian of the Fokker-Planck equation, which keeps two orders in the jump."""
    return series_of(hamiltonian(a0), p, 3).expr


@cache
def diffusion_gap(terms: int = 2) -> Expansion:
    """By how much the diffusion approximation's exponent falls short, as R0 = a0/b → 1.

    >>> diffusion_gap(1)
    (R0 - 1)**4/48 + O((R0 - 1)**5)
    """
    (branch,) = solve(Poly(diffusion_hamiltonian(), p).quo(Poly(p, p)).as_expr(), p)
    rough = definite_integral(tidy(branch), x, process(a0).equilibrium, S.Zero)
    c_diffusion = symbols("c_diffusion")
    steps = (
        Step("The Fokker-Planck equation keeps two orders of H in p", H, diffusion_hamiltonian()),
        Step("Its branch of zero energy is", p, tidy(branch)),
        Step("Its action is not that of eq. (1)", c_diffusion, rough),
    )
    gap = (exponent().value - rough).subs({a0: R0, b: 1})
    series = Expansion.of(gap, Limit(R0, S.One), terms)
    return noted(after(steps, series), "The two agree only near R0 = 1", Symbol("c0") - c_diffusion)
