"""The student edition and the PDF of the whole book."""

import re
from pathlib import Path

import chapter_rules
import nbformat

from reliabook.publish.building import Build, Edition
from reliabook.publish.contents import Contents
from reliabook.publish.notebooks import read_notebook

ROOT = Path(__file__).parents[2]
CONTENTS = Contents.read(ROOT)


def words(text):
    return " ".join(re.findall(r"[A-Za-z]+", text))


def test_the_student_edition_holds_no_solution():
    site = Build(ROOT, Edition(student=True), print).site()
    for page in CONTENTS.chapters.values():
        exercises = chapter_rules.exercises(read_notebook(CONTENTS.source(page)))
        html = (site / f"{page}.html").read_text(encoding="utf-8")
        assert html.count('class="rb-exercise') == len(exercises)
        assert "rb-solution" not in html and "data-answer" not in html
        assert 'class="rb-problem"' not in html and not list(
            site.glob("_static/reliabook/problems/*")
        )
        shown = words(html)
        for folder in (site, site.parent / "notebooks"):
            kept = "\n".join(c.source for c in nbformat.read(folder / f"{page}.ipynb", 4).cells)
            assert not re.search(r"box\.expect\(|AnswerBox\(|#### Solution", kept)
            for _, (_, *solution) in exercises:
                prose = [cell.source for cell in solution if cell.cell_type == "markdown"]
                assert not any(text in kept or words(text)[:150] in shown for text in prose[:1])


def test_the_pdf_loses_nothing(xelatex):
    pdf = Build(ROOT, Edition(), print).pdf()
    log = next(ROOT.glob("_build/stage/whole-latex/**/reliabook.log")).read_text(errors="replace")
    assert pdf.read_bytes().startswith(b"%PDF")
    assert re.findall(r"Missing character.*|.*Reference .* undefined.*", log) == []
    # The margin is 72 points, and a few go unnoticed.
    overfull = re.findall(r"Overfull \\[hv]box \((\d+)\.\d+pt(.*)", log)
    assert [box for box in overfull if int(box[0]) > 10] == []
