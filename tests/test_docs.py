import re
import runpy
from pathlib import Path

import pytest

import asymptotics

ROOT = Path(__file__).parents[1]
GENERATOR = runpy.run_path(str(ROOT / "docs" / "generate.py"))
PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])


def numbered(count, section=""):
    return [f"({section}{number})" for number in range(1, count + 1)]


def test_the_generated_pages_are_current():
    for path, text in GENERATOR["pages"]().items():
        assert path.read_text(encoding="utf-8") == text, f"{path.name} is stale: run make docs"


def test_no_numbered_equation_is_missing():
    assert {paper: set(entries) for paper, entries in GENERATOR["equations"]().items()} == {
        "Bacaër 2020": set(numbered(15)),
        "Bacaër 2020, Quadrature 117": set(numbered(2)),
        "Bacaër, Hamelin and Inaba 2021": set(numbered(10)),
        "Bacaër 2015": set(numbered(23)),
        "Bacaër, Lobry and Sari": {"(2.1)", *numbered(8, "3."), *numbered(6, "4.")},
    }


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./-]+\.md)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("name", asymptotics.__all__)
def test_each_public_name_has_an_example(name):
    assert ">>>" in getattr(asymptotics, name).__doc__
