import json

import pytest

CLAIMS = {
    "<b>x</b> & 50%_#": {"statement": "sin(x) = x + O(x**3)", "limit": "x -> 0+"},
    "Erdélyi–Bacaër λτ": {
        "statement": "exp(a*x) ~ 1 + x",
        "limit": "x -> 0+",
        "where": "1 < a < 2",
    },
    r"_\input{x} $1$ --~^|'": {"statement": "sin(1)**2 + cos(1)**2 = 1"},
    '</svg><script>alert(1)</script>"': {"statement": "pi <= 3", "expected": "refuted"},
    f"漢 {'long' * 40}": {"statement": "log(x) <= x", "limit": "x -> oo"},
}


@pytest.fixture(scope="session")
def names():
    return list(CLAIMS)


@pytest.fixture(scope="session")
def claim_file(tmp_path_factory):
    """One claim of each kind, with the names that are hardest to show."""
    tables = (
        "[[claim]]\n"
        + "".join(f"{k} = {json.dumps(v)}\n" for k, v in {"name": name, **claim}.items())
        for name, claim in CLAIMS.items()
    )
    path = tmp_path_factory.mktemp("claims") / "claims.toml"
    path.write_text("\n".join(tables), encoding="utf-8")
    return path
