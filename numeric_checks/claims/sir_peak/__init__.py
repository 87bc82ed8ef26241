"""The claims on the SIR peak: Bacaër 2020, and section 2 of Bacaër, Hamelin and Inaba 2021."""

from numeric_checks.claims.sir_peak import appendices, bell, first_paper, lauwerier, slowest

CLAIMS = (*first_paper.CLAIMS, *lauwerier.CLAIMS, *appendices.CLAIMS, *slowest.CLAIMS, *bell.CLAIMS)
