"""A build: run the notebooks, stage them as MyST, and hand them to Jupyter Book."""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import nbformat
import yaml

from reliabook.publish import pdf, reference
from reliabook.publish.contents import SUFFIXES, Contents, read_yaml, spans
from reliabook.publish.copying import book_files
from reliabook.publish.downloads import RUNNING, with_advice, with_wheel_link
from reliabook.publish.errors import BookError
from reliabook.publish.execution import digest, package_digest, run_all
from reliabook.publish.finishing import lighten, split_reference
from reliabook.publish.in_page.site_files import add_python
from reliabook.publish.notebooks import read_notebook, with_prose, without_outputs
from reliabook.publish.printed import Printed
from reliabook.publish.scripts import add_scripts
from reliabook.publish.staging import Medium, page_text, relinked
from reliabook.publish.student import without_solutions
from reliabook.publish.terms import terms_scripts
from reliabook.publish.web import Web
from reliabook.publish.wheel import wheel_bytes

Report = Callable[[str], None]
_FOR_STUDENTS = re.compile(r"_\w+\.yml|book/conftest\.py|.*\.(png|jpe?g|svg)", re.IGNORECASE)


@dataclass(frozen=True)
class Edition:
    """Which book to build. Each edition has a folder of its own under _build."""

    student: bool = False
    chapters: tuple[int, ...] = ()
    python: bool = True

    @property
    def name(self) -> str:
        subset = f"chapters-{spans(self.chapters).replace(',', '_')}" if self.chapters else ""
        return "-".join(filter(None, ["student" if self.student else "", subset]))


