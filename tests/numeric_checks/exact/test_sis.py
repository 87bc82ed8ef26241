import gmpy2
import mpmath
import numpy as np
import pytest
from flint import ctx
from mpmath import mp
from scipy.integrate import solve_ivp
from sympy import Integer, Matrix, Rational, S, UnevaluatedExpr, exp, log, sqrt, symbols

from asymptotics import evaluate
from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.nodes import integral
from asymptotics.numerics.evaluation import estimate
from asymptotics.numerics.ode import Trajectory
from numeric_checks.exact.sis import (
    QUANTITIES,
    sis_action,
    sis_eigenvalue,
    sis_extinction_time,
    sis_godunov_action,
    sis_mean_field,
)
from numeric_checks.exact.sis.godunov import periodic_profiles
from numeric_checks.exact.sis.manifold import action_by_series, suits_series
from numeric_checks.exact.sis.model import TIME, Model
from numeric_checks.exact.sis.orbit import (
    ACTION,
    H,
    X,
    action_by_shooting,
    half_orbit,
    orbit_points,
)

HALF, FIFTH, TEN = Rational(1, 2), Rational(1, 5), Integer(10)


def model(*parameters):
    return Model(*map(S, parameters))


def value(expression, digits):
    return estimate(S(expression), digits + 1).value


def assert_close(first, second, digits):
    with mp.workdps(digits + 10):
        assert abs(first / second - 1) < mp.mpf(10) ** -digits


def assert_agree(left, right, digits):
    assert_close(value(left, digits), value(right, digits), digits)


def generator(a, b, N):
    """Q of eq. (7), on the states 1 to N."""

    def entry(row, column):
        n = column + 1
        up, down = a * n * (1 - Rational(n, N)), b * n
        return {1: up, 0: -up - down, -1: down}.get(row - column, 0)

    return Matrix(N, N, entry)


def test_the_public_quantities():
    assert [quantity.signature for quantity in QUANTITIES] == [
        "sis_action(a0, b, eps, T)",
        "sis_eigenvalue(a0, b, eps, T, N)",
        "sis_extinction_time(a0, b, eps, T, N)",
    ]


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        (sis_action(20, 5, FIFTH, 1), "0.52348292082797736287"),
        (sis_action(20, 5, HALF, 1), "0.36397617429131522197"),
        (sis_action(20, 5, 4 * FIFTH, 1), "0.22494482999008875522"),
        (sis_action(2, 1, 1 / TEN, 1), "0.19310384012472771013"),
        (sis_action(2, 1, 1, 1), "0.18885268215645847721"),
        (sis_eigenvalue(20, 5, 0, 1, 50), "-4.73953440346266922166463803689e-13"),
        (sis_eigenvalue(20, 5, FIFTH, 1, 60), "-1.000070320304697789755e-13"),
        (sis_eigenvalue(20, 5, HALF, 1, 50), "-2.620428594504399335204e-8"),
        (sis_eigenvalue(20, 5, 4 * FIFTH, 1, 40), "-0.0001718083747170458942849"),
        (sis_extinction_time(20, 5, 0, 1, 50), "1567688537407.124476038"),
        (sis_extinction_time(20, 5, HALF, 1, 50), "31433046.34060684965870"),
    ],
    ids=str,
)
def test_reference_values(call, printed):
    digits = len(printed.split("e")[0].replace(".", "").lstrip("-0"))
    assert mpmath.nstr(value(call, digits + 4), digits, strip_zeros=False) == printed


@pytest.mark.parametrize("R", [Integer(4), 1 + TEN**-12, TEN**6])
def test_the_action_without_seasons_is_equation_1(R):
    assert_agree(sis_action(R, 1, 0, 7), 1 / R - 1 + log(R), 30)


@pytest.mark.parametrize("parameters", [(3, 1, 1, 2), (20, 5, TEN**-2, 1)], ids=str)
def test_the_series_and_shooting_agree(parameters):
    both = (method(model(*parameters), 22) for method in (action_by_series, action_by_shooting))
    assert_close(*(action.value for action in both), 22)


def test_a_series_that_diverges_gives_way_to_shooting():
    parameters = (1000, 1, 1 / TEN, Rational(3, 200))
    assert not suits_series(model(*parameters))
    assert 0 < value(sis_action(*parameters), 5) < value(sis_action(1000, 1, 0, 1), 5)


def test_a_very_short_period_leaves_the_term_of_equation_22():
    change = sis_action(2, 1, 1, 2 * S.Pi / TEN**9) - sis_action(2, 1, 0, 1)
    assert_agree(change, -(TEN**-18) / 6, 16)


