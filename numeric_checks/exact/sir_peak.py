"""The time of the SIR model's peak, from its integral (Bacaër, Hamelin and Inaba 2021, section 2).

S' = −aSI/N and I' = aSI/N − bI, from S = N − i and I = i. Eq. (5) cannot be integrated as it is
printed: its denominator cancels near one end, and has a zero just beyond it. The forms here are
exact rearrangements that do not cancel, and every value is an enclosure.

>>> from mpmath import nstr
>>> from asymptotics.numerics.evaluation import estimate
>>> nstr(estimate(sir_peak_time(a=2, b=1, N=10**30, i=1), 20).value, 20)
'68.940808673831758465'
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from flint import acb, arb, ctx
from sympy import Expr, S

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.balls import Estimate, bits_to_digits, digits_to_bits, precision
from asymptotics.numerics.evaluation import converge, enclose, real_value
from asymptotics.numerics.integrating.quadrature import Problem, integrate
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.outbreak import check_cases, check_peak, check_positive

_MAX_SECANTS = 40
_SECANT_SLACK_BITS = 20


def _parameter(expression: Expr) -> acb:
    """A real number to the working precision, whatever cancels in it."""
    return acb(enclose(expression, bits_to_digits(ctx.prec)).real)


def _estimate(compute: Callable[[], acb], digits: int) -> Estimate:
    ball = converge(compute, digits)
    with precision(digits_to_bits(digits)):
        return Estimate.from_ball(acb(ball.real))


def _integral(integrand: Callable[[acb], acb], upper: acb) -> acb:
    """The integral from 0 of a function that has poles but no cuts."""
    return integrate(lambda: Problem(lambda point, analytic: integrand(point), acb(0), upper))


def _bend(w: acb) -> acb:
    """(exp(−w) − 1 + w)/w², which is 1/2 at 0."""
    if abs(w.mid()) < 1:
        return (-w).hypgeom_1f1(1, 3) / 2
    return (1 + (-w).expm1() / w) / w


@dataclass(frozen=True)
class _Rise:
    """The epidemic up to its peak, in the variable w = ln(S(0)/S), which ends at `depth`.

    `seed` and `susceptible` are I/N and S/N at the start, and w' = aI/N.
    """

    seed: acb
    susceptible: acb
    depth: acb

    @property
    def r0(self) -> acb:
        return self.depth.exp() / self.susceptible

    def duration(self) -> acb:
        """bT, by eq. (5)."""
        return self._over_time(lambda w, infected: acb(1)) / self.r0

    def delay(self) -> acb:
        """R0²·∂(bT)/∂R0, by Leibniz's rule: the end moves, and so does I at each w."""
        r0 = self.r0
        height = self.seed + self.depth**2 * _bend(-self.depth) / r0
        return 1 / height - self._over_time(lambda w, infected: 1 + w / (r0 * infected))

    def _over_time(self, function: Callable[[acb, acb], acb]) -> acb:
        """The integral of function(w, I/N) with respect to a·t, up to the peak."""
        margin = -self.susceptible * (-self.depth).expm1()
        # I has a zero at about w = −gap, which w = gap·(exp(x) − 1) sends far from the range.
        gap = (self.seed / (margin + self.seed.sqrt())).mid()

        def integrand(x: acb) -> acb:
            # The first integral is I/N = seed + growth·w. Dividing it by dw/dx gives the pace.
            w = gap * x.expm1()
            growth = margin - self.susceptible * w * _bend(w)
            pace = growth + (self.seed / gap - growth) * (-x).exp()
            return function(w, self.seed + growth * w) / pace

        return _integral(integrand, (self.depth / gap).log1p())


def _peak_time(a: Expr, b: Expr, N: Expr, i: Expr, *, digits: int) -> Estimate:
    check_positive(a=a, b=b)
    check_cases(N, i=i)
    check_peak(a, b / (1 - i / N), "b/(1 - i/N)")

    def compute() -> acb:
        depth = _parameter(a / b * (1 - i / N) - 1).log1p()
        return _Rise(_parameter(i / N), _parameter(1 - i / N), depth).duration() / _parameter(b)

    return _estimate(compute, digits)


def _upper_bound(a: Expr, b: Expr, N: Expr, *, digits: int) -> Estimate:
    """U of Bacaër 2020, in the variable x = ln(−ln s)."""
    check_positive(a=a, b=b)
    check_cases(N, i=S.One)
    check_peak(a, b / (1 - 1 / N), "b/(1 - 1/N)")

    def compute() -> acb:
        margin, first = _parameter(1 - b / a), -_parameter(-1 / N).log1p()

        def integrand(x: acb) -> acb:
            u = first * x.exp()
            return 1 / (margin - u * _bend(u))

        return _integral(integrand, (_parameter(a / b - 1).log1p() / first).log()) / _parameter(a)

    return _estimate(compute, digits)


