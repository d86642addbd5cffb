"""Page breaks, tables and the index of a small printed book."""

import re

import pytest
import small_book

from reliabook.publish.building import Build, Edition
from reliabook.publish.print_tables import shared_widths

TALL = """
from reliabook.display import Slider, Table, explorer

@explorer("{title}", x=Slider("x", [1, 2], default=1))
def {title}(x):
    return [Table(["Row"], [[x + row] for row in range({rows})]), "It ends here."]

{title}
"""
WORDY = "| Name | Meaning |\n| --- | --- |\n" + f"| `a_name` | {'many words ' * 20} |\n" * 40
INDEX = "# Index\n\n## L\n\n- long table: [7, Long](07-second.ipynb#long)\n"


def test_a_column_keeps_its_longest_word_and_takes_no_more_than_it_needs():
    short, code, prose = shared_widths([4, 30, 10], [6, 30, 400], 90)
    assert (short, code) == (6, 30)
    assert prose == pytest.approx(54, abs=0.01)
    assert shared_widths([4, 5], [6, 7], 90) == [6, 7]
    assert shared_widths([60, 60], [70, 70], 90) == [60, 60]


def test_what_does_not_fit_moves_or_wraps(xelatex, tmp_path):
    explorers = [(TALL.format(title=t, rows=n),) for t, n in (("small", 2), ("tall", 90))]
    root = small_book.make(tmp_path, second=["# Second", *explorers, f"## Long\n\n{WORDY}"])
    (root / "book" / "h-index.md").write_text(INDEX)
    (root / "_toc.yml").write_text(small_book.TOC + "      - file: book/h-index\n")
    Build(root, Edition(), print).pdf()
    tex, aux, log = (
        next(root.glob(f"_build/stage/**/reliabook.{kind}")).read_text(errors="replace")
        for kind in ("tex", "aux", "log")
    )
    page = {k: int(n) for k, n in re.findall(r"\\newlabel\{(.*?)\}\{\{.*?\}\{(\d+)\}", aux)}
    # Only the tall explorer moves, to the next page, and the text goes on in its place.
    assert [name for name in page if name.startswith("rb-moved")] == ["rb-moved-1"]
    assert page["rb-moved-1"] == page["book/07-second::doc"] + 1
    assert page["book/07-second:long"] == page["book/07-second::doc"]
    assert r"\rbpage{book/07-second:long}" in tex and r"\rbletter{L}" in tex
    assert re.findall(r"Overfull.*|Float too large.*|.*Reference .* undefined.*", log) == []
