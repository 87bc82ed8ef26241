"""The action for a short period, from a convergent series for the unstable manifold of x*.

Shooting would follow the orbit through thousands of periods. Instead, in the variables of
`orbit`, with w = 1 − x − y, eq. (4) is

    x' = x·(a·w − b) − b·x·y/w,    y' = −y·(a·w − b) + b·x·y/w,

and the manifold is x = Σ x_k(t)·u**k, y = Σ y_k(t)·u**k with u' = (a0 − b)·u·(1 − u). Each order
is a linear equation for periodic functions, solved on equally spaced phases. The orbit runs from
u = 0 to 1 and turns near 1/2, so each order gains a bit, however short the period is.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice, pairwise
from typing import Any

import gmpy2
import numpy as np
from flint import acb, arb, arb_poly
from gmpy2 import mpfr
from numpy.typing import NDArray

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.ode.floats import float_precision, to_ball
from asymptotics.numerics.roots import refine_root
from numeric_checks.exact.sis.model import Model, double, working_float

MAX_WORK = 100_000_000
"""The multiplications that one series may take: about half a minute's worth."""

_GUARD_BITS = 32
_TRIAL_ORDERS = 32

Samples = NDArray[Any]
"""A periodic function at equally spaced times from T/2 on, as MPFR's numbers."""


@dataclass(frozen=True)
class _Grid:
    """The phases 0, 1, ..., n, −n, ..., −1, with each harmonic's cosine and sine on 1 to n."""

    frequencies: Samples
    cosines: Samples
    sines: Samples

    @classmethod
    def of(cls, harmonics: int, period: mpfr) -> "_Grid":
        size, turn = 2 * harmonics + 1, 2 * gmpy2.const_pi()
        sines, cosines = np.array([gmpy2.sin_cos(turn * j / size) for j in range(size)]).T
        multiples = np.arange(1, harmonics + 1)
        angles = np.outer(multiples, multiples) % size
        return cls(multiples.astype(object) * (turn / period), cosines[angles], sines[angles])

    def wave(self, cosine: mpfr, sine: mpfr) -> Samples:
        """The first harmonic with these coefficients."""
        return _unfold(cosine, cosine * self.cosines[0], sine * self.sines[0])

    def solve(self, decay: mpfr, source: Samples) -> Samples:
        """The periodic solution of v' + decay·v = source."""
        omega, n = self.frequencies, len(self.frequencies)
        after, before = source[1 : n + 1], source[:n:-1]
        even, odd = source[0] + self.cosines @ (after + before), self.sines @ (after - before)
        gain = 2 / (decay**2 + omega**2)
        even, odd = gain * (decay * even - omega * odd), gain * (decay * odd + omega * even)
        waves = _unfold(even.sum(), self.cosines @ even, self.sines @ odd)
        return (source.sum() / decay + waves) / len(source)


def _unfold(centre: mpfr, even: Samples, odd: Samples) -> Samples:
    return np.concatenate(([centre], even + odd, (even - odd)[::-1]))


def suits_series(model: Model) -> bool:
    """Whether the period is short or eps is small, and a rough series gains on its error."""
    swing = _swing(model)
    if swing > 10 or (swing > 1 / 4 and double((model.a0 - model.b) * model.T) > 3):
        return False
    bits = _TRIAL_ORDERS + _guard_bits(model)
    x, y = _manifold(model, _TRIAL_ORDERS, _harmonics(swing, _TRIAL_ORDERS), bits)
    shorter = 3 * _TRIAL_ORDERS // 4
    with precision(bits):
        change = _action(x.truncate(shorter), y.truncate(shorter)) / _action(x, y) - 1
        return change.is_finite() and abs(change) < 2.0 ** (-3 * shorter / 4)


def _guard_bits(model: Model) -> int:
    """C is a sum of terms of order 1, and is small near the threshold or after a deep trough."""
    lost = 2 * abs(math.log2(double(model.a0 / model.b - 1))) + 6 * _swing(model)
    return math.ceil(lost) + _GUARD_BITS


def _swing(model: Model) -> float:
    """The amplitude of the integral of a − a0."""
    a0, _, eps, T = model.doubles()
    return a0 * abs(eps) * T / (2 * math.pi)


