import json
from pathlib import Path

import pytest
from sympy import Rational, sympify

from asymptotics import evaluate
from asymptotics.cli.main import main

ROWS = json.loads((Path(__file__).parents[2] / "corpus" / "integrals.json").read_text())
CONVERGENT = [row for row in ROWS if row["kind"] != "divergent"]
ONE_OF_EACH_KIND = list({row["kind"]: row for row in CONVERGENT}.values())


def each(rows):
    return pytest.mark.parametrize("row", rows, ids=[row["name"] for row in rows])


@pytest.fixture
def expanded(capsys):
    def invoke(row, *options):
        where = [word for clause in row["where"] for word in ("--where", clause)]
        status = main(
            ["expand", row["integral"], "--limit", row["limit"], *where, *options, "--json"]
        )
        return status, json.loads(capsys.readouterr().out)

    return invoke


def agree(found, expected):
    ratio = sympify(found) / sympify(expected)
    values = {
        s: Rational(17 + 5 * n, 13) for n, s in enumerate(sorted(ratio.free_symbols, key=str))
    }
    return abs(complex(evaluate(ratio.subs(values), digits=20)) - 1) < 1e-14


@each(CONVERGENT)
def test_the_terms_and_the_remainder_are_the_corpus_s(expanded, row):
    status, out = expanded(row, "--no-verify")
    assert (status, out["verdict"]) == (0, None)
    pairs = zip([*out["terms"], out["remainder"]], [*row["terms"], row["remainder"]], strict=True)
    assert [pair for pair in pairs if not agree(*pair)] == []


@pytest.mark.system
@each(CONVERGENT)
def test_each_result_holds_against_quadrature(expanded, row):
    status, out = expanded(row)
    assert (status, out["verdict"]) == (0, "holds")


@each(ONE_OF_EACH_KIND)
def test_ten_terms_begin_with_the_first_three(expanded, row):
    _, out = expanded(row, "--no-verify", "--terms", "10")
    assert len(out["terms"]) == 10
    assert all(map(agree, out["terms"], row["terms"]))


@each([row for row in ROWS if row["kind"] == "divergent"])
def test_a_divergent_integral_is_refused(expanded, row):
    status, out = expanded(row, "--no-verify")
    assert (status, out["error"]["kind"]) == (2, "divergent")
