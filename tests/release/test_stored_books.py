"""A folder made by any release's `reliabook init` still builds, and runs in JupyterLab."""

import browsing
import promises
import pytest
from playwright.sync_api import expect

from reliabook.cli import main

# The largest group starts first, and this one takes longest.
pytestmark = pytest.mark.xdist_group("stored")
each_release = pytest.mark.parametrize("release", promises.RELEASES, ids=lambda path: path.name)
CHAPTER = "book/repair/11-markov-models.ipynb"


@each_release
def test_it_builds(release, tmp_path, monkeypatch):
    monkeypatch.chdir(promises.unpack_book(release, tmp_path))
    assert main(["build", "--no-python"]) == 0
    before, now = promises.recorded(release, "addresses"), tmp_path / "_build" / "html"
    assert list(promises.broken_addresses(before, promises.addresses(now))) == []


@each_release
def test_it_runs_in_jupyterlab(release, browser, tmp_path):
    with browsing.jupyterlab(browser, promises.unpack_book(release, tmp_path), CHAPTER) as page:
        explorer = browsing.lab_cell(page, "def group(").locator(".rb-live")
        expect(explorer.locator("table")).to_be_visible(timeout=60_000)
        before = explorer.locator("table").text_content()
        explorer.locator(".noUi-handle").first.press("ArrowRight")
        expect(explorer.locator("table")).not_to_have_text(before, timeout=60_000)
        assert browsing.lab_errors(page) == []


def test_a_book_that_calls_a_lost_name_is_caught(browser, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(promises.unpack_book(promises.RECORDS / "1", tmp_path))
    chapter = tmp_path / CHAPTER
    chapter.write_text(chapter.read_text("utf-8").replace("rb.Chain(", "rb.Chair("), "utf-8")
    assert main(["build", "--no-python", "--chapters", "11"]) == 1
    assert "Chair" in capsys.readouterr().err
    with browsing.jupyterlab(browser, tmp_path, CHAPTER) as page:
        assert browsing.lab_errors(page) == ["AttributeError"]
