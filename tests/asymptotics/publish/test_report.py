import shutil

import pytest

from asymptotics import AsymptoticsError, report

SINE = {"limit": "x -> 0+"}
QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
ERRATUM, CORRECTION = "sis/lagrangian-falling-as-printed", "sis/lagrangian-falling"


@pytest.fixture(scope="module")
def written(claim_file, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    return path, report(claim_file, ERRATUM, output=path)


@pytest.fixture(scope="module")
def opened(written):
    """The page in a browser that has no network, with all that it asked for or complained of."""
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=QUIET)
        page, events = browser.new_context(offline=True).new_page(), []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: events.append(str(what)))
        page.on("request", lambda request: events.append(request.url))
        page.goto(written[0].as_uri(), timeout=120_000)
        yield page, events
        browser.close()


def test_it_returns_the_verdicts_and_an_erratum_brings_its_correction(written, names):
    assert [verdict.id for verdict in written[1]] == [*names, ERRATUM, CORRECTION]
    assert [verdict.verdict for verdict in written[1][:3]] == ["holds", "refuted", "holds"]


def test_the_page_loads_nothing_and_logs_nothing(written, opened):
    assert opened[1] == [written[0].as_uri()]


def test_every_claim_has_a_row_a_formula_and_a_plot(written, opened):
    page = opened[0]
    links = page.locator("tbody a")
    assert links.all_inner_texts() == [verdict.id for verdict in written[1]]
    for link, verdict in zip(links.all(), written[1], strict=True):
        link.click()
        article = page.locator("article:target")
        assert verdict.id in article.inner_text()
        assert article.locator(".equations math").first.bounding_box()["width"] > 5
        plot = article.get_by_role("img")
        assert plot.bounding_box()["height"] > 100
        assert verdict.id[:40] in plot.text_content()
    assert page.locator("b, script").count() == 0
    assert "\\" not in "".join(page.locator("math").all_text_contents())


def test_an_erratum_shares_its_plot_with_the_correction(opened):
    legend = opened[0].locator(f"[id='claim-{ERRATUM}'] svg").text_content()
    assert f"{ERRATUM}: refuted" in legend
    assert f"{CORRECTION}: holds" in legend


@pytest.mark.parametrize("width", [360, 1280])
def test_the_page_is_no_wider_than_its_window(opened, width):
    opened[0].set_viewport_size({"width": width, "height": 800})
    assert opened[0].evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing/report.html", "No such file"), (".", "not a file"), ("claims.toml", "claim file")],
)
def test_a_path_that_will_not_do_is_refused_before_any_claim_is_judged(tmp_path, name, cause):
    # Judging this statement would be refused for another reason: a has no value.
    with pytest.raises(AsymptoticsError, match=f"cannot write .*{cause}"):
        report("sin(a*x) = O(x)", **SINE, output=tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_a_failure_leaves_the_old_report_and_nothing_else(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "report.html"
    path.write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(AsymptoticsError, match="No space left"):
        report("sin(x) = O(x)", **SINE, output=path)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]
