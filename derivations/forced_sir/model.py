"""Eq. (6) of Bacaër 2020, from which everything follows, with S(0) = N − i and I(0) = i.

S' = −a(t)·S·I/N,   I' = a(t)·S·I/N − b·I,   R' = b·I,   a(t) = a·(1 + k cos(ωt + ψ))
"""

from sympy import Integer, cos, symbols

a, b, N, i, k, psi, omega, t = symbols("a b N i k psi omega t")
S, I, R = symbols("S I R")  # noqa: E741
ZERO = Integer(0)

WAVE = cos(omega * t + psi)
_INFECTIONS = a * (1 + k * WAVE) * S * I / N
FIELD = {S: -_INFECTIONS, I: _INFECTIONS - b * I, R: b * I}
INITIAL = {S: N - i, I: i, R: ZERO}
