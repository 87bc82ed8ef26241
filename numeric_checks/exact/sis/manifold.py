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
from itertools import count, islice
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

MAX_WORK = 200_000_000
"""The multiplications that one series may take: about half a minute's worth."""

_GUARD_BITS = 32

Samples = NDArray[Any]
"""A periodic function at equally spaced times from T/2 on, as MPFR's numbers."""


@dataclass(frozen=True)
class _Grid:
    """An odd number of phases, with the cosine and the sine of each harmonic on them."""

    frequencies: Samples
    cosines: Samples
    sines: Samples

    @classmethod
    def of(cls, harmonics: int, period: mpfr) -> "_Grid":
        size, turn = 2 * harmonics + 1, 2 * gmpy2.const_pi()
        sines, cosines = np.array([gmpy2.sin_cos(turn * j / size) for j in range(size)]).T
        multiples = np.arange(1, harmonics + 1)
        angles = np.outer(multiples, np.arange(size)) % size
        return cls(multiples.astype(object) * (turn / period), cosines[angles], sines[angles])

    def solve(self, decay: mpfr, source: Samples) -> Samples:
        """The periodic solution of v' + decay·v = source."""
        even, odd, omega = self.cosines @ source, self.sines @ source, self.frequencies
        gain = 2 / (decay**2 + omega**2)
        waves = (gain * (decay * even - omega * odd)) @ self.cosines
        waves += (gain * (decay * odd + omega * even)) @ self.sines
        return (source.sum() / decay + waves) / len(source)


def is_fast(model: Model) -> bool:
    """Whether the period is short enough for the series to be the better method."""
    a0, _, eps, T = model.doubles()
    return double(model.a0 - model.b) * T <= 1 and a0 * abs(eps) * T <= 20


def action_by_series(model: Model, digits: int) -> Estimate:
    """C for eps ≥ 0. Its error is the change on taking more orders and more harmonics."""
    a0, b, eps, T = model.doubles()
    wanted = digits_to_bits(digits)
    # C is of the order of (1 − b/a0)², and is the sum of terms of order 1.
    lost = math.ceil(2 * math.log2(a0 / double(model.a0 - model.b)) + math.log2(a0 / b))
    orders, harmonics = wanted + 12, _harmonics(a0 * eps * T / (2 * math.pi), wanted)
    bits = wanted + lost + _GUARD_BITS
    previous = arb.nan()
    while orders * harmonics * (4 * orders + 16 * harmonics) * (1 + bits // 512) <= MAX_WORK:
        with float_precision(bits), precision(bits):
            terms = islice(_orders(model, _Grid.of(harmonics, working_float(model.T))), orders)
            x, y = (arb_poly(list(map(to_ball, part))) for part in zip(*terms, strict=True))
            action = _action(x, y)
            ball = action + arb(0, (action - previous).abs_upper())
            if ball.is_finite() and ball.rad() * 2**wanted <= ball.abs_lower():
                return Estimate.from_ball(acb(ball))
        previous = action
        orders, harmonics, bits = orders + orders // 8, harmonics + harmonics // 4 + 1, bits + 16
    raise OutOfReachError(
        f"{digits} digits of the action take more than the limit of {MAX_WORK:.0e} multiplications"
    )


def _harmonics(swing: float, bits: int) -> int:
    """How many harmonics to try first, if each is smaller than the last by about this swing."""
    ratio = min(max(swing, 2.0**-bits, 1e-300), 1 / 8)
    # What is cut off at one harmonic reaches the mean only by way of as many products again.
    return math.ceil(bits / -math.log2(ratio) / 2) + 1


def _orders(model: Model, grid: _Grid) -> Iterator[tuple[mpfr, mpfr]]:
    """x_k and y_k at T/2, for k = 0, 1, 2 and so on."""
    a0, b, eps, _ = model.floats()
    rate = working_float(model.a0 - model.b)
    a = a0 * (1 - eps * grid.cosines[0])
    # exp(∫(a − a0)) and x* give the periodic factors of the two linear modes.
    swell = np.array(list(map(gmpy2.exp, -a0 * eps / grid.frequencies[0] * grid.sines[0])))
    x0 = 1 / (1 + grid.solve(rate, b * swell) / swell)
    w0 = 1 - x0
    stable, unstable = x0**2 / swell, swell * w0 / x0**2
    zero = 0 * x0
    # `excess` is a·w − b, and `exchange` is b·x·y/w.
    x, y, w, excess, exchange = [x0], [zero], [w0], [a * w0 - b], [zero]
    for k in count(1):
        yield x[-1][0], y[-1][0]
        known = (b * _inner_terms(x, y) - _inner_terms(exchange, w)) / w0
        if k == 1:
            # The free scale of u, chosen so that y ends near the level at which x starts.
            y_k = unstable * (x0.sum() / unstable.sum())
        else:
            source = known - _inner_terms(y, excess) + rate * (k - 1) * y[-1]
            y_k = unstable * grid.solve(rate * (k - 1), source / unstable)
        exchange_k = known + b * x0 * y_k / w0
        source = _inner_terms(x, excess) - exchange_k - a * x0 * y_k + rate * (k - 1) * x[-1]
        x_k = stable * grid.solve(rate * (k + 1), source / stable)
        x.append(x_k)
        y.append(y_k)
        w.append(-x_k - y_k)
        excess.append(a * w[-1])
        exchange.append(exchange_k)


def _inner_terms(left: list[Samples], right: list[Samples]) -> Samples:
    """The next coefficient of a product, without the two terms that hold a next coefficient."""
    return sum(map(np.multiply, left[1:], right[:0:-1]), 0 * left[0])


def _action(x: arb_poly, y: arb_poly) -> arb:
    """Eq. (16), as twice the integral of p·dx at fixed time up to the turn, less a boundary term.

    That is allowed because the manifold is Lagrangian. Here p = log(w) − log(1 − x).
    """
    gap, w = x - y, 1 - x - y
    turn = refine_root(lambda u, _: acb(gap(u.real)), arb(1 / 4), arb(3 / 4)).real.mid()
    # The integral of log(w)·dx, by parts.
    parts = _quotient((x - x[0]) * w.derivative(), w).integral()
    first, last = x[0], x(turn)
    half = (last - first) * (w(turn).log() + 1) - parts(turn) - (1 - first) * (1 - first).log()
    return 2 * half + (1 - 2 * last) * (1 - 2 * last).log()


def _quotient(top: arb_poly, bottom: arb_poly) -> arb_poly:
    """The series of a ratio, to as many terms as its denominator has."""
    terms: list[arb] = []
    first, *rest = bottom.coeffs()
    for k in range(len(bottom)):
        known = sum(map(arb.__mul__, rest, reversed(terms)), arb(0))
        terms.append(((top[k] - known) / first).mid())
    return arb_poly(terms)
