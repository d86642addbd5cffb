"""Runs notebooks side by side, and keeps their outputs until something they rest on changes."""

import hashlib
import json
import os
import re
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

import reliabook
from reliabook.display.media.notebook import BUILD_FLAG
from reliabook.display.quoted_figures import STRICT_FLAG
from reliabook.problems.bank import problem_files
from reliabook.publish.errors import BookError
from reliabook.publish.notebooks import tags, without_outputs

PACKAGE = Path(reliabook.__file__).parent
_LIBRARIES = ("matplotlib", "networkx", "numpy", "oxidd", "pandas", "scipy", "sympy")
_CELL_SECONDS = 900
# One thread each, since the notebooks already share the cores.
_KERNEL_SETTINGS = {BUILD_FLAG: "1", STRICT_FLAG: "1", "TQDM_DISABLE": "1", "OMP_NUM_THREADS": "1"}


def digest(*texts: str, files: Iterable[Path] = ()) -> str:
    """A short name that changes with any of these texts, or of these files' names or contents."""
    hashed = hashlib.sha256(json.dumps(texts).encode())
    for path in sorted(files):
        if path.is_file():
            hashed.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return hashed.hexdigest()[:16]


def package_digest() -> str:
    """Changes with the package, and with the libraries under it."""
    versions = [metadata.version(name) for name in _LIBRARIES]
    sources = (
        path
        for path in PACKAGE.rglob("*")
        if path.suffix in (".py", ".css") and path.parent.name != "static"
    )
    return digest(sys.version, *versions, files=sources)


def run_all(notebooks: dict[Path, Any], root: Path, report: Callable[[str], None]) -> None:
    """Fill in the outputs of each notebook, from the cache or by running it."""
    cache = root / "_build" / "cache"
    cache.mkdir(parents=True, exist_ok=True)
    problems = problem_files(root)
    every_problem = [path for files in problems.values() for path in files]
    others = (
        path
        for path in (root / "book").rglob("*")
        if (path.suffix not in (".ipynb", ".md") or (root / "book" / "data") in path.parents)
        and not {".ipynb_checkpoints", "__pycache__"} & set(path.parts)
        and path not in every_problem
    )
    basis = digest(package_digest(), files=others)

    def fill(path: Path) -> str:
        cells = [cell for cell in notebooks[path].cells if cell.cell_type == "code"]
        if not cells:
            return ""
        code = [cell.source for cell in cells]
        # Where a chapter's number is not written out, any problem may be shown.
        shown = re.findall(r"show_problems\((?:\s*(\d+)\s*\))?", "".join(code))
        own = [f for n in shown for f in (problems.get(int(n), []) if n else every_problem)]
        key = digest(basis, *code, files=own)
        stored = cache / f"{path.stem}-{digest(path.relative_to(root).as_posix())}.json"
        outputs = _recall(stored, key)
        if outputs is None:
            started = time.monotonic()
            try:
                outputs = _run(notebooks[path], path.parent)
            except BookError as error:
                report(f"  {path.name} failed")
                return f"{path.relative_to(root)}: {error}"
            stored.write_text(json.dumps({"key": key, "outputs": outputs}), encoding="utf-8")
            report(f"  ran {path.name} in {time.monotonic() - started:.0f} s")
        for cell, output in zip(cells, outputs, strict=True):
            cell["outputs"] = output
        if failed := [each for output in outputs for each in output if "evalue" in each]:
            cause = failed[0]["evalue"] or failed[0]["ename"]
            report(
                f"  {path.name}: {len(failed)} of the checks of its text fail; the first: {cause}"
            )
        return ""

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        failures = list(filter(None, pool.map(fill, notebooks)))
    finally:
        pool.shutdown(cancel_futures=True)
    if failures:
        raise BookError("\n\n".join(failures))


def _recall(stored: Path, key: str) -> list[Any] | None:
    try:
        entry = json.loads(stored.read_text(encoding="utf-8"))
    except (OSError, ValueError):  # missing, or cut short by an interrupted build
        return None
    return entry["outputs"] if entry["key"] == key else None


def _run(notebook: Any, folder: Path) -> list[Any]:
    notebook = without_outputs(notebook)
    # An instructor who changes an input is told that the text is out of date, but gets a site.
    for cell in notebook.cells:
        if "remove-cell" in tags(cell):
            cell.metadata.tags.append("raises-exception")
    # With no folders to search, "python3" is this interpreter and not a kernel of the user's.
    kernels = KernelSpecManager(kernel_dirs=[])
    client = NotebookClient(
        notebook,
        km=AsyncKernelManager(kernel_name="python3", kernel_spec_manager=kernels),
        timeout=_CELL_SECONDS,
        startup_timeout=300,
        record_timing=False,
        extra_arguments=["--log-level=ERROR"],
    )
    try:
        client.execute(
            cwd=str(folder),
            env=os.environ | _KERNEL_SETTINGS,
            cleanup_kc=True,
        )
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise BookError(str(error)) from None
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells:
        for output in () if "remove-cell" in tags(cell) else cell.outputs:
            # IPython reports a failed display as an output, and lets the cell pass.
            if output.output_type == "error":
                raise BookError(f"{output.ename}: {output.evalue}\nin the cell\n{cell.source}")
            if output.get("name") == "stderr":
                raise BookError(f"a cell warns: {output.text.strip()}\nin the cell\n{cell.source}")
    return [cell.outputs for cell in cells]
