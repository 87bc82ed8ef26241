"""The SIR model with contact rate a(1 + k cos(2πt/T + ψ)), integrated (Bacaër 2020, eq. 6).

Nothing here averages, or uses the first integral of the unforced model.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb
from sympy import Abs, Expr, I, S, cos, exp, log, oo, pi, sin, sqrt, symbols

from asymptotics.errors import DomainError
from asymptotics.nodes import integral
from asymptotics.numerics.balls import Estimate, digits_to_bits, precision, to_rational
from asymptotics.numerics.evaluation import estimate, real_value, sign_of
from asymptotics.numerics.ode import Trajectory
from asymptotics.numerics.quantity import Quantity
from numeric_checks.exact.outbreak import (
    check_cases,
    check_not_negative,
    check_positive,
    check_stiffness,
    compartment,
)

_TIME, _COSINE, _SINE, _OVERLAP, *_COMPARTMENTS = symbols("t cosine sine J S I R")
_SUSCEPTIBLE, _INFECTED, _REMOVED = _COMPARTMENTS

_STRIDE = 0.35
"""The least gap between samples of the decline, in its own time scale. Closer ones lose digits."""

_DIGITS_STEP = 4
"""Precisions are rounded down to a multiple of this, out of their guard digits, to share work."""


class _Model(NamedTuple):
    a: Expr
    b: Expr
    N: Expr
    i: Expr
    k: Expr
    psi: Expr
    T: Expr


def check_amplitude(k: Expr) -> None:
    real_value(k, "k")
    if sign_of(1 - k**2) < 0:
        raise DomainError(f"k must be between -1 and 1, or the contact rate is negative: it is {k}")


def own_rate(a: Expr, b: Expr, susceptible: Expr, infected: Expr) -> Expr:
    """About how fast the unforced epidemic changes, when these shares of people are in S and I."""
    return sqrt((a * susceptible - b) ** 2 + 2 * a**2 * susceptible * infected, evaluate=False)


def _checked(*arguments: Expr) -> _Model:
    model = _Model(*arguments)
    check_positive(a=model.a, b=model.b, T=model.T)
    check_cases(model.N, i=model.i)
    check_amplitude(model.k)
    real_value(model.psi, "psi")
    return model


def _check_work(model: _Model, duration: Expr, digits: int) -> None:
    a, b, N, i, k, _, T = model
    fastest = 2 * pi / T + own_rate(a, b, 1 - i / N, i / N) + a * Abs(k, evaluate=False)
    check_stiffness(5 * fastest, duration, digits)


@lru_cache(maxsize=64)
def _epidemic(model: _Model, with_overlap: bool) -> Trajectory:
    a, b, N, i, k, psi, T = model
    infections = a / N * (1 + k * _COSINE) * _SUSCEPTIBLE * _INFECTED
    # As an oscillator's component, the cosine costs no product of series.
    system = {
        _SUSCEPTIBLE: (-infections, N - i),
        _INFECTED: (infections - b * _INFECTED, i),
        _REMOVED: (b * _INFECTED, S.Zero),
        _COSINE: (-2 * pi / T * _SINE, cos(psi)),
        _SINE: (2 * pi / T * _COSINE, sin(psi)),
    }
    if with_overlap:
        system[_OVERLAP] = (_INFECTED * _COSINE, S.Zero)
    field, initial = ({x: pair[side] for x, pair in system.items()} for side in (0, 1))
    return Trajectory(field, initial, (_TIME, 0, oo))


def _decline(model: _Model, epidemic: Trajectory, digits: int) -> Iterator[Expr]:
    """Whole numbers of periods after the last wave, each a fair way further down."""
    a, b, N, i, _, _, T = model
    periods, shares = 0, [1 - i / N, i / N]
    while True:
        rate = real_value(T * own_rate(a, b, *shares), "the rate")
        periods += math.ceil(_STRIDE / max(float(rate), 1e-300))
        _check_work(model, periods * T, digits)
        people = (epidemic.estimate(x, periods * T, digits) for x in (_SUSCEPTIBLE, _INFECTED))
        shares = [to_rational(arb(number.value)) / N for number in people]
        # From here on, I is smaller at each moment than one period before.
        if real_value(b - a * shares[0], "the decay rate") > 0:
            yield periods * T


@lru_cache(maxsize=256)
def _at_the_end(component: Expr, model: _Model, digits: int) -> Estimate:
    """The limit of a component, without following I until it is negligible.

    Seen once a period, the declining epidemic lies on the stable manifold of its final state. That
    is an analytic curve, so the component can be extrapolated as a polynomial in I, to I = 0.
    """
    a, b, N, i, _, _, T = model
    _check_work(model, 3 * T + log(N / i) / own_rate(a, b, 1 - i / N, i / N) + 10 / b, digits)
    epidemic = _epidemic(model, component == _OVERLAP)
    times, points, limits = _decline(model, epidemic, digits), [], []
    with precision(digits_to_bits(digits) + 64):
        while True:
            time = next(times)
            points.append(
                [epidemic.estimate(x, time, digits).to_ball() for x in (_INFECTED, component)]
            )
            limits.append(latest := _at_zero(points))
            drift = max((latest.mid() - other.mid()).abs_upper() for other in limits[-3:])
            if len(limits) >= 3 and drift < latest.abs_lower() / 10**digits + latest.rad():
                return Estimate.from_ball(latest + arb(0, drift))


def _at_zero(points: Sequence[Sequence[acb]]) -> acb:
    """The value at 0 of the polynomial through these points, by Lagrange's formula."""
    terms = (
        math.prod((1 / (1 - x / other) for other, _ in points if other is not x), start=y)
        for x, y in points
    )
    return sum(terms, acb(0))


