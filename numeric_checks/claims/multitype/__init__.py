"""The claims of Bacaër, Lobry and Sari: several types in a slow periodic environment."""

from numeric_checks.claims.multitype import any_types, examples, printed_numbers

CLAIMS = (*any_types.CLAIMS, *examples.CLAIMS, *printed_numbers.CLAIMS)