class Build:
    """One edition of the book in `root`, with its notebooks run."""

    def __init__(self, root: Path, edition: Edition, report: Report) -> None:
        self._whole = Contents.read(root)
        chapters = edition.chapters
        self._contents = self._whole.with_chapters(chapters) if chapters else self._whole
        self._root, self._edition, self._report = root, edition, report
        self._folder = root / "_build" / edition.name
        self._sources = {page: self._contents.source(page) for page in self._contents.pages}
        self._omitted = set(self._whole.pages) - set(self._sources)
        self._notebooks = {page: read_notebook(path) for page, path in self._sources.items()}
        report("Running the notebooks that changed")
        run_all({self._sources[page]: nb for page, nb in self._notebooks.items()}, root, report)
        if edition.student:
            for page, notebook in self._notebooks.items():
                with _on_page(page):
                    self._notebooks[page] = without_solutions(notebook)

    def site(self) -> Path:
        """Build the site and return its folder. A failure leaves the last good site in place."""
        medium = Web()
        built = self._sphinx(medium, "html")
        site = self._folder / "html"
        shutil.rmtree(site, ignore_errors=True)
        shutil.copytree(built, site, dirs_exist_ok=True)
        self.furnish(site, medium)
        if self._edition.name:
            self._hand_out()
        return site

    def furnish(self, site: Path, medium: Medium) -> None:
        """Add to Sphinx's pages all that they refer to."""
        own = site / "_static" / "reliabook"
        add_scripts(site / "_static")
        write_files(own, medium.assets | dict([wheel_bytes(self._as_book_folder)]))
        for page in self.notebook_pages:
            notebook = self._reader_copies[page]
            notebook = with_advice(notebook, page) if RUNNING in self._sources else notebook
            text = nbformat.writes(notebook)
            script = f"reliabookNotebook({json.dumps(text)});\n"  # For a download from file://.
            write_files(site, {f"{page}.ipynb": text.encode(), f"{page}.ipynb.js": script.encode()})
        numbers = {page: number for number, page in self._contents.chapters.items()}
        write_files(own, terms_scripts(self._notebooks, numbers))
        for page, notebook in self._notebooks.items():
            lighten(site / f"{page}.html")
            if any(reference.MARKER in cell.source for cell in notebook.cells):
                split_reference(site / f"{page}.html")
        lighten(site / "search.html")
        add_python(own, self._root, self._edition.python, self._report)
        # GitHub Pages would otherwise drop every folder that starts with an underscore.
        (site / ".nojekyll").touch()

    def _hand_out(self) -> None:
        """Write the edition as a book folder of its own. One that was edited is moved aside."""
        handout, record = self._folder / "notebooks", self._folder / "notebooks.digest"
        if record.exists() and record.read_text() == digest(files=handout.rglob("*")):
            shutil.rmtree(handout)
        elif handout.exists():
            names = (self._folder / f"notebooks-edited-{n}" for n in itertools.count(1))
            kept = handout.rename(next(name for name in names if not name.exists()))
            self._report(f"  the notebooks to hand out were edited; they are kept in {kept}")
        write_files(handout, self._as_book_folder)
        record.write_text(digest(files=handout.rglob("*")))

    def pdf(self) -> Path:
        """Build the PDF and return its path."""
        medium = Printed()
        built = self._sphinx(medium, "latex")
        write_files(built, medium.assets)
        self._report("Typesetting")
        self._folder.mkdir(exist_ok=True)
        return Path(shutil.copy(pdf.typeset(built, self._report), self._folder / "reliabook.pdf"))

    @cached_property
    def _reader_copies(self) -> dict[str, Any]:
        """Each page's notebook as this edition has it, to download or hand out."""
        suffixes = {page: path.suffix for page, path in self._sources.items()}
        return {
            page: with_prose(without_outputs(notebook), self._relinker(page, suffixes))
            for page, notebook in self._notebooks.items()
        }

    @cached_property
    def _as_book_folder(self) -> dict[str, bytes]:
        """The files of a folder that holds just this edition."""
        # A file of unknown kind may hold solutions.
        is_safe = _FOR_STUDENTS.fullmatch if self._edition.student else bool
        files = {
            name: content
            for name, content in book_files(self._root).items()
            if name.startswith("book/data/")
            or (not name.endswith((*SUFFIXES, ".new")) and is_safe(name))
        }
        if self._edition.chapters:
            files["_toc.yml"] = yaml.safe_dump(self._contents.toc, sort_keys=False).encode()
        for page, path in self._sources.items():
            copy = self._reader_copies[page]
            text = copy.cells[0].source if path.suffix == ".md" else nbformat.writes(copy) + "\n"
            files[page + path.suffix] = text.encode()
        return files

    def pages(self, medium: Medium, *, suffix: str = "") -> dict[str, str]:
        """Each page as MyST. Links name the sources, or the same names with this `suffix`."""
        suffixes = {page: suffix or path.suffix for page, path in self._sources.items()}
        pages = {}
        for page, notebook in self._notebooks.items():
            relink = self._relinker(page, suffixes)
            with _on_page(page):
                text = page_text(with_prose(notebook, relink), medium)
            if reference.MARKER in text:
                entries = reference.reference_text(self._whole, page)
                text = text.replace(reference.MARKER, relink(entries))
            pages[page] = with_wheel_link(text, page, medium.format)
        return pages

    @property
    def notebook_pages(self) -> list[str]:
        return [page for page, path in self._sources.items() if path.suffix == ".ipynb"]

    def _relinker(self, page: str, suffixes: dict[str, str]) -> Callable[[str], str]:
        return partial(relinked, page=page, suffixes=suffixes, omitted=self._omitted)

    def _settings(self) -> dict[str, bytes]:
        config: dict[str, Any] = read_yaml(self._root / "_config.yml")
        sphinx = config.setdefault("sphinx", {}).setdefault("config", {})
        sphinx |= {"reliabook_notebooks": self.notebook_pages, "reliabook_staged": True}
        files = {"_config.yml": config, "_toc.yml": self._contents.toc}
        return {name: yaml.safe_dump(settings).encode() for name, settings in files.items()}

    def _sphinx(self, medium: Medium, builder: str) -> Path:
        self._report("Writing the pages")
        stage = self._root / "_build" / "stage" / f"{self._edition.name or 'whole'}-{builder}"
        settings = self._settings()
        # Sphinx rereads only the pages that changed. It may do so only after a build that passed
        # with the same package and settings: it would not repeat a cached page's warnings.
        seal = stage / f"passed-{digest(package_digest(), repr(settings))}"
        if seal.exists():
            seal.unlink()
        else:
            shutil.rmtree(stage, ignore_errors=True)
        pictures = {
            path.relative_to(self._root).as_posix(): path.read_bytes()
            for path in (self._root / "book").rglob("*")
            if path.suffix.lower() in (".png", ".jpg", ".jpeg", ".svg")
        }
        pages = {
            f"{page}.md": text.encode() for page, text in self.pages(medium, suffix=".md").items()
        }
        write_files(stage, settings | pictures | pages)
        _jupyter_book(stage, builder)
        seal.touch()
        return stage / "_build" / builder


@contextmanager
def _on_page(page: str) -> Iterator[None]:
    try:
        yield
    except BookError as error:
        raise BookError(f"{page}: {error}") from None


def _jupyter_book(stage: Path, builder: str) -> None:
    # Sphinx's trees hold millions of objects, which Python would otherwise search again and again.
    program = "import gc; gc.set_threshold(100_000); from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", program, "build"]
    options = ["--builder", builder, "--warningiserror", "--keep-going", "--quiet"]
    result = subprocess.run(
        [*command, str(stage), *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        env=os.environ | {"PYTHONUTF8": "1"},
    )
    if result.returncode:
        lines = result.stdout.splitlines()
        causes = [line for line in lines if re.search(r"\b(WARNING|ERROR|CRITICAL):", line)]
        raise BookError("Jupyter Book refused the pages:\n" + "\n".join(causes or lines[-40:]))


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    """Write the files that differ, so that the others keep their dates."""
    for name, content in files.items():
        path = folder / name
        if not (path.is_file() and path.read_bytes() == content):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
