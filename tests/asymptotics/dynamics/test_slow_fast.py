"""Slow curves and delayed bifurcations, on classic systems."""

import pytest
from flint import arb
from sympy import Lambda, Matrix, Rational, S, exp, log, simplify, sin, sqrt, symbols

from asymptotics.dynamics.entry_exit import Passage, delayed_exit, exit_point
from asymptotics.dynamics.escape import escape_amplitude
from asymptotics.dynamics.slow_fast import SlowFast
from asymptotics.errors import DomainError, NotCoveredError, OutOfReachError, UnsupportedError
from asymptotics.numerics.eigenvalue import dominant_eigenvalue
from asymptotics.numerics.evaluation import enclose, estimate
from asymptotics.numerics.ode import Event, Trajectory

T, s, x, y, z, k = symbols("T s x y z k")


def value(expression, digits=12):
    return float(estimate(S(expression), digits).value)


def trajectory(system, start, span, large):
    field = {name: system.direction * large * slope for name, slope in system.field.items()}
    return Trajectory(field, dict(zip(system.field, start, strict=True)), (s, *span))


def test_the_riccati_equation_of_airy_has_the_series_of_bi_prime_over_bi():
    curve = SlowFast({x: s - x**2}, s).slow_curve([sqrt(s)], T, terms=5)[x]
    expected = [1, -Rational(1, 4), -Rational(5, 32), -Rational(15, 64), -Rational(1105, 2048)]
    assert [term.subs({s: 1, T: 1}) for term in curve.terms] == expected
    assert curve.remainder == T**-5


@pytest.mark.parametrize("direction", [1, -1])
def test_a_driven_damped_spring_errs_at_the_order_of_the_remainder(direction):
    spring = SlowFast({x: y, y: 2 + sin(s) - x - x**2 - 2 * y}, s, direction)
    branch = [(sqrt(9 + 4 * sin(s)) - 1) / 2, 0]
    formula = spring.slow_curve(branch, T, terms=3)[x].expr
    span = (1 - direction, 1)
    errors = [
        trajectory(spring, [1, 0], span, large).estimate(x - formula.subs(T, large), 1, 5).value
        for large in (100, 200)
    ]
    assert errors[0] / errors[1] == pytest.approx(8, rel=0.05)


def test_the_branches_of_a_transcritical_bifurcation_exchange_stability():
    system = SlowFast({x: s * x - x**2}, s)
    assert {system.growth_rate(branch) for branch in system.branches()} == {s, -s}


LORENZ = SlowFast({x: 10 * (y - x), y: s * x - y - x * z, z: x * y - 8 * z / 3}, s)


def test_the_characteristic_equation_of_lorenz():
    expected = (k + Rational(8, 3)) * (k**2 + 11 * k + 10 * (1 - s))
    assert simplify(LORENZ.characteristic([0, 0, 0], k) - expected) == 0


def test_the_lorenz_system_leaves_the_origin_late():
    mode, entry = LORENZ.mode([0, 0, 0], x), S.Zero
    known = Lambda(s, (sqrt(81 + 40 * s) - 11) / 2)
    balance = exit_point(mode.rate, entry, 3)
    assert value(balance, 25) == pytest.approx(value(exit_point(known, entry, 3)), abs=1e-12)
    (predicted,) = delayed_exit(mode, entry, balance, T).terms
    half = Rational(1, 2)
    misses = [
        trajectory(LORENZ, [1, 1, 1], (0, 3), large).estimate(s, Event(x - half, 1), 6).value
        - value(predicted)
        for large in (40, 80)
    ]
    assert misses[0] / misses[1] == pytest.approx(2, rel=0.05)


def test_the_scalar_passage_matches_its_closed_form():
    """1/x = T·exp(T·s²/2)·∫exp(−T·w²/2) solves x'/T = −s·x − x²."""
    passage = Passage(SlowFast({x: -s * x - x**2}, s).mode([0], x), S.Zero, T)
    assert value(passage.amplitude(s).expr.subs({s: 1, T: 8}) * exp(4)) == pytest.approx(
        (16 * 3.141592653589793) ** -0.5
    )


# Monod's chemostat, in the substrate's deficit x and the biomass y. The dilution washes the culture
# out for 0 < s < 1, and the supply varies, so that the eigenvector turns.
_GROWTH = 2 * (1 - x) / (2 - x)
CHEMOSTAT = SlowFast({x: _GROWTH * y - (3 + s) * x, y: (_GROWTH - 1 - 2 * s * (1 - s)) * y}, s)


