"""The short cuts of the coefficients' algebra give just what SymPy's own arithmetic gives."""

import random

import pytest
from sympy import QQ, Add, Derivative, Dummy, Function, I, Mul, Rational, cos, exp, pi, sin, sqrt
from sympy.abc import a, b, c, x
from sympy.polys.rings import PolyRing

from asymptotics import Expansion, series_of
from asymptotics.algebra import is_zero, put, tidy
from asymptotics.series.coefficients import factored, vanishes
from asymptotics.series.ring import ring_of, to_expression

GENERATORS = [
    (b, a, Dummy("p", positive=True), c),
    (a, 1 / a, b),
    (a, b, sqrt(a), 1 / sqrt(a)),
    (a, b, sqrt(2), sqrt(pi), I),
    (a, b, 1 / (a - b), sqrt(b - a)),
    (a, exp(b), exp(-b)),
]


def polynomials(generators):
    """Products of small sums, so that there is something to factor."""
    draw, ring = random.Random(0), ring_of(generators)

    def term():
        number = QQ(draw.choice([-3, -1, 1, 2]), draw.choice([1, 1, 2]))
        return ring({tuple(draw.choice([0, 0, 1, 2]) for _ in generators): number})

    return [term() * (term() + term()) * (term() + term()) ** (n % 3) for n in range(24)]


@pytest.mark.parametrize("generators", GENERATORS, ids=str)
def test_a_coefficient_is_the_same_within_its_ring_and_outside(generators):
    for polynomial in polynomials(generators):
        expression = polynomial.as_expr()
        assert to_expression(polynomial) == expression
        assert factored(polynomial) == tidy(expression)
        assert vanishes(polynomial) == is_zero(expression)


def test_each_factor_has_the_sign_that_sympy_prefers():
    for polynomial in polynomials(GENERATORS[0]):
        result = factored(polynomial)
        assert result.expand() == polynomial.as_expr()
        bases = [factor.as_base_exp()[0] for factor in Mul.make_args(result) if result.is_Mul]
        assert not any(base.could_extract_minus_sign() for base in bases if isinstance(base, Add))


def test_generators_that_cancel_each_other_are_seen_to():
    whole, inverse, root, one = ring_of((a, 1 / a, sqrt(a), sin(b) ** 2 + cos(b) ** 2 - 1)).gens
    assert vanishes(whole * inverse - 1)
    assert vanishes(root**2 - whole)
    assert vanishes(one * (whole + 1))
    assert not vanishes(root - whole)


def test_the_ring_computes_as_sympys_does():
    ours, theirs = ring_of((a, b)), PolyRing((a, b), QQ)
    assert ours == theirs
    assert hash(ours) == hash(theirs)
    assert {name for name in vars(theirs) if not hasattr(ours, name)} == {"a", "b"}

    def results(p, q):
        return (p + q) ** 6, divmod(p**3 + q, p - q), (p * q).gcd(p * p), (p + 1).compose(p, q)

    assert results(*ours.gens) == results(*theirs.gens)


def test_a_variable_of_differentiation_is_not_merely_replaced():
    slope = Derivative(Function("f")(x), x)
    assert put(slope + x, x, a + 1) == (slope + x).subs(x, a + 1)


def test_a_hidden_zero_is_no_term_of_a_polynomial():
    nothing = sin(a) ** 2 + cos(a) ** 2 - 1
    assert series_of(1 / (x + nothing * x**2), x, 3).expr == 1 / x


@pytest.mark.parametrize(
    ("expression", "remainder"),
    [
        ("1 + 1/x + a/x**2", "x**(-2)"),
        ("1 + 1/x + (1 + log(x)**2)/x**2", "log(x)**2/x**2"),
        ("1 + 1/x + sin(x)/x**2 + 1/x**3", "x**(-2)"),
        ("1 + 1/x + 3*exp(-x)/x", "exp(-x)/x"),
    ],
)
def test_the_first_term_that_is_dropped_gives_the_remainder(expression, remainder):
    found = Expansion.of(expression, "x -> oo", terms=2)
    assert (found.terms, str(found.remainder)) == ((Rational(1), 1 / x), remainder)
