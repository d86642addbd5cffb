import zipfile

import nbformat
import pytest
import small_book

from reliabook.cli import main
from reliabook.publish import execution
from reliabook.publish.building import Build, Edition
from reliabook.publish.contents import Contents, parse_chapters, spans
from reliabook.publish.errors import BookError


def text_of(folder):
    pages = (p for p in folder.rglob("*") if p.is_file() and "_static" not in p.parts)
    return "\n".join(path.read_text(encoding="utf-8", errors="replace") for path in pages)


def runs(root):
    said = []
    Build(root, Edition(), said.append)
    return [line for line in said if line.startswith("  ran")]


def test_editions(tmp_path):
    root = small_book.make(tmp_path)
    whole = Build(root, Edition(python=False), print).site()
    student = Build(root, Edition(student=True, chapters=(3,), python=False), print).site()
    (wheel,) = student.glob("_static/reliabook/*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "unpacked")
    carried = text_of(tmp_path / "unpacked" / "reliabook" / "_book")
    assert "Riddle" in carried and "kumquat" in carried and "zeugma" not in carried
    for secret in ("zeugma", "4321", "5432"):
        assert secret in text_of(whole)
        assert secret not in text_of(student.parent)
    page = (student / "book" / "03-first.html").read_text(encoding="utf-8")
    assert "See Chapter 7." in page and "07-second" not in text_of(student.parent)
    assert "(3.1)" in page and page.count('class="rb-exercise') == 2 and "None at all" in page
    handout = student.parent / "notebooks" / "book"
    assert not any(c.get("outputs") for c in nbformat.read(handout / "03-first.ipynb", 4).cells)
    assert (handout / "data" / "load.txt").exists()
    assert Contents.read(handout.parent).pages == ["book/intro", "book/03-first"]
    (handout / "mine.txt").write_text("my work")
    for _ in range(2):
        Build(root, Edition(student=True, chapters=(3,), python=False), print).site()
    (kept,) = student.parent.glob("notebooks-edited-*")
    assert (kept / "book" / "mine.txt").read_text() == "my work"


def test_a_chapter_runs_again_for_its_own_problems_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(execution, "_run", lambda notebook, folder: [[]])
    root = small_book.make(tmp_path, second=[("show_problems(chapter=70)",)])
    small_book.write_notebook(root / "book" / "03-first.ipynb", [("show_problems(3)",)])
    (root / "book" / "problems").mkdir()
    assert len(runs(root)) == 2
    for name, again in (("30-other.py", ["07"]), ("03-mine.py", ["03", "07"])):
        (root / "book" / "problems" / name).write_text("")
        assert sorted(line.split()[1][:2] for line in runs(root)) == again


def test_a_notebook_runs_again_only_when_its_results_may_change(tmp_path, monkeypatch):
    root = small_book.make(tmp_path)
    assert len(runs(root)) == 1
    small_book.write_notebook(root / "book" / "03-first.ipynb", [*small_book.FIRST, "More prose."])
    assert runs(root) == []
    (root / "book" / "data" / "notes.md").write_text("loquat")
    assert len(runs(root)) == 1
    (tmp_path / "package").mkdir()
    (module := tmp_path / "package" / "module.py").write_text("x = 1")
    monkeypatch.setattr(execution, "PACKAGE", module.parent)
    before = execution.package_digest()
    module.write_text("x = 2")
    assert execution.package_digest() != before
    assert len(runs(root)) == 1


BROKEN_STATE = """
from reliabook.display import Slider, explorer
explorer("Test", x=Slider("x", [1, 0], default=1))(lambda x: str(1 / x))
"""


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import warnings; warnings.warn('shaky')", "a cell warns.*shaky"),
        (BROKEN_STATE, "fails at {'x': 0}"),
    ],
)
def test_a_bad_cell_fails_the_build(tmp_path, code, cause):
    root = small_book.make(tmp_path, second=["# Second", (code,)])
    with pytest.raises(BookError, match=f"(?s)07-second.ipynb.*{cause}"):
        Build(root, Edition(chapters=(7,)), print)


def test_a_warning_fails_every_build_until_mended(tmp_path):
    root = small_book.make(tmp_path, second=["# Second\n\nSee {eq}`eq-missing`."])
    (root / "book" / "intro.md").write_text("# Front")
    edition = Edition(chapters=(7,), python=False)
    for _ in range(2):
        with pytest.raises(BookError, match="07-second.*eq-missing"):
            Build(root, edition, print).site()
    small_book.write_notebook(root / "book" / "07-second.ipynb", ["# Second\n\nMended."])
    assert "Mended." in text_of(Build(root, edition, print).site())


def test_chapter_lists():
    assert parse_chapters(" 5-7, 1,6") == (1, 5, 6, 7)
    assert spans((1, 5, 6, 7)) == "1,5-7"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--chapters", "4"], "no chapter 4; its chapters are 3,7"),
        (["--chapters", "7-3"], "numbers and ranges"),
        (["--pdf"], "install texlive-xetex"),
    ],
)
def test_the_command_names_the_cause(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(small_book.make(tmp_path))
    monkeypatch.setenv("PATH", "")
    assert main(["build", *arguments]) == 1
    assert message in capsys.readouterr().err


def test_outside_a_book(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["serve"]) == 1
    assert "reliabook init" in capsys.readouterr().err


def test_init_restores_what_is_missing_and_keeps_the_rest(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    (tmp_path / "book" / "intro.ipynb").write_text("my work")
    (tmp_path / "_toc.yml").unlink()
    assert main(["init", str(tmp_path)]) == 0
    assert (tmp_path / "book" / "intro.ipynb").read_text() == "my work"
    assert (tmp_path / "_toc.yml").exists()
    assert "intro.ipynb, which differs" in capsys.readouterr().out
