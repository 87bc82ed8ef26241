"""A formula for NumPy is rearranged for speed, and must keep the values that mpmath gives."""

import numpy
import pytest
from sympy import Add, LambertW, Matrix, Rational, factorial
from sympy.abc import x

from asymptotics import Expansion
from asymptotics.limit import Limit
from asymptotics.numerics.eigenvalue import dominant_eigenvalue
from asymptotics.text.reader import read


def formula(expression):
    return Expansion(Limit(x), Add.make_args(expression), x**-500)


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(2*pi/x) + sqrt(2*pi)/(12*x**(3/2)) - 1/x**(7/2)",
        "x**3 - 2*x + 5 + 1/x - 7/x**3 + x**(-1000/7)",
        "exp(-x)*log(x)/x + exp(-x)/x + 3*exp(-x)*cos(x)/x**2",
        "I/x + exp(I*x)/x**2 + Integral(exp(I*t), (t, 0, 1))/x**3",
        "1 + sqrt(x - 1) + (x - 1)*log(x - 1) + (x - 1)**(3/2)",
        "x**x/x + x**(1/3) + x**(1/2)",
    ],
)
def test_numpy_agrees_with_mpmath(text):
    expansion, points = formula(read(text)), [1.25, 3, 40]
    expected = [complex(expansion.lambdify("mpmath")(point)) for point in points]
    assert expansion.lambdify()(points) == pytest.approx(expected, rel=1e-13, abs=0)


def test_a_long_series_neither_overflows_nor_nests_too_deeply():
    terms = (factorial(k % 30) / x**k for k in range(1, 300))
    assert formula(Add(*terms)).lambdify()(1e10) == pytest.approx(1e-10 + 2e-20, rel=1e-15, abs=0)


def test_parameters_broadcast_and_a_number_gives_a_number():
    function = formula(read("1/x + a/x**2")).lambdify()
    assert function([1, 2], [[0], [4]]).tolist() == [[1, 0.5], [5, 1.5]]
    assert isinstance(function(2, 4), float)


def test_lambert_w_is_real_where_it_is_real():
    function = formula(LambertW(x) + Rational(1, 2)).lambdify()
    assert numpy.isrealobj(function([1, 2]))
    assert function(-numpy.pi / 2) == pytest.approx(0.5 + 0.5j * numpy.pi)


def test_an_eigenvalue_with_no_closed_form_is_computed():
    root = dominant_eigenvalue(Matrix([[0, 1, x], [1, 0, 0], [0, 1, 0]]))
    assert formula(root).lambdify()([6, 24]) == pytest.approx([2, 3])  # root**3 = root + x


def test_a_part_of_a_constant_that_is_zero_does_not_matter():
    function = formula(read("exp(Integral(sin(2*pi*t), (t, 0, 1)))/x")).lambdify()
    assert function(4) == pytest.approx(0.25)
