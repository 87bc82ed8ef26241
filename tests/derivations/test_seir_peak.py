import pytest
from sympy import Rational, sqrt

from asymptotics.algebra import is_zero
from asymptotics.numerics.evaluation import estimate
from derivations import seir_peak
from derivations.seir_peak import N, a, b, c, nE, nI, t


@pytest.mark.parametrize(
    ("values", "infected", "infectious"),
    [
        (("3/8", "1/3", "1/4", 1, 0), -1.226319186168, -1.116489162665),
        ((50, 2, 1, 0, 1), 1.099382486206, 4.755752147941),
    ],
)
def test_the_constants_of_both_peaks(values, infected, infectious):
    given = dict(zip((a, b, c, nE, nI), map(Rational, values), strict=True))
    found = [estimate(seir_peak.constant(p), 15, given).value for p in ("infected", "infectious")]
    assert list(map(float, found)) == pytest.approx([infected, infectious], abs=1e-12)


def test_the_coefficient_of_the_logarithm():
    gap = sqrt((b - c) ** 2 + 4 * a * b)
    known = -a * b * c * (nE + nI) / ((a - c) * gap * (gap - b - c) / 2)
    second = seir_peak.peak_time().terms[1]
    assert is_zero(N * (N * second).diff(N) - known)


def test_the_propagator_solves_the_linear_system():
    matrix = seir_peak.propagator(t)
    assert all(map(is_zero, matrix.diff(t) - seir_peak.linearised() * matrix))
    assert all(map(is_zero, matrix.subs(t, 0) - matrix.eye(2)))


def test_the_formula_takes_arrays():
    formula = seir_peak.peak_time().subs(b="1/3", c="1/4", nE=1, nI=0).lambdify()
    assert formula(1, a=[0.5, 0.75]) == pytest.approx([-0.226328693617, 0.603522437418], abs=1e-12)
