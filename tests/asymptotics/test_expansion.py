import dataclasses

import mpmath
import numpy
import pytest
from sympy import Function, Rational, Symbol, exp, log, sin, sqrt
from sympy.abc import a, x

from asymptotics import AsymptoticsError, Expansion, derive


@pytest.mark.parametrize(
    ("expression", "limit", "terms", "remainder"),
    [
        ("1/(1 + x)", "x -> oo", (1 / x, -1 / x**2), x**-3),
        ("1/(1 + x)", "x -> -oo", (1 / x, -1 / x**2), -(x**-3)),
        ("log(x)", "x -> 1-", (x - 1, -((1 - x) ** 2) / 2), (1 - x) ** 3),
        ("log(1 + x)", "x -> oo", (log(x), 1 / x), x**-2),
        ("x**x", "x -> 0+", (1, x * log(x)), x**2 * log(x) ** 2),
        ("1/(1 - exp(-x))", "x -> oo", (1, exp(-x)), exp(-2 * x)),
        ("(x + 1)**a", "x -> oo", (x**a, a * x ** (a - 1)), x ** (a - 2)),
        ("sin(x + 1/x)/x", "x -> oo", (sin(x) / x, sin(x).diff(x) / x**2), x**-3),
        ("x + 2", "x -> oo", (x, 2), 0),
    ],
)
def test_terms_come_in_order_of_size_with_the_next_as_remainder(
    expression, limit, terms, remainder
):
    found = Expansion.of(expression, limit, terms=2)
    assert (found.terms, found.remainder) == (terms, remainder)


def test_the_larger_remainder_wins():
    rough, fine = (Expansion.of(exp(x), "x -> 0", terms=n) for n in (2, 5))
    assert repr(rough + fine) == "2 + 2*x + O(x**2)"
    assert repr(rough - fine) == "O(x**2)"
    assert repr(rough * fine / x) == "1/x + 2 + O(x)"


def test_a_plain_operand_is_expanded_as_far_as_needed():
    assert repr(Expansion.of(sin(x), "x -> 0", 2) / (sin(x) - x)) == "-6/x**2 + 7/10 + O(x**2)"


def test_an_exponentially_large_term_swallows_a_constant():
    large = Expansion.of(exp(x) / (1 + x), "x -> oo", 2)
    assert repr(1 / (1 + large)) == "x*exp(-x) + exp(-x) + O(exp(-x)/x)"


def test_functions_carry_the_remainder():
    e = Expansion.of(sqrt(x**2 + x), "x -> oo", 3)
    assert repr(e.apply(log)) == "log(x) + 1/(2*x) - 1/(4*x**2) + O(x**(-3))"
    assert repr(e**2) == "x**2 + x + O(1/x)"


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: Expansion.of("1 + exp(a*x)", "x -> oo"),
        lambda: Expansion.of("x + x**a", "x -> oo"),
        lambda: Expansion.of("sqrt(x**2 + x)", "x -> oo", 1).apply(exp),
        lambda: Expansion.of("exp(x)", "x -> 0") + Expansion.of("1/x", "x -> oo"),
        lambda: Expansion.of("exp(a*x)", "x -> 0").subs(b=1),
        lambda: Expansion.of("exp(a*x)", "x -> 0").subs(a="x"),
        lambda: Expansion.of("sqrt(x**2*a**2 + 1) - a*x", "x -> oo").subs(a=-1),
        lambda: Expansion.of("floor(1 - exp(-x))", "x -> oo"),
        lambda: Expansion.of("1/(x + 1)", "x -> oo").apply(lambda y: y * x),
        lambda: derive("birth-death/small-period", A="2 + cos(2*pi*tau)/T"),
        lambda: derive("birth-death/small-period", A="3 + k*tau"),
        lambda: derive("birth-death/small-period", terms=2.5),
        lambda: derive("birth-death/cosine-small-period", k=2),
        lambda: Expansion.of("1/(a + x)", "x -> 0").subs(a=0),
    ],
)
def test_what_cannot_be_ordered_or_substituted_is_refused(attempt):
    with pytest.raises(AsymptoticsError):
        attempt()


def test_subs_takes_functions_and_drops_terms_that_vanish():
    general = Expansion.of(Function("f")(a + x), "x -> 0", 3)
    assert repr(general.subs(f="cos(tau)", a=0)) == "1 - x**2/2 + O(x**3)"
    assert general.subs({Function("f"): "tau", a: 0.1}).terms == (Rational(1, 10), x)


@pytest.mark.parametrize(
    ("name", "covered", "others"),
    [("large-period", 0.3, (0.38, 0.5)), ("laplace", 0.38, (0.3, 0.9, 1.45))],
)
def test_subs_checks_the_conditions(name, covered, others):
    formula = derive(f"birth-death/{name}", A="3*(1 + 3*cos(2*pi*tau)/4)", B=1)
    assert formula.subs(tau0=covered).conditions == ()
    for phase in others:
        with pytest.raises(AsymptoticsError, match="needs"):
            formula.subs(tau0=phase)


def test_it_is_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        Expansion.of("x", "x -> 0").terms = ()


def test_a_symbol_with_assumptions_is_matched_by_name():
    n = Symbol("n", positive=True)
    assert Expansion.of(1 / (n + 1), "n -> oo", 1).terms == (1 / n,)


def test_numpy_takes_integer_arrays_without_overflow():
    f = Expansion.of("1/(x**3 + 1)", "x -> oo", 2).lambdify()
    assert f(numpy.array([10, 10**7])) == pytest.approx([1e-3 - 1e-6, 1e-21], rel=1e-14, abs=0)
    assert Expansion.of("1 + 1/x", "x -> oo", 1).lambdify()(numpy.ones((2, 3))).shape == (2, 3)


def test_mpmath_keeps_every_digit_for_any_kind_of_argument():
    f = Expansion.of("1/(x + 1)", "x -> oo", 2).lambdify("mpmath")
    with mpmath.workdps(60):
        for three in (3, 3.0, mpmath.mpf(3), numpy.float32(3), numpy.int64(3)):
            assert abs(f(three) - mpmath.mpf(2) / 9) < 1e-60


def test_both_modules_evaluate_roots_and_integrals_that_have_no_closed_form():
    formula = derive("birth-death/laplace", A="exp(2*cos(2*pi*tau))", B=1)
    accurate = formula.lambdify("mpmath", digits=20)
    fast = formula.lambdify()([50, 80], tau0=[0.5, 0.6])
    assert fast == pytest.approx(
        [float(accurate(50, 0.5)), float(accurate(80, 0.6))], rel=1e-12, abs=0
    )


def test_latex_has_the_prefactor_outside_and_the_remainder_last():
    e = Expansion.of("exp(-x)/(x + 1)", "x -> oo", 2)
    assert e.latex() == (
        r"\frac{e^{-x}}{x} \left[1 - \frac{1}{x} + O\!\left(\frac{1}{x^2}\right)\right]"
    )
    assert e.latex() in e._repr_latex_()
