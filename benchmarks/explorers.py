"""Time from a key press on a slider to the redrawn view, on the site and in JupyterLab.

Also the time from "Start Python" to the first answer for a typed value. Given the folder of the
first release's built site, it times that too.
"""

import re
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import TimeoutError as BrowserTimeout

from reliabook.publish.building import Build, Edition
from reliabook.publish.contents import Contents
from reliabook.publish.copying import copy_book
from reliabook.publish.notebooks import read_notebook

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests" / "support"))
import browsing  # noqa: E402
import in_page  # noqa: E402

SITE_GOAL, LAB_GOAL = 50, 150  # milliseconds
START_GOAL = 10  # seconds
FASTER_GOAL = 1.5  # than the first release
WITH_PYTHON = {5: ["voting", "levels", "standby"], 11: ["one_unit", "pairs", "group", "spread"]}

# The task queued from an animation frame runs once that frame is painted.
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
ON_SITE = f"""async explorer => {{
  const times = [];
  for (const input of explorer.querySelectorAll("input[type=range]")) {{
    const home = Number(input.value), next = home < input.max ? home + 1 : home - 1;
    for (const position of [next, home, next, home, next, home]) {{
      await new Promise(done => setTimeout(done, 40));
      const start = performance.now();
      input.value = position;
      input.dispatchEvent(new Event("input"));
      await {PAINTED};
      times.push(performance.now() - start);
    }}
  }}
  return times;
}}"""
WATCH = f"""explorer => {{
  explorer.addEventListener("keydown", () => window.pressed = performance.now(), true);
  new MutationObserver(async () => {{
    await {PAINTED};
    window.drawn = performance.now();
  }}).observe(explorer.querySelector(".rb-view"), {{subtree: true, childList: true}});
}}"""
REDRAWN = """window.drawn > window.pressed
  && jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === "idle" """


def site_times(browser: Any, site: Path) -> dict[str, list[float]]:
    times = {}
    with browsing.served(site) as base:
        for page in Contents.read(ROOT).pages:
            path = site / f"{page}.html"
            if not path.exists() or "rb-explorer" not in path.read_text(encoding="utf-8"):
                continue
            visit = browsing.Visit(browser, base, f"{page}.html")
            for explorer in visit.explorers():
                name = f"{Path(page).name[:2]} {explorer.get_attribute('data-name')}"
                times[name] = explorer.evaluate(ON_SITE)
            visit.page.close()
    return {name: found for name, found in times.items() if found}


def python_times(browser: Any) -> tuple[dict[str, list[float]], list[float]]:
    """For a few explorers: redraws off the stored values, and starts."""
    times: dict[str, list[float]] = {}
    starts = []
    with browsing.served(ROOT / "_build" / "html") as base:
        for chapter, names in WITH_PYTHON.items():
            context = browser.new_context()  # With nothing cached.
            visit = browsing.Visit(context, base, Contents.read(ROOT).chapters[chapter] + ".html")
            page, explorers = (
                visit.page,
                {e.get_attribute("data-name"): e for e in visit.explorers()},
            )
            first = explorers[names[0]]
            in_page.type_value(first, "0.000123")
            began = time.perf_counter()
            in_page.start_python(page)
            first.locator(".rb-view:not(.rb-waiting)").wait_for()
            starts.append(time.perf_counter() - began)
            for name in names:
                view = explorers[name].locator(".rb-view:not(.rb-waiting)")
                slider = explorers[name].locator("input[type=range]").first
                # A typed value in another control keeps every move off the stored states.
                controls = explorers[name].locator(".rb-slider")
                described = controls.evaluate_all(
                    "all => all.map(e => JSON.parse(e.dataset.control))"
                )
                (typed,) = in_page.unstored_setting(described[1:2]).values()
                in_page.type_value(explorers[name], typed, position=1)
                view.wait_for()
                explorers[name].evaluate(WATCH)
                for key in ["ArrowRight", "ArrowLeft"] * 8:
                    slider.press(key)
                    page.wait_for_timeout(700)
                    took = page.evaluate("drawn - pressed")
                    assert took > 0, f"{name} was not redrawn"
                    times.setdefault(f"{chapter:02} {name}", []).append(took)
            context.close()
    return times, starts


