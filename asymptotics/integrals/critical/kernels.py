"""Integrals from 0 against a kernel such as J₀(x·t), which is a wave except near the origin."""

from dataclasses import replace
from math import comb

from sympy import Add, Expr, Rational, S, besselj, bessely, log

from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Step
from asymptotics.integrals.critical.amplitudes import DISTANCE, as_power_series
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.critical.real_line import RealLine
from asymptotics.integrals.definite.closed_forms import by_logarithm
from asymptotics.integrals.definite.mellin import moment
from asymptotics.integrals.problem import Problem, Route
from asymptotics.limit import SMALL
from asymptotics.series.graded import Graded
from asymptotics.series.series import from_terms
from asymptotics.series.taylor import walk

_MARGIN = Rational(1, 2**24)
"""The share of the range that belongs to the origin. No search for a point looks any nearer."""


def with_kernel(problem: Problem) -> Route | None:
    """The origin adds the kernel's moments, and the other critical points see only its waves."""
    t, x = problem.variable, problem.limit.variable
    slow, kernel = problem.integrand.as_independent(x, as_Add=False)
    if problem.lower != 0 or problem.upper.has(x) or not isinstance(kernel, besselj | bessely):
        return None
    rate, power = problem.limit.to_small(kernel.args[1] / t).as_coeff_exponent(SMALL)
    if power != -1 or not rate.is_positive or rate.has(t, SMALL) or kernel.args[0].has(t, x):
        return None
    cut = _MARGIN * (1 if problem.upper.is_infinite else problem.upper)
    line = RealLine.of(replace(problem, lower=cut))
    rays = tuple(ray for ray in line.sources if isinstance(ray, Ray) and ray.point != cut)
    if not rays:
        return None
    line = replace(line, sources=rays)
    shape, amplitude = kernel.func(kernel.args[0], rate * DISTANCE), slow.xreplace({t: DISTANCE})

    def series(depth: int) -> Graded:
        origin, others = _of_origin(amplitude, shape, depth), line.series(depth)
        return line.guide.ordering(
            lambda: replace(origin, conditions=line.guide.conditions) + others
        )

    step = Step("Expand at the origin, where each power gives a moment of the kernel", t, S.Zero)
    return Route("Mellin transform and integration by parts", (step, *line.route().steps), series)


def _of_origin(amplitude: Expr, kernel: Expr, depth: int) -> Graded:
    singular, series = as_power_series(walk(amplitude, DISTANCE, depth))
    terms = {
        power + 1: Add(
            *(
                factor * _scaled_moment(kernel, singular + power, logs)
                for logs, factor in enumerate(by_logarithm(coefficient, DISTANCE))
            )
        )
        for power, coefficient in series.terms()
    }
    return Graded.of(from_terms(SMALL, terms, series.order + 1, series.logs), singular * log(SMALL))


def _scaled_moment(kernel: Expr, power: Expr, logs: int) -> Expr:
    """The integral over u > 0 of u**power·log(SMALL·u)**logs times the kernel."""
    total = S.Zero
    for k in range(logs + 1):
        if (value := moment(kernel, DISTANCE, power, k)) is None:
            raise UnsupportedError("a moment of the kernel has no closed form")
        total += comb(logs, k) * value * log(SMALL) ** (logs - k)
    return total
