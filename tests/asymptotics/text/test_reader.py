import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asymptotics import AsymptoticsError, Expansion, evaluate


@pytest.mark.parametrize(
    ("text", "where", "value"),
    [
        ("2^3^2", (), "512.000"),
        ("2*3^2 + 1", (), "19.0000"),
        ("-2^2", (), "-4.00000"),
        ("0.1*3 - 0.3", (), "0"),
        ("1.5e-3 + .5 + 1_000", (), "1000.50"),
        ("floor(erf(30))", (), "0"),
        ("floor(tanh(a))", "a = 200", "0"),
        ("Max(1 - tanh(200), 0)", (), "3.83034e-174"),
        ("Integral(t, (t, 0, t))", "t = 2", "2.00000"),
        ("Integral(a*t, (t, 0, 1))", ("a = t", "t = 3"), "1.50000"),
        ("sqrt(10**3999 + 7)", (), "3.16228e+1999"),
        ("ln(E)", (), "1.00000"),
        ("I*I", (), "-1.00000"),
        ("lambda*N + S*beta", ("lambda = 2", "N = 3", "S = N + 1", "beta = 1/2"), "8.00000"),
        ("gamma*gamma(4)", "gamma = 2", "12.0000"),
        (" 1 +\n 2 ", (), "3.00000"),
        ("é + 1.25", {"é": 0.5}, "1.75000"),
        ("+".join(["1"] * 900), (), "900.000"),
    ],
)
def test_what_is_read(text, where, value):
    assert str(evaluate(text, where=where, digits=6)) == value


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("", "syntax", "empty"),
        ("5!", "syntax", "as factorial"),
        ("2x", "syntax", "product needs"),
        ("2(1 + 3)", "syntax", "product needs"),
        ("(1 + 2", "syntax", "never closed"),
        ("sinn(1)", "syntax", "did you mean sin"),
        ("sin(1, 2)", "syntax", "cannot take 2"),
        ("pi.evalf()", "syntax", "not part of a formula"),
        ("[1, 2][0]", "syntax", "not part of a formula"),
        ("'1'", "syntax", "not part of a formula"),
        ("1 # + 2", "syntax", "# has no meaning"),
        ("0x10", "syntax", "number"),
        ("Integral(t, t)", "syntax", "write Integral"),
        ("tau_star(A=2)", "syntax", "needs B"),
        ("tau_star(A=2, B=1, C=1)", "syntax", "no argument 'C'"),
        ("1/0", "domain", "divides by zero"),
        ("1/(1/0)", "domain", "divides by zero"),
        ("9**9**9**9", "limit", "digits"),
        ("exp(10**9*log(2))", "limit", "digits"),
        ("1e999999999", "limit", "digits"),
        ("factorial(factorial(factorial(factorial(9))))", "limit", "too large"),
        ("(" * 10_000 + "1" + ")" * 10_000, "limit", "characters"),
        ("-" * 100 + "1", "limit", "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_text_gets_its_cause(text, kind, cause):
    with pytest.raises(AsymptoticsError, match=cause) as refusal:
        evaluate(text)
    assert refusal.value.kind == kind


def test_text_is_never_run(tmp_path):
    marker = tmp_path / "marker"
    for text in (f"open('{marker}', 'w')", f"sin(__import__('os').mkdir('{marker}'))"):
        with pytest.raises(AsymptoticsError):
            evaluate(text)
    assert not marker.exists()


TOKENS = [
    *"0123+-*/^(),.x[]=",
    "**",
    "pi",
    "I",
    "oo",
    "sin(",
    "log(",
    "Max(",
    "gamma(",
    "lambda",
    " ",
]


@settings(max_examples=300)
@given(st.one_of(st.lists(st.sampled_from(TOKENS), max_size=9).map("".join), st.text(max_size=9)))
def test_any_text_gives_a_value_or_the_librarys_own_error(text):
    with contextlib.suppress(AsymptoticsError):
        assert evaluate(text, digits=5).digits == 5


@pytest.mark.parametrize(
    "limit", ["x", "x -> ", "x -> y", "x -> 1", "pi -> 0", "x -> inf", "x -> I"]
)
def test_a_malformed_limit_is_refused(limit):
    with pytest.raises(AsymptoticsError):
        Expansion.of("x", limit)


@pytest.mark.parametrize(
    "where",
    [["a = 1", "a = 2"], ["a = b", "b = a"], ["a"], ["a = 1", "c = 2"], ["a = 1", "pi = 3"]],
)
def test_a_malformed_where_is_refused(where):
    with pytest.raises(AsymptoticsError):
        evaluate("a", where=where)
