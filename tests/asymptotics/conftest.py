import shutil
import subprocess

import pytest


@pytest.fixture
def pdflatex(tmp_path):
    """Compile a document, or the body of an article, which must fit its pages. Gives the PDF."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed: Debian has it in texlive-latex-base")

    def compiled(text):
        if r"\documentclass" not in text:
            preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\allowdisplaybreaks"
            text = "\n".join([preamble, r"\begin{document}", text, r"\end{document}"])
        (tmp_path / "paper.tex").write_text(text, encoding="utf-8")
        options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        run = subprocess.run(
            ["pdflatex", *options, "paper"], cwd=tmp_path, capture_output=True, check=False
        )
        log = (tmp_path / "paper.log").read_text(encoding="latin-1")
        assert run.returncode == 0, log[-2000:]
        faults = ("Overfull", "Missing character")
        assert [line for line in log.splitlines() if line.startswith(faults)] == []
        return tmp_path / "paper.pdf"

    return compiled
