import re
import shutil
import subprocess
import unicodedata

import pytest

from asymptotics import latex, list_claims
from asymptotics.text.latex_writer.escape import escaped, verbatim


@pytest.fixture(scope="module")
def document(claim_file):
    return latex(claim_file, "sis/gamma-mean-as-printed", "birth-death/small-period", document=True)


def test_it_needs_only_the_ams_packages(document):
    assert re.findall(r"\\usepackage.*", document) == [r"\usepackage{amsmath,amssymb}"]


def test_it_has_the_conditions_the_steps_and_the_errata(document):
    errata = document[document.index(r"\section{Errata}") : document.index(r"\section{Statements}")]
    assert r"\emph{Corrected} (\texttt{sis/gamma-mean})" in errata
    assert r"provided that $\bar{a} > \bar{b}$" in document
    assert "The periods of $J$ form a geometric series" in document
    assert "$1 < a < 2$" in document


def test_a_verdict_is_judged_and_not_copied_from_the_record():
    text = latex("sin(x) = x + O(x**4)", limit="x -> 0+", document=True)
    assert r"\textbf{Verdict: refuted} (order $3$" in text


def test_a_claim_that_runs_out_of_time_is_still_listed(pdflatex):
    text = latex("forced-sir/bell", document=True, timeout=0.01)
    assert "Verdict: inconclusive" in text
    assert "The statement cannot be shown: stopped after the timeout" in text
    pdflatex(text)


def test_names_show_in_the_pdf_as_they_were_typed(document, names, pdflatex):
    pdf = pdflatex(document)
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed: Debian has it in poppler-utils")
    run = subprocess.run(["pdftotext", "-enc", "UTF-8", pdf, "-"], capture_output=True, check=True)
    text = unicodedata.normalize("NFC", run.stdout.decode())
    assert [name for name in names[:-1] if name not in text] == []
    assert f"[U+6F22]{'long' * 40}" in "".join(text.split())


def test_any_character_compiles(pdflatex):
    codes = [*range(0x500), *range(0x1E00, 0x2300, 3), 0xFB01, 0x1D465, 0x1F600]
    words = ["".join(map(chr, codes[start : start + 5])) for start in range(0, len(codes), 5)]
    pdflatex("\n\n".join(rf"\raggedright {escaped(word)} {verbatim(word)}" for word in words))


def test_every_erratum_names_a_correction_that_holds():
    claims = {claim.id: claim for claim in list_claims()}
    for claim in claims.values():
        assert (claim.expected == "refuted") == (claim.correction is not None), claim.id
        assert claim.correction is None or claims[claim.correction].expected == "holds"
