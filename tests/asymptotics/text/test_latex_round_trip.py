"""What the project prints in LaTeX, it reads back as the same thing."""

import json
import operator
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Add, E, EulerGamma, Function, I, Rational, Symbol, expand_mul, oo, pi, symbols

from asymptotics import AsymptoticsError, latex
from asymptotics.nodes import Held
from asymptotics.numerics.special import RULES
from asymptotics.text import builder
from asymptotics.text.latex_writer.printer import typeset
from asymptotics.text.notation import respelt
from asymptotics.text.reader import read
from asymptotics.text.statement import read_statement

CORPUS = json.loads((Path(__file__).parents[2] / "corpus/statements.json").read_text("utf-8"))
NAMES = (
    "x t T a d e i E I O o B pi gamma Gamma zeta psi eps varphi tau0 tau_star abar R0 nE J_0 I_nu "
    "O_1 T_max speed gamma_E x_prime lambda_plus c_1_2 tau_0_star sin"
)
ARITIES = {
    function.__name__: 2 if function.__name__ in ("Max", "Min") else min(function.nargs)
    for function in RULES
}
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv, builder.power]


def built(build, *parts):
    """SymPy refuses some arguments, and turns others into functions that no reader takes."""
    try:
        whole = builder.checked(build(*parts))
    except (AsymptoticsError, ValueError, TypeError):
        return parts[-1]
    is_readable = all(type(part) in RULES for part in whole.atoms(Function))
    return whole if is_readable and not whole.has(oo, -oo) else parts[-1]


def call(name, first, second):
    return builder.call(name, [first, second][: ARITIES[name]], {})


def over(kind, index, body, end):
    return builder.call(kind, [(body + index) * index, (index, Rational(1), end)], {})


def compounds(parts):
    operations = st.builds(built, st.sampled_from(OPERATIONS), parts, parts)
    elementary = st.sampled_from(["exp", "log", "sin", "Abs", "factorial"])
    kinds, indices = st.sampled_from(["Integral", "Sum"]), st.sampled_from(symbols("k eta u_1"))
    return st.one_of(
        operations,
        st.builds(built, st.just(lambda a, b, c: a * b / c), parts, parts, parts),
        st.builds(built, st.just(lambda a, b: a * builder.call("sqrt", [b], {})), parts, parts),
        st.builds(built, st.just(call), elementary | st.sampled_from(list(ARITIES)), parts, parts),
        st.builds(built, st.just(over), kinds, indices, parts, parts),
    )


LEAVES = st.one_of(
    st.sampled_from(symbols(NAMES)),
    st.sampled_from([pi, E, I, EulerGamma, *map(Rational, (2, 3, 12, -1, "1/2", "-3/4", "5/3"))]),
)


def respelt_like(found, expression):
    names = [str(symbol) for symbol in expression.atoms(Symbol)]
    return found.xreplace({s: Symbol(respelt(str(s), names)) for s in found.atoms(Symbol)})


@settings(max_examples=200)
@given(st.recursive(LEAVES, compounds, max_leaves=10))
def test_an_expression_reads_back_equal(expression):
    assume(not expression.is_Atom)
    found = respelt_like(read(f"${typeset(expression)}$"), expression)
    # SymPy's own form of one value depends a little on the order in which it was built.
    assert found == expression or (found - expression).replace(Held, lambda a: a).expand() == 0


def assert_same(one, other):
    assert type(one) is type(other)
    if not hasattr(one, "formula"):
        assert one == other
        return
    assert (one.exact, one.relation, one.limit) == (other.exact, other.relation, other.limit)
    assert expand_mul(Add(*one.formula.terms) - Add(*other.formula.terms)) == 0
    assert len(one.formula.terms) == len(other.formula.terms)
    # A constant factor is no part of what O(...) says.
    remainders = one.formula.remainder, other.formula.remainder
    assert remainders == (0, 0) or operator.truediv(*remainders).is_number


@pytest.mark.parametrize("case", CORPUS, ids=operator.itemgetter("name"))
def test_a_corpus_statement_reads_back_the_same(case):
    printed = latex(case["statement"], limit=case["limit"])
    assert_same(read_statement(printed, None), read_statement(case["statement"], case["limit"]))


LONG_SUM = " + ".join(f"{n + 100}*log(x)**{n}/x**{n}" for n in range(1, 12))


@pytest.mark.parametrize(
    ("statement", "limit"),
    [
        ("sin(2*x) = 2*sin(x)*cos(x)", None),
        ("log(1 + x) <= x", None),
        ("x**2 >= log(x)", "x -> oo"),
        ("acos(x) ~ sqrt(2*(1 - x))", "x -> 1-"),
        ("erfc(x) ~ 2 + exp(-x**2)/(x*sqrt(pi))", "x -> -oo"),
        ("gamma(x) ~ log(x)*exp(x)*(1 + 1/x)", "x -> oo"),
        ("gamma(x) ~ zeta*exp(x)*(1 + 1/x)", "x -> oo"),
        ("sir_peak_time(a=2, b=1, N=N, i=1) = log(N) + O(1)", "N -> oo"),
        ("tau_star(A=2 + 2*cos(2*pi*tau), B=1) <= 1", None),
        ("floquet_multiplier(A=[[0, 2], [1, 0]], B=[[1, 0], [0, 1]], T=1) >= 1", None),
        (f"zeta(x) = exp(-x)*(1 + {LONG_SUM} + O(1/x**12))", "x -> oo"),
        (f"exp({LONG_SUM}) = sqrt({LONG_SUM})/({LONG_SUM} + 1)", None),
        (f"Integral(sin({LONG_SUM}), (x, 1, 2)) <= log({LONG_SUM})**2", None),
    ],
    ids=lambda text: str(text)[:30],
)
def test_every_kind_of_statement_reads_back_with_or_without_its_limit(statement, limit):
    printed, meant = latex(statement, limit=limit), read_statement(statement, limit)
    assert_same(read_statement(printed, None), meant)
    assert_same(read_statement(printed, limit), meant)