def washout(large):
    return trajectory(CHEMOSTAT, [Rational(1, 4), 1], (Rational(-1, 5), 2), large)


def test_a_culture_washes_out_to_the_predicted_amplitude():
    small = Passage(CHEMOSTAT.mode([0, 0], x), S.Zero, T).amplitude(S.Half).expr
    first, second, third = (
        washout(n).estimate(x / small.subs(T, n), S.Half, 6).value for n in (200, 800, 3200)
    )
    # Richardson's extrapolation, for an error in powers of 1/√T.
    assert (8 * third - 6 * second + first) / 3 == pytest.approx(1, abs=1e-3)


def test_the_culture_returns_after_the_predicted_delay():
    mode, level = CHEMOSTAT.mode([0, 0], x), Rational(1, 5)
    balance = exit_point(mode.rate, 0, 2)
    assert value(balance) == pytest.approx(1.5)
    escape = escape_amplitude(CHEMOSTAT, [0, 0], x, balance, level)
    *_, last = terms = [
        t.subs(T, 800) for t in Passage(mode, S.Zero, T).exit(balance, escape).terms
    ]
    exact = washout(800).estimate(s, Event(x - level, 1), 8).value
    assert abs(exact - value(sum(terms))) < 0.05 * abs(value(last))


def test_the_escape_amplitude_of_a_pitchfork():
    found = escape_amplitude(SlowFast({x: s * x - x**3}, s), [0], x, 4, 1)
    assert enclose(found - 2 / sqrt(3), 1, floor=arb(2) ** -100).contains(0)


def test_the_eigenvalue_and_its_slope_are_those_of_a_matrix_with_a_known_spectrum():
    turn = Matrix([[1, s, 0, 0], [0, 1, 2, 0], [0, 0, 1, s], [1, 0, 0, 1]])
    # A Jordan block lies below the dominant eigenvalue.
    blocks = Matrix([[log(1 + s), 0, 0, 0], [0, -1, 1, 0], [0, 0, -1, 0], [0, 0, 0, -3]])
    found = dominant_eigenvalue(turn * blocks * turn.inv())
    at = {s: Rational(1, 3)}
    assert enclose(found, 40, at).overlaps(enclose(log(1 + s), 45, at))
    assert enclose(found.diff(s), 40, at).overlaps(enclose(1 / (1 + s), 45, at))


@pytest.mark.parametrize(
    "rows", [[[0, -1, 0], [1, 0, 0], [0, 0, -1]], [[1, 0, 0], [0, 1, 0], [0, 0, -1]]]
)
def test_an_eigenvalue_that_is_complex_or_double_has_no_value(rows):
    with pytest.raises(OutOfReachError, match="undefined"):
        value(dominant_eigenvalue(Matrix(rows)))


LOGISTIC = SlowFast({x: s * x - x**2}, s)


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda: LOGISTIC.jacobian([1]), DomainError, "does not vanish"),
        (lambda: LOGISTIC.jacobian([0, 0]), DomainError, "a value for each"),
        (lambda: LOGISTIC.mode([s], x), UnsupportedError, "must not move"),
        (lambda: LORENZ.mode([0, 0, 0], k), DomainError, "not one of the fast"),
        (lambda: SlowFast({x: x**2}, s).slow_curve([0], T), DomainError, "singular"),
        (lambda: SlowFast({x: -T * x}, s).slow_curve([0], T), UnsupportedError, "free of T"),
        (lambda: SlowFast({x: x}, s, 2), DomainError, "direction"),
        (lambda: exit_point(Lambda(s, s), -2, 1), NotCoveredError, "no exit"),
        (lambda: exit_point(Lambda(s, -s), -1, 2), NotCoveredError, "no exit"),
        (lambda: value(escape_amplitude(LOGISTIC, [0], x, 1, 2)), NotCoveredError, "not climb"),
        (
            lambda: Passage(SlowFast({x: -s * x - x**3}, s).mode([0], x), S.Zero, T).amplitude(s),
            NotCoveredError,
            "saturation",
        ),
        (
            lambda: Passage(SlowFast({x: -s * x - x**2}, s).mode([0], x), S.One, T).amplitude(s),
            NotCoveredError,
            "needs",
        ),
    ],
)
def test_refusals_name_the_cause(ask, error, message):
    with pytest.raises(error, match=message):
        ask()
