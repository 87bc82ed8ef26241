"""Ordinary differential equations to any precision, by Taylor series."""

from asymptotics.numerics.ode.trajectory import Event, Trajectory

__all__ = ["Event", "Trajectory"]
