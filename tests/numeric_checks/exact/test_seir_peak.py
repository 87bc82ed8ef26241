import mpmath
import pytest
from mpmath import mp
from sympy import Integer, LambertW, Rational, UnevaluatedExpr, exp, log, sqrt

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.numerics.evaluation import estimate
from numeric_checks.exact.seir_ode import seir_final_susceptible, seir_state
from numeric_checks.exact.seir_peak import (
    QUANTITIES,
    seir_constant,
    seir_exposed_peak_time,
    seir_infectious_peak_time,
    seir_peak_time,
)

TEN = Integer(10)
HALF, B, C = Rational(1, 2), Rational(1, 3), Rational(1, 4)
FIGURE_4 = (HALF, B, C, 1, 0, TEN**8)


def assert_agree(left, right, digits):
    first, second = (estimate(side, digits + 1).value for side in (left, right))
    with mp.workdps(digits + 10):
        assert abs(first / second - 1) < mp.mpf(10) ** -digits


def state(parameters, time):
    return [seir_state(*parameters, time, j) for j in (1, 2, 3, 4)]


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        (seir_constant(Rational(3, 8), B, C, 1, 0), "-1.22631918616776037452728734394"),
        (seir_constant(HALF, B, C, 1, 0), "-0.226328693616877802166057330394"),
        (seir_constant(Rational(3, 4), B, C, 1, 0), "0.603522437418183210311037182604"),
        (seir_peak_time(*FIGURE_4), "153.277022646429521439815250769"),
    ],
    ids=str,
)
def test_reference_values(call, printed):
    assert mpmath.nstr(estimate(call, 35).value, 30, strip_zeros=False) == printed


def test_the_public_quantities():
    assert [quantity.signature for quantity in QUANTITIES] == [
        "seir_peak_time(a, b, c, nE, nI, N)",
        "seir_infectious_peak_time(a, b, c, nE, nI, N)",
        "seir_constant(a, b, c, nE, nI)",
    ]


def test_the_state_agrees_with_odefun():
    def field(t, y):
        S, E, infectious, _ = y
        infections = 3 * S * infectious / 10
        return [-infections, infections - 2 * E, 2 * E - infectious, infectious]

    with mp.workdps(25):
        oracle = mpmath.odefun(field, 0, [7, 1, 2, 0])(1)
        for call, expected in zip(state((3, 2, 1, 1, 2, 10), 1), oracle, strict=True):
            assert abs(estimate(call, 21).value / expected - 1) < 1e-20


@pytest.mark.parametrize("parameters", [FIGURE_4, (50, 2, 1, 0, 1, TEN**30), (3, 1, 1, 2, 5, 1000)])
def test_each_peak_is_where_its_slope_vanishes(parameters):
    a, b, c, _, _, N = parameters
    S, E, infectious, _ = state(parameters, seir_peak_time(*parameters))
    assert_agree(a * S / N, Integer(1) * c, 20)
    S, E, infectious, _ = state(parameters, seir_infectious_peak_time(*parameters))
    assert_agree(b * E, c * infectious, 20)
    S, E, infectious, _ = state(parameters, seir_exposed_peak_time(*parameters))
    assert_agree(a * S * infectious / N, b * E, 20)


@pytest.mark.parametrize(("nE", "nI"), [(1, 0), (0, 1)])
def test_an_early_minimum_is_not_taken_for_the_peak(nE, nI):
    peaks = seir_exposed_peak_time, seir_peak_time, seir_infectious_peak_time
    first, second, third = (estimate(p(HALF, B, C, nE, nI, 10**8), 10).value for p in peaks)
    assert second - 3 < first < second < third < second + 3


@pytest.mark.parametrize("ratio", [Rational(101, 100), 50])
def test_the_constant_describes_a_large_population(ratio):
    a, N = ratio * C, TEN**30
    rate = (sqrt((B - C) ** 2 + 4 * a * B) - B - C) / 2
    assert_agree(rate * seir_peak_time(a, B, C, 2, 3, N), log(N) + seir_constant(a, B, C, 2, 3), 8)


def test_the_constant_keeps_its_digits_beside_its_zero():
    a = C * Rational("2.19163451602")
    coarse, fine = (estimate(seir_constant(a, B, C, 1, 0), digits) for digits in (10, 30))
    assert abs(fine.value) < 1e-11
    with mp.workdps(40):
        assert abs(coarse.value - fine.value) <= coarse.error < 1e-10 * abs(fine.value)


@pytest.mark.parametrize("ratio", [HALF, 1, 2, 50])
def test_the_final_size_solves_its_equation(ratio):
    N = TEN**3
    expected = -N / ratio * LambertW(-ratio * (1 - 3 / N) * exp(-ratio))
    assert_agree(seir_final_susceptible(ratio * C, B, C, 1, 2, N), expected, 20)


@pytest.mark.parametrize(
    "quantity", [seir_infectious_peak_time, seir_exposed_peak_time, seir_final_susceptible]
)
def test_arguments_may_be_held(quantity):
    assert_agree(quantity(*map(UnevaluatedExpr, FIGURE_4)), quantity(*FIGURE_4), 15)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (seir_peak_time(1, 1, 2, 1, 0, 100), "no peak: a = 1 does not exceed"),
        (seir_peak_time(2, 1, 1, 3, 2, 10), "no peak"),
        (seir_peak_time(2, 0, 1, 1, 0, 10), "b must be positive"),
        (seir_peak_time(2, 1, 1, 0, 0, 10), r"nE \+ nI must be between 0 and N"),
        (seir_peak_time(2, 1, 1, 2, -1, 10), "nI must not be negative"),
        (seir_infectious_peak_time(3 * HALF, 1, 1, 0, 3, 10), "I has no peak"),
        (seir_exposed_peak_time(3 * HALF, 1, 1, 3, 0, 10), "E has no peak"),
        (seir_constant(1, 1, 1, 1, 0), "no peak"),
        (seir_constant(2, 1, 1, 0, 0), r"nE \+ nI must be positive"),
        (seir_state(*FIGURE_4, 1, 3 * HALF), "j must be 1 for S, 2 for E, 3 for I, 4 for R"),
    ],
    ids=str,
)
def test_bad_parameters_are_named(call, message):
    with pytest.raises(DomainError, match=message):
        estimate(call, 15)


@pytest.mark.parametrize(
    "call",
    [
        seir_peak_time(2, 10**7, 1, 1, 0, 10**8),
        seir_infectious_peak_time(1 + TEN**-6, 1, 1, 1, 0, TEN**30),
        seir_constant(1 + TEN**-6, 1, 1, 1, 0),
        seir_final_susceptible(2, 10**7, 1, 1, 0, 100),
        seir_state(*FIGURE_4, 10**9, 1),
    ],
    ids=str,
)
def test_stiffness_is_refused_before_any_step(call):
    with pytest.raises(OutOfReachError, match="the equations are too stiff"):
        estimate(call, 15)
