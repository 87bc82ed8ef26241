"""How long a solution that starts very near a saddle takes to reach an event far from it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal, cast

from flint import acb, arb, ctx
from sympy import Dummy, Expr, Lambda, Matrix, Rational, S, Symbol, Tuple, UnevaluatedExpr, log, oo
from sympy.core.relational import Relational

from asymptotics.algebra import is_zero, known_sign, tidy
from asymptotics.dynamics.manifold import Field, Saddle, Z, solved
from asymptotics.errors import DomainError, UnsupportedError
from asymptotics.expansion import Expansion, Step
from asymptotics.limit import Limit
from asymptotics.nodes import Computed, Named
from asymptotics.numerics.balls import binary_exponent, bits_to_digits, precision
from asymptotics.numerics.compiler import Compiler
from asymptotics.numerics.evaluation import real_value
from asymptotics.numerics.ode import Event, Trajectory
from asymptotics.series.smoothness import check_smooth_at, sign_for_positive

_ORDER = 8
"""More terms shorten the integration, but cost more algebra than they save."""

_BITS_STEP = 128


def departure_time(
    field: Field,
    start: Field,
    event: Event,
    small: Symbol,
    *,
    conditions: Sequence[Relational] = (),
) -> Expansion:
    """λT, where T is the time of the event, and the start tends to a saddle like `small`.

    The field may depend on `small` too. The solution joins the unstable manifold at z = α·small,
    and z grows like exp(λt) until the event, where log z is a constant C. That constant comes from
    the manifold's series, continued by the differential equation to any precision.

    >>> from sympy import Rational
    >>> from sympy.abc import h, x
    >>> from asymptotics import evaluate
    >>> half = departure_time({x: x * (1 - x)}, {x: h}, Event(x - Rational(2, 3)), h)
    >>> half
    -log(h) + C + O(h)
    >>> print(evaluate(half.expr.subs(h, 1), digits=12))
    0.693147180560

    It gives the terms before O(small), and no more. The start must lie on the side z > 0, and the
    solution must cross the event's surface at an angle.
    """
    if field.keys() != start.keys():
        raise DomainError("the field and the start must name the same components")
    moving, opening = (Matrix([part[y] for y in field]) for part in (field, start))
    for part in (*moving, *opening, event.function):
        check_smooth_at(part, {small: S.Zero})
    limit, point = (
        dict(zip(field, part.subs(small, 0), strict=True)) for part in (moving, opening)
    )
    saddle = Saddle.of(limit, point, conditions)
    drift = -solved(saddle.jacobian, saddle.at_rest(moving.diff(small).subs(small, 0)))
    amplitude = tidy(saddle.projection.dot(opening.diff(small).subs(small, 0) - drift))
    if is_zero(amplitude) or amplitude.has(S.NaN, S.ComplexInfinity) or known_sign(amplitude) == -1:
        raise UnsupportedError(f"the start must lie at z = α·{small} with α > 0, not {amplitude}")
    _check_far(event, saddle, opening, small)
    displaced = dict(zip(field, saddle.point + small * drift, strict=True))
    change = moving.jacobian(saddle.state).xreplace(displaced).diff(small).subs(small, 0)
    quickening = tidy(saddle.projection.dot(change * saddle.direction))
    constant = Named("C", Passage.of(saddle, event.function.subs(small, 0), event.direction))
    terms = (constant - log(amplitude) - log(small), quickening / saddle.rate * small * log(small))
    steps = (
        Step(f"The start projects on the manifold at z = α·{small}", Symbol("alpha"), amplitude),
        Step(
            f"The saddle moves with {small}, and its rate becomes λ + λ1·{small}. Over a time like "
            f"log(1/{small}) that adds up to the second term",
            Symbol("lambda_1"),
            quickening,
        ),
    )
    kept = terms[:1] if is_zero(quickening) else terms
    return Expansion(Limit(small, S.Zero), kept, small, tuple(conditions), steps)


def _check_far(event: Event, saddle: Saddle, start: Matrix, small: Symbol) -> None:
    """Refuse an event whose surface passes the saddle, if it is crossed before the departure."""
    at_start = event.function.xreplace(dict(zip(saddle.state, start, strict=True)))
    if not is_zero(at_start.subs(small, 0)):
        return
    gradient = Matrix([event.function.subs(small, 0)]).jacobian(saddle.state)
    before = sign_for_positive(at_start.diff(small).subs(small, 0))
    after = sign_for_positive(saddle.at_rest(gradient).dot(saddle.direction))
    if before and after == -before and event.direction in (0, after):
        raise UnsupportedError("the event happens while the solution is still near the saddle")


class Passage(Computed):
    """log z where the unstable manifold of a saddle first meets an event."""

    @classmethod
    def of(cls, saddle: Saddle, event: Expr, direction: int) -> "Passage":
        field, crossing = (Lambda(saddle.state, part) for part in (Tuple(*saddle.field), event))
        return cls(field, Tuple(*saddle.point), crossing, S(direction))

    def enclosure(self, compiler: Compiler) -> acb:
        closed = compiler.closed(self).replace(UnevaluatedExpr, lambda value: value)
        return _passage(closed, -(-ctx.prec // _BITS_STEP) * _BITS_STEP)

    def _sympystr(self, printer: Any) -> str:
        return f"log(z) on the unstable manifold where {printer._print(self.args[2].expr)} = 0"

    def _latex(self, printer: Any) -> str:
        return rf"\left. \log z \right|_{{{printer._print(self.args[2].expr)} = 0}}"


@lru_cache(maxsize=64)
def _local(field: Lambda, point: Tuple) -> tuple[Saddle, dict[Symbol, Expr]]:
    """The saddle moved to the origin, where small differences keep their digits."""
    state = field.variables
    slopes = field(*(y + centre for y, centre in zip(state, point, strict=True)))
    saddle = Saddle.of(dict(zip(state, slopes, strict=True)), dict.fromkeys(state, S.Zero))
    return saddle, {y: series.expr for y, series in saddle.manifold(_ORDER).items()}


@lru_cache(maxsize=64)
def _passage(node: Passage, bits: int) -> acb:
    """From two starts on the series. Their difference estimates the error of cutting it short."""
    field, point, crossing, direction = node.args
    saddle, manifold = _local(field, point)
    event = Event(
        crossing(*(Matrix(saddle.state) + Matrix(point))), cast(Literal[-1, 0, 1], int(direction))
    )
    # The growth of the coefficients shows the size of z at which the series fails.
    growth = max(
        binary_exponent(real_value(series.coeff(Z, k), "a coefficient")) / (k - 1)
        for series in manifold.values()
        for k in range(2, _ORDER)
    )
    depth, t = int(growth + bits / (_ORDER - 1)) + 2, Dummy("t")

    def from_depth(halvings: int) -> acb:
        z = Rational(1, 2**halvings)
        initial = {y: series.subs(Z, z) for y, series in manifold.items()}
        path = Trajectory(dict(zip(saddle.state, saddle.field, strict=True)), initial, (t, 0, oo))
        elapsed = path.estimate(saddle.rate * t, event, bits_to_digits(bits) + 2).to_ball()
        return elapsed - halvings * arb(2).log()

    with precision(bits + 32):
        far, near = from_depth(depth), from_depth(depth + 1)
        return near + arb(0, (near - far).abs_upper())
