import json
import random
from pathlib import Path

import pytest
from sympy import Function, I, Integral, Rational, Symbol, cos, exp, gamma, log, sqrt, zeta
from sympy.abc import a, b, t, x

from asymptotics import Expansion, evaluate, latex
from asymptotics.text.latex_writer.lines import display
from asymptotics.text.latex_writer.pieces import pieces_of
from asymptotics.text.latex_writer.printer import typeset
from asymptotics.text.latex_writer.prose import Math, segments
from asymptotics.text.reader import as_limit, read
from asymptotics.text.statement import read_statement

CORPUS = (Path(__file__).parents[2] / "corpus" / "integrals.json").read_text("utf-8")
EXPANSIONS = {
    case["name"]: (case["limit"], case["terms"], case["remainder"])
    for case in json.loads(CORPUS.replace("eps", "eta"))
    if "terms" in case
}
VALUES = {"a": "7/5", "b": "2/3", "g": "3/7", "nu": "5/4", "x": "13/11", "eta": "1/9"}


def expansion(limit, terms, remainder):
    return Expansion(as_limit(limit), tuple(map(read, terms)), read(remainder))


def value(expression):
    numbers = {Symbol(name): Rational(number) for name, number in VALUES.items()}
    return complex(str(evaluate(expression.xreplace(numbers), digits=14)))


@pytest.mark.parametrize(
    ("coefficient", "expected"),
    [
        (Function("A")(Symbol("tau0")).diff(Symbol("tau0"), 2) ** 3, r"A''(\tau_0)^3"),
        (Function("A")(t).diff(t, 4).subs(t, 1), "A^{(4)}(1)"),
        (read("abar*tau_star"), r"\bar{a} \tau^*"),
        (read("sqrt(2)*sqrt(a)/(2*sqrt(pi))"), r"\sqrt{\frac{a}{2 \pi}}"),
        (sqrt(I - a) * sqrt(I - b), r"\sqrt{\mathrm{i} - a} \sqrt{\mathrm{i} - b}"),
        (
            Integral(Function("A")(t), (t, 0, a)) ** 2,
            r"\left(\int_0^a A(t)\,\mathrm{d}t\right)^2",
        ),
    ],
    ids=str,
)
def test_notation(coefficient, expected):
    assert Expansion(as_limit("x -> 0"), (coefficient,), Rational(0)).latex() == expected


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("W1", r"\frac{1}{x} - \frac{1}{x^2} + \frac{2}{x^3} + O"),
        ("D3", r"\sqrt{\frac{\pi}{2 x}}\,e^{-x} \left[1 - \frac{1}{8 x} + \frac{9}{128 x^2} + O"),
        ("W6", r"x^{-a} \left[\Gamma(a) - \frac{\Gamma(a + 1)}{x}"),
        ("F5", r"\sqrt{\frac{2 \pi}{x}} \biggl[ \sin"),
        (
            "D5",
            r"\pi e^{-3 x} - \frac{1}{3} \sqrt{\frac{\pi}{x}}\,e^{-4 x} \left[1 - \frac{13}{18 x}",
        ),
        ("P2", r"- \eta (\log \eta + \gamma_{\mathrm{E}} - 1)"),
        ("S7", r"\frac{9}{128 x^2} + O\!\left(\frac{1}{x^3}\right)\right]"),
    ],
)
def test_an_expansion_is_arranged_as_an_author_would(name, part):
    assert part in expansion(*EXPANSIONS[name]).latex()


@pytest.mark.parametrize("name", EXPANSIONS)
def test_the_arrangement_keeps_the_terms_and_the_order_of_the_remainder(name):
    given = expansion(*EXPANSIONS[name])
    back = read_statement(f"$y = {given.latex()}$", EXPANSIONS[name][0]).formula
    assert value(back.expr) == pytest.approx(value(given.expr), rel=1e-12)
    ratio, variable = back.remainder / given.remainder, given.limit.variable
    assert abs(value(ratio)) == pytest.approx(abs(value(ratio.subs(variable, 3))), rel=1e-12)


