"""The value of the derived prefactor K, by integrating its equations along the exact orbit."""

from functools import lru_cache

from flint import arb
from sympy import Expr, Rational, log, pi

from asymptotics.numerics.balls import Estimate, digits_to_bits, precision
from asymptotics.numerics.ode.trajectory import Event, Trajectory
from asymptotics.numerics.quantity import Quantity
from derivations.sis.model import a0, b, eps, omega, p, t, x
from derivations.sis.prefactor import fluctuations, prefactor, u, v
from numeric_checks.exact.sis.model import Model
from numeric_checks.exact.sis.orbit import half_orbit

_STRIDE = 8
"""Digits are rounded up to a multiple of this, so that a ladder's rungs share their orbits."""


def _prefactor(*parameters: Expr, digits: int) -> Estimate:
    """K, with the change from an orbit of fewer digits as its error."""
    digits = -(-(digits + 2) // _STRIDE) * _STRIDE
    rough, fine = (_along_orbit(Model(*parameters), digits + extra) for extra in (0, _STRIDE // 2))
    with precision(digits_to_bits(digits + _STRIDE)):
        value = fine.to_ball()
        return Estimate.from_ball(value + arb(0, (value - rough.to_ball()).abs_upper()))


@lru_cache(maxsize=16)
def _along_orbit(model: Model, digits: int) -> Estimate:
    """Past the turn, the orbit's error grows like 1/x, while v settles like x²: stop in between."""
    orbit = half_orbit(model, digits)
    values = {a0: model.a0, b: model.b, eps: orbit.model.eps, omega: 2 * pi / model.T}
    field = {y: rate.xreplace(values) for y, rate in fluctuations().items()}
    # The start of u is forgotten before it has any effect on v.
    start = {x: orbit.x, p: log(1 - orbit.h), u: 1, v: 1}
    path = Trajectory(field, start, (t, orbit.start, model.T - orbit.start))
    settled = Event(x - Rational(1, 10 ** (2 * digits // 3)), -1)
    return path.estimate(prefactor().xreplace(values), settled, digits)


sis_prefactor = Quantity(
    "sis_prefactor",
    ("a0", "b", "eps", "T"),
    "The constant K in −λ1 ~ K·exp(−C·N), for eps other than 0",
    _prefactor,
    symbol="K",
)
