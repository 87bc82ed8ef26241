import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Function, Integral, Rational, atan, cos, cosh, erf, exp, log, sin, sqrt, tan
from sympy.abc import a, b, t, x

from asymptotics import AsymptoticsError, series_of

ORDER = 5
fractions = st.builds(Rational, st.integers(-9, 9), st.integers(1, 4))
coefficients = st.one_of(fractions, st.sampled_from([a, b, a + 1, sqrt(2), sympy.pi]))
non_zero = coefficients.filter(lambda value: value != 0)


@st.composite
def series(draw, start=0, lead=coefficients, steps=(1, sympy.S.Half)):
    step = draw(st.sampled_from(steps))
    values = [draw(lead), *draw(st.lists(coefficients, max_size=3))]
    return series_of(sum(c * x ** (start + n * step) for n, c in enumerate(values)), x, ORDER)


units = series(lead=fractions.filter(lambda value: value > 0))
small = series(start=1, lead=non_zero)


def agree(left, right, order=ORDER):
    difference = left - right
    return difference.order >= order and not list(difference.terms())


@given(series(), series(), series())
def test_ring_laws(p, q, r):
    assert agree(p * q, q * p)
    assert agree((p * q) * r, p * (q * r))
    assert agree(p * (q + r), p * q + p * r)


@given(series(), series(lead=non_zero))
def test_division_undoes_multiplication(p, q):
    assert agree(p * q / q, p)


@given(units, fractions, fractions)
def test_powers_add(p, m, n):
    assert agree(p**m * p**n, p ** (m + n))


@given(units, units)
def test_log_turns_products_into_sums_and_exp_undoes_it(p, q):
    assert agree((p * q).apply(log), p.apply(log) + q.apply(log))
    assert agree(p.apply(log).apply(exp), p)


@given(series())
def test_pythagoras(p):
    assert agree(p.apply(sin) ** 2 + p.apply(cos) ** 2, 1)


@given(series(start=1, lead=fractions.filter(lambda value: value > 0)))
def test_reversion_is_the_inverse_of_composition(p):
    assert agree(p.compose(p.revert()), x)
    assert agree(p.revert().compose(p), x)


@given(series(steps=(1,)), series(start=1, steps=(1,)), series(start=1, steps=(1,)))
def test_composition_is_associative(p, q, r):
    assert agree(p.compose(q).compose(r), p.compose(q.compose(r)))


@pytest.mark.parametrize(
    "expression",
    [
        exp(sin(x)) * (1 + a * x) ** Rational(-1, 3),
        log(2 + cos(x)) / tan(x),
        (exp(x) - 1 - x) / x**2,
        sqrt(x + x**2) * log(x + x**2),
        atan(1 + x) + erf(2 * x),
        (1 + x) ** a,
        (1 + x) ** (1 / x),
        cosh(1 + x) / (a + x),
        x**x,
    ],
    ids=str,
)
def test_against_sympy(expression):
    expected = sympy.series(expression, x, 0, 3).removeO()
    miss = (series_of(expression, x, 3).expr - expected).subs(
        {a: Rational(3, 7), x: Rational(1, 3)}
    )
    assert abs(miss.evalf(30)) < 1e-25


def test_cancellation_is_made_up_for():
    assert (
        series_of(1 / (tan(sin(x)) - sin(tan(x))), x, -4).expr
        == 30 / x**7 - Rational(725, 21) / x**5
    )


def test_a_leading_coefficient_that_is_zero_by_an_identity_is_not_divided_by():
    hidden = sin(a) ** 2 + cos(a) ** 2 - 1
    assert series_of(1 / (hidden + x + x**2), x, 1).expr == 1 / x - 1


def test_unknown_functions_give_their_derivatives():
    A = Function("A")
    found = series_of(Integral(A(t), (t, a, a + x)), x, 4)
    assert list(found.terms()) == [(1, A(a)), (2, A(a).diff(a) / 2), (3, A(a).diff(a, 2) / 6)]


def test_the_remainder_keeps_its_logarithms():
    assert repr(series_of(x**x, x, 2)) == "1 + x*log(x) + O(x**2*log(x)**2)"


def test_reversion_of_a_square_has_half_powers():
    assert (
        series_of(x**2 + x**3, x, 5).revert().expr == sqrt(x) - x / 2 + 5 * x ** Rational(3, 2) / 8
    )


@pytest.mark.parametrize(
    "expression",
    [exp(-1 / x), x**a, sympy.gamma(1 / x), sympy.floor(x), erf(1 / x), 1 / sin(1 / x)],
)
def test_what_is_no_series_is_refused(expression):
    with pytest.raises(AsymptoticsError) as refusal:
        series_of(expression, x, 3)
    assert refusal.value.kind == "unsupported"


def test_a_moving_limit_expands_the_integrand_on_its_own_side():
    cap = series_of(Integral(sqrt(1 - t**2), (t, 1 - x, 1)), x, 2)
    assert cap.expr == 2 * sqrt(2) * x ** Rational(3, 2) / 3
    assert series_of(Integral(abs(t), (t, -x, x)), x, 3).expr == x**2
    assert series_of(Integral(exp(t), (t, 0, a * x)), x, 3).expr == a * x + a**2 * x**2 / 2


def test_a_coefficient_that_is_only_tiny_or_zero_on_a_range_is_kept():
    assert series_of(1 / (erf(14) - 1 + x), x, 1).coefficient(-1) == 0
    assert series_of(sympy.Max(a, 20) - 20 + x, x, 2).expr == sympy.Max(a, 20) - 20 + x


@pytest.mark.parametrize(
    "expression",
    [
        abs(1 + sympy.I * sin(x)),
        log(-1 - sympy.I * x),
        sqrt(-1 - sympy.I * x),
        sympy.asin(2 + sympy.I * x),
        sympy.atan2(-x, -1),
        sympy.Heaviside(x),
        sympy.besselj(a, x),
        Integral(abs(t), (t, 0, a * x)),
    ],
    ids=str,
)
def test_a_cut_or_a_kink_at_the_point_is_refused(expression):
    with pytest.raises(AsymptoticsError):
        series_of(expression, x, 3)


def test_a_coefficient_beyond_the_remainder_is_refused():
    with pytest.raises(AsymptoticsError, match="known only below"):
        series_of(exp(x), x, 3).coefficient(3)
