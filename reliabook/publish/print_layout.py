"""What Sphinx's tree needs to become a printed book: parts, page breaks and an index."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.util import texescape

from reliabook.publish import print_tables
from reliabook.publish.contents import page_label
from reliabook.publish.numbering import is_index_letter
from reliabook.publish.printed import fitted

_SHORT_PARAGRAPH = 230  # characters, or about two lines
_MOST_CODE_LINES = 18


def arrange_printed_book(app: Any, doctree: Any, root: str) -> None:
    if app.builder.format != "latex":
        return
    _open_parts_and_chapters(app.env.tocs[root], doctree)
    for page in list(doctree.findall(addnodes.start_of_file)):
        _set_index(page)
    _keep_together(doctree)
    for block in doctree.findall(nodes.math_block):
        tex = " ".join(block.astext().split())
        block[:] = [nodes.Text(fitted(rf"\begin{{aligned}}\relax {tex}\end{{aligned}}"))]


def _latex(commands: str) -> nodes.raw:
    return nodes.raw("", commands, format="latex")


def _open_parts_and_chapters(toc: Any, doctree: Any) -> None:
    """Give LaTeX the site's numbers and parts, and make the front page an unnumbered preface."""
    front = doctree.next_node(nodes.section)
    for section in [child for child in front.children if isinstance(child, nodes.section)]:
        title, *body = section.children
        front.replace(section, [nodes.rubric("", "", *title.children), *body])
    front.insert(1, _latex(r"\chapter*{Preface}\markboth{Preface}{Preface}"))
    parts = {
        toctree["includefiles"][0]: texescape.escape(toctree["caption"] or "", "xelatex")
        for toctree in toc.findall(addnodes.toctree)
    }
    for start in doctree.findall(addnodes.start_of_file):
        label, commands = page_label(start["docname"]), r"\clearpage"
        if part := parts.get(start["docname"]):
            commands += rf"\rbpart{{{part}}}"
        commands += rf"\rbnumbered{{{int(bool(label))}}}"
        if label.isdigit():
            commands += rf"\setcounter{{chapter}}{{{int(label) - 1}}}"
        elif label:
            commands += rf"\rbappendix{{{ord(label) - ord('A')}}}"
        start.insert(0, _latex(commands))


def _is_list_under_a_letter(section: Any) -> bool:
    title, *body = section.children
    return is_index_letter(title.astext()) and all(isinstance(x, nodes.bullet_list) for x in body)


def _set_index(page: Any) -> None:
    """Where a page's sections are all lists under a letter: two columns, with page numbers."""
    sections = [s for s in page.findall(nodes.section) if isinstance(s.parent, nodes.section)]
    if not sections or not all(map(_is_list_under_a_letter, sections)):
        return
    chapter = sections[0].parent
    chapter.insert(chapter.index(sections[0]), _latex(r"\begin{rbindex}"))
    for section in sections:
        for link in list(section.findall(nodes.reference)):
            if (target := link.get("refuri", "")).startswith("%") and "#" in target:
                label = target[1:].replace("#", ":")
                link.parent.insert(link.parent.index(link) + 1, _latex(rf"\rbpage{{{label}}}"))
        title, *body = section.children
        letter = texescape.escape(title.astext(), "xelatex")
        chapter.replace(section, [_latex(rf"\rbletter{{{letter}}}"), *body])
    chapter.append(_latex(r"\end{rbindex}"))


def _keep_together(doctree: Any) -> None:
    """Ask for room, so that no title is stranded and short code stays with what it prints."""
    tables = {
        id(table): print_tables.lay_out(table) for table in list(doctree.findall(nodes.table))
    }

    def lines(node: Any) -> int:
        if isinstance(node, nodes.section):
            return 4 + opening(node[1:])
        if isinstance(node, nodes.admonition):
            formulas = len(list(node.findall(nodes.math_block)))
            return min(5 + len(node.astext()) // 90 + 4 * formulas, 16)
        if isinstance(node, nodes.rubric):
            return 9
        if isinstance(node, nodes.literal_block):
            after = node.next_node(descend=False, siblings=True)
            printed = lines(after) if after and "rb-printed" in after.get("classes", ()) else 0
            own = node.astext().count("\n") + 3
            return own + printed if own + printed <= _MOST_CODE_LINES else min(own, 6)
        return tables.get(id(node), 3)

    def opening(body: list[Any]) -> int:
        """A line or two of introduction do not make a heading safe."""
        first, *rest = [x for x in body if x.astext() and not isinstance(x, nodes.target)] or [None]
        if isinstance(first, nodes.paragraph) and len(first.astext()) < _SHORT_PARAGRAPH and rest:
            return 2 + lines(rest[0])
        return lines(first)

    blocks = (nodes.section, nodes.rubric, nodes.admonition, nodes.literal_block)
    wanted = [
        (node, lines(node))
        for node in doctree.findall(lambda each: isinstance(each, blocks))
        if isinstance(node.parent, nodes.section)
    ]
    for node, count in wanted:
        node.parent.insert(node.parent.index(node), _latex(rf"\rbneed{{{count}}}"))