def _rounded(digits: int) -> int:
    return _DIGITS_STEP * max(1, digits // _DIGITS_STEP)


def _final_size(*arguments: Expr, digits: int) -> Estimate:
    model = _checked(*arguments)
    if real_value(model.k, "k").is_zero():
        # Without forcing any period will do, and the epidemic's own time scale costs least.
        a, b, N, i, *_ = model
        rate = real_value(own_rate(a, b, 1 - i / N, i / N), "the rate")
        model = model._replace(psi=S.Zero, T=1 / to_rational(rate))
    return _at_the_end(_REMOVED, model, _rounded(digits))


def _overlap(*arguments: Expr, digits: int) -> Estimate:
    return _at_the_end(_OVERLAP, _checked(*arguments), _rounded(digits))


def _state(*arguments: Expr, digits: int) -> Estimate:
    *parameters, time, number = arguments
    model = _checked(*parameters)
    check_not_negative(t=time)
    _check_work(model, time, digits)
    wanted = compartment(number, _COMPARTMENTS)
    return _epidemic(model, False).estimate(wanted, time, _rounded(digits))


def _bell_transform(Y: Expr, W: Expr, psi: Expr, omega: Expr, *, digits: int) -> Estimate:
    """Along a ray on which exp(iωt) decays. It passes under the first pole, at W + iπ/(2Y)."""
    check_positive(Y=Y, omega=omega)
    ray = abs(to_rational(real_value(W, "W"))) + (1 + I) / Y

    def integrand(distance: Expr) -> Expr:
        # Written with cosh, the bell has no finite enclosure on a long stretch of the ray.
        time = ray * distance
        decay = -2 * Y * (time - W)
        return 4 * ray * exp(I * (omega * time + psi) + decay) / (1 + exp(decay)) ** 2

    found = estimate(integral(integrand, 0, oo), digits)
    return Estimate(found.value.real, found.error)


def _is_affordable(at: Mapping[str, float]) -> bool:
    """The work grows with the number of periods in the epidemic, and with a very long period."""
    return at["k"] == 0 or 0.1 <= at["T"] * max(at["a"], at["b"]) <= 1000


sir_final_size = Quantity(
    "sir_final_size",
    _Model._fields,
    "R(∞) in the SIR model with contact rate a(1 + k cos(2πt/T + psi)) (Bacaër 2020, eq. 6)",
    _final_size,
    symbol=r"R_{\infty}",
    affordable=_is_affordable,
)
forced_sir_overlap = Quantity(
    "forced_sir_overlap",
    _Model._fields,
    "The integral of I(t)·cos(2πt/T + psi) over the whole epidemic",
    _overlap,
    symbol="J",
)
forced_sir_state = Quantity(
    "forced_sir_state",
    (*_Model._fields, "t", "j"),
    "S, I or R at time t in the forced SIR model, for j = 1, 2 or 3",
    _state,
    symbol="X",
)
bell_transform = Quantity(
    "bell_transform",
    ("Y", "W", "psi", "omega"),
    "The integral of cos(omega·t + psi)/cosh²(Y(t − W)) over t > 0",
    _bell_transform,
    symbol="B",
)

QUANTITIES = (sir_final_size,)
