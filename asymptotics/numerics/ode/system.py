"""An initial value problem, and the Taylor series of its solution through any point."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from operator import truediv

from flint import arb, ctx
from gmpy2 import mpfr
from sympy import Dummy, Expr, S, Symbol

from asymptotics.errors import DomainError
from asymptotics.numerics.balls import bits_to_digits, is_real
from asymptotics.numerics.evaluation import MAX_LOST_BITS, enclose
from asymptotics.numerics.ode.floats import Series, to_ball, to_float
from asymptotics.numerics.ode.operations import Combination
from asymptotics.numerics.ode.tape import Tape

ELAPSED = Dummy("elapsed")
"""The solver's own variable, which rises from 0 whichever way the time runs."""


@lru_cache(maxsize=1024)
def real_constant(expression: Expr, bits: int) -> arb:
    """A constant to this relative precision. One that cannot be told from zero is zero."""
    floor = arb((1, -MAX_LOST_BITS // 2))
    ball = enclose(expression, bits_to_digits(bits) + 1, floor=floor)
    if not is_real(ball):
        raise DomainError(f"a differential equation must be real, and {expression} is not")
    return arb(0) if ball.contains(0) else ball.real


@lru_cache(maxsize=16)
def _orders(order: int) -> tuple[mpfr, ...]:
    """1, 2, ..., converted once: MPFR is slower to divide by a Python integer."""
    return tuple(map(mpfr, range(1, order + 1)))


class System:
    """The equations in terms of `ELAPSED`, which has slot 0. The components follow it.

    The methods work at the precision that the caller has set, in FLINT and in MPFR.
    """

    def __init__(
        self,
        field: Mapping[Symbol, Expr],
        initial: Mapping[Symbol, Expr],
        time: Symbol,
        clock: Expr,
        event: Expr | None = None,
    ) -> None:
        """`clock` is the time as a function of `ELAPSED`, with slope 1 or -1."""
        self.initial = tuple(initial[component] for component in field)
        self.clock = clock
        self._tape = tape = Tape([ELAPSED, *field], {time: clock})
        direction = clock.coeff(ELAPSED)
        self.slopes = (tape.slot(S.One), *(tape.slot(direction * f) for f in field.values()))
        self.components = range(1, len(self.slopes))
        self.event = None if event is None else tape.slot(event)
        self._moving = range(0 if time in tape else 1, len(self.slopes))
        # A step follows each function too. Otherwise it could jump a pulse that is still
        # negligible beside the components, or pass through the branch point of a square root.
        self.followed = {*self.components, *tape.functions}
        if self.event is not None:
            self.followed.add(self.event)

    def cost(self, order: int) -> int:
        """About how many multiplications one expansion takes."""
        operations = self._tape.operations.values()
        convolutions = sum(not isinstance(each, Combination) for each in operations)
        return order * (2 * len(self.slopes) + 3 * len(operations) + convolutions * order // 2)

    def enclose(self, point: Sequence[mpfr]) -> dict[int, arb]:
        """The value in every slot. Being balls, they show how much has cancelled."""
        balls = dict(enumerate(map(to_ball, point)))
        for slot, constant in self._tape.constants.items():
            balls[slot] = real_constant(constant, ctx.prec)
        for slot, operation in self._tape.operations.items():
            balls[slot] = operation.enclose(balls)
        return balls

    def expand(self, balls: dict[int, arb], order: int) -> dict[int, Series]:
        """The series in every slot, from the values that `enclose` gave."""
        series = {slot: [to_float(ball)] for slot, ball in balls.items()}
        for slot in self._tape.constants:
            series[slot] += [mpfr(0)] * order
        orders = _orders(order)
        streams: list[tuple[Series, Iterator[mpfr]]] = [
            (series[slot], map(truediv, series[self.slopes[slot]], orders)) for slot in self._moving
        ]
        for slot, operation in self._tape.operations.items():
            streams.append((series[slot], operation.coefficients(series, series[slot])))
        for _ in orders:
            for own, coefficients in streams:
                own.append(next(coefficients))
        return series
