import mpmath
import pytest
from mpmath import mp
from sympy import Integer, Lambda, Rational, Symbol, UnevaluatedExpr, log, sqrt

from asymptotics.errors import DomainError, OutOfReachError
from asymptotics.nodes import Root
from asymptotics.numerics.evaluation import estimate
from numeric_checks.exact.sir_ode import sir_ode_peak_time, sir_state
from numeric_checks.exact.sir_peak import (
    QUANTITIES,
    lauwerier_f,
    sir_max_peak_time,
    sir_peak_time,
    sir_slowest_r0,
)

TEN = Integer(10)
QUARTER = Rational(1, 4)

REFERENCE = [
    (sir_peak_time(2 * QUARTER, QUARTER, 65_000_000, 1), "71.4126126385479508021228424675"),
    (sir_peak_time(Rational(3, 8), QUARTER, 10, 1), "6.58041021533311698652709506142"),
    (sir_peak_time(3 * QUARTER, QUARTER, 10**8, 1), "38.3811627676028755932432922394"),
    (lauwerier_f(Rational(3, 2)), "-1.17994227570167615234112703738"),
    (lauwerier_f(2), "-0.136744115989612055802311437639"),
    (lauwerier_f(3), "0.769900792162142359077276709510"),
    (sir_slowest_r0(100, 1), "1.217500426864902066468311"),
    (sir_slowest_r0(1000, 1), "1.067621372153743596645108"),
    (sir_slowest_r0(10000, 1), "1.021343449037099765921276"),
    (sir_max_peak_time(1, 100, 1), "8.075349613200004776056237"),
    (sir_max_peak_time(1, 1000, 1), "28.27771486224343067548191"),
    (sir_max_peak_time(1, 10000, 1), "92.34179197066813499697795"),
]


def assert_agree(left, right, digits):
    first, second = (estimate(side, digits + 1).value for side in (left, right))
    with mp.workdps(digits + 10):
        assert abs(first / second - 1) < mp.mpf(10) ** -digits


@pytest.mark.parametrize(("call", "printed"), REFERENCE, ids=str)
def test_reference_values(call, printed):
    digits = len(printed.lstrip("-0.").replace(".", ""))
    assert mpmath.nstr(estimate(call, digits + 5).value, digits, strip_zeros=False) == printed


def test_the_public_quantities():
    assert [quantity.signature for quantity in QUANTITIES] == [
        "sir_peak_time(a, b, N, i)",
        "lauwerier_f(R0)",
        "sir_max_peak_time(b, N, i)",
        "sir_slowest_r0(N, i)",
    ]


@pytest.mark.parametrize("N", [TEN**7, TEN**30, TEN**60])
@pytest.mark.parametrize("excess", [TEN**-6, 1, 1000])
def test_the_integral_agrees_with_the_equations(excess, N):
    a = 3 * (1 + excess)
    assert_agree(sir_peak_time(a, 3, N, 2), sir_ode_peak_time(a, 3, N, 2, 0), 50)


def test_a_peak_just_after_the_start():
    a = Rational(10, 9) + TEN**-80
    assert_agree(sir_peak_time(a, 1, 10, 1), sir_ode_peak_time(a, 1, 10, 1, 0), 30)


def test_removed_people_only_dilute_the_contacts():
    assert_agree(
        sir_ode_peak_time(2, 1, 1000, 1, 200), sir_peak_time(Rational(8, 5), 1, 800, 1), 40
    )


@pytest.mark.parametrize("R0", [1 + TEN**-30, 1 + TEN**-6, 50, TEN**30])
def test_f_is_the_limit_that_lauwerier_found(R0):
    N = TEN**120
    assert_agree(lauwerier_f(R0), (R0 - 1) * sir_peak_time(R0, 1, N, 1) - log(N), 50)


def test_f_keeps_its_digits_beside_its_root():
    root = Rational("2.10327520056206040096253323425")
    below, above = (estimate(lauwerier_f(root + side * TEN**-29), 20) for side in (-1, 1))
    assert -1e-28 < below.value < 0 < above.value < 1e-28
    assert above.error < 1e-20 * above.value


@pytest.mark.parametrize("N", [1 + TEN**-20, Rational(11, 10), 2, 5, 30, TEN**30, TEN**60])
def test_the_slowest_epidemic_is_a_maximum(N):
    slowest, latest = sir_slowest_r0(N, 1), sir_max_peak_time(2, N, 1)
    assert_agree(sir_peak_time(2 * slowest, 2, N, 1), latest, 30)
    for side in (-1, 1):
        nearby = 2 * slowest * (1 + side * TEN**-10 / sqrt(N))
        assert estimate(latest - sir_peak_time(nearby, 2, N, 1), 3, lost_bits=100).value > 0


def test_the_state_at_the_peak():
    a, b, N, i = 3, 1, TEN**30, 5
    state = [sir_state(a, b, N, i, sir_peak_time(a, b, N, i), j) for j in (1, 2, 3)]
    removed = N / 3 * log(3 * (N - i) / N)
    for found, expected in zip(state, (N / 3, 2 * N / 3 - removed, removed), strict=True):
        assert_agree(found, expected, 30)


def test_the_state_at_the_start():
    state = [estimate(sir_state(2, 1, 10, 3, 0, j), 20).value for j in (1, 2, 3)]
    assert state == [7, 3, 0]


def test_arguments_may_be_held_or_implicit():
    x = Symbol("x")
    held = Root(Lambda(x, x**2 - 2), 1, 2), UnevaluatedExpr(1), UnevaluatedExpr(TEN**9), 1
    expected = sir_peak_time(sqrt(2), 1, 10**9, 1)
    assert_agree(sir_peak_time(*held), expected, 30)
    assert_agree(sir_ode_peak_time(*held, UnevaluatedExpr(0)), expected, 30)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (sir_peak_time(1, 2, 100, 1), "no peak: a = 1 does not exceed"),
        (sir_peak_time(Rational(10, 9), 1, 10, 1), "no peak"),
        (sir_peak_time(2, 1, 10, 0), "i must be between 0 and N = 10"),
        (sir_peak_time(2, 1, 10, 10), "i must be between 0 and N = 10"),
        (sir_peak_time(2, 0, 10, 1), "b must be positive"),
        (sir_peak_time(sqrt(-1), 1, 10, 1), "a must be real"),
        (lauwerier_f(1), "R0 above 1"),
        (sir_slowest_r0(-5, 1), "N must be positive"),
        (sir_max_peak_time(1, 10, 11), "i must be between"),
        (sir_ode_peak_time(2, 1, 10, 1, 4), "no peak"),
        (sir_ode_peak_time(2, 1, 10, 2, -1), "r must not be negative"),
        (sir_state(2, 1, 10, 1, -1, 1), "t must not be negative"),
        (sir_state(2, 1, 10, 1, 1, 4), "j must be 1 for S, 2 for I, 3 for R"),
    ],
    ids=str,
)
def test_bad_parameters_are_named(call, message):
    with pytest.raises(DomainError, match=message):
        estimate(call, 15)


def test_a_remote_time_is_refused():
    with pytest.raises(OutOfReachError, match="too stiff"):
        estimate(sir_state(2, 1, 10, 1, 10**9, 2), 15)
