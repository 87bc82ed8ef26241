"""Numbers with an error bound: evaluation, quadrature, roots and extrapolation."""
