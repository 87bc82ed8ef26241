"""The route from an integral to its expansion through its critical points."""

import re
from contextlib import suppress

from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.integrals.critical.descent import by_steepest_descent
from asymptotics.integrals.critical.detours import expanded_far_out, less_tails, over_one_period
from asymptotics.integrals.critical.kernels import with_kernel
from asymptotics.integrals.critical.real_line import RealLine
from asymptotics.integrals.critical.signed import posed_in, restored, signed_symbols
from asymptotics.integrals.critical.variables import in_other_variable
from asymptotics.integrals.problem import Problem, Route
from asymptotics.series.series import CancelledError

_DEPTHS = (1, 4, 12)
"""The orders to which a sum is tried, before it is said to cancel."""


def by_critical_points(problem: Problem) -> Route:
    """Watson's lemma, Laplace's method, integration by parts, stationary phase, steepest descent.

    >>> from sympy import S, exp, oo
    >>> from sympy.abc import t, x
    >>> from asymptotics.expansion import first_terms
    >>> from asymptotics.limit import Limit
    >>> route = by_critical_points(Problem(exp(-t**2), t, x, oo, Limit(x), (), {}))
    >>> route.method, first_terms(route.series, Limit(x), 2)
    ("Laplace's method", exp(-x**2)/(2*x) - exp(-x**2)/(4*x**3) + O(exp(-x**2)/x**5))

    It fails where two critical points merge in the limit, where infinitely many count alike, and
    where the expansion runs in powers of a logarithm.
    """
    names = signed_symbols(problem)
    try:
        return restored(_route(posed_in(problem, names)), names)
    except (UnsupportedError, DomainError) as error:
        # The integral converges, so whatever is undefined here is an obstacle and no bad input.
        raise UnsupportedError(re.sub(r"\b_([su])\b", r"\1", str(error))) from None


def _route(problem: Problem) -> Route:
    try:
        return _directly(problem)
    except UnsupportedError as error:
        obstacle = str(error)
    for detour in (less_tails, over_one_period, in_other_variable):
        with suppress(UnsupportedError):
            if route := detour(problem, _directly):
                return route
    try:
        return by_steepest_descent(problem)
    except UnsupportedError as error:
        raise UnsupportedError(", and ".join(dict.fromkeys((obstacle, str(error))))) from None


def _directly(problem: Problem) -> Route:
    try:
        return _on_real_line(problem)
    except UnsupportedError:
        for detour in (expanded_far_out, with_kernel):
            with suppress(UnsupportedError):
                if route := detour(problem):
                    return route
        raise


def _on_real_line(problem: Problem) -> Route:
    line = RealLine.of(problem)
    if not line.sources:
        raise UnsupportedError("no point of the real line contributes")
    if line.cancels:
        # What is left is exponentially small, and lies off the real line.
        with suppress(UnsupportedError):
            return by_steepest_descent(problem)
    if not any(_shows(line, depth) for depth in _DEPTHS):
        raise UnsupportedError("the contributions of the real line cancel")
    return line.route()


def _shows(line: RealLine, depth: int) -> bool:
    try:
        found = line.series(depth)
    except CancelledError:
        return False
    return found.is_exact or any(found.terms())