@pytest.mark.parametrize(
    ("eps", "T", "printed"), [(HALF, 32, "0.19437"), (Rational(9, 10), 16, "6.2e-5")]
)
def test_long_periods(eps, T, printed):
    digits = len(printed.split("e")[0].replace(".", "").lstrip("0"))
    assert mpmath.nstr(value(sis_action(20, 5, eps, T), 8), digits, min_fixed=-3) == printed


def test_the_action_is_even_in_eps():
    assert_agree(sis_action(20, 5, -HALF, 1), sis_action(20, 5, HALF, 1), 10)


def test_the_mirrored_half_continues_the_orbit():
    def hamilton(t, state):
        (x, p), a = state, 2 + np.cos(2 * np.pi * t)
        return (
            a * x * (1 - x) * np.exp(p) - x * np.exp(-p),
            -a * (1 - 2 * x) * np.expm1(p) - np.expm1(-p),
        )

    before, after = orbit_points(model(2, 1, HALF, 1), [-0.3, 1.9])
    followed = solve_ivp(hamilton, (-0.3, 1.9), before, rtol=1e-9, atol=1e-9).y[:, -1]
    assert after == pytest.approx(followed, rel=1e-4)


def test_further_equations_follow_the_half_orbit():
    orbit, gain = half_orbit(model(20, 5, HALF, 1), 14), symbols("gain")
    a = orbit.model.contact(TIME)
    # The logarithmic derivative of x·h.
    slope = a * X * (1 - H) - 5 * H / (1 - H)
    trajectory = orbit.trajectory({gain: slope}, {gain: log(orbit.x * orbit.h)})

    def at_turn(expression):
        return trajectory.estimate(expression, orbit.end, 14).value

    assert_close(at_turn(exp(gain)), at_turn(X * H), 13)
    assert_close(at_turn(X), at_turn((1 - X) * H), 13)
    assert_close(at_turn(ACTION), value(sis_action(20, 5, HALF, 1), 14), 13)


@pytest.mark.parametrize(("a0", "b"), [(3, 1), (1, 1), (1, 4)])
def test_constant_rates_against_the_matrix(a0, b):
    Q = generator(Integer(a0), b, 8)
    assert_agree(sis_extinction_time(a0, b, 0, 1, 8), -sum(Q.inv()[:, 0]), 30)
    with mp.workdps(50):
        leading = max(root.real for root in mp.eig(mp.matrix(Q), right=False))
    assert_close(value(sis_eigenvalue(a0, b, 0, 1, 8), 30), leading, 30)


@pytest.mark.parametrize(
    "parameters", [(3, 1, 1, 2), (3, 1, -1, 2), (1, 2, HALF, 9), (2, 1, 1, TEN**-2)], ids=str
)
def test_periodic_rates_against_the_monodromy_matrix(parameters):
    rates, (*P, lived) = model(*parameters), symbols("P1:4 lived")
    slopes = generator(rates.contact(TIME), rates.b, 3) * Matrix(P)
    field = {**dict(zip(P, slopes, strict=True)), lived: sum(P)}

    def outcome(state):
        run = Trajectory(field, {y: int(y == state) for y in field}, (TIME, 0, rates.T))
        return [run.estimate(y, rates.T, 36).value for y in field]

    with mp.workdps(50):
        columns = mp.matrix([outcome(state) for state in P]).T
        multiplier = max(root.real for root in mp.eig(columns[:3, :], right=False))
        exponent = mp.log(multiplier) / value(rates.T, 40)
        time = (columns[3, :] * (mp.eye(3) - columns[:3, :]) ** -1)[0]
    assert_close(value(sis_eigenvalue(*parameters, 3), 30), exponent, 30)
    assert_close(value(sis_extinction_time(*parameters, 3), 30), time, 30)


def test_one_person_can_only_recover():
    assert_agree(sis_eigenvalue(2, 1, 1, 1, 1), -1, 30)
    assert_agree(sis_extinction_time(2, 3, 1, 1, 1), Rational(1, 3), 30)


@pytest.mark.parametrize("quantity", [sis_eigenvalue, sis_extinction_time], ids=lambda q: q.name)
def test_faint_seasons_meet_constant_rates(quantity):
    assert_agree(quantity(20, 5, TEN**-30, 1, 90), quantity(20, 5, 0, 1, 90), 15)


def test_a_large_population_without_seasons():
    # One case starts an outbreak with probability 1 − b/a0, up to O(1/N).
    parameters = (2, 1, 0, 1, 10_000)
    assert_agree(-sis_eigenvalue(*parameters) * sis_extinction_time(*parameters), HALF, 3)


def test_the_mean_field_is_equation_15():
    rates, t = model(3, 1, HALF, 2), Rational(1, 3)
    weight = integral(
        lambda u: rates.contact(u) * exp(rates.growth(u) - rates.growth(t)), t - 2, t, "u"
    )
    assert_agree(sis_mean_field(3, 1, HALF, 2, t), (1 - exp(-4)) / weight, 25)


