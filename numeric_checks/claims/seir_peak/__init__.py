"""The claims on the SEIR peak: section 3 of Bacaër, Hamelin and Inaba 2021."""

from numeric_checks.claims.seir_peak import invariants, timing

CLAIMS = (*invariants.CLAIMS, *timing.CLAIMS)
