"""Integrals with a contribution that is easy to overlook."""

import pytest
from sympy import sympify
from sympy.abc import x

from asymptotics import AsymptoticsError, evaluate, expand


def expanded(integrand, ends, terms):
    return expand(f"Integral({integrand}, (t, {ends}))", limit="x -> oo", terms=terms, verify=False)


@pytest.mark.parametrize(
    ("integrand", "ends", "expected"),
    [
        # The damping leaves the stationary point at t = log(x) only a power smaller.
        (
            "cos(x*t)*sin(exp(t))*exp(-t)",
            "0, oo",
            ["sqrt(pi/2)*sin(x - x*log(x) + pi/4)/x**(3/2)"],
        ),
        # The harmonic numbers, which come from t = oo.
        ("1 - (1 - exp(-t))**x", "0, oo", ["log(x) + EulerGamma", "1/(2*x)"]),
        # The integral is pi/2*besselj(0, x/2)**2, whose mean comes from the origin.
        ("besselj(0, x*t)/sqrt(1 - t**2)", "0, 1", ["(1 + sin(x))/x", "-cos(x)/(2*x**2)"]),
    ],
)
def test_a_point_off_the_scale_of_the_range_is_counted(integrand, ends, expected):
    found = expanded(integrand, ends, len(expected)).terms
    assert [term.expand() for term in found] == [sympify(term).expand() for term in expected]


@pytest.mark.parametrize(
    ("integrand", "ends"),
    [
        ("exp(-x*t*exp(-t) - t)", "0, oo"),  # Infinity adds 1/(x*log(x)).
        ("exp(-x*exp(-1/t))", "0, 1"),  # It is like 1/log(x).
        ("cos(x*t)*airyai(-t)/(1 + t)", "0, oo"),  # The waves are in step at t = x**2.
    ],
)
def test_a_point_that_no_method_can_expand_is_not_left_out(integrand, ends):
    with pytest.raises(AsymptoticsError, match="no method applies"):
        expanded(integrand, ends, 2)


def test_a_narrow_well_far_out_is_found():
    (term,) = expanded("exp(-x*(t/10**3 - 2*exp(-(t - 700)**2)))", "0, oo", 1).terms
    # The phase has the least value 0.7 - 2 there, against 0 at the end.
    rate = term.diff(x) / term + 1 / (2 * x)
    assert float(evaluate(rate.expand().subs(x, 1), digits=8).value) == pytest.approx(1.3)
