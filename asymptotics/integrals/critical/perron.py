"""Perron's formula for the integral of an amplitude times exp(−T·phase) along a ray.

With the phase c·u**μ·(1 + φ) and ν = (m + 1)/μ, each power u**m of the amplitude ψ gives

    Γ(ν)/μ · (T·c)**(−ν) · [u**m] ψ·(1 + φ)**(−ν).

A factor log(u)**j is the j-th derivative in m. Where Γ has a pole, the regular part is kept,
which is Hadamard's finite part.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from sympy import (
    Dummy,
    Expr,
    I,
    Mul,
    Rational,
    S,
    Symbol,
    exp,
    expand_log,
    gamma,
    log,
    pi,
    polygamma,
    prod,
)
from sympy.polys.rings import PolyRing

from asymptotics.algebra import known_sign
from asymptotics.integrals.critical.brackets import brackets, coefficient_of_product
from asymptotics.integrals.critical.complex_parts import Parts, is_complex, polar
from asymptotics.limit import SMALL
from asymptotics.series import recurrences
from asymptotics.series.products import from_products
from asymptotics.series.recurrences import Coefficients
from asymptotics.series.ring import generators, ring_of
from asymptotics.series.series import EXACT, Series, as_fraction, common_step, from_terms, over

_SHIFT = Dummy("delta", positive=True)


@dataclass(frozen=True)
class Rise:
    """A phase along a ray, as height + coefficient·u**order·(1 + correction)."""

    height: Expr
    order: Rational
    coefficient: Expr
    correction: Series

    def polar(self, sample: Mapping[Symbol, Expr]) -> Parts:
        """The coefficient's modulus and angle. The sample says which way it points."""
        if not is_complex(self.coefficient):
            return self.coefficient, S.Zero
        modulus, angle = polar(self.coefficient)
        if sample and known_sign(modulus.xreplace(sample)) == -1:
            return -modulus, angle + (-pi if angle > 0 else pi)
        return modulus, angle


def perron_series(
    amplitude: Series, singular: Expr, logs: int, phase: Rise, speed: Rational, pointing: Parts
) -> Series:
    """The terms in `SMALL` as far as they are known, for T = SMALL**-speed, with no remainder.

    The amplitude is u**singular·log(u)**logs times the series, and the symbolic `singular` is left
    out of the powers. `pointing` is the phase's coefficient in polar form.
    """
    first = min(amplitude._terms)
    start = (singular + Rational(first) + 1) / phase.order
    ring = ring_of((*amplitude._ring.symbols, *phase.correction._ring.symbols, *generators(start)))
    step, psi, phi = _on_one_grid(amplitude, phase.correction, ring)
    has_pole = bool(start.is_Rational and start <= 0)
    rate = Rational(step) / phase.order
    found = brackets(_times_logarithms(psi, phi, logs + has_pole), phi, start, rate)
    modulus, angle = pointing
    constant = math.factorial(logs) / phase.order ** (logs + 1)
    lowest, gap = (as_fraction(speed / phase.order) * power for power in (first + 1, step))
    terms = []
    for n, column in enumerate(zip(*found, strict=True)):
        if any(column):
            nu = start + n * rate
            scale = (constant, *_power(modulus, -nu), exp(-I * angle * nu))
            for k, bracket in enumerate(column):
                if bracket:
                    weight = Mul(*scale, _gamma_coefficient(nu, logs - k, pointing, speed))
                    terms.append((lowest + n * gap, weight, bracket))
    return from_products(SMALL, terms)


def _on_one_grid(
    amplitude: Series, correction: Series, ring: PolyRing
) -> tuple[Fraction, Coefficients, Coefficients]:
    first = min(amplitude._terms)
    body = {power - first: value for power, value in over(amplitude, ring)._terms.items()}
    step = common_step([*correction._terms, *body]) or Fraction(1)
    known = min(amplitude.order - as_fraction(first), correction.order)
    # A polynomial against a pure power has an exact expansion, with a last term.
    count = math.ceil((max(body) + step if known == EXACT else known) / step)

    def listed(terms: Mapping[Fraction, object]) -> Coefficients:
        return [terms.get(n * step, ring.zero) for n in range(count)]

    return step, listed(body), listed(over(correction, ring)._terms)


def _times_logarithms(psi: Coefficients, phi: Coefficients, degree: int) -> list[Coefficients]:
    """ψ times the Taylor coefficients of (1 + φ)**(−δ) in δ, up to this degree."""
    products, logarithm = [psi], recurrences.logarithm(phi) if degree else []
    for k in range(1, degree + 1):
        ends = range(1, len(psi) + 1)
        products.append([-coefficient_of_product(products[-1], logarithm[:n]) / k for n in ends])
    return products


def _power(coefficient: Expr, exponent: Expr) -> tuple[Expr, ...]:
    """The factors of a power, with the numerical one apart, so that it can cancel."""
    content, rest = coefficient.as_content_primitive()
    whole = math.floor(exponent) if exponent.is_Rational else 0
    return content**whole, content ** (exponent - whole), rest**exponent


@lru_cache(maxsize=1024)
def _gamma_coefficient(nu: Expr, degree: int, pointing: Parts, speed: Rational) -> Expr:
    """The coefficient of δ**degree in Γ(ν + δ)·(T·c)**(−δ)."""
    steps = math.ceil(nu) - 1 if nu.is_Rational else 0
    base = nu - steps  # One Γ and one set of ψ serve all the terms, so that they can cancel.
    if degree <= 0 and not (nu.is_Integer and nu <= 0):
        return S.Zero if degree else gamma(base) * _rising(base, steps)
    known, (modulus, angle) = degree + 2, pointing
    logarithm = expand_log(log(modulus)) + I * angle - speed * log(SMALL)
    slopes = {k: polygamma(k - 1, base) / math.factorial(k) for k in range(1, known)}
    exponent = from_terms(_SHIFT, {**slopes, 1: slopes.get(1, 0) - logarithm}, Fraction(known))
    series = exponent.apply(exp)
    for k in range(min(steps, 0), max(steps, 0)):
        factor = from_terms(_SHIFT, {0: base + k, 1: S.One}, Fraction(known + 1))
        series = series * factor if steps > 0 else series / factor
    return gamma(base) * series.coefficient(degree)


def _rising(base: Expr, steps: int) -> Expr:
    """Γ(base + steps)/Γ(base), where `base` is rational unless there is no step."""
    if steps <= 0:
        return S.One / prod(base + k for k in range(steps, 0))
    return Rational(math.prod(range(base.p, base.p + steps * base.q, base.q)), base.q**steps)
