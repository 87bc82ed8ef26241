"""From each model to its formulas, symbolically. No finished formula is typed here."""
