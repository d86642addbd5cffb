"""Outputs as they stand in the PDF."""

import itertools
import json
import re
import unicodedata
from typing import Any

from sphinx.util import texescape

from reliabook.display.media.html import side_by_side
from reliabook.display.media.matplotlib_figures import figure_pdf
from reliabook.display.parts.part import Spec
from reliabook.publish.execution import digest

_ROWS_TO_A_BLOCK = 30
_CHARACTERS_TO_A_LINE = 92


class Printed:
    """Turns outputs into LaTeX, and gathers the pictures that the LaTeX includes."""

    format = "latex"
    shows_folded_code = False

    def __init__(self) -> None:
        self.assets: dict[str, bytes] = {}
        texescape.init()

    def render(self, spec: Spec) -> str:
        kind = spec["type"]
        if kind in ("question", "problems"):
            return ""
        if kind == "figure":
            return self._parts(spec["parts"])
        if kind == "explorer":
            settings = "; ".join(
                f"{control['label']}: {control['names'][control['default']]}"
                for control in spec["controls"]
            )
            heading = f"{{{_text(spec['title'])}}}{{{_text(settings)}}}"
            return (
                f"\\begin{{rbexplorer}}{heading}\n{self._parts(spec['parts'])}\\end{{rbexplorer}}"
            )
        return self._parts([spec])

    def marks(self, cell: Any) -> tuple[str, str]:
        return "", ""

    def _parts(self, parts: list[Spec]) -> str:
        narrow = side_by_side(parts)
        # Pictures that follow one another share a line, as far as they fit. Plots keep together.
        runs = itertools.groupby(parts, key=lambda part: narrow and part["type"] == "plot")
        written = ("".join(self._part(part, narrow) for part in run) for _, run in runs)
        between = "\\end{center}\n\\begin{center}\\rbpicture"
        return "".join(each.replace(between, "\\hfil\\rbpicture") for each in written)

    def _part(self, part: Spec, narrow: bool) -> str:
        if part["type"] == "text":
            return f"\\par {_text(part['text'])}\\par\n"
        if part["type"] == "formula":
            return f"\\[{fitted(part['tex'])}\\]\n"
        if part["type"] == "table":
            return _table(part)
        name = f"picture-{digest(json.dumps(part), str(narrow))}.pdf"
        self.assets[name] = figure_pdf(part, narrow=narrow)
        share = 1 if part["type"] == "drawing" else 0.49 if narrow else 0.7
        return f"\\begin{{center}}\\rbpicture{{{share}}}{{{name}}}\\end{{center}}\n"


def fitted(tex: str) -> str:
    """Display maths, shrunk if it would run off the page."""
    return rf"\rbfit{{{tex}}}"


def _text(text: str) -> str:
    return "".join(map(_lettered, texescape.escape(text, "xelatex")))


def _lettered(character: str) -> str:
    """The fonts lack most raised and lowered letters, so TeX moves the plain ones."""
    kind = unicodedata.decomposition(character).partition(" ")[0]
    if kind not in ("<sub>", "<super>"):
        return character
    return rf"\text{kind[1:-1]}script{{{unicodedata.normalize('NFKC', character)}}}"


def _cell(cell: str | Spec) -> str:
    return _text(cell) if isinstance(cell, str) else rf"\rbcell{{{cell['tex']}}}"


def _length(cell: str | Spec) -> int:
    return len(cell if isinstance(cell, str) else re.sub(r"\\[a-z]+|[{}^_ ]", "", cell["tex"]))


def _columns(table: Spec) -> str:
    """Natural columns where all fit; otherwise headings wrap, and then long text."""
    columns = list(zip(table["head"], *table["rows"], strict=True))
    natural = [max(map(_length, column)) for column in columns]
    crowded = sum(natural) + 2 * len(columns) > _CHARACTERS_TO_A_LINE
    written = []
    for (head, *cells), widest, right in zip(columns, natural, table["right"], strict=True):
        worded = isinstance(head, str) and all(isinstance(cell, str) for cell in cells)
        if crowded and worded:
            longest_word = max(map(len, " ".join([head, *cells]).split()), default=1)
            room = min(max(map(len, cells), default=0), 130 // len(columns) + 8)
            width = max(longest_word, room, min(len(head) // 2, 14))
            if width < widest:
                ragged = r"\rbragged\raggedleft\arraybackslash" if right else r"\rbragged"
                written.append(rf">{{{ragged}}}p{{{0.55 * width + 0.3:.1f}em}}")
                continue
        written.append("r" if right else "l")
    return "".join(written)


def _table(table: Spec) -> str:
    def line(cells: list[str | Spec], chosen: bool = False) -> str:
        # The braces keep a leading bracket or star from being read as an option.
        start = r"\rowcolor{rbchosen}{}" if chosen else "{}"
        return start + " & ".join(map(_cell, cells)) + "\\\\\n"

    rows = [line(cells, i in table["highlight"]) for i, cells in enumerate(table["rows"])]
    opening = rf"\rbtable{{{_columns(table)}}}{{{line(table['head'])}\midrule "
    return "".join(
        opening + "".join(rows[first : first + _ROWS_TO_A_BLOCK]) + "}\n"
        for first in range(0, max(len(rows), 1), _ROWS_TO_A_BLOCK)
    )
