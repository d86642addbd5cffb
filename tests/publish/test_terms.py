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
