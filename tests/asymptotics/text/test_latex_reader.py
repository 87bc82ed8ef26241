import contextlib
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Add, E, I, Symbol, expand_mul

from asymptotics import AsymptoticsError, Expansion, evaluate, verify
from asymptotics import latex as printed
from asymptotics.text.reader import read
from asymptotics.text.statement import read_statement
from asymptotics.text.where import as_where

STYLES = Path(__file__).with_name("latex_styles.txt").read_text("utf-8").strip().split("\n\n")[1:]


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"\alpha \left(2 + y\right)", "alpha*(2 + y)"),
        (r"{y}^{3} - \frac{y}{5}", "y**3 - y/5"),
        (r"T t + \log N", "T*t + log(N)"),
        (r"f(x) + \psi(x) + I_0 x + \zeta x", "f*x + psi*x + I_0*x + zeta*x"),
        (r"\frac12x + \frac1{x} + \dfrac\pi2 + {a \over b}", "x/2 + 1/x + pi/2 + a/b"),
        (r"a/b/c + a/b \cdot c + 1/{2x}", "a/(b*c) + a*c/b + 1/(2*x)"),
        (r"\sin xy + \cos \omega t + \sin 2\pi x", "sin(x*y) + cos(omega*t) + sin(2*pi*x)"),
        (r"\sin x \cos x e^{-x} + \log x\,(1 + y)", "sin(x)*cos(x)*exp(-x) + log(x)*(1 + y)"),
        (r"\sin x/x + \sin{2x}y + \sin x^2", "sin(x)/x + y*sin(2*x) + sin(x**2)"),
        (r"\sin^{-1} x + \log^{-1} x + \cos(x)^2", "asin(x) + 1/log(x) + cos(x)**2"),
        (r"|a| b |c| + ||x| - 1| + |x||y|\,", "Abs(a)*b*Abs(c) + Abs(Abs(x) - 1) + Abs(x)*Abs(y)"),
        (r"{x^2}^3 + 2n! + e^xy", "x**6 + 2*factorial(n) + y*exp(x)"),
        (r"7!! + 8!! + (3)_{2}", "105 + 384 + 12"),
        (r"\gamma(a, x) + \gamma (a + x)", "lowergamma(a, x) + gamma*(a + x)"),
        (r"\int_0^1 1 + x\,dx - 2", "Integral(1 + x, (x, 0, 1)) - 2"),
        (r"\int_1^2 e^{t}\,dt/t", "Integral(exp(t)/t, (t, 1, 2))"),
        (r"\int_0^1 d t\,\mathrm{d}t\,x", "x*Integral(d*t, (t, 0, 1))"),
        (r"\int_0^1 (c + dt)\,dt", "Integral(c + d*t, (t, 0, 1))"),
        (r"\int_0^1 dx \int_0^x dy\, xy", "Integral(Integral(x*y, (y, 0, x)), (x, 0, 1))"),
        (r"\sum_{0 < k < n} k - n", "Sum(k, (k, 1, n - 1)) - n"),
        (
            r"\hat\theta_{ij} \tau^{\ast} T_{\max} \lambda_+",
            "thetahat_ij*tau_star*T_max*lambda_plus",
        ),
        (r"\mathrm{Re}^{1/2} x + \mathrm{Re}\,z", "sqrt(Re)*x + re(z)"),
        (r"1 + \begin{aligned} & x \\ & + y \end{aligned}", "1 + x + y"),
        (r"\phi - \varphi", "phi - varphi"),
        (r"\operatorname{tau\_star}(B = 1, A = 2 + \cos 2\pi\tau)", "tau_star(2+cos(2*pi*tau), 1)"),
    ],
)
def test_what_is_read(latex, plain):
    assert read(latex) == read(plain)


def test_only_e_and_an_upright_i_are_constants():
    assert read(r"e \mathrm{i} + i E I") == E * I + Symbol("i") * Symbol("E") * Symbol("I")


@pytest.mark.parametrize("paragraph", STYLES, ids=lambda text: text.splitlines()[-1][:30])
def test_the_styles_of_papers(paragraph):
    latex, _, last = paragraph.rpartition("\n")
    plain, limit = (part.strip() for part in last.split(";"))
    found, meant = (read_statement(text, limit or None) for text in (latex, plain))
    assert type(found) is type(meant)
    assert getattr(found, "relation", None) == getattr(meant, "relation", None)
    assert len(found.sides) == len(meant.sides)
    assert (found.sides[0], found.sides[-1]) == (meant.sides[0], meant.sides[-1])
    assert expand_mul(Add(*found.sides) - Add(*meant.sides)) == 0


