import pytest

from asymptotics import AsymptoticsError, expand


@pytest.mark.parametrize(
    ("integrand", "ends", "place"),
    [
        ("sin(x*t)", "0, oo", "oo"),
        ("sin(x*t)**2/t", "1, oo", "oo"),
        ("t**2*cos(x*t**3)", "0, oo", "oo"),
        ("exp(x*cosh(t))", "0, oo", "oo"),
        ("exp(-x*t + exp(t))", "0, oo", "oo"),
        ("exp(-x*t)*gamma(t)", "1, oo", "oo"),
        ("exp(-x/t)", "0, oo", "oo"),
        ("t**(-x)", "0, 1", "0"),
        ("exp(-x*t)/(t*log(t))", "0, 1/2", "0"),
        ("exp(-x*t)*besselk(1, t)", "0, oo", "0"),
        ("exp(-x*t**2 + 1/t)", "-1, 1", "0"),
        ("exp(I*x*t)/t", "-1, 1", "0"),
        ("exp(-t)/(t - x)", "0, oo", "x"),
        ("exp(-x*t)/(t**2 - 2)", "0, oo", "1.41421"),
        ("exp(-x*t)*tan(t)", "0, 2", "1.5708"),
        ("exp(-x*t)/(1 - cos(t))", "1, 9", "6.28319"),
        ("exp(-x*t)/(exp(t/100) - t)", "2, oo", "647.278"),
        ("exp(-x*t)/(t - x + exp(-t))", "0, oo", "1012.33"),
        ("exp(-x*t)*gamma(3 - t)", "0, oo", "3"),
        ("exp(-x*t)*(t - pi)*(t - 2*pi)*(t - 3*pi)*(t - 4*pi)/sin(t)", "1, 17", "15.708"),
    ],
)
def test_a_divergence_is_found_and_placed(integrand, ends, place):
    with pytest.raises(AsymptoticsError, match=f"diverges at t = {place}$") as refusal:
        expand(f"Integral({integrand}, (t, {ends}))", limit="x -> oo", verify=False)
    assert refusal.value.kind == "divergent"


@pytest.mark.parametrize(
    ("integrand", "ends", "first"),
    [
        ("sin(x*t)/(t*(1 + t))", "0, oo", "pi/2"),
        ("t*cos(x*t**3)/(1 + 1/(1 + t))", "0, oo", "gamma(2/3)/(12*x**(2/3))"),
        ("exp(-x*t)/sqrt(Abs(t - 1))", "0, oo", "1/x"),
        ("exp(-x*t)*sin(t - 1)/(t - 1)", "0, 2", "sin(1)/x"),
    ],
)
def test_what_converges_narrowly_is_expanded(integrand, ends, first):
    result = expand(f"Integral({integrand}, (t, {ends}))", limit="x -> oo", terms=1, verify=False)
    assert str(result.expr) == first


@pytest.mark.parametrize(
    ("denominator", "end", "where", "conditions"),
    [
        ("t**2 - a*t + 1", "oo", "a > 0", "(a > 0, a < 2)"),
        ("t**2 - a*t + 1", "oo", "1 < a < 30", "(a > 1, a < 2)"),
        ("a + cos(t)", "pi", "a > 0", "(a > 1,)"),
    ],
)
def test_a_parameter_is_narrowed_to_keep_a_pole_out(denominator, end, where, conditions):
    integral = f"Integral(exp(-x*t)/({denominator}), (t, 0, {end}))"
    result = expand(integral, limit="x -> oo", terms=1, where=where, verify=False)
    assert str(result.conditions) == conditions


def test_an_integral_that_converges_for_other_values_is_not_called_divergent():
    with pytest.raises(AsymptoticsError, match="converges for other values") as refusal:
        expand("Integral(exp(-x*t)/(a + cos(t)), (t, 0, oo))", limit="x -> oo", verify=False)
    assert refusal.value.kind == "unsupported"
