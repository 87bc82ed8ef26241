"""Definite integrals and finite parts in closed form: the coefficients of expansions."""
