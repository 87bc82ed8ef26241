import gmpy2
import mpmath
import pytest
import sympy
from flint import ctx
from mpmath import mp
from sympy import (
    Lambda,
    Rational,
    UnevaluatedExpr,
    acos,
    atan,
    cos,
    erf,
    exp,
    gamma,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from asymptotics.errors import DomainError, OutOfReachError, UnsupportedError
from asymptotics.nodes import Root, integral
from asymptotics.numerics.evaluation import estimate
from asymptotics.numerics.ode import Event, Trajectory
from asymptotics.numerics.ode.operations import Call, Product
from asymptotics.numerics.ode.tape import Tape

t, x, y, v = symbols("t x y v")
TINY = Rational(1, 10**100)
HALF = Rational(1, 2)


def assert_digits(found, exact, digits):
    """The true error is within the estimate, and the estimate within the digits asked for."""
    truth = estimate(sympy.sympify(exact), digits + 40).value
    with mp.workdps(digits + 60):
        assert abs(found.value - truth) <= found.error + abs(truth) * mp.mpf(10) ** -(digits + 39)
        assert found.error <= abs(truth) * mp.mpf(10) ** -digits


def spring(end=oo):
    return Trajectory({x: v, v: -x}, {x: 0, v: 1}, (t, 0, end))


SCALAR = {
    "growth": (y, 1, 50, exp(50)),
    "decay": (-y, 1, 500, exp(-500)),
    "from zero": (1 + y**2, 0, Rational(3, 2), tan(Rational(3, 2))),
    "logistic": (y * (1 - y), TINY, 230, 1 / (1 + (1 / TINY - 1) * exp(-230))),
    "down to 1e-52 and back": (-120 * cos(t) * y, 1, 3, exp(-120 * sin(3))),
    "quotient": (t / y, 1, 7, sqrt(50)),
    "negative power": (y**-3, 1, 20, 3),
    "fractional power": (y ** Rational(1, 3), 1, 12, 27),
    "variable exponent": (2**t, 0, 3, 7 / log(2)),
    "logarithm": (y * log(y), 2, 2, 2 ** exp(2)),
    "polynomial": (3 * t**2, 0, 1000, 10**9),
    "at rest": (0, 3, 10**6, 3),
    "expm1": (1 - exp(-y), TINY, 100, log(1 + (exp(TINY) - 1) * exp(100))),
    "versine": ((1 - cos(y)) / TINY, TINY, 1, 2 * atan(1 / (1 / tan(TINY / 2) - 1 / TINY))),
    "pulse": (exp(-100 * (t - 3) ** 2), 1, 6, 1 + sqrt(pi) * erf(30) / 10),
}


@pytest.mark.parametrize("digits", [15, 50])
@pytest.mark.parametrize(("slope", "start", "end", "exact"), SCALAR.values(), ids=SCALAR)
def test_known_solutions(slope, start, end, exact, digits):
    found = Trajectory({y: slope}, {y: start}, (t, 0, end)).estimate(y, end, digits)
    assert_digits(found, exact, digits)


FUNCTIONS = "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh"


@pytest.mark.parametrize("name", [*FUNCTIONS.split(), "acosh", "atanh", "erf", "erfc"])
def test_each_function_integrates_as_by_quadrature(name):
    def slope(u):
        return getattr(sympy, name)((u**2 + 1) / 3 + int(name == "acosh"))

    found = Trajectory({y: slope(t)}, {y: 0}, (t, 0, 1)).estimate(y, 1, 20)
    assert_digits(found, integral(slope, 0, 1), 20)


def test_a_series_that_starts_beyond_the_order_is_not_taken_for_zero():
    found = Trajectory({y: t**50}, {y: 1}, (t, 0, 2)).estimate(y, 2, 5)
    assert_digits(found, 1 + Rational(2**51, 51), 5)


def test_a_start_that_rounds_to_an_equilibrium_still_leaves_it():
    gap = Rational(1, 10**40)
    found = Trajectory({y: y * (y - 1)}, {y: 1 - gap}, (t, 0, 92)).estimate(y, 92, 10)
    assert_digits(found, 1 / (1 + gap / (1 - gap) * exp(92)), 10)


def test_a_forced_pendulum_agrees_with_odefun():
    pendulum = Trajectory({x: v, v: cos(2 * t) - sin(x) - v / 5}, {x: 1, v: 0}, (t, 0, 2))
    with mp.workdps(30):
        oracle = mpmath.odefun(
            lambda s, u: [u[1], mpmath.cos(2 * s) - mpmath.sin(u[0]) - u[1] / 5], 0, [1, 0]
        )
        for component, expected in zip((x, v), oracle(2), strict=True):
            assert abs(pendulum.estimate(component, 2, 25).value / expected - 1) < 1e-25


def test_dense_output_does_not_depend_on_earlier_questions():
    used = spring()
    for time in (40, Rational(1, 3), TINY, sqrt(2), 17):
        found = used.estimate(x, time, 30)
        assert_digits(found, sin(time), 30)
        assert found == spring().estimate(x, time, 30)


@pytest.mark.parametrize("digits", [2, 5, 20])
def test_a_component_keeps_its_digits_beside_its_zero(digits):
    time = pi + Rational(1, 10**40)
    assert_digits(spring().estimate(x, time, digits), sin(time), digits)


def test_the_gap_to_an_equilibrium_is_not_rounded_away():
    settling = Trajectory({y: 1 - y}, {y: 0}, (t, 0, oo))
    assert_digits(settling.estimate(1 - y, 200, 10), exp(-200), 10)


@pytest.mark.parametrize("power", [2, 3, 7, 12, 20])
def test_gaps_in_the_series_do_not_lengthen_the_step(power):
    sparse = Trajectory({y: power * t ** (power - 1) * y}, {y: 1}, (t, 0, 1))
    for digits in range(3, 44, 4):
        assert_digits(sparse.estimate(y, 1, digits), exp(1), digits)


def test_time_may_run_backward():
    back = Trajectory({y: t * y}, {y: 1}, (t, 3, -oo))
    assert_digits(back.estimate(y, -1, 30), exp(-4), 30)
    assert_digits(back.estimate(t, Event(y - HALF, 1), 30), -sqrt(9 - 2 * log(2)), 30)


def test_constants_may_be_roots_integrals_and_held_values():
    rate = Root(Lambda(x, x**2 - 2), 1, 2) * UnevaluatedExpr(3)
    start = integral(lambda u: 1 / u, 1, 2)
    found = Trajectory({y: rate * y}, {y: start}, (t, 0, oo)).estimate(y, UnevaluatedExpr(2), 30)
    assert_digits(found, log(2) * exp(6 * sqrt(2)), 30)


@pytest.mark.parametrize(
    ("event", "time"),
    [
        (Event(x), pi),
        (Event(x, 1), 2 * pi),
        (Event(v, -1), pi / 2),
        (Event(v, 1), 3 * pi / 2),
        (Event(x - TINY), sympy.asin(TINY)),
        (Event(v + 1 - Rational(1, 10**20), 1), pi + acos(1 - Rational(1, 10**20))),
        (Event(sin(200 * t), 1), pi / 100),
        (Event(t - 5), 5),
        (Event((x - 1) ** 2 - sqrt(2) * (x - 1) - 1 - sqrt(2), 1), pi),
    ],
    ids=str,
)
def test_events(event, time):
    assert_digits(spring().estimate(t, event, 30), time, 30)


def test_the_state_at_an_event():
    assert_digits(spring().estimate(v * t, Event(x - HALF, -1), 40), -5 * sqrt(3) * pi / 12, 40)


def test_an_event_in_a_long_decay():
    decay = Trajectory({y: -y}, {y: 1}, (t, 0, oo))
    assert_digits(decay.estimate(t, Event(y - TINY, -1), 200), -log(TINY), 200)


def test_an_event_after_the_end_does_not_count():
    with pytest.raises(DomainError, match="x does not fall through zero by time 157/50"):
        spring(Rational(314, 100)).estimate(t, Event(x, -1), 10)


def test_a_shared_part_is_recorded_once():
    tape = Tape([x, y], {})
    for expression in (-2 * x * y, 3 * x * y - sin(x), cos(x) + sin(x)):
        tape.slot(expression)
    kinds = [type(operation) for operation in tape.operations.values()]
    assert (kinds.count(Product), kinds.count(Call)) == (1, 2)


def test_the_global_contexts_neither_matter_nor_change():
    def solve():
        return Trajectory({y: exp(-y) / 7}, {y: 0}, (t, 1, oo)).estimate(t, Event(y - 1), 30)

    expected = solve()
    hostile = gmpy2.context(precision=5, round=gmpy2.RoundUp, trap_inexact=True)
    with mp.workdps(3), ctx.workprec(7), hostile:
        before = repr(gmpy2.get_context())
        found = solve()
        assert (mp.dps, ctx.prec, repr(gmpy2.get_context())) == (3, 7, before)
    assert found == expected


def test_stiffness_meets_the_work_limit():
    stiff = Trajectory({y: 10**6 * (cos(t) - y)}, {y: 1}, (t, 0, 1), max_work=10**5)
    with pytest.raises(OutOfReachError, match="work limit"):
        stiff.estimate(y, 1, 10)


@pytest.mark.parametrize(("slope", "place"), [(y**2, 1), (-sqrt(y), 2)])
def test_a_singularity_is_not_crossed(slope, place):
    with pytest.raises((OutOfReachError, DomainError), match=f"singular .* time {place}$"):
        Trajectory({y: slope}, {y: 1}, (t, 0, 3)).estimate(y, 3, 10)


def test_a_zero_has_no_digits():
    with pytest.raises(OutOfReachError, match="zero or undefined"):
        spring().estimate(x, pi, 5)


@pytest.mark.parametrize(
    ("field", "initial", "time", "error", "message"),
    [
        ({y: y}, {x: 1}, 1, DomainError, "the same components"),
        ({y: x * y}, {y: 1}, 1, DomainError, "x has no value"),
        ({y: y}, {y: sympy.I}, 1, DomainError, "must be real"),
        ({y: log(y)}, {y: -1}, 1, DomainError, "not real at time 0"),
        ({y: y}, {y: 1}, -1, DomainError, "not between 0 and 2"),
        ({y: y}, {y: 1}, 3, DomainError, "not between 0 and 2"),
        ({y: gamma(y)}, {y: 1}, 1, UnsupportedError, "cannot hold gamma"),
    ],
)
def test_bad_problems_are_named(field, initial, time, error, message):
    with pytest.raises(error, match=message):
        Trajectory(field, initial, (t, 0, 2)).estimate(y, time, 10)