@pytest.mark.parametrize(
    ("latex", "one", "other"),
    [
        (r"1/2\pi", r"\frac{1}{2 \pi}", r"\frac{1}{2} \pi"),
        (r"e^{-x^2/2t}", r"\frac{x^2}{2 t}", r"\frac{x^2}{2} t"),
        (r"\sin x y", r"\sin(x y)", r"\sin(x) y"),
        (r"\sin x/2", r"\sin(x/2)", r"\sin(x)/2"),
        (r"\log x (1+x)", r"\log(x (1+x))", r"\log(x) (1+x)"),
        (r"\cos\omega\,t", r"\cos(\omega t)", r"\cos(\omega) t"),
        (r"\log(1+x)^2", r"(\log(1+x))^2", r"\log((1+x)^2)"),
        (r"\cos(2n+1)x", r"\cos((2n+1) x)", r"\cos(2n+1) \cdot x"),
        (r"\sin{x}^2", r"\sin({x}^2)", r"\sin^2({x})"),
        (r"\pi^b^c", r"\pi^{b^c}", r"(\pi^b)^c"),
        (r"\pi^23", r"\pi^{23}", r"\pi^{2} 3"),
        (r"2\frac12", r"2 + \frac12", r"2 \cdot \frac12"),
        (r"{a+b}^2", "(a+b)^2", "a+b^2"),
        (r"1 - {a+b}", "(a+b)", "a+b"),
        (r"$|a|b|c|$", r"|a| \cdot b \cdot |c|", r"\left| a |b| c \right|"),
        (r"\{x\}", "(x)", r"x - \lfloor x \rfloor"),
        (r"1e-3\pi", r"1 \cdot 10^{-3}", "1 e - 3"),
        (r"\int_0^1 t\,dt\,t", r"\int_0^1 t t dt", r"t \int_0^1 t dt"),
    ],
)
def test_an_ambiguity_is_refused_with_both_readings(latex, one, other):
    with pytest.raises(AsymptoticsError, match=r"at character \d") as refusal:
        read(latex)
    assert f"'{one}' or '{other}'" in str(refusal.value)


@pytest.mark.parametrize(
    ("latex", "place", "cause"),
    [
        (r"1 + \farc{1}{2}", 5, r"did you mean \frac"),
        (r"\frac{1}{2", 9, "never closed"),
        (r"\pi + 1)", 8, "closes no bracket"),
        (r"(1 + \pi]", 9, "does not match"),
        (r"\pi +", 5, "something must follow"),
        (r"\pi^-1", 5, "needs braces"),
        (r"\frac{}{2} x", 7, "not expected"),
        (r"\frac{sin x}{x}", 7, r"write \sin"),
        (r"\pi \pm 1", 5, "each sign"),
        (r"\pi % 2", 5, "comment"),
        (r"\pi² + 1", 4, "no meaning"),
        (r"\pi \text{ roughly}", 5, "words are not read"),
        (r"Let $x$", 1, "outside the formula"),
        (r"\frac{d}{dx} x", 1, "derivatives"),
        (r"\phi'(x)", 1, "derivatives"),
        (r"\phi^{(2)}(x)", 1, "derivatives"),
        (r"\phi(x, y)", 5, r"\operatorname"),
        (r"\pi(x)", 1, "primes"),
        (r"2\operatorname{sinn} x", 2, "did you mean sin"),
        (r"\int t\,dt", 1, "both its limits"),
        (r"\int_0^1 t", 1, "no differential"),
        (r"\int_0^1 d y\,dt", 1, r"\mathrm{d}"),
        (r"\sum_{k=1}^n k + k^2", 1, "k comes again"),
        (r"\sum_{k=1}^n a_k", 1, "cannot vary with k"),
        (r"\sum_{p \le x} p", 1, "write its range"),
        (r"1 + 2 + \dots + n", 9, "dots"),
        (r"\sqrt[3]{-8}", 1, "real or the principal"),
        (r"\pi n!!", 5, "parity"),
    ],
)
def test_bad_latex_gets_its_place_and_its_cause(latex, place, cause):
    with pytest.raises(AsymptoticsError, match=f"at character {place}:") as refusal:
        evaluate(latex)
    assert cause in str(refusal.value)
    assert refusal.value.kind == "syntax"


