import pytest
from flint import ctx
from mpmath import mp
from sympy import Matrix, Rational, S, cos, exp, eye, pi, sin, symbols

from asymptotics import AsymptoticsError, evaluate
from asymptotics.numerics.evaluation import enclose, estimate
from asymptotics.numerics.ode import Trajectory
from numeric_checks.exact.birth_death import survival_probability, tau_star
from numeric_checks.exact.multitype import (
    floquet_multiplier,
    flow,
    multitype_exit,
    multitype_frozen,
    multitype_survival,
    multitype_tau_star,
    simulated_survivors,
)
from numeric_checks.exact.multitype.process import Process
from numeric_checks.exact.multitype.survival import survival_curves

tau = symbols("tau")
WAVE = cos(2 * pi * tau)
BITING = 3 * (1 + 3 * WAVE / 4)
TWO = {"A": [[0, BITING], [1, 0]], "B": [[2, 0], [0, 1]]}
THREE = {
    "A": [[Rational(1, 5), 0, 3 + 2 * WAVE], [2 + sin(2 * pi * tau), 0, 0], [0, 2, 0]],
    "B": [[2 + WAVE, Rational(-1, 5), 0], [0, 1, 0], [Rational(-1, 10), 0, 2]],
}
_TWO = "A=[[0, 3*(1+(3/4)*cos(2*pi*tau))], [1, 0]], B=[[2, 0], [0, 1]]"
_FOUR = (
    "A=[[0, 0, 0, 3*(1+(3/4)*cos(2*pi*tau))], [0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0]], "
    "B=[[2, 0, 0, 0], [-1, 1, 0, 0], [0, 0, 1, 0], [0, 0, -1, 1]]"
)
CORPUS = [
    (f"multitype_tau_star({_TWO})", "0.0790802766978827207984367003989", 30),
    (f"multitype_tau_star({_FOUR})", "0.0465393019187961710226405440854", 30),
    (
        f"floquet_multiplier({_TWO.replace('[1, 0]]', '[7/10, 0]]')}, T=1)",
        "1.024964095566793111151059122",
        28,
    ),
    (f"multitype_survival({_TWO}, T=1000, tau0=0.25, m=3, j=1)", "1.049453366248297341637e-45", 22),
    (f"multitype_survival({_FOUR}, T=2000, tau0=0.04, m=3, j=1)", "0.1116324492611592436989", 22),
]


def agree(left, right, digits):
    return enclose(left, digits).overlaps(enclose(right, digits))


@pytest.mark.parametrize(("expression", "value", "digits"), CORPUS)
def test_the_corpus(expression, value, digits):
    assert str(evaluate(expression, digits=digits)) == value


def test_the_curves_of_one_type_follow_the_birth_death_integral():
    process = Process(Matrix([[BITING]]).as_immutable(), Matrix([[1]]).as_immutable())
    phases = [Rational(9, 20), Rational(1, 10), Rational(4, 5)]
    [curve] = survival_curves(process, S(30), S(3), [float(3 - phase) for phase in phases])
    exact = [estimate(survival_probability(BITING, 1, 30, phase), 10).value for phase in phases]
    assert curve == pytest.approx(list(map(float, exact)), rel=1e-8)


@pytest.mark.parametrize(
    "model", [THREE, {"A": [[3 + 2 * WAVE, 0], [1 + WAVE, 1]], "B": [[2, 0], [0, 3 - WAVE]]}]
)
def test_the_collocation_agrees_with_taylor_series_on_the_papers_own_equation(model):
    a, b = Matrix(model["A"]), Matrix(model["B"])
    x, start, period = Matrix(symbols(f"x:{a.rows}")), Rational(-7, 3), 12
    rest = x.applyfunc(lambda own: 1 - own)
    slopes = -period * (b.T * rest - (a.T * rest).multiply_elementwise(x))
    solution = Trajectory(
        dict(zip(x, slopes, strict=True)), dict.fromkeys(x, 0), (tau, start + 2, start)
    )
    found = multitype_survival(**model, T=period, tau0=start, m=2, j=2)
    assert enclose(found, 25).overlaps(solution.estimate(1 - x[1], start, 25).to_ball())


@pytest.mark.parametrize("period", [S(150), S(10) ** 9])
@pytest.mark.parametrize("phase", [Rational(2, 5), Rational(9, 10)])
def test_one_type_is_the_birth_death_process(period, phase):
    birth, death = 3 + 2 * WAVE, Rational(3, 2) + sin(2 * pi * tau) / 2
    several = multitype_survival([[birth]], [[death]], period, phase, 1000, 1)
    assert agree(several, survival_probability(birth, death, period, phase), 20)
    assert agree(multitype_tau_star([[birth]], [[death]]), tau_star(birth, death), 20)
    assert agree(floquet_multiplier([[birth]], [[death]], period), exp(3 * period / 2), 20)


