import pytest

from asymptotics import AsymptoticsError, latex, verify

# Format version 1. Every later release must read this text as it stands.
VERSION_1 = """
[[claim]]
name = "Stirling, à un terme près"
statement = "gamma(x + 1) = sqrt(2*π*x) × (x/E)**x × (1 + O(1/x))"
limit = "x → ∞"

[[claim]]
name = "too bold"
statement = "1/(x + a) = 1/x − 1/x**2 + O(1/x**3)"
limit = "x -> oo"
where = "2 < a < 5"
expected = "refuted"

[[claim]]
name = "identity"
statement = "sin(a)**2 + cos(b)**2 = 1"
where = ["a = 3/2", "b = a"]
expected = "holds"
"""
EXPECTED = {"Stirling, à un terme près": "holds", "too bold": "refuted", "identity": "holds"}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", newline="\n"):
        path = tmp_path / "claims.toml"
        path.write_text(text, encoding=encoding, newline=newline)
        return path

    return save


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_version_1_as_people_save_it(saved, encoding, newline):
    found = verify(saved(VERSION_1, encoding, newline))
    assert {verdict.id: verdict.verdict for verdict in found} == EXPECTED
    assert all(verdict.as_expected for verdict in found)


def test_a_windows_code_page_and_several_clauses_in_one_string(saved):
    text = '[[claim]]\nname = "é"\nstatement = "a × b = Max(a, 6)"\nwhere = "a = Min(2, 7), b = 3"'
    (verdict,) = verify(str(saved(text, "cp1252")))
    assert (verdict.id, verdict.verdict) == ("é", "holds")


def test_a_file_copied_from_a_web_page(saved):
    copied = "```toml" + VERSION_1.replace(" ", "\N{NO-BREAK SPACE}") + "```\n"
    assert {verdict.id: verdict.verdict for verdict in verify(saved(copied))} == EXPECTED


def test_the_command_line_overrides_a_files_parameter(saved):
    found = verify(saved(VERSION_1), where="a = 1")
    assert [verdict.verdict for verdict in found] == ["holds"] * 3


def test_latex_takes_a_file(saved):
    assert r"\frac{1}{a + x}" in latex(saved(VERSION_1))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('where = "2', 'wher = "2', "claim 'too bold': unknown key 'wher'; did you mean where"),
        ('"identity"', '"too bold"', "claim 'too bold': an earlier claim has this name"),
        ('name = "identity"', "", "claim 3: it has no name"),
        ('"refuted"', '"false"', "claim 'too bold': expected must be"),
        ('"refuted"', "false", "claim 'too bold': expected must be text"),
        ("2 < a < 5", "2 < c < 5", "claim 'too bold': the statement has no parameter 'c'"),
        ('where = "2 < a < 5"', "", "too bold: a has no value"),
        ("1/(x + a)", "1/(x + a", "claim 'too bold': a statement needs"),
        ("[[claim]]", "[[claims]]", "unknown key 'claims'; did you mean claim"),
        ('"identity"', '"identity', "not valid TOML.*line 15"),
        ('\n[[claim]]\nname = "St', 'version = 2\n[[claim]]\nname = "St', "format version 2"),
        (VERSION_1, "", "holds no claim"),
    ],
)
def test_a_fault_names_the_claim(saved, old, new, cause):
    with pytest.raises(AsymptoticsError, match=cause) as refusal:
        verify(saved(VERSION_1.replace(old, new)))
    assert refusal.value.kind in ("syntax", "domain")


def test_a_missing_file(tmp_path):
    with pytest.raises(AsymptoticsError, match="cannot open"):
        verify(str(tmp_path / "none.toml"))


@pytest.mark.parametrize(
    "quoted",
    [
        lambda text: f"'{text}'",
        lambda text: f'"{text}"',
        lambda text: f'"""\n{text}\n"""',
        lambda text: '"{}"'.format(text.replace("\\", "\\\\")),
    ],
    ids=["literal", "basic", "lines", "doubled"],
)
def test_latex_keeps_its_backslashes_in_any_kind_of_string(tmp_path, quoted):
    fields = {"statement": r"\frac{\tan \nu x}{x} \sim \beta", "limit": r"x \to 0"}
    lines = [f"{key} = {quoted(text)}" for key, text in fields.items()]
    clauses = ", ".join(map(quoted, [r"\nu = 2", r"\beta = \nu"]))
    path = tmp_path / "claims.toml"
    path.write_text("\n".join(["[[claim]] # it's", 'name = "a"', *lines, f"where = [{clauses}]"]))
    assert r"\frac{\tan(2 x)}{x} \sim 2 \qquad" in latex(path)
