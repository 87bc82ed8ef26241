"""The claims of Bacaër 2020, section 3: the SIR model with a contact rate that oscillates fast."""

from numeric_checks.claims.forced_sir import averaging, bell, final_size

CLAIMS = (*final_size.CLAIMS, *averaging.CLAIMS, *bell.CLAIMS)
