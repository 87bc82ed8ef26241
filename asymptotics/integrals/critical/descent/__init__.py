"""The method of steepest descent: the contour slides downhill until critical points hold it."""

from asymptotics.integrals.critical.descent.route import by_steepest_descent

__all__ = ["by_steepest_descent"]
