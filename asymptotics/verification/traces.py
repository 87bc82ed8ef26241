"""What a check measured, reduced to the few floats that a plot needs."""

from collections.abc import Sequence
from dataclasses import replace

from flint import acb, arb
from sympy import Abs, Expr, Mul, Symbol, cos, log, sin

from asymptotics.expansion import Expansion
from asymptotics.limit import Limit
from asymptotics.numerics.evaluation import enclose
from asymptotics.text.plain import plain
from asymptotics.verification.sampling import Rungs
from asymptotics.verification.trend import Point
from asymptotics.verification.verdict import Reading, Trace

_LABEL = 28
"""The longest formula that an axis or a legend has room for."""


def residual_trace(formula: Expansion, relation: str, rungs: Rungs) -> Trace:
    """The largest residual of each rung, against the remainder.

    No logarithmic axis can hold exp(-1e30), so both are divided by any such factor.
    """
    limit = formula.limit
    fixed, moving = formula.remainder.as_independent(limit.variable, as_Add=False)
    order = Mul(*(factor for factor in Mul.make_args(moving) if _is_slow(factor, limit.variable)))
    constant, readings = abs(enclose(fixed, 3)), []
    for rung in rungs:
        peak = max(rung, key=lambda sample: sample.residual.abs_upper())
        claimed = constant * abs(enclose(order, 3, {limit.variable: limit.at(1 / peak.size)}))
        place = float(peak.size if limit.is_infinite else 1 / peak.size)
        readings.append(_reading(peak.residual * claimed, claimed, place))
    divisor = "" if order == moving else f" / {_label(moving / order, 'exponential factor')}"
    return Trace(
        f"|exact − formula|{divisor}",
        tuple(readings),
        f"{relation}({_label(order, 'remainder')})",
        _distance(limit),
    )


def margin_trace(limit: Limit, rungs: Sequence[Sequence[Point]]) -> Trace:
    """The least margin of each rung of a bound that is claimed near a limit."""
    least = (min(rung, key=lambda point: point[1].real.mid()) for rung in rungs)
    readings = (
        _margin(margin, float((size if limit.is_infinite else -size).exp()))
        for size, margin in least
    )
    return Trace("margin of the bound", tuple(readings), abscissa=_distance(limit))


def bound_trace(margin: acb) -> Trace:
    return Trace("larger side − smaller side", (_margin(margin),))


def identity_trace(a: acb, b: acb, digits: int) -> Trace:
    """How far two sides differ: relatively, unless one of them may be zero."""
    size = 1 if a.contains(0) or b.contains(0) else abs(a).max(abs(b))
    reading = _reading((a - b) / size, arb(10) ** -digits, breaks=not a.overlaps(b))
    return Trace("relative difference of the sides", (reading,), f"{digits} digits")


def rounding_trace(miss: arb) -> Trace:
    reading = _reading(acb(miss), arb(0.5), breaks=miss > 0.5)
    return Trace("|exact − printed| / last digit", (reading,), "half a unit")


def joined(traces: Sequence[Trace]) -> Trace:
    return replace(traces[0], readings=tuple(r for trace in traces for r in trace.readings))


def _margin(margin: acb, place: float | None = None) -> Reading:
    return _reading(margin, None, place, breaks=margin.real < 0)


def _reading(
    value: acb, claimed: arb | None, place: float | None = None, *, breaks: bool = False
) -> Reading:
    return Reading(
        float(value.abs_upper()),
        "zero"
        if value.is_zero()
        else "breaks"
        if breaks
        else "at most"
        if value.contains(0)
        else "value",
        None if claimed is None else float(claimed),
        place,
    )


def _is_slow(part: Expr, variable: Symbol) -> bool:
    """Whether it is made of powers, logarithms and waves alone."""
    if part == variable or not part.has(variable):
        return True
    if part.is_Pow:
        return not part.exp.has(variable) and _is_slow(part.base, variable)
    is_tame = part.is_Add or part.is_Mul or isinstance(part, log | Abs | sin | cos)
    return is_tame and all(_is_slow(argument, variable) for argument in part.args)


def _label(expression: Expr, otherwise: str) -> str:
    text = plain(expression).replace("**", "^")
    return text if len(text) <= _LABEL else otherwise


def _distance(limit: Limit) -> str:
    return _label(limit.power(-1 if limit.is_infinite else 1), "distance to the limit")
