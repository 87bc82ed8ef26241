"""Exact quantities to many digits, and a formula on many points."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy
from mpmath import mp, mpf
from sympy import Lambda, Rational, S, cos, pi, symbols

from asymptotics import Trajectory, laplace
from benchmarks.rows import Comparison, Growth, compare, grow, to_digits
from numeric_checks.exact.birth_death import equation_7, survival_probability

t, s, i, x, tau = symbols("t s i x tau")
_PERIOD = S(10**5)
_BIRTH, _DEATH = Lambda(tau, 3 * (1 + Rational(3, 4) * cos(2 * pi * tau))), Lambda(tau, 1)
_GROWTH = Lambda(tau, _BIRTH.expr - _DEATH.expr)


def _sir(digits: int) -> mpf:
    seed = Rational(1, 10**6)
    outbreak = Trajectory({s: -2 * s * i, i: 2 * s * i - i}, {s: 1 - seed, i: seed}, (t, 0, 30))
    return outbreak.estimate(i, 30, digits).value


def _sir_by_odefun(digits: int) -> mpf:
    def field(_: mpf, state: list[mpf]) -> list[mpf]:
        infections = 2 * state[0] * state[1]
        return [-infections, infections - state[1]]

    with mp.workdps(digits):
        seed = mpf(10) ** -6
        return mp.odefun(field, 0, [1 - seed, seed])(30)[1]


def ode() -> Iterator[Comparison | Growth]:
    for digits, goal in ((30, 40), (50, 80)):
        yield compare(
            f"The SIR system to {digits} digits",
            partial(_sir, digits),
            "`mpmath.odefun`",
            partial(_sir_by_odefun, digits),
            same=to_digits(digits - 1),  # odefun is given no guard digit
            goal=goal,
        )
    yield grow("Digits of the SIR system", _sir, 30)


def _integral(phase: Rational, digits: int) -> mpf:
    return equation_7(_GROWTH, _DEATH, _PERIOD, phase, digits).value


def _checked_survival(phase: Rational, digits: int) -> mpf:
    """The integral, after the checks that the rates are periodic, positive and supercritical."""
    return survival_probability.compute(_BIRTH, _DEATH, _PERIOD, phase, digits=digits).value


def _survival_by_tanh_sinh(phase: Rational, digits: int) -> mpf:
    """Eq. (7) of Bacaër 2020, with the inner integral and the peak worked out by hand."""
    with mp.workdps(digits + 6):  # The exponent is a difference of numbers of size 1e5.
        period, start, swing = int(_PERIOD), mpf(phase.p) / phase.q, 9 / (8 * mp.pi)

        def growth(u: mpf) -> mpf:
            return period * (2 * u + swing * mp.sinpi(2 * u))

        peak = 1 - mp.acos(mpf(-8) / 9) / (2 * mp.pi)
        least = min(growth(start), growth(peak))
        scaled = mp.quad(lambda u: mp.exp(least - growth(u)), [start, peak, start + 1])
        return 1 / (1 + period * scaled * mp.exp(growth(start) - least) / -mp.expm1(-2 * period))


def birth_death() -> Iterator[Comparison | Growth]:
    early, doomed = Rational(1, 5), Rational(9, 20)
    for work, ours, phase, digits, goal in (
        ("The birth-death integral", _integral, early, 30, 5),
        ("The birth-death integral", _integral, early, 100, 5),
        ("The birth-death integral", _integral, doomed, 30, None),
        ("The birth-death integral", _integral, doomed, 100, None),
        ("With the first checks of its rates,", _checked_survival, early, 30, None),
    ):
        yield compare(
            f"{work} at τ0 = {float(phase)} to {digits} digits",
            partial(ours, phase, digits),
            "mpmath's tanh-sinh, split at the peak",
            partial(_survival_by_tanh_sinh, phase, digits),
            same=to_digits(digits),
            goal=goal,
        )
    yield grow("Digits of the birth-death integral", partial(_integral, early), 30)


def _stirling_by_hand(points: Any) -> Any:
    h = 1 / points
    return numpy.sqrt(2 * numpy.pi * h) * (1 + h * (1 / 12 + h * (1 / 288 - 139 / 51840 * h)))


def lambdify() -> Iterator[Comparison]:
    points = numpy.linspace(1, 1000, 10**6)
    formula = laplace(1, "t - 1 - log(t)", (t, 1), x, terms=4).lambdify()
    yield compare(
        "Four terms of Stirling's series on a million points",
        partial(formula, points),
        "NumPy by hand, in Horner's form",
        partial(_stirling_by_hand, points),
        same=partial(numpy.allclose, rtol=1e-14, atol=0),
        goal=1 / 1.5,
    )
