"""Sets up .venv and runs a task in it. Needs only Python 3.11 or later.

python tasks.py serve      build the site into _build/html and serve it on localhost
python tasks.py lab        open the book in JupyterLab
python tasks.py build      only build; takes --student, --chapters LIST, --pdf, --no-python
python tasks.py test       unit tests, doctests, notebooks, the strict build, browser tests
python tasks.py release    test the wheel, a git install, the student edition and the PDF
python tasks.py lint       ruff, mypy and the rules on imports
python tasks.py bench      every benchmark, or one: bench NAME [ARGUMENTS]
python tasks.py pins       check that the pinned versions have wheels; --write or --upgrade them
"""

import hashlib
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# What pip's output may hold, and what to do about it. The first that matches is the cause: with no
# network, for instance, pip goes on to say that it found no version.
ADVICE = {
    r"No space left|Errno 28|Disk quota|not enough space": "Free some disk space (about 2 GB).",
    r"Long Path|WinError 206|File name too long": "Move this folder to a shorter path.",
    r"Permission denied|Access is denied|WinError 32|Read-only file": (
        "Stop any program that runs from .venv, and check that you may write to this folder."
    ),
    r"CERTIFICATE_VERIFY_FAILED|SSLError": (
        "pip does not trust the server. Behind a proxy, set PIP_CERT to the proxy's certificate."
    ),
    r"ConnectionError|ProxyError|ConnectTimeout|timed out|Connection (reset|broken)|HTTP error": (
        "Check the network, and HTTPS_PROXY if you are behind a proxy."
    ),
    r"Failed (building wheel|to build)|metadata-generation-failed|subprocess-exited-with-error": (
        "A package had to be built from source, and that failed. Use a 64-bit Python that has "
        "ready-made packages: 3.11 to 3.15, or from 3.12 for Windows on ARM."
    ),
    r"ResolutionImpossible|No matching distribution|requires a different Python": (
        "A version in constraints.txt is not to be had for this Python, or from pip's index. "
        "Use a 64-bit Python 3.11 to 3.15; if you changed the requirements, change that pin too."
    ),
}


class TaskError(Exception):
    """A step failed; the message says which, and why if that is known."""


def advice_on(output: str) -> str:
    fitting = (advice for signs, advice in ADVICE.items() if re.search(signs, output))
    return next(fitting, "")


def quietly(step: str, *command: object, advice: str) -> None:
    """Run a setup step, and show its output only if it fails."""
    print(f"{step}...", flush=True)
    result = subprocess.run(
        [str(word) for word in command],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if result.returncode:
        cause = "\n".join(result.stdout.strip().splitlines()[-20:])
        advice = advice_on(result.stdout) or advice
        raise TaskError(f"{step} failed:\n{cause}\n\n{advice} Then run this again.")


def venv_runs(program: str) -> bool:
    try:
        return subprocess.run([PYTHON, "-c", program], capture_output=True).returncode == 0
    except OSError:
        return False


def set_up(*extras: str) -> None:
    """Install the package with these extras, unless that was done since the pins last changed."""
    advice = "On Debian or Ubuntu, install python3-venv."
    if not venv_runs("pass"):
        if VENV.exists() and any(VENV.iterdir()) and not (VENV / "pyvenv.cfg").exists():
            raise TaskError(f"{VENV} is not a virtual environment; move it out of the way.")
        quietly("Creating .venv", sys.executable, "-m", "venv", "--clear", VENV, advice=advice)
    elif not venv_runs("import pip"):
        quietly("Adding pip to .venv", PYTHON, "-m", "ensurepip", advice=advice)
    pins = b"".join((ROOT / name).read_bytes() for name in ("constraints.txt", "pyproject.toml"))
    wanted = hashlib.sha256(pins + bytes(ROOT)).hexdigest()
    stamps = [VENV / f"installed-{extra}" for extra in extras]
    if all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    quietly(
        "Installing the packages (a few minutes, the first time)",
        *(PYTHON, "-m", "pip", "install", "--disable-pip-version-check"),
        *("--constraint", "constraints.txt", "--editable", f".[{','.join(extras)}]"),
        advice="Mend what pip reports above, or delete .venv to start afresh.",
    )
    for stamp in stamps:
        stamp.write_text(wanted)


def run(step: str, *arguments: object) -> None:
    """Run the environment's Python in the open."""
    print(f"\n== {step}", flush=True)
    path = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = os.environ | {"PATH": path, "PYTHONUTF8": "1"}
    with subprocess.Popen([PYTHON, *map(str, arguments)], cwd=ROOT, env=environment) as child:
        # Ctrl-C reaches the child too, which decides what it means.
        before = signal.signal(signal.SIGINT, signal.SIG_IGN)
        status = child.wait()
        signal.signal(signal.SIGINT, before)
    if status:
        raise TaskError(f"{step} failed; the cause is above.")


def pytest(step: str, *arguments: str) -> None:
    # One thread each, since the workers already share the cores.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    run(step, "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", *arguments)


def test(build_options: list[str]) -> None:
    pytest("Unit tests and doctests")
    pytest("Notebooks", "--nbval", "book")
    run("Strict build", "-m", "reliabook", "build", *build_options)
    pytest("Browser tests", "tests/site")


def lint() -> None:
    run("ruff", "-m", "ruff", "check", ".")
    run("Formatting", "-m", "ruff", "format", "--check", ".")
    run("mypy", "-m", "mypy")
    run("Imports", "-c", "from importlinter.cli import lint_imports_command as lint; lint()")


def bench(arguments: list[str]) -> None:
    scripts = {path.stem: path for path in sorted((ROOT / "benchmarks").glob("[a-z]*.py"))}
    if arguments and arguments[0] not in scripts:
        raise TaskError(f"There is no benchmark {arguments[0]!r}; choose from {list(scripts)}.")
    # The Aralia trees are not part of the project, so that benchmark needs their folder named.
    missed = []
    for name in arguments[:1] or [name for name in scripts if name != "aralia"]:
        try:
            run(f"Benchmark: {name}", scripts[name], *arguments[1:])
        except TaskError:
            missed.append(name)
    if missed:
        raise TaskError(f"These benchmarks failed or missed a goal: {', '.join(missed)}.")


def perform(task: str, arguments: list[str]) -> None:
    python = [] if "--no-python" in arguments else ["python"]
    others = [word for word in arguments if word != "--no-python"]
    if task in ("serve", "build"):
        set_up("book", *python)
        run(f"reliabook {task}", "-m", "reliabook", task, *arguments)
    elif task == "lab":
        set_up("book")
        run("reliabook lab", "-m", "reliabook", "lab", *others)
    elif task == "bench":
        set_up("book", "dev", "bench", *python)
        bench(others)
    elif task == "test" and not others:
        set_up("book", "dev", *python)
        test(arguments)
    elif task == "release" and not others:
        set_up("book", "dev", *python)
        pytest("Release tests", "--dist", "loadgroup", "tests/release")
    elif task == "lint" and not others:
        set_up("book", "dev")
        lint()
    elif task == "pins":
        set_up("book", "dev")
        run("Pins", ROOT / "tools" / "pins.py", *others)
    else:
        raise TaskError(__doc__)


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Reliabook needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    task, *arguments = sys.argv[1:] or ["--help"]
    if task in ("-h", "--help"):
        print(__doc__)
        return 0
    try:
        perform(task, arguments)
    except (TaskError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
