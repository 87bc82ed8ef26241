"""The master equation (7) with a constant contact rate, by sums of positive terms."""

import math
from collections.abc import Iterator
from itertools import accumulate, islice, pairwise

from flint import acb, arb

from asymptotics.errors import OutOfReachError
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.evaluation import enclose
from numeric_checks.exact.sis.model import Model, double

MAX_WORK = 20_000_000
"""The most for states × iterations: about half a minute's worth."""

_GUARD_DIGITS = 12


def constant_extinction_time(model: Model, population: int, digits: int) -> Estimate:
    with precision(digits_to_bits(digits + _GUARD_DIGITS)):
        return Estimate.from_ball(acb(next(_moments(model, population, digits))))


def constant_eigenvalue(model: Model, population: int, digits: int) -> Estimate:
    """λ₁ by inverse iteration. Each step divides the error by λ₂/λ₁, which is 2 or more."""
    steps = _steps(model, population, digits)
    if steps * population * (1 + digits // 150) > MAX_WORK:
        raise OutOfReachError(
            f"N = {population} is out of reach: at these rates and this precision the limit is "
            f"about {MAX_WORK // steps // (1 + digits // 150)}"
        )
    with precision(digits_to_bits(digits + _GUARD_DIGITS)):
        guesses = (-low / high for low, high in pairwise(_moments(model, population, digits)))
        for previous, guess in islice(pairwise(guesses), 2 * steps + 20):
            ball = guess + arb(0, 4 * (guess - previous).abs_upper())
            if ball.rad() * 10**digits <= ball.abs_lower():
                return Estimate.from_ball(acb(ball))
    raise OutOfReachError(f"the eigenvalue has not settled to {digits} digits")


def _steps(model: Model, population: int, digits: int) -> int:
    """About how many iterations it takes: few, once λ₁ is exponentially small."""
    endemic = max(double(1 - model.b / model.a0), 0)
    gain = max(math.log(2), population * endemic**2 / 4)
    return 3 + math.ceil(digits * math.log(10) / gain)


def _moments(model: Model, population: int, digits: int) -> Iterator[arb]:
    """E[τ**k]/k! for k = 1, 2 and so on, where τ is the time to extinction from one case.

    The times g spent in each state, from a distribution u, balance the flow from n to n − 1:
    b·n·g(n) = a0·(n − 1)·(1 − (n − 1)/N)·g(n − 1) + u(n) + ... + u(N).
    """
    a0, b = (enclose(rate, digits + _GUARD_DIGITS).real for rate in (model.a0, model.b))
    births = [a0 * (n * (population - n)) / population for n in range(population)]
    deaths = [b * n for n in range(1, population + 1)]
    tails = [arb(1)] + [arb(0)] * (population - 1)
    while True:
        times = [arb(0)]
        for birth, death, tail in zip(births, deaths, tails, strict=True):
            times.append((birth * times[-1] + tail) / death)
        tails = list(accumulate(times[:0:-1]))[::-1]
        yield tails[0]
