"""The claims of Bacaër 2020, section 2: a birth-death process in a periodic environment."""

from numeric_checks.claims.birth_death import any_rates, cosine

CLAIMS = (*any_rates.CLAIMS, *cosine.CLAIMS)
