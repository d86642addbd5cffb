"""The passage that the search and the help in place show for a term."""

import json

from nbformat.v4 import new_markdown_cell, new_notebook

from reliabook.publish.terms import terms_scripts

CHAPTER = """# Counts

## No failures

Something else comes first. The limit is then

$$
3/n
$$ (eq-1-three)

This is the **rule of three**. It is quick.

Its **relative error** is large. (An aside follows.)
"""
INDEX = """# Index of terms

## R

- relative error (of a limit): [1, No failures](../01-counts.ipynb#no-failures)
- rule of three: [1, No failures](../01-counts.ipynb#no-failures)
"""


def terms():
    pages = {"book/01-counts": CHAPTER, "book/appendices/h-index": INDEX}
    notebooks = {page: new_notebook(cells=[new_markdown_cell(x)]) for page, x in pages.items()}
    script = terms_scripts(notebooks, {"book/01-counts": 1})["all-terms.js"].decode()
    return {term["name"]: term for term in json.loads(script.partition(" = ")[2].rstrip(";\n"))}


def test_a_sentence_that_names_a_formula_brings_it():
    term = terms()["rule of three"]
    text = " ".join(" ".join(words for _, words in term["pieces"]).split())
    assert text == "The limit is then 3/n This is the rule of three ."
    assert term["marked"] and term["anchor"] == "no-failures"


def test_a_term_of_one_subject_is_found_but_not_marked_elsewhere():
    term = terms()["relative error"]
    assert term["pieces"][-1] == ["text", " is large."]
    assert not term["marked"]
