import mpmath
import pytest
from mpmath import mpf

from asymptotics import AsymptoticsError, evaluate

FIGURE_1 = "A=3*(1 + cos(2*pi*tau)/2), B=1"
FIGURE_2 = "A=3*(1 + (3/4)*cos(2*pi*tau)), B=1"
VARYING = "A=3 + 2*cos(2*pi*tau), B=3/2 + sin(2*pi*tau)/2 + cos(4*pi*tau)/4"


def survival(rates, period, phase, digits=30):
    return evaluate(f"survival_probability({rates}, T={period}, tau0={phase})", digits=digits)


@pytest.mark.parametrize(
    ("rates", "period", "phase", "value"),
    [
        (FIGURE_1, 0.5, 0.25, "0.639489201277810883879977222783"),
        (FIGURE_1, 50, 0.25, "0.654495935135187201110861173482"),
        (FIGURE_2, 100, 0.2, "0.725496872572662316105375468901"),
        (FIGURE_2, 100, 0.45, "0.00934027854869248468130598217134"),
    ],
)
def test_reference_values(rates, period, phase, value):
    assert str(survival(rates, period, phase)) == value


def test_tau_star():
    assert str(evaluate(f"tau_star({FIGURE_2})")) == "0.346721351032711795580371909088"


@pytest.mark.parametrize("shift", ["0.3", "0.4", "0.5", "-0.6"])
def test_tau_star_moves_with_the_rates_and_stays_within_a_period(shift):
    found = evaluate(f"tau_star(A=3*(1 + (3/4)*cos(2*pi*(tau + {shift}))), B=1)").value
    assert found == pytest.approx((0.34672135103271180 - float(shift)) % 1, abs=1e-15)


def test_the_phase_is_taken_modulo_one():
    assert str(survival(FIGURE_2, 100, "0.45 - 10**40")) == str(survival(FIGURE_2, 100, 0.45))


@pytest.mark.parametrize("period", ["1e-6", "1e-2", "1", "1e3", "1e6"])
def test_proportional_rates_with_no_closed_antiderivative_have_a_known_answer(period):
    """With A = 4B, a change of time makes the rates constant."""
    rate = "exp(3*sin(2*pi*tau))/(1.1 + cos(2*pi*tau))"
    rates = f"A=4*{rate}, B={rate}"
    assert str(survival(rates, period, 0.37)) == "0.75" + "0" * 28


@pytest.mark.parametrize("period", ["1e-6", "1", "1e4", "1e6"])
def test_against_mpmath_with_the_peak_given_by_hand(period):
    with mpmath.workdps(50):
        T, start, turn = mpf(period), mpf("0.45"), 2 * mpmath.pi
        end = 1 - mpmath.acos(mpf(-8) / 9) / turn

        def F(u):
            return 2 * (u - end) + 9 * (mpmath.sin(turn * u) - mpmath.sin(turn * end)) / (4 * turn)

        cuts = [end + n / mpmath.sqrt(max(T, 10**4)) for n in range(-8, 9)]
        peak = mpmath.quad(lambda u: mpmath.exp(-T * F(u)), [start, *cuts, start + 1])
        expected = 1 / (1 + T * peak * mpmath.exp(T * F(start)) / -mpmath.expm1(-2 * T))
        assert abs(survival(FIGURE_2, period, 0.45).value / expected - 1) < 1e-30


def test_a_value_far_below_double_precision():
    assert str(survival(VARYING, 10**4, 0.4, digits=3)).endswith("e-491")


@pytest.mark.parametrize(
    "rates", ["A=1 + cos(2*pi*tau)/2, B=2", "A=1 + cos(2*pi*tau), B=1", "A=1, B=1", "A=0, B=0"]
)
def test_a_process_that_is_not_supercritical_dies_out(rates):
    assert survival(rates, 5, 0.1).value == 0


def test_a_rate_may_touch_zero_to_a_high_order():
    assert str(survival("A=3*(1 + cos(2*pi*tau))**2, B=1", 10, 0.9, 14)) == "0.90201741037045"
    assert str(survival("A=2*sin(pi*tau)**8, B=sin(pi*tau)**8", 10, 0.9, 5)) == "0.50000"


def test_with_no_deaths_it_survives():
    assert survival("A=1 + cos(2*pi*tau), B=0", 5, 0.1).value == 1


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("survival_probability(A=3*cos(2*pi*tau) + 2, B=1, T=1, tau0=0)", "A = .* is negative"),
        (
            "survival_probability(A=2, B=1 - 1e-12 + sin(2*pi*tau + 1), T=1, tau0=0)",
            "B = .* is negative",
        ),
        ("survival_probability(A=3 + cos(tau), B=1, T=1, tau0=0)", "not of period 1"),
        ("survival_probability(A=3 + cos(pi*tau), B=1, T=1, tau0=0)", "not of period 1"),
        ("survival_probability(A=3 + I, B=1, T=1, tau0=0)", "not real"),
        ("survival_probability(A=1/sin(pi*tau + 1)**2, B=1, T=1, tau0=0)", "not a smooth"),
        ("survival_probability(A=3 + cos(t), B=1, T=1, tau0=0)", "t has no value"),
        ("survival_probability(A=3, B=1, T=0, tau0=0)", "T must be positive"),
        (f"tau_star({FIGURE_1})", "no unfavourable season"),
        ("tau_star(A=2 + sin(2*pi*tau), B=1)", "no unfavourable season"),
        ("tau_star(A=2 + 2*cos(4*pi*tau), B=1)", "2 times a period"),
        ("tau_star(A=1 + cos(2*pi*tau), B=3/2)", "does not exceed"),
    ],
)
def test_bad_rates_get_their_cause(expression, cause):
    with pytest.raises(AsymptoticsError, match=cause) as refusal:
        evaluate(expression)
    assert refusal.value.kind == "domain"


@pytest.mark.parametrize("period", ["1e-9", "3", "1e15"])
def test_sums_of_waves_get_the_value_that_any_rates_would(period):
    """A product of waves has no closed antiderivative here, so it takes the general route."""
    rates = "A=sqrt(2)*(2 + {}), B=3/2 + cos(2*pi*(tau + 1/7))"
    waves = ("sin(4*pi*tau)", "2*sin(2*pi*tau)*cos(2*pi*tau)")
    assert len({str(survival(rates.format(wave), period, 0.8, 20)) for wave in waves}) == 1