@pytest.mark.parametrize(
    ("latex", "kind", "cause"),
    [
        (r"\frac{1}{\frac{1}{0}}", "domain", "divides by zero"),
        (r"9^{9^{9^9}}", "limit", "digits"),
        (r"e^{10^9 \log 2}", "limit", "digits"),
        (r"10^{3000} \cdot 10^{3000}", "limit", "digits"),
        ("{" * 100 + "1" + "}" * 100, "limit", "nested"),
        (r"\sqrt" * 2_000 + "2", "limit", "nested"),
        (r"\sin" * 2_000 + "2", "limit", "nested"),
        (r"\pi+" * 10_000, "limit", "characters"),
        ("$ $", "syntax", "no formula"),
        ("\frac{1}{2}", "syntax", "frac has lost its backslash"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_the_limits_of_plain_text_hold(latex, kind, cause):
    with pytest.raises(AsymptoticsError, match=cause) as refusal:
        evaluate(latex)
    assert refusal.value.kind == kind


PIECES = [
    *"012xde+-/^_{}()[]|,.!'=~&$ ",
    *(f"\\{name} " for name in ("frac", "sqrt", "sin", "log", "Gamma", "bar", "to", "in", "quad")),
    *(r"\int_0^1 ", r"\sum_{k=1}^2 ", r"\left(", r"\right)", r"\,", r"\\", r"\dots ", "dx", "J_0"),
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_latex_is_read_or_gets_the_librarys_own_error(text):
    for reading in (read, as_where, lambda latex: read_statement(latex, None)):
        with contextlib.suppress(AsymptoticsError):
            assert reading(text + r"\,") is not None


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"x \to \infty", "x -> oo"),
        (r"$x\rightarrow-\infty$", "x -> -oo"),
        (r"\varepsilon \to 0^+", "varepsilon -> 0+"),
        (r"(x \to 0^{-})", "x -> 0-"),
        (r"x \downarrow 1", "x -> 1+"),
        (r"x \uparrow \frac{\pi}{2}", "x -> pi/2-"),
        (r"x \to 1-0", "x -> 1-"),
        (r"x \to -0", "x -> 0-"),
        (r"x -> +\infty", "x -> oo"),
    ],
)
def test_limits(latex, plain):
    assert Expansion.of("1", latex).limit == Expansion.of("1", plain).limit


@pytest.mark.parametrize("limit", [r"x \to 1", r"x \downarrow 1^-", r"2x \to 0", r"x \to", "$x$"])
def test_a_malformed_limit_is_refused(limit):
    with pytest.raises(AsymptoticsError):
        Expansion.of("x", limit)


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"\nu > 0", "nu > 0"),
        (r"a = \frac{3}{2}, \quad b = 2a", "a = 3/2, b = 2*a"),
        (r"0 < \alpha \le \pi \text{ and } a, b \geq 1", "0 < alpha <= pi, a >= 1, b >= 1"),
        (r"a \in [0, \tfrac12)", "0 <= a < 1/2"),
        (r"n \in \mathbb{N}", "n integer, n >= 1"),
        (r"n \in \mathbb N_0, n < 9", "n integer, 0 <= n < 9"),
        (r"n \in \mathbb{N}, n > 4", "n integer, n > 4"),
        (r"\nu \in \mathbb{Z}", "nu integer"),
        (r"A = \begin{pmatrix} 1 & 2 \\ 3 & \tau \end{pmatrix}", "A = [[1, 2], [3, tau]]"),
        ("\\nu = 1\n\\mu = 2", "nu = 1, mu = 2"),
    ],
)
def test_where(latex, plain):
    assert as_where(latex) == as_where(plain)


def test_a_statement_is_verified_and_shown_as_it_was_read():
    statement = r"\frac{1}{x + E \tau_0} = \frac1x - \frac{E\tau_0}{x^2} + O(x^{-3})"
    (verdict,) = verify(statement, limit=r"x \to \infty", where=["tau0 = 2", "E = 3"], jobs=1)
    assert verdict.verdict == "holds"
    assert "O(x**(-3))" in str(verdict)


def test_a_display_brings_its_limit_and_its_conditions():
    statement = r"\[ \sin a\epsilon \sim 2\epsilon \qquad (\epsilon \to 0) \] where $a = 2$."
    assert verify(statement, jobs=1)[0].verdict == "holds"
    assert verify(statement, limit="eps -> 0+", where="a = 3", jobs=1)[0].verdict == "refuted"
    with pytest.raises(AsymptoticsError, match="one limit"):
        verify(statement, limit="epsilon -> oo")


def test_what_latex_prints_can_be_pasted_back():
    (verdict,) = verify(printed("sin(x) ~ x", limit="x -> 0"), jobs=1)
    assert (verdict.verdict, verdict.id.splitlines()) == ("holds", [verdict.id])


def test_plain_text_does_not_load_the_grammar():
    script = "import sys, asymptotics; asymptotics.evaluate('1'); sys.exit('lark' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
