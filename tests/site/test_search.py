"""A term leads first to the section that teaches it."""

import re
from urllib.parse import quote

from playwright.sync_api import expect

# What a reader types, the chapter that teaches it, and a word of the section's heading.
TAUGHT = [
    ("fault tree", "08", "tree"),
    ("common cause", "07", "common"),
    ("RBD", "05", "structure"),
    ("BDD", "06", "decision"),
    ("MTBF", "01", "repaired"),
    ("bathtub curve", "02", "bathtub"),
    ("Weibull", "02", "weibull"),
    ("kaplan meier", "03", "kaplan"),
    ("AQL", "04", "levels"),
    ("cold standby", "05", "cold"),
    ("minimal cut sets", "06", "cut"),
    ("pivotal decomposition", "06", "factoring"),
    ("Fussell-Vesely", "08", ""),
    ("IFRA", "10", ""),
    ("Markov chain", "11", "graph"),
    ("Jackson network", "15", ""),
    ("performability", "16", ""),
    ("fill rate", "20", "stock"),
    ("age replacement", "26", "age"),
    ("event trees", "27", "event"),
    ("FMECA", "27", ""),
    ("safety integrity level", "28", ""),
]


def test_terms_lead_to_their_sections(visit, site):
    address = site.as_uri() + "/"  # From a file, the search fetches no page for its snippets.
    page, astray = visit("search.html", base=address).page, []
    for query, chapter, word in TAUGHT:
        page.goto(f"{address}search.html?q={quote(query)}")
        found = page.evaluate("document.querySelector('ul.search a')?.href ?? 'nothing'")
        if not re.search(rf"/{chapter}-[^/]*#.*{word}", found):
            astray.append((query, found))
    assert astray == []


def test_every_term_has_a_section_to_land_on(visit, site):
    terms = visit("search.html").page.evaluate("reliabookTerms")
    pages = {term["page"] for term in terms}
    html = {page: (site / f"{page}.html").read_text(encoding="utf-8") for page in pages}
    assert len(terms) > 300
    assert [t["where"] for t in terms if f'id="{t["anchor"]}"' not in html[t["page"]]] == []


def test_snippets_hold_no_tex(visit):
    opened = visit("search.html?q=unavailability")
    snippets = opened.page.locator("#search-results .context")
    expect(snippets.nth(8)).to_be_attached(timeout=60_000)
    expect(opened.page.locator(".rb-taught p").first).to_be_attached()
    text = " ".join(opened.page.locator("ul.search").all_inner_texts())
    assert not re.search(r"\\[a-zA-Z(\[]|\$|\{eq\}", text)
