"""What a user installs, in a new environment outside the checkout."""

import ast
import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("asymptotics", "derivations", "numeric_checks")
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(("GIT_", "PYTHON"))}


def run(*command, cwd):
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Environment:
    def __init__(self, folder):
        self.folder = folder
        run(sys.executable, "-m", "venv", "venv", cwd=folder)

    def pip(self, *arguments):
        run(self.folder / "venv/bin/pip", *arguments, cwd=self.folder)

    def ask(self, *arguments):
        command = self.folder / "venv/bin/asymptotics"
        return json.loads(run(command, *arguments, "--json", cwd=self.folder))


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The working tree as a repository of its own, so that no build writes into the checkout."""
    copy = tmp_path_factory.mktemp("source")
    litter = shutil.ignore_patterns("__pycache__", "*.egg-info", "build", ".*")
    for name in (*PACKAGES, "examples"):
        shutil.copytree(ROOT / name, copy / name, ignore=litter)
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    settings = ("user.name=Test", "user.email=test@example.org", "commit.gpgsign=false")
    for step in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
        run("git", *(word for each in settings for word in ("-c", each)), *step, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    """Built by way of the source distribution, which must therefore be complete too."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, source, cwd=folder)
    (built,) = folder.glob("*.whl")
    return built


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("user"))
    environment.pip("install", wheel)
    return environment


@pytest.mark.system
def test_the_wheel_holds_every_file_of_the_packages_and_no_other(source, wheel):
    with zipfile.ZipFile(wheel) as archive:
        shipped = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert shipped == set(run("git", "ls-files", *PACKAGES, cwd=source).splitlines())


@pytest.mark.system
def test_the_wheel_verifies_a_paper(installed):
    results = installed.ask("verify", "birth-death")["results"]
    assert {result["verdict"] for result in results} == {"holds", "refuted"}
    assert all(result["verdict"] == result["expected"] for result in results)


@pytest.mark.system
def test_every_module_imports_without_the_extras(installed, wheel):
    with zipfile.ZipFile(wheel) as archive:
        files = [name for name in archive.namelist() if name.endswith(".py")]
    modules = [name[:-3].removesuffix("/__init__").replace("/", ".") for name in files]
    imports = ", ".join(name for name in modules if not name.endswith("__main__"))
    run(installed.folder / "venv/bin/python", "-c", f"import {imports}", cwd=installed.folder)


@pytest.mark.system
def test_a_package_adds_a_claim_and_a_quantity(installed, source):
    installed.pip("install", source / "examples/erlang")
    assert [claim["id"] for claim in installed.ask("list", "erlang")["claims"]] == [
        "erlang/overload"
    ]
    # With two servers and a load of 3, the states weigh 1, 3 and 9/2.
    assert installed.ask("eval", "17*erlang_loss(n=2, a=3)", "--digits", 5)["value"] == "9.0000"
    for options in ([], ["--terms", 4, "--where", "rho = 3"]):
        (result,) = installed.ask("verify", "erlang", *options)["results"]
        assert result["verdict"] == "holds"
        assert result["sensitivity"] <= 1e-3
    own = "erlang_loss(n=n, a=2*n) = 1/2 + O(1/n)"
    assert installed.ask("verify", own, "--limit", "n -> oo")["results"][0]["verdict"] == "holds"


@pytest.mark.system
def test_it_installs_from_a_git_url(installed, source):
    installed.pip("uninstall", "--yes", "verified-asymptotics")
    installed.pip("install", f"git+{source.as_uri()}")
    (result,) = installed.ask("verify", "birth-death/printed-tau1")["results"]
    assert result["verdict"] == "holds"


def test_the_example_imports_public_names_only():
    trees = [ast.parse(path.read_bytes()) for path in ROOT.glob("examples/*/*/*.py")]
    imported = {
        (node.module, alias.name)
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith(PACKAGES)
        for alias in node.names
    }
    modules = ("asymptotics", "asymptotics.catalogue")
    assert imported
    assert imported <= {(m, name) for m in modules for name in import_module(m).__all__}
