"""The first point of a run at which the event's function changes sign."""

from collections.abc import Iterator

from flint import acb, arb, arb_poly
from gmpy2 import mpfr

from asymptotics.numerics.balls import BallFunction, precision
from asymptotics.numerics.ode.floats import Series, float_precision, horner, to_ball, to_float
from asymptotics.numerics.ode.run import Point, Run, Step
from asymptotics.numerics.roots import refine_root, sign, sign_changes, signs


def first_crossing(run: Run, opening: arb, direction: int, limit: arb) -> Point | None:
    """The first change of sign in this direction, if it comes within `limit` of elapsed time.

    `opening` is the function's exact value at the start. The run's own would turn a zero there
    into a change of sign.
    """
    assert run.system.event is not None
    before = sign(acb(opening))
    for step in run.steps():
        if to_ball(step.start) > limit:
            break
        with precision(step.bits), float_precision(step.bits):
            series = step.series[run.system.event]
            if not step.start:
                series = [to_float(opening), *series[1:]]
            for offset, after in _arrivals(series, step):
                if after == -before and direction != before:
                    point = run.inside(step, to_float(offset))
                    return None if to_ball(point[0]) > limit else point
                before = after
    return None


def _arrivals(series: Series, step: Step) -> Iterator[tuple[arb, int]]:
    """The sign with which a step opens, and then each new sign, with the offset where it begins.

    The first matters when the change falls between the end of one step and the start of the next.
    """
    if _keeps_sign(series, step.length):
        yield arb(0), 1 if series[0] > 0 else -1
        return
    polynomial = arb_poly([to_ball(coefficient) for coefficient in series])
    function, slope = _centred(polynomial), _centred(polynomial.derivative())
    samples = list(signs(function, slope, arb(0), to_ball(step.length)))
    if opening := next((side for _, side in samples if side), 0):
        yield arb(0), opening
    for left, right, after in sign_changes(iter(samples)):
        yield refine_root(function, left, right).real, after


def _keeps_sign(series: Series, length: mpfr) -> bool:
    """Two quick tests, which spare most steps a search."""
    if 2 * abs(series[0]) > horner([abs(coefficient) for coefficient in series], length):
        return True
    # Descartes' rule of signs, once x -> length/(1 + x) has mapped the positive axis to the step.
    scaled = [to_ball(coefficient) * to_ball(length) ** k for k, coefficient in enumerate(series)]
    mapped = arb_poly(scaled[::-1])(arb_poly([1, 1]))
    return bool(series[0]) and all(each * scaled[0] > 0 for each in mapped.coeffs())


def _centred(polynomial: arb_poly) -> BallFunction:
    """The polynomial, expanded anew about a ball's centre.

    About 0, the terms of a decaying function cancel, and no ball would be narrow enough for a sign.
    """

    def enclose(point: acb, analytic: bool) -> acb:
        if point.is_exact():
            return acb(polynomial(point.real))
        centre = point.real.mid()
        return acb(polynomial(arb_poly([centre, 1]))(point.real - centre))

    return enclose
