"""The stochastic SIS model in a periodic environment (Bacaër 2015).

Among N people, n cases become n + 1 at the rate a(t)·n·(1 − n/N) and n − 1 at the rate b·n, where
a(t) = a0·(1 + eps·cos(2πt/T)).

>>> from mpmath import nstr
>>> from asymptotics.numerics.evaluation import estimate
>>> nstr(estimate(sis_action(a0=2, b=1, eps=1, T=1), 12).value, 12)
'0.188852682156'
"""

from numeric_checks.exact.sis.godunov import sis_godunov_action
from numeric_checks.exact.sis.mean_field import sis_mean_field
from numeric_checks.exact.sis.quantities import sis_action, sis_eigenvalue, sis_extinction_time

QUANTITIES = (sis_action, sis_eigenvalue, sis_extinction_time)

__all__ = [
    "QUANTITIES",
    "sis_action",
    "sis_eigenvalue",
    "sis_extinction_time",
    "sis_godunov_action",
    "sis_mean_field",
]