def action_by_series(model: Model, digits: int) -> Estimate:
    """C for eps ≥ 0. Its error is the change on taking more orders and more harmonics."""
    wanted = digits_to_bits(digits)
    orders, harmonics, bits = wanted, _harmonics(_swing(model), wanted), wanted + _guard_bits(model)
    previous = arb.nan()
    while orders * harmonics * (3 * orders + 8 * harmonics) * (1 + bits // 512) <= MAX_WORK:
        with precision(bits):
            action = _action(*_manifold(model, orders, harmonics, bits))
            ball = action + arb(0, (action - previous).abs_upper())
            if ball.is_finite() and ball.rad() * 2**wanted <= ball.abs_lower():
                return Estimate.from_ball(acb(ball))
        previous = action
        orders, harmonics, bits = (
            orders + orders // 10 + 4,
            harmonics + harmonics // 6 + 1,
            bits + 16,
        )
    raise OutOfReachError(
        f"{digits} digits of the action take more than the limit of {MAX_WORK:.0e} multiplications"
    )


def _harmonics(swing: float, bits: int) -> int:
    """How many harmonics to try first: a fit to what it took, on which no digit depends."""
    if not swing:
        return 1
    return math.ceil(bits / (2 + 1.4 * math.log2(1 + 0.6 / swing)) + 2 * swing) + 1


def _manifold(model: Model, orders: int, harmonics: int, bits: int) -> tuple[arb_poly, arb_poly]:
    """x and y at T/2, as polynomials in u."""
    with float_precision(bits), precision(bits):
        grid = _Grid.of(harmonics, working_float(model.T))
        x, y = zip(*islice(_orders(model, grid), orders), strict=True)
        return arb_poly(list(map(to_ball, x))), arb_poly(list(map(to_ball, y)))


def _orders(model: Model, grid: _Grid) -> Iterator[tuple[mpfr, mpfr]]:
    """x_k and y_k at T/2, for k = 0, 1, 2 and so on."""
    a0, b, eps, _ = model.floats()
    rate = working_float(model.a0 - model.b)
    a = a0 + grid.wave(-a0 * eps, 0)
    # exp(∫(a − a0)) and x* give the periodic factors of the two linear modes.
    swell = np.array(list(map(gmpy2.exp, grid.wave(0, -a0 * eps / grid.frequencies[0]))))
    x0 = 1 / (1 + grid.solve(rate, b * swell) / swell)
    w0 = 1 - x0
    stable, unstable = x0**2 / swell, swell * w0 / x0**2
    zero = 0 * x0
    # `exchange` is b·x·y/w.
    x, y, w, exchange = [x0], [zero], [w0], [zero]
    for k in count(1):
        yield x[-1][0], y[-1][0]
        xx, yy = _inner_square(x), _inner_square(y)
        xy = (_inner_square(w) - xx - yy) / 2
        known = (b * xy - _inner_terms(exchange, w)) / w0
        if k == 1:
            # The free scale of u, chosen so that y ends near the level at which x starts.
            y_k = unstable * (x0.sum() / unstable.sum())
        else:
            source = known + a * (xy + yy) + rate * (k - 1) * y[-1]
            y_k = unstable * grid.solve(rate * (k - 1), source / unstable)
        exchange_k = known + b * x0 * y_k / w0
        source = rate * (k - 1) * x[-1] - exchange_k - a * (xx + xy + x0 * y_k)
        x_k = stable * grid.solve(rate * (k + 1), source / stable)
        x.append(x_k)
        y.append(y_k)
        w.append(-x_k - y_k)
        exchange.append(exchange_k)


def _inner_terms(left: list[Samples], right: list[Samples]) -> Samples:
    """The next coefficient of a product, without the two terms that hold a next coefficient."""
    return sum(map(np.multiply, left[1:], right[:0:-1]), 0 * left[0])


def _inner_square(series: list[Samples]) -> Samples:
    """`_inner_terms` of a series with itself, in half the multiplications."""
    k = len(series)
    pairs = sum(map(np.multiply, series[1 : (k + 1) // 2], reversed(series)), 0 * series[0])
    return 2 * pairs if k % 2 else 2 * pairs + series[k // 2] ** 2


def _action(x: arb_poly, y: arb_poly) -> arb:
    """Eq. (16), as twice the integral of p·dx at fixed time up to the turn, less a boundary term.

    That is allowed because the manifold is Lagrangian. Here p = log(w) − log(1 − x).
    """
    turn, w = _first_zero(x - y), 1 - x - y
    # The integral of log(w)·dx, by parts.
    parts = _quotient((x - x[0]) * w.derivative(), w).integral()
    first, last = x[0], x(turn)
    half = (last - first) * (w(turn).log() + 1) - parts(turn) - (1 - first) * (1 - first).log()
    return 2 * half + (1 - 2 * last) * (1 - 2 * last).log()


def _first_zero(gap: arb_poly) -> arb:
    """Where a function that is positive at 0 first changes sign, or NaN if it does not by 1."""
    for low, high in pairwise(arb(k / 32) for k in range(32)):
        if gap(high) < 0:
            # Two strides wide, in case the zero is at `low`, as it is for eps = 0.
            return refine_root(lambda u, _: acb(gap(u.real)), 2 * low - high, high).real.mid()
    return arb.nan()


def _quotient(top: arb_poly, bottom: arb_poly) -> arb_poly:
    """The series of a ratio, to as many terms as its denominator has."""
    terms: list[arb] = []
    first, *rest = bottom.coeffs()
    for k in range(len(bottom)):
        known = sum(map(arb.__mul__, rest, reversed(terms)), arb(0))
        terms.append(((top[k] - known) / first).mid())
    return arb_poly(terms)
