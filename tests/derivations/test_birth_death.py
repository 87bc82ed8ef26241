"""The derived formulas against closed forms that were found by other routes."""

from itertools import pairwise

import pytest
from sympy import (
    Function,
    Integral,
    Lambda,
    Rational,
    acos,
    cos,
    erfc,
    exp,
    pi,
    simplify,
    sin,
    sqrt,
    symbols,
)

from asymptotics import derive

A, B = symbols("A B", cls=Function)
T, tau, tau0, tau2, abar, bbar, k, z = symbols("T tau tau0 tau2 abar bbar k z")
C = A(tau2) - B(tau2)
C1 = C.diff(tau2)
# A cubic with A = B at tau2 = 0 stands for any rates: the formulas hold only three derivatives.
a0, a1, a2, a3, c1, c2, c3 = symbols("a0:4 c1:4", positive=True)
BIRTH = a0 + a1 * tau + a2 * tau**2 / 2 + a3 * tau**3 / 6
LOCAL = {A: BIRTH, B: BIRTH - c1 * tau - c2 * tau**2 / 2 - c3 * tau**3 / 6}


def terms_of(name, **options):
    formula = derive(f"birth-death/{name}", **options)
    sums = [0, *(formula.truncate(n + 1).expr for n in range(len(formula.terms)))]
    return [later - earlier for earlier, later in pairwise(sums)]


def near_season_end(expression):
    for rate, value in LOCAL.items():
        expression = expression.replace(rate, lambda phase, value=value: value.subs(tau, phase))
    return simplify(expression.doit().subs(tau2, 0))


def test_large_period_follows_the_riccati_recursion():
    birth, death = 3 + cos(tau) + tau**3, exp(tau / 2)
    q = [birth / (birth - death)]
    for _ in range(3):
        q.append(q[-1].diff(tau) / (birth - death))
    p = terms_of("large-period", terms=4)
    for rate, value in {A: birth, B: death}.items():
        p = [term.replace(rate, Lambda(tau, value)).doit() for term in p]
    point = {T: 1, tau: Rational(1, 3), tau0: Rational(1, 3)}
    product = [sum(p[j] * q[n - j] for j in range(n + 1)).subs(point).evalf(30) for n in range(4)]
    assert product == pytest.approx([1, 0, 0, 0], abs=1e-25)


def test_the_cosine_example_at_second_order_in_the_period():
    angle = 2 * pi * tau0
    bracket = (
        4 * (abar - bbar) * cos(angle)
        + abar * k * (cos(2 * angle) - 2)
        + 4 * bbar * k * sin(angle) ** 2
    )
    first, _, third = terms_of("cosine-small-period", terms=3)
    assert simplify(third / first - T**2 * bbar * k * bracket / (16 * pi**2)) == 0


def test_the_corrected_equation_5_and_its_next_term():
    first, second = terms_of("laplace")
    (depth,) = first.atoms(Integral)
    d1 = (
        a2 / (2 * a0 * c1)
        - a1 * c2 / (2 * a0 * c1**2)
        - c3 / (8 * c1**2)
        + 5 * c2**2 / (24 * c1**3)
    )
    assert (depth.function, depth.limits[0][1:]) == (C.subs(tau2, depth.variables[0]), (tau0, tau2))
    assert (
        near_season_end(first / exp(T * depth) * B(tau2) * sqrt(2 * pi) * sqrt(T) / sqrt(C1)) == 1
    )
    assert near_season_end((second / first).cancel() * T + d1) == 0


def test_the_corrected_cosine_form():
    values = {abar: 3, bbar: Rational(6, 5), k: Rational(3, 4), tau0: Rational(9, 20), T: 50}
    end = 1 - acos(-(1 - bbar / abar) / k) / (2 * pi)
    swing = abar * k * (sin(2 * pi * end) - sin(2 * pi * tau0)) / (2 * pi)
    expected = (
        sqrt(-abar * k * sin(2 * pi * end) / T)
        / bbar
        * exp(T * ((abar - bbar) * (end - tau0) + swing))
    )
    (found,) = terms_of("cosine-laplace", terms=1)
    assert abs((found / expected).subs(values).evalf(30) - 1) < 1e-25


def test_the_constant_term_of_the_reciprocal_at_the_season_end():
    constant = (1 / derive("birth-death/season-end")).expr.coeff(T, 0)
    assert near_season_end(constant - a1 / c1 + a0 * c2 / (3 * c1**2)) == 0


def test_the_erfc_layer():
    (found,) = terms_of("season-end-layer", terms=1)
    reciprocal = a0 * sqrt(pi / (2 * c1)) * sqrt(T) * exp(c1 * z**2 / 2) * erfc(z * sqrt(c1 / 2))
    assert near_season_end(found * reciprocal) == 1


def test_the_layer_at_its_centre_is_the_season_end():
    layer, end = terms_of("season-end-layer", terms=3, z=0), terms_of("season-end", terms=3)
    assert [near_season_end(x - y) for x, y in zip(layer, end, strict=True)] == [0, 0, 0]


@pytest.mark.parametrize("name", ["small-period", "large-period"])
def test_constant_rates_leave_one_term(name):
    assert terms_of(name, terms=4, A=3, B=1) == [Rational(2, 3)]
