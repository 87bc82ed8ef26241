import pytest
from sympy import LambertW, Rational, cos, pi, simplify, sin

from asymptotics.dynamics.averaging import average
from asymptotics.nodes import unfold
from asymptotics.numerics.evaluation import estimate
from derivations.forced_sir import final_size as derived
from derivations.forced_sir.model import FIELD, INITIAL, N, a, b, i, k, omega, psi, t

FIGURE = {"a": 15, "b": 10, "N": 10_000, "i": 1, "k": 1}


def test_the_averaged_epidemic_starts_from_shifted_values():
    start = average(FIELD, INITIAL, t, omega).initial
    shift = a * k * sin(psi) * (N - i) * i / (N * omega)
    expected = (N - i + shift, i - shift, 0)
    assert [simplify(x.expr - y) for x, y in zip(start.values(), expected, strict=True)] == [0] * 3


def test_the_second_order_of_the_final_size():
    size = derived.unforced_size()
    D, u = N / (N - size) - a / b, a * (N - i) * i / N
    first = -a * k * i * sin(psi) / D
    forcing = u * k**2 * (2 - cos(2 * psi)) / 4 - (u - b * i) * k * cos(psi)
    second = (a * forcing - N * first**2 / (2 * (N - size) ** 2)) / D
    difference = derived.final_size(3).terms[2] * omega**2 - second
    assert simplify(unfold(difference).subs(size.value.atoms(LambertW).pop(), t)) == 0


@pytest.mark.parametrize(("phase", "coefficient"), [(-pi / 2, 187.885), (0, -20.8693)])
def test_its_value_for_the_papers_epidemic(phase, coefficient):
    term = derived.final_size(3).subs(FIGURE, psi=phase).terms[-1]
    assert float(estimate(term * omega**2, 8).value) == pytest.approx(coefficient, rel=3e-6)


def test_in_phase_the_final_size_has_only_even_powers():
    terms = derived.final_size(5).subs(FIGURE, psi=0).terms
    assert [term.as_coeff_exponent(omega)[1] for term in terms] == [0, -2, -4]


def test_in_phase_the_linearisation_is_four_times_too_large():
    true, linear = (
        formula(3).subs(FIGURE, psi=0).terms[1]
        for formula in (derived.final_size, derived.linearised_size)
    )
    assert float(estimate(linear / true, 5).value) == pytest.approx(4, rel=1e-3)


def test_without_forcing_no_correction_is_left():
    assert len(derived.final_size(4).subs(FIGURE, k=0, psi=Rational(1, 3)).terms) == 1
