"""The terms that the book defines, each with its definition and the section that teaches it.

The index of terms names them. A book folder with no index has what its chapters set in bold.
"""

import json
import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from docutils.nodes import make_id

from reliabook.publish.notebooks import with_roles

_INDEX = "book/appendices/h-index"
_BOLD = re.compile(r"(?<=\w )\*\*(\w[^*]*?\w)\*\*")
_LINK = re.compile(r"\[([^\[\]]+)\]\(([^\s()#]*)(?:#([^\s()]+))?\)")
_PIECE = re.compile(r"\$\$(?P<display>.+?)\$\$|\$(?P<math>.+?)\$|\*\*(?P<term>.+?)\*\*", re.DOTALL)
_SENTENCE_END = re.compile(r"(?:(?<=[a-z$)*%\d][.?])|(?<=\.\)))\s+(?=[A-Z*(])")
_POINTS_BACK = re.compile(r"(This|That|These|Those|It|Its|They|Their|Such|The result)\b")
_OF_ONE_SUBJECT = re.compile(r"\((of|in|on|for) ")


@dataclass(frozen=True)
class _Section:
    page: str
    heading: str
    where: str
    blocks: list[str]


def terms_scripts(notebooks: Mapping[str, Any], numbers: Mapping[str, int]) -> dict[str, bytes]:
    """The terms that pages mark, and all of them for the search. `numbers` are the chapters'."""
    sections = [
        section
        for page, notebook in notebooks.items()
        if page in numbers or any(cell.cell_type == "code" for cell in notebook.cells)
        for section in _sections(page, notebook, numbers.get(page))
    ]
    if _INDEX in notebooks:
        named = list(_indexed(notebooks[_INDEX], sections))
    else:
        named = [(x, x, each) for each in sections for x in _BOLD.findall("\n".join(each.blocks))]
    terms: dict[str, dict[str, Any]] = {}
    for name, meant, section in named:
        if "$" not in name and name.lower() not in terms:
            terms[name.lower()] = _term(name, meant, section)
    marked = [term for term in terms.values() if term["marked"]]
    return {"terms.js": _script(marked), "all-terms.js": _script(list(terms.values()))}


def _script(terms: list[dict[str, Any]]) -> bytes:
    listing = json.dumps(terms, ensure_ascii=False, separators=(",", ":"))
    return f"window.reliabookTerms = {listing};\n".encode()


def _sections(page: str, notebook: Any, number: int | None) -> Iterator[_Section]:
    text = "\n\n".join(
        cell.source
        for role, cell in with_roles(notebook)
        if cell.cell_type == "markdown" and role not in ("exercise", "solution")
    )
    _, *parts = re.split(r"^#{1,3} (.+)$", re.sub(r"</?span[^>]*>", "", text), flags=re.MULTILINE)
    for heading, body in zip(parts[::2], parts[1::2], strict=True):
        chapter = f"Chapter {number}, {parts[0]}" if number else parts[0]
        where = chapter if heading == parts[0] else f"{chapter}: {heading}"
        blocks = [block.strip() for block in re.split(r"\n\n+|\n(?=- |\d\. )", body)]
        yield _Section(page, heading, where.replace("$", ""), list(filter(None, blocks)))


def _indexed(index: Any, sections: list[_Section]) -> Iterator[tuple[str, str, _Section]]:
    """Each name in the index, the name that it stands for, and the first section that it gives."""
    places = {(each.page, _letters(each.heading)): each for each in reversed(sections)}
    head = ""
    for indent, line in re.findall(r"^( *)- (.+)$", index.cells[0].source, re.MULTILINE):
        words = re.split(r": \[|, \*see", line)[0]
        head = head if indent else re.sub(r" \(.*\)", "", words)
        if not (link := _LINK.search(line)):
            continue
        path = posixpath.normpath(posixpath.join(posixpath.dirname(_INDEX), link[2]))
        if section := places.get((posixpath.splitext(path)[0], _letters(link[3] or ""))):
            name = re.sub(r" \(.*\)", "", words)
            if indent:
                name = f"{head} {name}" if re.match("(of|in|by|for) ", name) else f"{name} {head}"
            meant = link[1] if "*see" in line.partition("[")[0] else name
            # "relative error (of a simulation)" means something else elsewhere, so is not marked.
            meant = words if _OF_ONE_SUBJECT.search(words) else meant
            for each in [name, *re.findall(r"\(([A-Z]{2,})\)", words)]:
                yield each, meant, section


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", re.sub(r"\$.*?\$", "", heading).lower())


def _term(name: str, meant: str, section: _Section) -> dict[str, Any]:
    bare = meant.split(" (")[0].removesuffix("s")
    words = "[ -]".join(map(re.escape, re.split("[ -]", bare)))
    defined = _passage(section, rf"\*\*{words}s?( \(\w+\))?\*\*")
    passage = defined or _passage(section, rf"\b{words}") or _passage(section, "")
    # A single common word, such as "load", often means something else in another chapter.
    is_distinct = bool(re.search(r"[ -]|^[A-Z]{3,}$", name)) and name == meant or name.isupper()
    return {
        "name": name,
        "page": section.page,
        "anchor": make_id(section.heading.replace("'", "")),
        "where": section.where,
        "pieces": list(_pieces(passage)),
        "marked": bool(defined) and is_distinct and not re.match("(in|at|on|by) ", name),
    }


def _passage(section: _Section, pattern: str) -> str:
    """The first sentence that matches, with the one that it leans on and the formula it opens."""
    blocks = section.blocks
    for place, (block, following) in enumerate(zip(blocks, [*blocks[1:], ""], strict=False)):
        if block.startswith(("$$", "|", "```")):
            continue
        sentences = _SENTENCE_END.split(re.sub(r"^(- |\d\. )", "", block))
        for position, sentence in enumerate(sentences):
            if re.search(pattern, sentence, re.IGNORECASE):
                first = position - bool(position and _POINTS_BACK.match(sentence))
                leans = sentences[first][0].islower() or _POINTS_BACK.match(sentences[first])
                before = _closing_formula(blocks[:place]) if leans and not first else ""
                opens = following.startswith("$$") and position == len(sentences) - 1
                formula = _unlabelled(following) if opens else ""
                return " ".join([before, *sentences[first : position + 1], formula]).strip()
    return ""


def _closing_formula(blocks: list[str]) -> str:
    """The formula that ends these blocks, with the sentence that opens it; or else nothing."""
    if len(blocks) < 2 or not blocks[-1].startswith("$$"):
        return ""
    return f"{_SENTENCE_END.split(blocks[-2])[-1]} {_unlabelled(blocks[-1])}"


def _unlabelled(formula: str) -> str:
    return re.sub(r"\s*\(eq-.*\)$", "", formula)


def _pieces(markdown: str) -> Iterator[tuple[str, str]]:
    text = re.sub(r"(?:[Ee]quation )?\{eq\}`.*?`", "its equation", _LINK.sub(r"\1", markdown))
    done = 0
    for found in _PIECE.finditer(text):
        yield "text", re.sub("[*`]", "", text[done : found.start()])
        kind, done = str(found.lastgroup), found.end()
        yield from _pieces(found[kind]) if "$" in found[kind] else [(kind, found[kind].strip())]
    yield "text", re.sub("[*`]", "", text[done:])
