"""Expansions of integrals."""
