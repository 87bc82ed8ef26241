"""Expanding any expression: the choice of a method for each integral, and the check."""
