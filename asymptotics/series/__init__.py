"""Truncated series with symbolic coefficients."""
