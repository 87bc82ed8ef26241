"""The claims of Bacaër 2015: the stochastic SIS model in a periodic environment."""

from numeric_checks.claims.sis import constant, hamiltonian, high_frequency, periodic, perturbation

CLAIMS = (
    *high_frequency.CLAIMS,
    *perturbation.CLAIMS,
    *constant.CLAIMS,
    *hamiltonian.CLAIMS,
    *periodic.CLAIMS,
)
