import shutil
import subprocess

import pytest
from sympy import Function, Integral, Symbol
from sympy.abc import a, t, x

from asymptotics import Expansion, latex


def set_term(coefficient):
    return Expansion.of(coefficient, "x -> 0").latex()


@pytest.mark.parametrize(
    ("coefficient", "expected"),
    [
        (Function("A")(Symbol("tau0")).diff(Symbol("tau0"), 2) ** 3, r"A''(\tau_{0})^{3}"),
        (Function("A")(t).diff(t, 4).subs(t, 1), "A^{(4)}(1)"),
        ("abar*tau_star", r"\bar{a} {\tau^{*}}"),
        ("sqrt(2)*sqrt(a)/(2*sqrt(pi))", r"\sqrt{\frac{a}{2 \pi}}"),
        ("sqrt(-a)/sqrt(b)", r"\sqrt{- \frac{a}{b}}"),
        ("-sqrt(a)*sqrt(b)", r"- \sqrt{a b}"),
        (Integral(Function("A")(t), (t, 0, a)) ** 2, r"\left(\int_{0}^{a} A(t) \, dt\right)^{2}"),
        (Symbol("a} & 50%") * x, r"\text{a? ? 50?} x"),
    ],
    ids=str,
)
def test_notation(coefficient, expected):
    assert set_term(coefficient) == expected


def test_two_calls_of_a_quantity_keep_their_own_rates():
    text = latex("tau_star(A=2 + 2*cos(2*pi*tau), B=1) <= tau_star(A=3 + 3*cos(2*pi*tau), B=1)")
    assert r"2 \cos" in text
    assert r"3 \cos" in text


def test_an_integral_does_not_capture_a_users_symbol():
    text = latex("birth-death/small-period", where=["A = 3 + exp(v*sin(2*pi*tau))", "B = 1"])
    assert "dv_{0}" in text


def test_a_refuted_formula_is_marked():
    assert "% This formula is refuted." in latex("birth-death/laplace-as-printed")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_paper_compiles_and_fits_the_page(tmp_path):
    rates = ["A = 3 + 2*cos(2*pi*tau)", "B = exp(sin(2*pi*tau))"]
    body = [
        latex("birth-death"),
        latex("birth-death/small-period", "birth-death/large-period", terms=4),
        latex("birth-death/small-period", "birth-death/laplace", terms=3, where=rates),
    ]
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\allowdisplaybreaks"
    document = "\n\n".join([preamble, r"\begin{document}", *body, r"\end{document}"])
    (tmp_path / "paper.tex").write_text(document, encoding="utf-8")
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "paper",
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert run.returncode == 0, run.stdout
    assert b"Overfull" not in run.stdout
