"""Expansions of the solutions of differential equations."""
