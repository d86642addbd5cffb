"""The Sphinx extension: figures, numbering, and pages that need nothing from outside."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.builders.latex.constants import XELATEX_DEFAULT_FONTPKG
from sphinx.environment.collectors.toctree import TocTreeCollector
from sphinx.util import texescape
from sphinx.util.docutils import SphinxDirective

from reliabook.publish.contents import read_yaml
from reliabook.publish.direct import serve_pages
from reliabook.publish.downloads import RUNNING, download_buttons
from reliabook.publish.numbering import assign_section_numbers, mark_index_letters
from reliabook.publish.pdf import preamble
from reliabook.publish.print_layout import arrange_printed_book
from reliabook.publish.tex_check import report_mistyped_tex

_SCRIPTS = """judging page answers problems python-files python plots controls
touch player explorers cells terms help search reading"""


class RenderedFigure(SphinxDirective):
    """A numbered figure: its first line is the caption, the rest is HTML or LaTeX."""

    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        caption, *body = self.content
        words, problems = self.state.inline_text(caption, self.lineno)
        picture = nodes.raw("", "\n".join(body), format=self.arguments[0])
        figure = nodes.figure("", picture, nodes.caption(caption, "", *words), align="center")
        figure["classes"].append("rb-figure")
        return [figure, *problems]


def _settle_settings(app: Any, config: Any) -> None:
    """Carry over what Jupyter Book drops where a book sets options of the theme."""
    book = read_yaml(Path(app.confdir or app.srcdir) / "_config.yml")
    title, theme = str(book.get("title", "")), config.html_theme_options
    # The first release's settings repeat its title in two more places.
    if theme.setdefault("logo", {}).get("text", "Reliabook") == "Reliabook":
        theme["logo"]["text"] = title
    if address := (book.get("repository") or {}).get("url"):
        theme.setdefault("repository_url", address)
        for button, usual in (("use_repository_button", True), ("use_issues_button", False)):
            theme.setdefault(button, (book.get("html") or {}).get(button, usual))
        if not re.search("github|gitlab|bitbucket", address):  # The theme refuses other hosts.
            theme.setdefault("repository_provider", "gitlab")
    elements = config.latex_elements
    # FreeMono's strokes are too thin to print well.
    thicker = r"\defaultfontfeatures[FreeMono]{FakeBold=1}"
    elements.setdefault("fontpkg", thicker + XELATEX_DEFAULT_FONTPKG)
    elements["preamble"] = preamble() + elements.get("preamble", "")


def _title_the_printed_book(app: Any, *_: Any) -> None:
    if app.builder.format != "latex":
        return
    title = texescape.escape(app.config.html_title, "xelatex")
    app.config.latex_documents = [
        (*entry[:2], title if entry[2] == "Reliabook" else entry[2], *entry[3:])
        for entry in app.config.latex_documents
    ]


def _finish_page(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    # Jupyter Book always adds Thebe, which would fetch from outside and fails as shipped.
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            asset for asset in context[kind] if "thebe" not in f"{vars(asset)}".lower()
        ]
    if page in app.config.reliabook_notebooks:
        buttons = download_buttons(page, RUNNING in app.env.found_docs)
        context.setdefault("header_buttons", [])[:0] = buttons


def _keep_punctuation_with_maths(app: Any, doctree: Any, _: str) -> None:
    """A browser may otherwise start a line with the comma that follows a formula."""
    if app.builder.format != "html":
        return
    for formula in list(doctree.findall(nodes.math)):
        siblings, position = formula.parent, formula.parent.index(formula)
        after = siblings.children[position + 1 : position + 2]
        if after and isinstance(after[0], nodes.Text) and after[0][:1] in tuple(".,;:?)"):
            kept = nodes.inline("", "", formula, nodes.Text(after[0][0]), classes=["rb-keep"])
            siblings[position : position + 2] = [kept, nodes.Text(after[0][1:])]


def _hide_private_constructors(
    app: Any, what: str, name: str, documented: Any, options: Any, signature: str | None, _: Any
) -> tuple[str, None] | None:
    """A class with private fields is received from a function, never built by a reader."""
    return (
        ("", None) if what == "class" and re.search(r"[( ]_\w|<factory>", signature or "") else None
    )


def _skip_tuple_fields(app: Any, what: str, name: str, member: Any, *_: Any) -> bool | None:
    return True if str(getattr(member, "__doc__", "")).startswith("Alias for field") else None


def setup(app: Any) -> dict[str, bool]:
    """Sphinx's entry point."""
    TocTreeCollector.assign_section_numbers = assign_section_numbers  # type: ignore[method-assign]
    app.add_config_value("reliabook_notebooks", [], "html")
    app.add_config_value("reliabook_staged", False, "")
    app.add_directive("rb-figure", RenderedFigure)
    # Sphinx cannot see the formulas in raw HTML, so MathJax goes on every page.
    app.set_html_assets_policy("always")
    app.add_css_file("reliabook/parts.css")
    app.add_css_file("reliabook/site.css")
    app.add_css_file("reliabook/problems.css")
    for script in _SCRIPTS.split():
        app.add_js_file(f"reliabook/{script}.js", loading_method="defer")
    app.connect("config-inited", _settle_settings)
    app.connect("builder-inited", serve_pages)
    app.connect("env-updated", _title_the_printed_book)
    app.connect("doctree-read", report_mistyped_tex)
    app.connect("html-page-context", _finish_page, priority=900)
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-signature", _hide_private_constructors)
    app.connect("autodoc-skip-member", _skip_tuple_fields)
    app.connect("doctree-resolved", mark_index_letters)
    app.connect("doctree-resolved", arrange_printed_book)
    app.connect("doctree-resolved", _keep_punctuation_with_maths)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
