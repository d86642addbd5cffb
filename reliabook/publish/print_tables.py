"""Markdown tables in the PDF: columns as wide as their words, and long tables across pages."""

import re
from math import sqrt
from typing import Any

from docutils import nodes
from sphinx import addnodes

# Widths are in mean characters of the text's font.
_LINE, _PADDING = 102.0, 3.0
_CODE, _HEADING, _FORMULA, _LONE_WORD = 1.37, 1.25, 1.3, 1.15
_MOST_LINES_UNBROKEN = 21


def _widths(entry: Any) -> tuple[float, float]:
    """A cell's longest unbreakable piece, and all of it on one line."""
    weight = _HEADING if isinstance(entry.parent.parent, nodes.thead) else 1
    longest = whole = 0.0
    for text in entry.findall(nodes.Text):
        if isinstance(text.parent, nodes.math):
            plain = re.sub(r"[{}^_ ]|\\(math\w+|text|left|right|d?frac|[,;!])", "", text)
            plain = re.sub(r"\\[a-zA-Z]+", "x", plain).replace("=", " = ").replace("+", " + ")
            scale, pieces = _FORMULA, plain.split()
        elif isinstance(text.parent, nodes.literal):
            plain, scale, pieces = text, _CODE, re.split(r"(?<=[_/])|\s", text)
        else:
            plain, scale, pieces = text, weight, re.split(r"(?<=-)|\s", text)
        longest = max(longest, scale * _LONE_WORD * (max(map(len, pieces), default=0) + 0.5))
        whole += scale * len(plain)
    return longest, max(longest, whole)


def shared_widths(least: list[float], natural: list[float], room: float) -> list[float]:
    """Each column gets its longest word, and of the rest more if it has more to say."""
    widths = list(least)
    while (spare := room - sum(widths)) > 0.01:
        hungry = [i for i, width in enumerate(widths) if width < natural[i]]
        if not hungry:
            break
        appetite = sum(sqrt(natural[i]) for i in hungry)
        for i in hungry:
            widths[i] = min(natural[i], widths[i] + spare * sqrt(natural[i]) / appetite)
    return widths


def lay_out(table: Any) -> int:
    """Set the table's columns. Returns about how many lines of it must share a page."""
    for entry in table.findall(nodes.entry):
        if len(entry.children) == 1 and not entry[0].children:
            entry.clear()  # An empty paragraph would take two lines.
    rows = [[_widths(entry) for entry in row] for row in table.findall(nodes.row)]
    if len({len(row) for row in rows}) != 1:  # Merged cells are left to Sphinx.
        return len(rows)
    least, natural = (
        [max(cell[i] for cell in each) for each in zip(*rows, strict=True)] for i in (0, 1)
    )
    room = _LINE - _PADDING * len(least)
    widths = shared_widths(least, natural, room)
    spec = "L" * len(widths)
    if sum(natural) > room:
        total = round(sum(widths) + _PADDING * len(widths))
        spec = "".join(
            rf">{{\rbragged}}\X{{{round(10 * (w + _PADDING)) - 1}}}{{{10 * total}}}" for w in widths
        )
    lines = sum(
        0.5 + max(-(-cell[1] // max(w, 1)) for cell, w in zip(row, widths, strict=True))
        for row in rows
    )
    if is_long := lines > _MOST_LINES_UNBROKEN and isinstance(table.parent, nodes.section):
        table["classes"].append("longtable")
    if is_long or len(rows) > 30:
        spec = spec.replace("L", "l")
    table.parent.insert(table.parent.index(table), addnodes.tabular_col_spec(spec=spec))
    return 7 if is_long else round(lines) + 1
