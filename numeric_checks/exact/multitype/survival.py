"""What the backward equation gives: survival, the phase at which it returns, and the multiplier."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

import numpy
from flint import acb, arb, arb_mat, ctx
from sympy import Expr, ImmutableMatrix

from asymptotics.errors import DomainError, NotCoveredError, OutOfReachError
from asymptotics.numerics.balls import Estimate, bits_to_digits, digits_to_bits, precision
from asymptotics.numerics.evaluation import enclose, real_value
from asymptotics.numerics.roots import refine_root
from numeric_checks.exact.birth_death import check_period
from numeric_checks.exact.multitype.chebyshev import Floats, grid, rough
from numeric_checks.exact.multitype.field import Field
from numeric_checks.exact.multitype.flow import Flow, State, Step
from numeric_checks.exact.multitype.process import Process
from numeric_checks.exact.rates import whole_turns

MAX_DIGITS = 200
MAX_PERIOD_BITS = 100
_ROUNDING_BITS = 48


@contextmanager
def _flow(
    growth: ImmutableMatrix, births: ImmutableMatrix, period: Expr, digits: float
) -> Iterator[Flow]:
    """The flow with this many decimals in its logarithms, and the precision that it needs."""
    period_bits = check_period(period)
    if digits > MAX_DIGITS or period_bits > MAX_PERIOD_BITS:
        raise OutOfReachError(
            f"the equation is solved to {MAX_DIGITS} digits at most, for T from 1e-30 to 1e30"
        )
    bits = 64 * math.ceil((digits_to_bits(digits) + period_bits + _ROUNDING_BITS) / 64)
    degree = 4 * math.ceil(0.28 * digits) + 8
    with precision(bits):
        yield Flow(Field(growth, births, _real(period)), grid(degree, bits), 10.0**-digits)


def _real(expression: Expr) -> arb:
    return enclose(expression, bits_to_digits(ctx.prec), floor=arb(2) ** -ctx.prec).real.mid()


def _certain(types: int, phase: Expr) -> State:
    """The state at the horizon, where every individual has survived."""
    return State(_real(phase - whole_turns(phase)), arb_mat(1, types))


def survival(
    process: Process, period: Expr, phase: Expr, periods: int, index: int, digits: int
) -> Estimate:
    """The probability that one individual has descendants after a whole number of periods."""
    with _flow(process.growth, process.births, period, digits + math.log10(periods)) as flow:
        state, rest = _certain(process.types, phase), 0.0
        for remaining in reversed(range(periods)):
            before, state = state, flow.advance(state, arb(1))
            moved = float(abs(rough(state.logarithms - before.logarithms)).max())
            # No later period can change the logarithms by more than this one did.
            if moved < (slack := state.error - before.error):
                rest = remaining * (moved + slack)
                break
        return Estimate.from_ball(
            acb(state.logarithms[0, index] + arb(0, state.error + rest)).exp()
        )


def survival_curves(process: Process, period: Expr, horizon: Expr, lags: Sequence[float]) -> Floats:
    """The probabilities of having descendants at the horizon, from so many periods before it.

    There is a row for each type and a column for each lag, all from one solution, to about eight
    digits. Here a lone type dies at the rate log 2 and has no births:

    >>> from sympy import S, log
    >>> mortal = Process(ImmutableMatrix([[0]]), ImmutableMatrix([[log(2)]]))
    >>> survival_curves(mortal, S.One, S.Zero, [0, 3, 1]).round(6)
    array([[1.   , 0.125, 0.5  ]])

    A probability below 1e-308 is given as 0.
    """
    if not all(0 <= lag < math.inf for lag in lags):
        raise DomainError("a lag must be finite, and cannot be negative")
    with _flow(process.growth, process.births, period, 10) as flow:
        start = _certain(process.types, horizon)
        steps = list(flow.steps(start, arb(math.floor(max(lags, default=0)) + 1)))
        ends = [float(start.phase - step.end.phase) for step in steps]
        logarithms = numpy.empty((process.types, len(lags)))
        for column, lag in enumerate(lags):
            step = steps[bisect_left(ends, lag)]
            share = (start.phase - float(lag) - step.start.phase) / step.stride
            logarithms[:, column] = [float(step.logarithm(j, share)) for j in range(process.types)]
    return numpy.exp(logarithms)


def exit_phase(
    process: Process, period: Expr, span: tuple[Expr, Expr], level: Expr, index: int, digits: int
) -> Estimate:
    """The last phase before a span at which survival to the span's end falls through the level.

    The logarithm falls there at a rate of the order of T, so it needs fewer digits than the phase.
    """
    phase, horizon = span
    spared = max(0.0, math.log10(float(real_value(period, "T"))) - 1)
    with _flow(process.growth, process.births, period, max(digits - spared, 10)) as flow:
        state = flow.advance(_certain(process.types, horizon), _real(horizon - phase))
        target = _real(level).log()
        for step in flow.steps(state, arb(1)):
            if step.start.logarithms[0, index] < target <= step.end.logarithms[0, index]:
                crossing = _crossing(step, index, target) + whole_turns(horizon)
                return Estimate.from_ball(acb(crossing))
    raise NotCoveredError("the probability does not fall through the level within a period")


def _crossing(step: Step, index: int, target: arb) -> arb:
    """The phases within a step at which a logarithm is at the target, as far as its error tells."""

    def excess(share: acb, analytic: bool) -> acb:
        return acb(step.logarithm(index, share.real) - target + arb(0, step.end.error))

    share = refine_root(excess, arb(0), arb(1)).real
    return step.start.phase + share * step.stride


def multiplier(process: Process, period: Expr, digits: int) -> Estimate:
    """The spectral radius of V(T), which is the greatest of those within each class of types."""
    radii = [_spectral_radius(part.growth, period, digits) for part in process.classes()]
    with precision(digits_to_bits(digits) + _ROUNDING_BITS):
        return Estimate.from_ball(acb(reduce(arb.max, radii)))


def _spectral_radius(growth: ImmutableMatrix, period: Expr, digits: int) -> arb:
    """With no crowding the backward equation is linear, and a period multiplies y by V(T)ᵀ."""
    types = growth.rows
    with _flow(growth, ImmutableMatrix.zeros(types), period, digits + 1) as flow:
        # Logarithms need positive vectors, so these stand in for the unit vectors.
        basis = [[arb(1 + (i == j)) for j in range(types)] for i in range(types)]
        starts = (State(arb(0), arb_mat([[x.log().mid() for x in row]])) for row in basis)
        ends = [flow.advance(start, arb(1)) for start in starts]
        images = [[(w + arb(0, end.error)).exp() for w in end.logarithms.entries()] for end in ends]
        return _perron_root(arb_mat(basis).inv() * arb_mat(images))


def _perron_root(matrix: arb_mat) -> arb:
    """By Collatz and Wielandt, the root is between the ratios (xM)_i/x_i of any positive x."""
    power = matrix.mid()
    for _ in range(ctx.prec):
        power = (power * power / power.trace() ** 2).mid()
    vector = (arb_mat([[1] * matrix.nrows()]) * power).mid()
    pairs = zip((vector * matrix).entries(), vector.entries(), strict=True)
    return reduce(arb.union, (image / x if x > 0 else arb.nan() for image, x in pairs))