def _lauwerier_f(R0: Expr, *, digits: int) -> Estimate:
    if not real_value(R0 - 1, "R0") > 0:
        raise DomainError(f"f needs an epidemic, with R0 above 1, and R0 is {R0}")

    return _estimate(lambda: _constant(_parameter(R0 - 1)), digits)


def _constant(excess: acb) -> acb:
    """f as section 2.2 defines it, at R0 = 1 + excess, with u² divided out of its integrand."""
    margin, depth = excess / (1 + excess), excess.log1p()

    def integrand(u: acb) -> acb:
        bend = _bend(u)
        return bend / (margin - u * bend)

    return (margin * depth).log() + _integral(integrand, depth)


def _lauwerier_root(*, digits: int) -> Estimate:
    return _estimate(lambda: 1 + _zero(_constant, arb(1), arb(2)), digits)


def _zero(function: Callable[[acb], acb], older: arb, newer: arb) -> acb:
    """Enclose a simple zero near two guesses: the secant finds it, and two signs confirm it.

    That takes a tenth of the quadratures that narrowing a bracket would.
    """
    tolerance = arb(2) ** (_SECANT_SLACK_BITS - ctx.prec)
    older, newer = older.mid(), newer.mid()
    at_older = function(acb(older)).real.mid()
    for _ in range(_MAX_SECANTS):
        at_newer = function(acb(newer)).real.mid()
        step = at_newer * (newer - older) / (at_older - at_newer)
        older, at_older, newer = newer, at_newer, (newer + step).mid()
        if abs(step) < tolerance * abs(newer):
            left, right = ((newer * (1 + side * tolerance)).mid() for side in (-1, 1))
            if function(acb(left)).real * function(acb(right)).real < 0:
                return acb(left.union(right))
    raise OutOfReachError("the search for a zero does not converge")


@lru_cache(maxsize=256)
def _slowest_rise(fraction: Expr, bits: int) -> _Rise:
    """The epidemic where ∂T/∂a changes sign, when this fraction of the people start it.

    That T has no other maximum in a has been sampled, and not proved.
    """
    with precision(bits):
        seed, susceptible = _parameter(fraction), _parameter(1 - fraction)
        # The depth lies between 1 and 2.2 times this, whatever the fraction.
        scale = seed.sqrt().real
        depth = _zero(lambda depth: _Rise(seed, susceptible, depth).delay(), scale, 2 * scale)
        return _Rise(seed, susceptible, depth)


def _slowest_r0(N: Expr, i: Expr, *, digits: int) -> Estimate:
    check_cases(N, i=i)
    return _estimate(lambda: _slowest_rise(i / N, ctx.prec).r0, digits)


def _max_peak_time(b: Expr, N: Expr, i: Expr, *, digits: int) -> Estimate:
    check_positive(b=b)
    check_cases(N, i=i)
    return _estimate(lambda: _slowest_rise(i / N, ctx.prec).duration() / _parameter(b), digits)


sir_peak_time = Quantity(
    "sir_peak_time",
    ("a", "b", "N", "i"),
    "The time at which I peaks in the SIR model (Bacaër, Hamelin and Inaba 2021, eq. 5)",
    _peak_time,
    symbol="T",
)
lauwerier_f = Quantity(
    "lauwerier_f",
    ("R0",),
    "The constant in Lauwerier's formula for that time (Bacaër, Hamelin and Inaba 2021, §2.2)",
    _lauwerier_f,
    symbol="f",
)
sir_upper_bound = Quantity(
    "sir_upper_bound",
    ("a", "b", "N"),
    "The integral of eq. (1) without ln(1 − 1/N) (Bacaër 2020). It is not offered by name",
    _upper_bound,
    symbol="U",
)
lauwerier_root = Quantity(
    "lauwerier_root",
    (),
    "The R0 at which Lauwerier's constant vanishes. It serves a claim, and is not offered by name",
    _lauwerier_root,
    symbol=r"\mathcal{R}_0^{f=0}",
)
sir_max_peak_time = Quantity(
    "sir_max_peak_time",
    ("b", "N", "i"),
    "The latest SIR peak over all contact rates a (Bacaër, Hamelin and Inaba 2021, §2.4)",
    _max_peak_time,
    symbol=r"T_{\max}",
)
sir_slowest_r0 = Quantity(
    "sir_slowest_r0",
    ("N", "i"),
    "The ratio a/b at which the SIR peak is latest (Bacaër, Hamelin and Inaba 2021, §2.4)",
    _slowest_r0,
    symbol=r"\mathcal{R}_0^{*}",
)

QUANTITIES = (sir_peak_time, lauwerier_f, sir_max_peak_time, sir_slowest_r0)
