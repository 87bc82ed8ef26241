"""The paper's forms that several claims share, and the exact quantities in its symbols."""

from sympy import exp, log, pi, sinh

from derivations.sis.model import PERIOD, a0, b, eps, omega, t
from numeric_checks.exact.sis import sis_action

ACTION = sis_action(a0, b, eps, PERIOD)

C0 = b / a0 - 1 + log(a0 / b)
"""Eq. (1). The paper has −log(b/a0), which is the same for positive rates."""

SWING = pi * omega / (a0 * sinh(pi * omega / (a0 - b)))
"""The amplitude of Γ in eq. (17), for ε = 1."""

ORBIT = (
    (1 - b / a0) / (1 + exp((a0 - b) * t)),
    log((1 + exp((a0 - b) * t)) / (1 + exp((a0 - b) * t) * a0 / b)),
)
"""The unperturbed orbit of section 2.2, with t0 = 0."""
