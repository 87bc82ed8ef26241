"""WKB for a one-step process that goes up at the rate N·up(n/N), and down at N·down(n/N).

With π_n = exp(−N·S0 − S1), the master equation gives Hamilton-Jacobi's equation for S0 and a
transport equation for S1. With constant rates, the higher orders come from two exact sums.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from sympy import (
    Add,
    Dummy,
    Expr,
    Gt,
    Poly,
    S,
    Symbol,
    bernoulli,
    exp,
    factorial,
    log,
    pi,
    posify,
    solve,
    sqrt,
    symbols,
)
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, known_sign, tidy, undecided
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import MAX_TERMS, Expansion, Step, after, noted
from asymptotics.integrals.definite.rational import definite_integral
from asymptotics.integrals.erdelyi import laplace
from asymptotics.limit import SMALL, Limit
from asymptotics.series.smoothness import check_smooth_at, is_singular_inside
from asymptotics.series.taylor import series_of

S0_t, S0_x, S0_xx, S1_t, S1_x = symbols("S0_t S0_x S0_xx S1_t S1_x")
"""The derivatives of the two exponents, as they occur in `OneStepProcess.equations`."""


@dataclass(frozen=True)
class OneStepProcess:
    """A birth-death process, given by its rates as functions of the density x = n/N.

    Logistic growth with competition in the death rate:

    >>> from sympy.abc import N, x
    >>> logistic = OneStepProcess(up=2 * x, down=x + x**2, density=x)
    >>> logistic.extinction_exponent
    1 - log(2)
    >>> logistic.extinction_rate(N, terms=1).terms
    (sqrt(2)*sqrt(N)*exp(-N*(1 - log(2)))/(2*sqrt(pi)),)

    The Hamiltonian and the equations allow rates that vary in time. The rest needs constant rates
    that vanish linearly at 0, and one stable equilibrium that a small population grows toward: it
    fails with an Allee effect. Parameters are taken to be positive.
    """

    up: Expr
    down: Expr
    density: Symbol

    def hamiltonian(self, momentum: Symbol) -> Expr:
        return self.up * (exp(momentum) - 1) + self.down * (exp(-momentum) - 1)

    def equations(self) -> tuple[Expr, Expr]:
        """Hamilton-Jacobi's equation and the transport equation, as expressions that vanish."""
        x, h = self.density, SMALL

        def inflow(rate: Expr, step: Expr) -> Expr:
            rise = (S0_x * step + S0_xx * step**2 / 2) / h + S1_x * step
            return rate.subs(x, x + step) * exp(-rise.expand())

        change = inflow(self.up, -h) + inflow(self.down, h) - self.up - self.down
        series = series_of(S0_t + h * S1_t + change, h, 2)
        return series.coefficient(0), series.coefficient(1)

    def fluctuations(self, momentum: Symbol, u: Symbol, v: Symbol) -> dict[Symbol, Expr]:
        """Hamilton's equations, with two more whose solution gives the prefactor of a periodic λ1.

        Along the path, S0″ = v/u obeys Riccati's equation. With S1 from the transport equation,
        the Gaussian factor exp(−S1)/√S0″ varies as 1/√v. At the start it is the normalisation of
        the quasi-stationary state, and at the end the mass that dies out in a period T, since the
        powers of N cancel. So −λ1 ~ exp(−CN)/(T·√v(∞)), where v(−∞) = 1.
        """
        x, p, energy = self.density, momentum, self.hamiltonian(momentum)
        return {
            x: energy.diff(p),
            p: -energy.diff(x),
            u: 2 * energy.diff(x, p) * u + energy.diff(p, 2) * v,
            v: -energy.diff(x, 2) * u,
        }

    @cached_property
    def reproduction_number(self) -> Expr:
        """The ratio of births to deaths in a small population."""
        slopes = []
        for rate in (self.up, self.down):
            series = series_of(rate, self.density, 2)
            if [power for power, _ in series.terms()] != [1]:
                raise UnsupportedError(f"the rate {rate} must vanish at 0, with a slope there")
            check_smooth_at(rate, {self.density: S.Zero})
            slopes.append(series.coefficient(1))
        return tidy(slopes[0] / slopes[1])

    @property
    def conditions(self) -> tuple[Relational, ...]:
        births, deaths = self.reproduction_number.as_numer_denom()
        if known_sign(tidy(births - deaths)) in (0, -1):
            raise DomainError("births must exceed deaths in a small population: else it just dies")
        return undecided([Gt(births, deaths, evaluate=False)])

    @cached_property
    def equilibrium(self) -> Expr:
        """The density at which births and deaths balance."""
        _ = self.conditions
        x = Dummy("x", positive=True)
        balance, plain = posify((self._odds - 1).subs(self.density, x))
        try:
            roots = solve(balance, x)
        except NotImplementedError:
            roots = []
        if len(roots) != 1:
            raise UnsupportedError(
                f"{self.up} = {self.down} must have one positive root in closed form, "
                f"and {len(roots)} were found"
            )
        peak = tidy(roots[0].xreplace(plain))
        self._check_attracts(peak)
        return peak

    def _check_attracts(self, peak: Expr) -> None:
        x = self.density
        if any(
            is_zero(rate.subs(x, peak)) or is_singular_inside(log(rate), x, S.Zero, peak)
            for rate in (self.up, self.down)
        ):
            raise UnsupportedError(f"the rates must be smooth and positive up to {x} = {peak}")
        if is_zero(self._odds.diff(x).subs(x, peak)):
            raise UnsupportedError(f"births and deaths must cross at an angle at {x} = {peak}")

    @property
    def extinction_path(self) -> Expr:
        """The momentum on the branch of H = 0 that leads to extinction, which is S0′."""
        return log(tidy(1 / self._odds))

    @cached_property
    def extinction_exponent(self) -> Expr:
        """The action c from the equilibrium to 0. The mean time to extinction is about exp(cN)."""
        return definite_integral(self.extinction_path, self.density, self.equilibrium, S.Zero)

    @property
    def amplitude(self) -> Expr:
        """exp(−S1) up to a constant, from the stationary transport equation."""
        product, plain = posify(self.up * self.down)
        return 1 / sqrt(product).xreplace(plain).as_independent(self.density, as_Add=False)[1]

    def extinction_time(self, size: Symbol, *, terms: int = 3) -> Expansion:
        """The mean time to extinction from one individual, to any order in 1/size.

        It is exactly Σ_n Π_{j<n} (up/down)(j/N) / (N·down(n/N)). Euler-Maclaurin's formula turns
        the product into the WKB form, and Laplace's method sums it around the equilibrium.
        """
        if not 1 <= terms <= MAX_TERMS:
            raise DomainError(f"the number of terms must be from 1 to {MAX_TERMS}, not {terms}")
        if self.up.has(size) or self.down.has(size):
            raise UnsupportedError(f"the rates must depend on {size} only through the density")
        x, peak = self.density, self.equilibrium
        curvature = tidy(self.extinction_path.diff(x).subs(x, peak))
        spread = _root(2 / (curvature * self.reproduction_number)) * sqrt(pi) / sqrt(size)
        first = tidy(spread / self.down.subs(x, peak)) * exp(size * self.extinction_exponent)
        series = _scaled(self._peak_corrections(size, terms), first)
        return replace(series, conditions=self.conditions)

    def extinction_rate(self, size: Symbol, *, terms: int = 3) -> Expansion:
        """−λ1, the rate at which the quasi-stationary state decays, to any order in 1/size.

        At small n the WKB form fails, and is matched to the solution that carries a constant flux
        into 0. That gives −λ1 = 1/(τ1·Z) up to exponentially small terms, where τ1 is
        `extinction_time`, and 1/Z is the chance that one individual starts an outbreak.
        """
        time = self.extinction_time(size, terms=terms)
        matching = self._matching_sum(size, terms)
        tau, Z = symbols("tau_1 Z")
        steps = (
            *self._steps(),
            Step(
                "Euler-Maclaurin's formula gives the higher orders of that form, and Laplace's "
                "method sums it. With unit flux into 0, that is the mean time from one individual",
                tau,
                replace(time, conditions=()),
            ),
            Step(
                "The WKB form fails at small n. Matching it to the solution that vanishes at 0 "
                "brings in the sum over k of the products of down/up at 1/N, ..., k/N",
                Z,
                matching,
            ),
        )
        first = time.terms[0]
        relative = Expansion(time.limit, tuple(t / first for t in time.terms), size**-terms)
        rate = _scaled(1 / (relative * matching), 1 / first)
        rate = after(steps, replace(rate, conditions=self.conditions))
        return noted(rate, "The flux over the mass is 1/(τ1·Z)", -Symbol("lambda_1"))

    @property
    def _odds(self) -> Expr:
        return tidy(self.up / self.down)

    def _steps(self) -> tuple[Step, ...]:
        p, H, c, S1 = symbols("p H c S1")
        return (
            Step(
                "With π_n = exp(−N·S0 − S1) and p = S0′, the first order is H = 0",
                H,
                self.hamiltonian(p),
            ),
            Step("Its branch that leads to extinction is", p, self.extinction_path),
            Step("The action on it, from the equilibrium to 0, is", c, self.extinction_exponent),
            Step("The transport equation gives, up to a constant", exp(-S1), self.amplitude),
        )

    def _peak_corrections(self, size: Symbol, terms: int) -> Expansion:
        """The sum over the peak, divided by its first term."""
        x, s, peak = self.density, Dummy("s"), self.equilibrium
        slope = tidy(self._odds.diff(x) / self._odds)
        exponent = S.Zero
        for k in range(2, terms + 1, 2):
            derivative = tidy(slope.diff(x, k - 2))
            change = derivative - series_of(derivative, x, 1).coefficient(0)
            exponent += bernoulli(k) / factorial(k) * change * SMALL ** (k - 1)

        def local(function: Expr) -> Expr:
            return series_of(tidy(function.subs(x, peak + s)), s, 2 * terms + 2).expr

        # In units that make the Gaussian standard, no radical of a parameter is left to cancel.
        width = Dummy("width", positive=True)
        curvature = tidy(-slope.subs(x, peak))
        log_odds = Poly(local(slope), s).integrate()
        phase = -(log_odds.integrate().as_expr() / curvature).expand()
        weight = exp(-log_odds.as_expr() / 2) * self.down.subs(x, peak) / local(self.down)
        total = Expansion(Limit(size), (), size**-terms)
        for k, factor in series_of(exp(exponent), SMALL, terms).terms():
            part = laplace(weight * local(factor), phase, (s, 0), width, terms=terms - k)
            ratios = (tidy(t * sqrt(width) / (sqrt(2) * sqrt(pi))) for t in part.terms)
            total += Add(*ratios).subs(width, size * curvature) / size**k
        return total

    def _matching_sum(self, size: Symbol, terms: int) -> Expansion:
        """Σ_k Π_{j≤k} (down/up)(j/N). Each order is a polynomial in k times a geometric series."""
        x, k, z = self.density, Dummy("k"), Dummy("z")
        ratio = 1 / self.reproduction_number
        logarithm = series_of(log(tidy(1 / (ratio * self._odds))), x, terms)
        exponent = Add(
            *(
                c * SMALL**n * (bernoulli(n + 1, k + 1) - bernoulli(n + 1, 1)).expand() / (n + 1)
                for n, c in logarithm.terms()
            )
        )
        moments = [1 / (1 - z)]
        while len(moments) < 2 * terms:
            moments.append(tidy(z * moments[-1].diff(z)))
        found = (
            tidy(Add(*(c * moments[m].subs(z, ratio) for (m,), c in Poly(factor, k).terms())))
            / size**n
            for n, factor in series_of(exp(exponent), SMALL, terms).terms()
        )
        return Expansion(Limit(size), tuple(t for t in found if not is_zero(t)), size**-terms)


def _root(value: Expr) -> Expr:
    positive, plain = posify(tidy(value))
    return sqrt(positive).xreplace(plain)


def _scaled(series: Expansion, factor: Expr) -> Expansion:
    """The series times one term, whose exponential is kept as it is written."""
    size = series.limit.variable
    fixed, moving = factor.as_independent(size, as_Add=False)
    parts = (term.as_independent(size, as_Add=False) for term in series.terms)
    terms = tuple(tidy(fixed * c) * moving * power for c, power in parts)
    return replace(series, terms=terms, remainder=series.remainder * moving)