def test_a_recovery_between_two_seasons_is_followed():
    """Between the seasons log y climbs from far below, meets the slow curve, and falls again."""
    birth = 10 + 7 * cos(4 * pi * tau) + 2 * sin(2 * pi * tau)
    death, phase = Rational(19, 2), Rational(3, 10)
    several = multitype_survival([[birth]], [[death]], 10**8, phase, 50, 1)
    assert agree(several, survival_probability(birth, death, 10**8, phase), 12)


def test_the_multiplier_of_a_constant_matrix_is_an_exponential():
    assert agree(floquet_multiplier([[0, 4], [1, 0]], eye(2), 7), exp(7), 30)


def test_the_multiplier_of_a_reducible_matrix_is_its_best_class():
    assert agree(floquet_multiplier([[1 + WAVE, 0], [1, 3]], 2 * eye(2), 5), exp(5), 30)


def test_the_exit_is_where_the_probability_is_at_the_level():
    level = Rational(1, 8)
    phase = multitype_exit(**TWO, T=1000, tau0=Rational(3, 5), horizon=1, j=1, level=level)
    rounded = Rational(str(evaluate(phase, digits=20)))
    there = estimate(multitype_survival(**TWO, T=1000, tau0=rounded, m=3, j=1), 15).value
    assert float(there) == pytest.approx(1 / 8, rel=1e-12)


def test_the_frozen_probability_is_that_of_equation_3_4():
    assert agree(multitype_frozen(**TWO, tau0=0, j=2), 1 - 3 / (1 + BITING.subs(tau, 0)), 30)


def test_the_seeded_simulation_agrees_with_the_equation_and_tells_a_wrong_one():
    runs, given = 40_000, {"T": 5, "tau0": Rational(4, 5), "j": 1}
    share = float(estimate(simulated_survivors(**TWO, **given, runs=runs), 10).value) / runs
    spread = 4 * (share * (1 - share) / runs) ** 0.5
    transposed = {**TWO, "A": Matrix(TWO["A"]).T}
    right, wrong = (
        float(estimate(multitype_survival(**model, **given, m=1), 6).value)
        for model in (TWO, transposed)
    )
    assert right == pytest.approx(0.1604, abs=5e-5)
    assert abs(share - right) < spread < abs(share - wrong)


def test_no_precision_is_left_changed():
    before = mp.prec, ctx.prec
    evaluate(multitype_survival(**TWO, T=2, tau0=0, m=1, j=1), digits=40)
    assert (mp.prec, ctx.prec) == before


def test_the_work_limit_stops_a_long_run(monkeypatch):
    monkeypatch.setattr(flow, "MAX_WORK", 10_000)
    with pytest.raises(AsymptoticsError, match="work limit"):
        evaluate(multitype_survival(**TWO, T=Rational(1, 100), tau0=0, m=10**6, j=1))


_B = "B=[[2, 0], [0, 1]]"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("multitype_tau_star(A=[[0, 1], [1, 0]], B=[[1]])", "same shape"),
        (f"multitype_tau_star(A=[[0, 1], [1]], {_B})", "must be square"),
        (f"multitype_tau_star(A=3, {_B})", "list of rows"),
        (f"multitype_tau_star(A=[[0, cos(2*pi*tau)], [1, 0]], {_B})", r"birth rate A\[1, 2\].*neg"),
        (f"multitype_tau_star(A=[[0, 1 + tau], [1, 0]], {_B})", "period 1"),
        ("floquet_multiplier(A=[[0, 1], [1, 0]], B=[[1, 1], [0, 1]], T=1)", "transition.*negative"),
        (
            "floquet_multiplier(A=[[0, 1], [1, 0]], B=[[1, 0], [-2, 1]], T=1)",
            "death rate.*negative",
        ),
        (f"multitype_tau_star(A=[[0, 3 + 2*cos(4*pi*tau)], [1, 0]], {_B})", "one unfavourable"),
        (f"multitype_tau_star(A=[[0, 9], [1, 0]], {_B})", "no unfavourable season"),
        (f"multitype_tau_star(A=[[0, 2], [1, 0]], {_B})", "positive mean"),
        (f"multitype_tau_star(A=[[5, 0], [1, 0]], {_B})", "irreducible"),
        (f"multitype_survival({_TWO}, T=1, tau0=0, m=1, j=3)", "from 1 to 2"),
        (f"multitype_survival({_TWO}, T=1, tau0=0, m=1/2, j=1)", "whole number"),
        (f"multitype_survival({_TWO}, T=-1, tau0=0, m=1, j=1)", "must be positive"),
    ],
)
def test_bad_input_is_named(text, message):
    with pytest.raises(AsymptoticsError, match=message) as refusal:
        evaluate(text)
    assert refusal.value.kind == "domain"
