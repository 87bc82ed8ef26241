import math

import mpmath
import numpy
import pytest
import scipy.special
import sympy
from hypothesis import find, given, settings
from hypothesis import strategies as st
from sympy.abc import tau

from asymptotics import Expansion, laplace, verify_formula
from asymptotics.testing import assert_holds, laplace_integrals, parameters, periodic_rates

DIGAMMA = "log(x) - 1/(2*x) + O(1/x**2)"
n = sympy.Symbol("n", positive=True)


@pytest.mark.parametrize(
    ("exact", "formula", "limit"),
    [
        (mpmath.digamma, DIGAMMA, "x -> oo"),
        (scipy.special.digamma, DIGAMMA, "x -> oo"),
        (numpy.log1p, "x - x**2/2 + O(x**3)", "x -> 0"),
        (math.log, "(x - 1) - (x - 1)**2/2 + O((x - 1)**3)", "x -> 1-"),
        (math.gamma, "sqrt(2*pi/x)*(x/E)**x*(1 + 1/(12*x) + O(1/x**2))", "x -> oo"),
        (lambda x: mpmath.exp(1j * x) - 1, "I*x - x**2/2 + O(x**3)", "x -> 0"),
        (lambda x: mpmath.besselj(0, x), "sqrt(2/(pi*x))*(cos(x - pi/4) + O(1/x))", "x -> oo"),
        (sympy.sin(n), sympy.series(sympy.sin(n), n, 0, 5), "n -> 0"),
        ("1/(1 + n)", Expansion.of(1 / (1 + n), "n -> oo"), None),
        (sympy.digamma(n), "log(n) - 1/(2*n)", "n -> oo"),
    ],
)
def test_functions_and_expressions_follow_their_formulas(exact, formula, limit):
    assert_holds(exact, formula, limit=limit)


def test_a_function_of_an_integer_gets_integers():
    def triangle(count):
        assert isinstance(count, int)
        return mpmath.mpf(count * (count + 1) // 2)

    assert_holds(triangle, "n**2/2 + O(n)", limit="n -> oo", where="n integer")


@pytest.mark.parametrize("function", [mpmath.digamma, scipy.special.digamma])
def test_a_failure_shows_the_diagnosis_and_the_ladder(function):
    with pytest.raises(AssertionError) as failure:
        assert_holds(function, DIGAMMA.replace("2*x", "3*x"), limit="x -> oo")
    first, _, heading, *ladder = str(failure.value).splitlines()
    assert first.startswith("refuted: term 2 is wrong")
    assert "which is -1/2" in first
    assert "(exact - formula)/remainder" in heading
    assert len(ladder) >= 8


def test_inconclusive_does_not_pass():
    with pytest.raises(AssertionError, match="inconclusive"):
        assert_holds("1/log(log(x)) = o(1)", limit="x -> oo")


def test_a_function_that_cancels_its_own_digits_is_not_refuted_in_mpmath():
    assert_holds(lambda x: mpmath.exp(x) - 1 - x, "x**2/2 + x**3/6 + O(x**4)", limit="x -> 0")


@given(periodic_rates(), st.floats(0, 1))
def test_rates_are_positive_and_periodic(rate, phase):
    assert rate.subs(tau, phase) > 0
    assert float(rate.subs(tau, phase + 1)) == pytest.approx(float(rate.subs(tau, phase)))


def test_a_failure_shrinks_to_simple_parameters():
    found = find(parameters("birth-death/cosine-small-period"), lambda values: values["bbar"] > 1.5)
    assert all(value.is_Rational and value.q <= 100 for value in found.values())


@settings(max_examples=5)
@given(laplace_integrals())
def test_laplaces_method_on_any_minimum(drawn):
    formula = laplace(
        drawn.amplitude, drawn.phase, (drawn.variable, drawn.minimum), drawn.large, terms=2
    )
    assert_holds(drawn.integral, formula)


EXPRESSIONS = ["log(1 + x)*exp(x)", "x**x", "sqrt(x + x**2)", "tan(x)/(1 + x)", "exp(-1/x)/(2 + x)"]


@settings(max_examples=20)
@given(st.sampled_from(EXPRESSIONS), st.integers(1, 4), st.data())
def test_a_true_expansion_is_never_refuted_and_a_changed_one_never_holds(exact, terms, data):
    true = Expansion.of(exact, "x -> 0", terms)
    index = data.draw(st.integers(0, terms - 1))
    change = data.draw(st.sampled_from([1, -1])) * sympy.Rational(1, 10) ** data.draw(
        st.integers(0, 12)
    )
    assert verify_formula(exact, true).verdict == "holds"
    assert verify_formula(exact, true + change * true.terms[index]).verdict == "refuted"
