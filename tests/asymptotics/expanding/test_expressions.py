import pytest
from sympy import Function, Integral, Symbol, exp, oo, sympify

from asymptotics import AsymptoticsError, expand, verify_formula
from asymptotics.expanding import methods
from asymptotics.integrals.problem import Route

x = Symbol("x")


def same(found, expected):
    positive = {x: Symbol("x", positive=True)}
    return (found - sympify(expected)).xreplace(positive).expand().simplify() == 0


@pytest.mark.parametrize(
    ("expression", "limit", "expected"),
    [
        ("besselk(1, 2*x)", "oo", "sqrt(pi/(4*x))*exp(-2*x)*(1 + 3/(16*x) - 15/(512*x**2))"),
        ("1 - erf(x/2)", "oo", "2*exp(-x**2/4)/(sqrt(pi)*x)*(1 - 2/x**2 + 12/x**4)"),
        ("gamma(2*x)/gamma(x)**2", "oo", "4**x*sqrt(x/pi)/2*(1 - 1/(8*x) + 1/(128*x**2))"),
        ("Integral(1/sqrt(t**2 + x), (t, 0, 1))", "0+", "log(2) - log(x)/2 + x/4 - 3*x**2/32"),
        ("x*exp(x)*Integral(exp(-t)/t, (t, x, oo))", "oo", "1 - 1/x + 2/x**2"),
        ("Integral(exp(-x*t)/(1 + t), (t, oo, 0))", "oo", "-1/x + 1/x**2 - 2/x**3"),
        ("Integral(exp(-x)/x, (x, x, oo))", "oo", "exp(-x)*(1/x - 1/x**2 + 2/x**3)"),
        ("li(x)", "oo", "x/log(x) + x/log(x)**2 + 2*x/log(x)**3"),
        ("Integral(1/log(t), (t, 2, x))", "oo", "x/log(x) + x/log(x)**2 + 2*x/log(x)**3"),
        ("gamma(x + 2)/factorial(x - 1)", "oo", "x**2 + x"),
    ],
)
def test_known_expansions_come_out_and_hold(expression, limit, expected):
    result = expand(expression, limit=f"x -> {limit}")
    assert same(result.expr, expected)
    assert result.verdict.verdict == "holds"


AT_INFINITY = """
    gamma(x+1/3) loggamma(3*x+2) digamma(x+1/2) polygamma(2,x) binomial(2*x,x) gamma(1+I*x)
    erf(3*x) erf(-x) erfi(x) Ei(x) Ei(1-2*x) expint(3,x) uppergamma(1/3,x) Si(x) Ci(x) fresnels(x)
    fresnelc(x) besselj(0,x+1) bessely(2,3*x) besseli(1/3,x) besseli(3/2,x) besselk(0,I*x)
    airyai(x+1) airybi(2*x) airyai(-x) airybi(-x) airyaiprime(x) airybiprime(x) airyaiprime(-x)
    airybiprime(-x) zeta(x) tanh(x) log(sinh(x)/x) atan(x) asinh(x) acosh(x) exp(I*x)/(x+1)+1/x
"""
AT_ZERO = """
    gamma(x-2) trigamma(x) loggamma(x) Ei(-x) expint(2,x) uppergamma(1/3,x) lowergamma(1/3,x) Si(x)
    Ci(x) besselk(0,x) besselk(2,x) besselk(1/3,x) bessely(1,x) bessely(1/3,x) elliptic_k(x)
    elliptic_e(x) elliptic_k(1-x) elliptic_e(1-x) LambertW(x) polylog(2,x) acos(1-x) asin(x-1)
    acosh(1+x) atanh(1-x) sinc(x)
"""


@pytest.mark.parametrize(
    ("expression", "limit"),
    [(e, "oo") for e in AT_INFINITY.split()] + [(e, "0+") for e in AT_ZERO.split()],
)
def test_special_functions_hold_where_taylor_s_formula_fails(expression, limit):
    result = expand(expression, limit=f"x -> {limit}", terms=4)
    assert (len(result.terms), result.verdict.verdict) == (4, "holds")


@pytest.mark.parametrize(
    ("expression", "where", "conditions"),
    [
        ("besselk(nu, a*x)", "1 < nu <= 2", ["a > 0", "nu > 1", "nu <= 2"]),
        ("Integral(exp(-x*t)*t**(a - 2)/(1 + t), (t, 0, oo))", (), ["a > 1"]),
        ("Integral(exp(-x*t)/(t - a), (t, 0, 1))", (), ["a > 1"]),
        ("1/(x - a) + 1/(a - 1)", (), ["a > 0", "Ne(a, 1)"]),
    ],
)
def test_conditions_are_returned_and_three_values_are_checked(expression, where, conditions):
    result = expand(expression, limit="x -> oo", where=where)
    assert list(map(str, result.conditions)) == conditions
    assert [e.verdict for e in result.verdict.evidence] == ["holds"] * 3


@pytest.mark.parametrize(
    ("second", "remainder", "verdict"),
    [("2/9", "8", "holds"), ("0.2222", "8", "refuted"), ("2/9", "9", "refuted")],
)
def test_a_tail_that_falls_steeply_is_judged_near_by(second, remainder, verdict):
    formula = f"gamma(4/3) + exp(-x**3)*(-1/(3*x**2) + {second}/x**5 + O(x**-{remainder}))"
    found = verify_formula("Integral(exp(-t**3), (t, 0, x))", formula, limit="x -> oo")
    assert found.verdict == verdict


def test_sympy_symbols_come_back_with_their_assumptions():
    t, n, a = Symbol("t"), Symbol("n", positive=True), Symbol("a", negative=True)
    result = expand(Integral(exp(a * n * t) / (1 + t), (t, 0, oo)), limit="n -> oo", verify=False)
    assert result.terms[0] == -1 / (a * n)


def test_a_refuted_result_is_withheld(monkeypatch):
    sound = methods.by_critical_points

    def faulty(problem):
        route = sound(problem)
        return Route(route.method, route.steps, lambda depth: route.series(depth).times(2))

    monkeypatch.setitem(methods._METHODS, "critical points", faulty)
    with pytest.raises(AsymptoticsError, match=r"withheld.*1/2"):
        expand("Integral(exp(-x*t)/(1 + t), (t, 0, oo))", limit="x -> oo")


@pytest.mark.parametrize(
    ("expression", "options", "kind", "cause"),
    [
        ("1/y", {}, "domain", "does not hold x"),
        ("1/x", {"where": "b > 0"}, "domain", "no parameter 'b'"),
        ("1/x", {"terms": 0}, "domain", "number of terms"),
        ("a/x", {"where": "a = x"}, "domain", "cannot depend on x"),
        ("tan(x)", {}, "unsupported", "1/cos(x)"),
        ("exp(a*x) + exp(x)", {}, "unsupported", "sign of"),
        ("Integral(floor(x*t)*zeta(t + 2), (t, 0, 1))", {}, "unsupported", "no method applies"),
        (Function("f")(1 / x), {}, "unsupported", "unknown function f"),
        (Integral(exp(-x), x), {}, "domain", "both its limits"),
    ],
)
def test_a_refusal_names_its_cause(expression, options, kind, cause):
    with pytest.raises(AsymptoticsError) as refusal:
        expand(expression, limit="x -> oo", **options)
    assert (refusal.value.kind, cause in str(refusal.value)) == (kind, True)