def lab_moves(page: Any, explorer: Any) -> list[float]:
    """The times of four moves of an explorer's first slider, or else of its first control."""
    explorer.evaluate(WATCH)
    if (handle := explorer.locator(".noUi-handle").first).count():
        is_first = float(handle.get_attribute("aria-valuenow")) == 0
        keys = ["ArrowLeft", "ArrowRight"][:: -1 if is_first else 1]
    elif (handle := explorer.locator("select").first).count():
        keys = ["ArrowUp", "ArrowDown"][:: 1 if handle.evaluate("e => e.selectedIndex") else -1]
    else:
        handle, keys = explorer.locator("input[type=checkbox]").first, ["Space", "Space"]

    def moved(key: str) -> float | None:
        handle.press(key)
        try:
            page.wait_for_function(REDRAWN, timeout=10_000)
        except BrowserTimeout:
            return None
        page.wait_for_timeout(150)
        return page.evaluate("drawn - pressed")

    # Neighbouring values may give the same view, so step on until it changes.
    first = next(filter(None, (moved(keys[0]) for _ in range(5))), None)
    times = [first, *map(moved, [keys[1], *keys])]
    assert all(times), f"not redrawn: {explorer.text_content()[:80]}"
    return times


def lab_times(browser: Any) -> dict[str, list[float]]:
    times, contents = {}, Contents.read(ROOT)
    with tempfile.TemporaryDirectory() as folder:
        copy_book(Path(folder))
        with browsing.lab_server(browser, Path(folder)) as lab:
            for path in contents.pages:
                code = "\n".join(cell.source for cell in read_notebook(contents.source(path)).cells)
                if not (names := re.findall(r"^@explorer\(.*?^def (\w+)", code, re.M | re.S)):
                    continue
                with lab.opened(f"{path}.ipynb") as page:
                    for name in names:
                        explorer = browsing.lab_cell(page, f"def {name}(").locator(".rb-live")
                        explorer.locator(".rb-view > *").first.wait_for()
                        times[f"{Path(path).name[:2]} {name}"] = lab_moves(page, explorer)
                    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    return times


def median_of(times: dict[str, list[float]]) -> float:
    return statistics.median(each for found in times.values() for each in found)


def main() -> int:
    site = Build(ROOT, Edition(), lambda _: None).site()
    with browsing.chromium() as browser:
        stored = site_times(browser, site)
        first = site_times(browser, Path(sys.argv[1]).resolve()) if sys.argv[1:] else {}
        (live, starts), lab = python_times(browser), lab_times(browser)
    same_in_lab = {name: lab[name] for name in live}
    places = [
        (
            "Site, stored states",
            stored,
            round(median_of(first) / FASTER_GOAL, 1) if first else SITE_GOAL,
        ),
        *([("The first release's site", first, None)] if first else []),
        ("JupyterLab", lab, LAB_GOAL),
        ("JupyterLab, Chapters 5 and 11", same_in_lab, None),
        ("Python in the page, the same", live, round(median_of(same_in_lab))),
    ]
    print(
        "| Where | Explorers | Moves | Median (ms) | Slowest explorer's median (ms) | Goal (ms) |"
    )
    print("| --- | --- | --- | --- | --- | --- |")
    missed = max(starts) >= START_GOAL
    for place, times, goal in places:
        moves = [each for found in times.values() for each in found]
        slowest = max(times, key=lambda name: statistics.median(times[name]))
        median, worst = statistics.median(moves), statistics.median(times[slowest])
        missed |= goal is not None and median >= goal
        cells = [
            place,
            len(times),
            len(moves),
            round(median),
            f"{worst:.0f} ({slowest})",
            goal or "",
        ]
        print("|", " | ".join(map(str, cells)), "|")
    print(f"\nFrom Start Python to the first answer: {', '.join(f'{s:.1f} s' for s in starts)}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
