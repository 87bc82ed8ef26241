import json
import os
import signal
import subprocess
import sys

import pytest

from asymptotics.cli.main import main

COMMAND = [sys.executable, "-m", "asymptotics"]
TRUE, FALSE = "1/(x + 1) = 1/x + O(1/x**2)", "1/(x + 1) = 2/x + O(1/x**2)"
UNDECIDED = "1/log(log(x)) = o(1)"


@pytest.fixture
def run(capsys):
    def invoke(*arguments):
        status = main(arguments)
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in arguments else out, err

    return invoke


def test_verify_writes_the_agreed_keys(run):
    status, out, _ = run("verify", "birth-death/cosine-laplace-as-printed", "--json")
    (result,) = out["results"]
    keys = "id verdict expected origin source measured_order reach sensitivity diagnosis seconds"
    assert list(result) == [*keys.split(), "read"]
    assert (status, result["verdict"], result["expected"]) == (0, "refuted", "refuted")


@pytest.mark.parametrize(
    ("statements", "status"),
    [([TRUE], 0), ([TRUE, UNDECIDED], 3), ([UNDECIDED, FALSE], 1), ([FALSE, "a/x = O(1)"], 2)],
)
def test_exit_statuses_rank_2_1_3(run, statements, status):
    assert run("verify", *statements, "--limit", "x -> oo")[0] == status


@pytest.mark.parametrize(
    ("arguments", "status", "kind", "cause"),
    [
        (["verify", "birth-death/laplase"], 2, "syntax", "did you mean birth-death/laplace"),
        (["show", "small-period"], 2, "syntax", "did you mean birth-death/small-period"),
        (["verify", "birth"], 2, "syntax", "did you mean birth-death"),
        (["show", "birth-death"], 2, "syntax", "is a prefix"),
        (["expand", "1/x"], 2, "syntax", "needs a limit"),
        (["expand", "tan(x)", "--limit", "x -> oo"], 3, "unsupported", "cos(x)"),
        (["verify", "--jobs", "many"], 2, "syntax", "--jobs"),
        (["verify", "birth-death", "--jobs", "0"], 2, "domain", "positive"),
        (["verify", "birth-death", "--terms", "0"], 2, "domain", "terms"),
        (["verify", "birth-death/jump", "--terms", "3"], 2, "domain", "any order"),
        (["verify", "birth-death/laplace", "--where", "C = 1"], 2, "domain", "no parameter 'C'"),
        (["verify", "birth-death/laplace", "--where", "A = 3"], 2, "domain", "no phase"),
        (["verify", "birth-death", "--where", "A = sin(2*pi*tau)"], 2, "domain", "negative"),
        (["latex", "birth-death", "--where", "A = 2 + tau"], 2, "domain", "period 1"),
        (["eval", "Integral(1/t, (t, 0, 1))"], 2, "divergent", "diverges at 0"),
        (["eval", "pi", "--digits", "1000000000"], 3, "limit", "digits"),
        (
            ["eval", "zeta(1/2 + 10**9*I)", "--digits", "900", "--timeout", "0.3"],
            3,
            "limit",
            "timeout",
        ),
    ],
)
def test_errors(run, arguments, status, kind, cause):
    found, out, _ = run(*arguments, "--json")
    assert (found, out["error"]["kind"]) == (status, kind)
    assert cause in out["error"]["message"]


def test_an_error_in_text_is_one_line_on_standard_error(run):
    assert run("eval", "1/0") == (
        2,
        "",
        "asymptotics: the expression divides by zero, or is undefined\n",
    )


def test_eval(run):
    assert run("eval", "-pi", "--digits", "5", "--json")[1] == {
        "value": "-3.1416",
        "digits": 5,
        "certified": True,
        "read": "-pi",
    }


def test_expand_writes_the_agreed_keys_and_tells_its_steps(run):
    asked = ("expand", "Integral(exp(-x*t)/(a + t), (t, 0, oo))", "--limit", "x -> oo")
    status, out, _ = run(*asked, "--terms", "1", "--json")
    assert (status, out["terms"], out["remainder"]) == (0, ["1/(a*x)"], "x**(-2)")
    assert (out["method"], out["conditions"], out["verdict"]) == (
        "Watson's lemma",
        ["a > 0"],
        "holds",
    )
    assert out["latex"].startswith(r"\frac{1}{a x}")
    _, text, _ = run(*asked, "--no-verify")
    assert all(part in text for part in ("provided that a > 0", "Method: Watson", "Not verified"))
    assert run(*asked, "--no-verify", "--latex")[1].startswith("\\[")


@pytest.mark.parametrize(("flags", "status"), [((), 0), (("--check",), 1)])
def test_a_refuted_claim_fails_a_document_or_a_report_only_on_request(run, tmp_path, flags, status):
    asked = (FALSE, "--limit", "x -> oo", *flags)
    assert run("report", *asked, "-o", str(tmp_path / "page.html"))[0] == status
    assert "refuted" in (tmp_path / "page.html").read_text(encoding="utf-8")
    assert run("latex", "--document", *asked)[0] == status


def test_list_has_claims_and_quantities(run):
    _, out, _ = run("list", "birth-death")
    assert "birth-death/laplace-as-printed" in out
    assert "survival_probability(A, B, T, tau0)" in out
    assert all(
        c["id"].startswith("birth-death/")
        for c in run("list", "birth-death", "--json")[1]["claims"]
    )


def test_show_derives_then_specialises(run):
    where = ["--where", "A = 2 + sin(2*pi*tau)", "--where", "B = 1/2"]
    _, out, _ = run("show", "birth-death/large-period", "--terms", "4", *where, "--json")
    assert "B'''(tau0)" in out["steps"][-2]["formula"]
    assert "cos(2*pi*tau0)" in out["steps"][-1]["formula"]
    assert "O(T**(-4))" in out["statement"]


def test_a_prefix_leaves_out_the_claims_that_do_not_cover_the_rates():
    command = [*COMMAND, "latex", "birth-death", "--where", "A = 3", "--where", "B = 1", "--json"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    written = {result["id"] for result in json.loads(run.stdout)["results"]}
    assert "birth-death/large-period" in written
    assert "birth-death/laplace" not in written
    assert "birth-death/laplace is left out" in run.stderr


def test_a_pipe_gets_plain_text_and_progress_goes_to_standard_error(run):
    _, out, err = run("verify", "birth-death/printed-tau1", "birth-death/printed-tau2")
    assert "\x1b" not in out + err
    assert out.splitlines()[1].split()[:2] == ["birth-death/printed-tau1", "holds"]
    assert "[2/2]" in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_table_and_a_bar():
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm", "PYTHONIOENCODING": "utf-8"}
    command = [*COMMAND, "verify", "birth-death/printed-tau1"]
    subprocess.run(command, stdout=theirs, stderr=theirs, env=environment, check=True)
    screen = b""
    while b"not a proof" not in screen:
        screen += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"verifying" in screen
    assert "───".encode() in screen


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_prints_the_verdicts_so_far_and_leaves_no_process():
    command = [*COMMAND, "verify", "birth-death/printed-tau1", "birth-death", "--jobs", "1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:
        process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 130
    assert "birth-death/printed-tau1" in out
    assert "Traceback" not in err
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_help_does_not_import_sympy():
    command = [sys.executable, "-X", "importtime", "-m", "asymptotics", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "verify" in run.stdout
    assert "sympy" not in run.stderr