def wide(draw, depth):
    """A positive expression, so that no root or logarithm has a branch to choose."""
    if depth == 0:
        return draw.randint(2, 99) * draw.choice([a, b, x]) ** draw.randint(1, 3) / 50
    parts = [wide(draw, depth - 1) for _ in range(2)]
    total = parts[0] + parts[1] + Rational(draw.randint(1, 9), 7)
    shapes = [
        total,
        parts[0] * total,
        parts[1] / total,
        sqrt(total),
        log(1 + total),
        exp(-1 / total),
        2 + cos(total) * a,
        gamma(1 + 1 / (1 + total)),
    ]
    return draw.choice(shapes)


@pytest.fixture(scope="module")
def broken():
    expressions = [wide(random.Random(seed), 4) for seed in range(10)]
    expressions += [x ** expressions[0], zeta(2 + expressions[1]) * sqrt(expressions[2])]
    return [(each, display([pieces_of(f"y = {typeset(each)}")])) for each in expressions]


def test_a_formula_that_is_broken_over_lines_keeps_its_value(broken):
    assert sum("\\\\" in text for _, text in broken) > 8
    for expression, text in broken:
        back = read_statement(text, None).sides[1]
        assert value(back) == pytest.approx(value(expression), rel=1e-12), text


def test_a_wide_formula_of_any_shape_fits_the_page(broken, pdflatex):
    corpus = (rf"\[{expansion(*case).latex()}\]" for case in EXPANSIONS.values())
    pdflatex("\n".join([*(text for _, text in broken), *corpus]))


def test_a_repeated_part_is_named_as_a_function_of_its_variable():
    text = latex("sis/endemic-cycle")
    formula, where = text.split("where")
    assert formula.count("g_1(s)") == 2
    assert "g_1(s) = " in where


def test_two_calls_of_a_quantity_keep_their_own_rates():
    text = latex("tau_star(A=2 + 2*cos(2*pi*tau), B=1) <= tau_star(A=3 + 3*cos(2*pi*tau), B=1)")
    assert r"2 \cos" in text
    assert r"3 \cos" in text


def test_an_integral_does_not_capture_a_users_symbol():
    text = latex("birth-death/small-period", where=["A = 3 + exp(v*sin(2*pi*tau))", "B = 1"])
    assert r"\mathrm{d}v_0" in text


def test_a_refuted_formula_is_marked():
    text = latex("birth-death/laplace-as-printed")
    assert "% This formula is refuted.\n% The correction is birth-death/laplace." in text


def test_the_paper_compiles_and_fits_the_page(pdflatex):
    rates = ["A = 3 + 2*cos(2*pi*tau)", "B = exp(sin(2*pi*tau))"]
    body = [
        latex(
            "birth-death/laplace",
            "birth-death/season-end-layer",
            "sis/second-order",
            "sis/multiplier",
        ),
        latex("birth-death/small-period", "birth-death/large-period", terms=4),
        latex("birth-death/small-period", "birth-death/laplace", terms=3, where=rates),
    ]
    pdflatex("\n\n".join(body))


@pytest.mark.parametrize(
    ("sentence", "formulas"),
    [
        ("A simulation of a rising rate, i.e. eq. (5)", []),
        ("Here ω = 8π, and A < B", [r"\omega = 8 \pi", "A < B"]),
        (
            "Since ā > b̄, take τ* and S0″",
            [r"\bar{a} > \bar{b}", r"\tau^{*}", r"S_0^{\prime\prime}"],
        ),
        ("It needs i/N ≪ (a/b − 1)².", [r"i / N \ll ( a / b - 1 )^{2}"]),
    ],
)
def test_the_mathematics_of_a_sentence_is_found(sentence, formulas):
    assert [part.latex for part in segments(sentence) if isinstance(part, Math)] == formulas
