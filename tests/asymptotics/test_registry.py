"""Catalogues as the command line finds them: through the metadata of packages on the path."""

import os
import subprocess
import sys

import pytest

HEAD = "from asymptotics.catalogue import Claim\n"


@pytest.fixture
def listing(tmp_path):
    def with_package(source):
        metadata = tmp_path / "guest-1.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text("Name: guest\nVersion: 1\n")
        (metadata / "entry_points.txt").write_text("[asymptotics.claims]\nguest = guest:CLAIMS\n")
        (tmp_path / "guest.py").write_text(HEAD + source)
        return subprocess.run(
            [sys.executable, "-m", "asymptotics", "list"],
            env={**os.environ, "PYTHONPATH": str(tmp_path)},
            capture_output=True,
            text=True,
        )

    return with_package


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import not_installed", "guest:CLAIMS of the package guest"),
        ("CLAIMS = [Claim('birth-death/jump', '', '', 'paper', int)]", "two claims are named"),
    ],
)
def test_a_broken_package_is_named_in_one_line(listing, source, cause):
    done = listing(source)
    assert (done.returncode, done.stdout) == (3, "")
    (message,) = done.stderr.splitlines()
    assert cause in message


def test_listing_derives_nothing():
    """Every derivation ends in an expansion or a statement, and every value in the compiler."""
    script = """if True:
        from asymptotics import Expansion
        from asymptotics.catalogue import Claim
        from asymptotics.cli.main import main
        from asymptotics.numerics.compiler import Compiler

        def refuse(*_, **__):
            raise SystemExit("something was derived")

        Expansion.__init__ = Claim.statement = Compiler.__init__ = refuse
        raise SystemExit(main(["list"]))
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "sis/" in done.stdout
