"""Quadrature with an error bound that can be trusted.

Arb bisects the range and bounds the integrand on every piece, so it cannot overlook a peak, and
its tolerance here is relative, so a value of 1e-491 keeps its digits. It needs a finite range and
a bounded integrand. An infinite or singular end is therefore sent to infinity by an exponential
change of variable, and followed until the integrand has died away. That last step is the only one
that is not rigorous: it assumes no revival beyond 1e111 or within 1e-111 of a singular end, nor,
if balls cannot go so far, after a fall by a factor exp(-1e19).
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from flint import acb, arb, ctx

from asymptotics.errors import DivergentError, OutOfReachError
from asymptotics.numerics.balls import UNDEFINED, BallFunction, precision
from asymptotics.numerics.rigour import estimated
from asymptotics.numerics.work import spend

MAX_EVALUATIONS = 200_000
_MAX_UNBOUNDED = 1_500
_TAIL_EDGES = (0, 192, 256, 512, 1024, 2048, 4096, 8192)
_SLACK_BITS = 12

# Arb wants an error strictly below its tolerance, which for a zero integrand is never so at zero.
_LEAST_TOLERANCE = arb(mid=(1, -(2**4000)))


@dataclass(frozen=True)
class Problem:
    """An integrand and its range, at the working precision. An end may be infinite."""

    integrand: BallFunction
    lower: acb
    upper: acb


def integrate(pose: Callable[[], Problem], *, patient: bool = True) -> acb:
    """Enclose an integral, or raise.

    The problem is posed anew where more precision is needed: beside a singular end, which the
    variable must not round onto. A caller that has another method to try need not be `patient`.
    """
    problem = pose()
    open_lower, open_upper = (_is_open(problem.integrand, end) for end in _ends(problem))
    if not (open_lower or open_upper):
        return _enclose(problem.integrand, problem.lower, problem.upper, patient=patient)
    start, stop = _core(problem, open_lower, open_upper)
    edges = ((0, start), (1, stop))
    tails = [edge for edge, is_open in zip(edges, (open_lower, open_upper), strict=True) if is_open]
    if not patient and any(_is_loose(_toward_end(problem, *tail)) for tail in tails):
        raise OutOfReachError("the integrand cancels too much near an end to be bounded")
    total = _enclose(problem.integrand, start, stop, patient=patient)
    for side, edge in tails:
        total += (1 if side else -1) * _tail(pose, side, edge, total, patient)
    return estimated(total)


def _is_loose(mapped: BallFunction) -> bool:
    """Whether a bound on a short stretch of a tail is far above the values there."""
    s, width = 24, 2.0**-10
    values = [mapped(acb(point), False).abs_upper() for point in (s - width, s + width)]
    highest = sum(values, mapped(acb(0), False).abs_upper() / 2**ctx.prec)
    return highest.is_finite() and not mapped(acb(arb(s, width)), False).abs_upper() <= 64 * highest


def _ends(problem: Problem) -> tuple[acb, acb]:
    return problem.lower, problem.upper


def _is_open(integrand: BallFunction, end: acb) -> bool:
    return not (end.is_finite() and integrand(end, True).is_finite())


def _core(problem: Problem, open_lower: bool, open_upper: bool) -> tuple[acb, acb]:
    """The part of the range that is integrated as it stands."""
    lower, upper = _ends(problem)
    if lower.is_finite() and upper.is_finite():
        inset = (upper - lower) / 4
    else:
        direction = 1 if upper.real > lower.real else -1
        anchor = next((end for end in (lower, upper) if end.is_finite()), acb(0))
        inset = direction * (1 + abs(anchor.mid())) / acb(2)
        lower = lower if lower.is_finite() else anchor - 3 * inset
        upper = upper if upper.is_finite() else anchor + 3 * inset
    return (
        (lower + inset).mid() if open_lower else lower,
        (upper - inset).mid() if open_upper else upper,
    )


def _tail(pose: Callable[[], Problem], side: int, start: acb, rest: acb, patient: bool) -> acb:
    """The integral from a point inside the range to one of its ends."""
    bits, total = ctx.prec, acb(0)
    end = _ends(pose())[side]
    place = f"{float(end.real):.6g}" if end.is_finite() else "infinity"

    def resolving(s: int) -> AbstractContextManager[Any]:
        return precision(bits + (3 * s // 2 if end.is_finite() and not end.is_zero() else 0))

    with resolving(_TAIL_EDGES[2]):
        mapped = _toward_end(pose(), side, start)
        if stop := _extinction(mapped):
            return _enclose(mapped, acb(0), acb(stop), rest.abs_lower() / 2**bits, bits, patient)
        suspect = _persists(mapped, _TAIL_EDGES[2])
    if suspect:
        with resolving(_TAIL_EDGES[-1]):
            if _persists(_toward_end(pose(), side, start), _TAIL_EDGES[-1]):
                raise DivergentError(f"the integral diverges at {place}")
    for near, far in pairwise(_TAIL_EDGES):
        negligible = (total.abs_lower() + rest.abs_lower()) / 2 ** (bits - _SLACK_BITS)
        with resolving(far):
            mapped = _toward_end(pose(), side, start)
            piece = _enclose(mapped, acb(near), acb(far), negligible / 2**20, bits, patient)
            before, last = (abs(mapped(acb(edge), False)) for edge in (near, far))
        total += piece
        if near and not last > before / 2 and (size := piece.abs_upper()) <= negligible:
            # Each later stretch is at most half the one before, so together at most this one.
            return total + acb(arb(0, size), 0 if piece.imag.is_zero() else arb(0, size))
    raise OutOfReachError(f"the integral converges too slowly at {place}, if at all")


def _extinction(mapped: BallFunction) -> int | None:
    """Where the integrand has fallen by exp(-1e19), if balls cannot follow it much further.

    They cannot follow exp(-cosh t), for one.
    """
    if mapped(acb(arb(_TAIL_EDGES[2], 1 / 16)), False).is_finite():
        return None
    highest, fall = arb(0), arb(-1e19).exp()
    for s in range(_TAIL_EDGES[2]):
        value = mapped(acb(s), False)
        if not value.is_finite():
            return None
        if value.abs_upper() < highest * fall:
            return s
        highest = highest.max(value.abs_lower())
    return None


def _persists(mapped: BallFunction, far: int) -> bool:
    """Whether the integrand keeps its sign and its size on the way to this point."""
    values = [mapped(acb(far * quarter // 4), False).real for quarter in (1, 2, 3, 4)]
    return all(later / earlier > 1 - 2.0**-30 for earlier, later in pairwise(values))


def _toward_end(problem: Problem, side: int, start: acb) -> BallFunction:
    """The integrand in a variable that runs from 0 at the start to infinity at the end."""
    end, integrand = _ends(problem)[side], problem.integrand

    def toward_point(s: acb, analytic: bool) -> acb:
        gap = (end - start) * (-s).exp()
        return gap * integrand(end - gap, analytic)

    def toward_infinity(s: acb, analytic: bool) -> acb:
        direction = 1 if end.real > 0 else -1
        stretch = direction * s.exp()
        return stretch * integrand(start - direction + stretch, analytic)

    return toward_point if end.is_finite() else toward_infinity


def _enclose(
    integrand: BallFunction,
    lower: acb,
    upper: acb,
    floor: arb | int = 0,
    bits: int = 0,
    patient: bool = True,
) -> acb:
    """Arb's integral, to a relative tolerance or to the absolute floor."""
    calls = unbounded = 0
    failure: list[BaseException] = []

    def guarded(point: acb, analytic: bool) -> acb:
        # An exception cannot cross Arb's C code. Zeros make it finish at once instead.
        nonlocal calls, unbounded
        calls += 1
        if failure:
            return acb(0)
        try:
            spend()
            value = integrand(point, analytic)
            if not (patient or analytic or value.is_finite()):
                unbounded += 1
                if unbounded > _MAX_UNBOUNDED:
                    raise OutOfReachError("the integrand is singular inside the range")
            return value
        except BaseException as error:
            failure.append(error)
            return UNDEFINED

    bits = bits or ctx.prec
    limit = MAX_EVALUATIONS if patient else min(MAX_EVALUATIONS, 20_000 + 100 * bits)
    value = acb.integral(
        guarded,
        lower,
        upper,
        rel_tol=arb(2) ** (_SLACK_BITS - bits),
        abs_tol=_LEAST_TOLERANCE.max(floor),
        use_heap=True,
        eval_limit=limit,
        depth_limit=MAX_EVALUATIONS,
    )
    if failure:
        raise failure[0]
    if calls >= limit or not value.is_finite():
        raise OutOfReachError(
            "the quadrature does not converge: the integrand is singular inside the range, "
            "or cancels or oscillates too much"
        )
    return value