def test_godunov_on_the_grid_of_figure_2():
    assert mpmath.nstr(value(sis_godunov_action(20, 5, HALF, 1, 500, 5000), 9), 5) == "0.36514"


def test_godunov_gives_as_many_digits_as_its_refusal_says():
    action = sis_godunov_action(20, 5, HALF, 1, 50, 500)
    assert str(evaluate(action, digits=10)) == mpmath.nstr(value(action, 10), 10)
    with pytest.raises(OutOfReachError, match="the limit is 10 digits"):
        evaluate(action, digits=12)


def test_the_bottom_of_the_profile_follows_the_mean_field():
    x, profiles = periodic_profiles(model(20, 5, HALF, 1), 200, 2000)
    for quarter in range(5):
        level = value(sis_mean_field(20, 5, HALF, 1, Rational(quarter, 4)), 4)
        assert x[profiles[500 * quarter].argmin()] == pytest.approx(float(level), abs=1 / 200)


def test_godunov_converges_to_the_action():
    # These weights remove the terms in dx and in dx·log(dx).
    limit = sum(
        weight * sis_godunov_action(20, 5, HALF, 1, cells, 10 * cells)
        for weight, cells in [(1, 200), (-4, 400), (4, 800)]
    )
    assert abs(value(limit, 7) - value(sis_action(20, 5, HALF, 1), 7)) < 1e-4


@pytest.mark.parametrize(
    "call",
    [
        sis_action(3, 1, HALF, FIFTH),
        sis_action(9, 1, HALF, 3),
        sis_eigenvalue(3, 1, 0, 1, 9),
        sis_extinction_time(3, 1, HALF, 1, 9),
    ],
    ids=str,
)
def test_the_ambient_precision_is_neither_read_nor_changed(call):
    with mp.workprec(9), ctx.workprec(9), gmpy2.context(precision=9):
        found = call.quantity.compute(*call.arguments.values(), digits=16)
        assert (mp.prec, ctx.prec, gmpy2.get_context().precision) == (9, 9, 9)
    assert_close(found.value, value(call, 18), 16)


@pytest.mark.parametrize("eps", [S.Zero, 1 / sqrt(2)])
def test_arguments_may_be_held(eps):
    plain = (sqrt(10), S.One, eps, HALF, Integer(6))
    held = tuple(map(UnevaluatedExpr, plain))
    assert_agree(sis_action(*held[:4]), sis_action(*plain[:4]), 10)
    assert_agree(sis_eigenvalue(*held), sis_eigenvalue(*plain), 10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (sis_action(1, 1, HALF, 1), "a0 = 1 does not exceed b = 1"),
        (sis_action(2, 1, -1 - TEN**-30, 1), "eps must be between -1 and 1"),
        (sis_action(2, 1, S.ImaginaryUnit, 1), "eps must be real"),
        (sis_action(2, 0, HALF, 1), "b must be positive"),
        (sis_eigenvalue(2, 1, HALF, 0, 9), "T must be positive"),
        (sis_eigenvalue(2, 1, HALF, 1, 0), "N must be a positive integer"),
        (sis_extinction_time(2, 1, 0, 1, 9 + TEN**-30), "N must be a positive integer"),
        (sis_mean_field(1, 2, HALF, 1, 0), "no endemic state"),
        (sis_godunov_action(20, 5, HALF, 1, 500, 100), "CFL"),
        (sis_godunov_action(20, 5, HALF, 1, 2, 100), "at least 3 cells"),
    ],
    ids=str,
)
def test_bad_parameters(call, message):
    with pytest.raises(DomainError, match=message):
        estimate(call, 8)


@pytest.mark.parametrize(
    ("call", "digits"),
    [
        (sis_action(20, 5, 1, 10**4), 20),
        (sis_action(20, 5, HALF, 10**7), 20),
        (sis_action(1 + TEN**-5, 1, 1, 100), 20),
        (sis_action(2, 1, 1, 1), 2000),
        (sis_eigenvalue(20, 5, HALF, 1, 5000), 20),
        (sis_eigenvalue(2, 1, HALF, TEN**-9, 20), 20),
        (sis_eigenvalue(1, 1, 0, 1, 10**6), 20),
        (sis_extinction_time(2, 1, 0, 1, TEN**400), 20),
        (sis_godunov_action(20, 5, HALF, 1, 10**5, 10**6), 8),
        (sis_godunov_action(20, 5, HALF, 1, 50, 500), 20),
    ],
    ids=lambda argument: str(argument)[:60],
)
def test_too_much_work_is_refused_with_the_limit(call, digits):
    with pytest.raises(OutOfReachError, match="limit"):
        estimate(call, digits)
