"""Numbers chapters by their file names, so that chapter 11 is chapter 11 in any subset."""

from typing import Any

from docutils import nodes

from reliabook.publish.contents import page_label


def is_index_letter(title: str) -> bool:
    return len(title) == 1


def assign_section_numbers(self: Any, env: Any) -> list[str]:
    """Stands in for the Sphinx collector's method; returns the pages whose numbers changed."""
    before, env.toc_secnumbers = env.toc_secnumbers, {}
    for page, toc in env.tocs.items():
        label = page_label(page)
        if not label or not toc.children:
            continue
        chapter = (int(label) if label.isdigit() else label,)
        title, *below = toc[0].children
        numbers: dict[str, tuple[int | str, ...]] = {title[0]["anchorname"]: chapter}
        title[0]["secnumber"] = env.titles[page]["secnumber"] = chapter
        sections = [item for each in below if isinstance(each, nodes.bullet_list) for item in each]
        if all(is_index_letter(item[0].astext()) for item in sections):
            sections = []
        for position, item in enumerate(sections, 1):
            link = item[0][0]
            link["secnumber"] = numbers[link["anchorname"]] = (*chapter, position)
        env.toc_secnumbers[page] = numbers
    return [page for page, numbers in env.toc_secnumbers.items() if numbers != before.get(page)]


def mark_index_letters(app: Any, doctree: Any, _: str) -> None:
    """Sphinx gives these the number of their chapter, which the style sheet then hides."""
    for section in doctree.findall(nodes.section):
        if is_index_letter(section[0].astext()):
            section["classes"].append("rb-letter")
