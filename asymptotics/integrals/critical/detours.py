"""Integrals that come within reach once they are written as other integrals."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from sympy import Add, Expr, Function, S, cos, exp, gcd_list, log, oo, pi, sin

from asymptotics.algebra import tidy
from asymptotics.errors import UnsupportedError
from asymptotics.expansion import Step
from asymptotics.integrals.critical.guide import Guide
from asymptotics.integrals.critical.normal_form import terms_of
from asymptotics.integrals.critical.rays import Ray
from asymptotics.integrals.critical.real_line import RealLine
from asymptotics.integrals.critical.scales import first_term
from asymptotics.integrals.critical.steady import Steady
from asymptotics.integrals.problem import Problem, Route
from asymptotics.integrals.regions.route import by_regions
from asymptotics.limit import SMALL, Limit
from asymptotics.nodes import HeldIntegral
from asymptotics.series.graded import Graded
from asymptotics.series.taylor import walk

Method = Callable[[Problem], Route]

_SPARE_ORDERS = 3


def less_tails(problem: Problem, method: Method) -> Route | None:
    """A fixed integrand over a range that grows is a constant, less the tails beyond the ends."""
    guide = Guide(problem.conditions, problem.sample)
    lower, upper = _destinations(problem, guide)
    if problem.integrand.has(problem.limit.variable) or None in (lower, upper) or lower == upper:
        return None
    spans = [(lower, problem.lower), (problem.upper, upper)]
    tails = [method(replace(problem, lower=a, upper=b)) for a, b in spans if a != b]
    whole = replace(problem, lower=lower, upper=upper)
    constants = [Steady(term.piece()).expand(1, guide) for term in terms_of(whole, guide)]

    def series(depth: int) -> Graded:
        start = Graded(SMALL, (), guide.conditions)
        return sum([*constants, *(tail.series(depth).times(-1) for tail in tails)], start)

    rest = Add(*(_integral(problem, a, b) for a, b in spans if a != b))
    step = Step("Take the tail from the whole", _integral(problem), _integral(whole) - rest)
    return Route(tails[0].method, (step, *(s for tail in tails for s in tail.steps)), series)


def over_one_period(problem: Problem, method: Method) -> Route | None:
    """Periods that shrink by a fixed ratio add up as a geometric series."""
    t, x, integrand = problem.variable, problem.limit.variable, problem.integrand
    rates = [wave.args[0].diff(t) for wave in integrand.atoms(sin, cos)]
    rates = [rate for rate in rates if rate != 0 and not rate.has(t, x)]
    if problem.upper != oo or problem.lower.has(x, -oo) or not rates:
        return None
    period = 2 * pi / abs(gcd_list(rates))
    shifted = integrand.xreplace({t: t + period})
    ratio = tidy(shifted.expand() / integrand.expand())
    if ratio.has(t, x) or ratio == 1:
        return None
    first = replace(problem, upper=problem.lower + period)
    route = method(replace(first, integrand=integrand / (1 - ratio)))
    step = Step("Sum over the periods", _integral(problem), _integral(first) / (1 - ratio))
    return replace(route, steps=(step, *route.steps))


def expanded_far_out(problem: Problem) -> Route | None:
    """Where only large values of the variable count, a function there is its own expansion.

    That brings to light the exponentials and the waves in erfc(t), J₀(t) or 1/(exp(t) − 1).
    """
    t, guide = problem.variable, Guide(problem.conditions, problem.sample)
    slow, fast = problem.integrand.as_independent(problem.limit.variable, as_Add=False)
    far = {end for end in _destinations(problem, guide) if end in (oo, -oo)}
    if len(far) != 1 or not any(call.has(t) for call in slow.atoms(Function) - slow.atoms(log)):
        return None
    limit = Limit(t, *far)

    @cache
    def lines(depth: int) -> tuple[RealLine, Graded]:
        known = walk(limit.to_small(slow), SMALL, depth + _SPARE_ORDERS, problem.conditions)
        body, *rest = (fast * limit.from_small(part) for part in _written_out(known))
        line = RealLine.of(replace(problem, integrand=body))
        bounds = (_bound(replace(problem, integrand=each)) for each in rest)
        total = sum(bounds, line.series(depth))
        if not all(_is_far(source, guide) for source in line.used):
            raise UnsupportedError("the integrand counts where its variable is not large")
        return line, total

    return replace(lines(1)[0].route(), series=lambda depth: lines(depth)[1])


def _written_out(graded: Graded) -> Iterator[Expr]:
    """The sum of the terms, then the size of the remainder if there is one."""
    yield Add(*(_exponential(e) * c * SMALL**power for e, power, c in graded.terms()))
    if not graded.is_exact:
        last = graded.blocks[-1]
        power = SMALL ** S(last.series.order)
        yield _exponential(last.exponent) * power * log(SMALL) ** last.series.logs


def _exponential(exponent: Expr) -> Expr:
    return exp(exponent).expand(power_base=False, log=False).replace(_is_power, _as_power)


def _is_power(part: Expr) -> bool:
    return isinstance(part, exp) and not (part.args[0] / log(SMALL)).has(SMALL)


def _as_power(part: Expr) -> Expr:
    return SMALL ** (part.args[0] / log(SMALL))


def _bound(problem: Problem) -> Graded:
    try:
        return RealLine.of(problem).series(1).bound()
    except UnsupportedError:
        return by_regions(problem).series(1).bound()


def _is_far(source: Ray | Steady, guide: Guide) -> bool:
    piece = source.piece
    places = [source.point] if isinstance(source, Ray) else [piece.lower, piece.upper]
    ends = (piece.substitution.xreplace({piece.variable: p}) for p in places if not p.is_infinite)
    return all(_destination(end, guide) in (oo, -oo) for end in ends)


def _destinations(problem: Problem, guide: Guide) -> list[Expr | None]:
    ends = (problem.lower, problem.upper)
    return [_destination(problem.limit.to_small(end), guide) for end in ends]


def _destination(end: Expr, guide: Guide) -> Expr | None:
    """A fixed end itself, or the infinity that an end moves toward, if it does."""
    if not end.has(SMALL):
        return end
    exponent, power, coefficient = first_term(end)
    grows = exponent == 0 and power < 0 and not coefficient.has(SMALL)
    return oo * guide.sign(coefficient) if grows else None


def _integral(problem: Problem, *ends: Expr) -> Expr:
    span = ends or (problem.lower, problem.upper)
    return HeldIntegral(problem.integrand, (problem.variable, *span))
