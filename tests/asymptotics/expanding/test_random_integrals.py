"""`expand` raises if the check refutes its result, so any verdict that returns is not that."""

from hypothesis import given, settings
from hypothesis import strategies as st

from asymptotics import expand

small = st.fractions(min_value="1/4", max_value=3, max_denominator=4).map("({})".format)
smooth = st.builds(
    str.format,
    st.sampled_from(["1/({} + t**2)", "cos({}*t)", "exp(-{}*t)", "log(2 + {}*t**2)", "(t + {})"]),
    small,
)
singular = st.sampled_from(["1", "sqrt(t)", "t**(-1/3)", "log(t)"])


@settings(max_examples=8)
@given(smooth, singular, st.sampled_from(["t", "t**2", "t**3", "(t - 1/8)**2"]), small, small)
def test_a_random_laplace_integral_holds(amplitude, end, rise, weight, upper):
    integrand = f"{amplitude}*{end}*exp(-x*{rise}*(1 + {weight}*t))"
    result = expand(f"Integral({integrand}, (t, 0, {upper}))", limit="x -> oo")
    assert result.verdict.verdict == "holds"


@settings(max_examples=6)
@given(smooth, singular, st.sampled_from(["cos(", "sin(", "exp(I*"]), small, small)
def test_a_random_fourier_integral_holds(amplitude, end, wave, speed, upper):
    integrand = f"{amplitude}*{end}*{wave}{speed}*x*t)"
    result = expand(f"Integral({integrand}, (t, 0, {upper}))", limit="x -> oo")
    assert result.verdict.verdict == "holds"
