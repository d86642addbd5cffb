"""The package as a reader gets it: in a new environment, away from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from reliabook.publish.copying import book_files
from reliabook.publish.wheel import wheel_bytes

ROOT = Path(__file__).parents[2]
PINS = ("--constraint", ROOT / "constraints.txt")


def run(*command, cwd=None):
    result = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def environment(folder, *requirements):
    run(sys.executable, "-m", "venv", folder)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", "-m", "pip", "install", *PINS, *requirements)
    return scripts


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """The wheel that a site offers, installed as its page on running the book says."""
    folder = tmp_path_factory.mktemp("wheel")
    name, content = wheel_bytes(book_files(ROOT))
    (folder / name).write_bytes(content)
    return environment(folder / "env", "--only-binary=:all:", f"{folder / name}[book]")


@pytest.mark.xdist_group("wheel")
def test_the_wheel_carries_a_book_that_builds_and_serves(scripts, tmp_path):
    run(scripts / "reliabook", "init", tmp_path)
    assert book_files(tmp_path) == book_files(ROOT)
    assert "up to date" in run(scripts / "reliabook", "update", tmp_path)
    chapter = "book/lifetimes/01-reliability-indices.ipynb"
    assert " passed" in run(scripts / "pytest", "--nbval", chapter, cwd=tmp_path)
    assert "4." in run(scripts / "reliabook", "lab", "--version", cwd=tmp_path)
    command = [scripts / "reliabook", "serve", "--chapters", "5", "--no-browser", "--port", "0"]
    command.append("--no-python")
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            said = next(line for line in server.stdout if "http://" in line)
            page = re.search(r"http://\S+", said)[0] + "book/structure/05-systems-without-repair"
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"rb-explorer" in direct.open(page + ".html").read()
        finally:
            server.terminate()


@pytest.mark.xdist_group("wheel")
def test_each_notebook_that_reads_data_runs_alone_in_any_folder(scripts, tmp_path):
    readers = [
        p for p in ROOT.glob("book/*/*.ipynb") if "sample_file(" in p.read_text(encoding="utf-8")
    ]
    assert readers

    def run_alone(notebook):
        copy = shutil.copy(notebook, tmp_path)
        execute = "from nbclient.cli import main; main()"
        run(scripts / "python", "-c", execute, "--timeout=900", copy, cwd=tmp_path)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run_alone, readers))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_the_core_from_a_git_address(tmp_path):
    scripts = environment(tmp_path / "env", f"git+{ROOT.as_uri()}")
    run(scripts / "reliabook", "init", tmp_path / "mine")
    committed = run("git", "ls-tree", "-r", "--name-only", "HEAD", "book", cwd=ROOT).splitlines()
    committed = [name for name in committed if "/." not in name]  # Settings of our own tools.
    assert set(book_files(tmp_path / "mine")) == {"_config.yml", "_toc.yml", *committed}
    program = (
        "import reliabook as rb; rb.lifetimes, rb.repair, rb.design;"
        "model = rb.read_network(rb.files.sample_file('bridge.csv'), terminals=['s', 't']);"
        "print(round(model.system.reliability(p=0.9), 9))"
    )
    assert run(scripts / "python", "-c", program, cwd=tmp_path).strip() == "0.97848"
    refused = subprocess.run([scripts / "reliabook", "build"], capture_output=True, text=True)
    assert refused.returncode == 1 and "[book]" in refused.stderr
