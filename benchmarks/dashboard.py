"""The dashboard in Chromium: the start, a tweak, the best so far, and a Gantt chart of 20,000 pieces."""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import BrowserContext

import rcsviz
from benchmarks.browser import chart, chromium, dashboard, follow, press, settled, upload
from benchmarks.cases import FOLDER
from rcsviz import examples
from rcsviz.formats.saved.link import to_link_text

_SLOW_TO_SOLVE = ("projects/j1201_1.sm", "workloads/arrivals_200.json.gz")
# Resolves with the milliseconds from the next key press until the chart has been drawn with another variant.
_UNTIL_REDRAWN = """chart => { window.redrawn = new Promise(resolve => {
  const before = chart.state;
  addEventListener("keydown", () => {
    const pressed = performance.now();
    const check = () => chart.state != before
      ? requestAnimationFrame(() => resolve(performance.now() - pressed)) : requestAnimationFrame(check);
    check();
  }, { once: true, capture: true });
}); }"""
# Resolves with the milliseconds that a zoom takes.
_ZOOM = """async chart => {
  const began = performance.now();
  await Plotly.relayout(chart, { "xaxis2.range": [0, 200] });
  await chart.timeline.refreshed;
  await new Promise(requestAnimationFrame);
  return performance.now() - began;
}"""


def _first_schedule(context: BrowserContext, **environment: str) -> float:
    page = context.new_page()
    began = time.perf_counter()
    with dashboard(**environment) as server:
        page.goto(f"{server.url}/schedule")
        page.wait_for_selector(f"{chart('schedule')} .main-svg")
        seconds = time.perf_counter() - began
        page.close()
    return seconds


def _first_picture(context: BrowserContext, url: str) -> float:
    page = context.new_page()
    began = time.perf_counter()
    page.goto(url)
    page.wait_for_selector(f"{chart('instance')} .main-svg")
    seconds = time.perf_counter() - began
    page.close()
    return seconds


def _tweaks(context: BrowserContext, url: str, control: str) -> list[float]:
    page = context.new_page()
    follow(page)
    page.goto(f"{url}/what-if?instance={to_link_text(examples.random_tasks(30, 3, capacity=20))}")
    settled(page, "tweak")
    times = []
    for _ in range(9):
        page.wait_for_timeout(500)
        page.eval_on_selector(chart("tweak"), _UNTIL_REDRAWN)
        page.locator(f"input[aria-label='{control}'], [role=slider][aria-label='{control}']").first.press("ArrowUp")
        page.keyboard.press("Enter")
        times.append(page.evaluate("window.redrawn") / 1000)
    page.close()
    return times


def _many_pieces(context: BrowserContext, url: str, folder: Path) -> tuple[int, float, float]:
    stop = rcsviz.Stop()
    stop.set()
    result = rcsviz.solve(examples.random_tasks(20_000, 1), stop=stop)
    rcsviz.save(result, folder / "large.json")
    page = context.new_page()
    follow(page)
    page.goto(url)
    upload(page, folder / "large.json")
    page.get_by_text("The result is checked").wait_for()
    settled(page)
    began = time.perf_counter()
    press(page, "Schedule")
    settled(page, "schedule")
    shown = time.perf_counter() - began
    return len(result.pieces), shown, page.eval_on_selector(chart("schedule"), _ZOOM) / 1000


def _best_so_far(context: BrowserContext, url: str, file: Path) -> float:
    page = context.new_page()
    follow(page)
    page.goto(url)
    upload(page, file)
    page.get_by_text(re.compile(r"^Read as")).wait_for()
    settled(page)
    began = time.perf_counter()
    page.get_by_role("link", name="Schedule").click()
    page.wait_for_selector(f"{chart('schedule')} .main-svg")
    seconds = time.perf_counter() - began
    page.close()
    return seconds


def measure(options: argparse.Namespace) -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        context = browser.new_context(viewport={"width": 1280, "height": 720})
        context.set_default_timeout(180_000)
        uncached = _first_schedule(context, NUMBA_CACHE_DIR=folder)
        print(f"From the command to the first schedule, nothing compiled: {uncached:.1f} s")
        # The first schedule does not wait for all kernels.
        subprocess.run(
            [sys.executable, "-m", "rcsviz.solvers.warm_up"], env=os.environ | {"NUMBA_CACHE_DIR": folder}, check=True
        )
        cached = statistics.median(_first_schedule(context, NUMBA_CACHE_DIR=folder) for _ in range(3))
        print(f"From the command to the first schedule, cached: {cached:.1f} s")
        with dashboard() as server:
            first, *later = (_first_picture(context, server.url) for _ in range(4))
            print(
                f"First picture from a running server: {first:.1f} s, on later visits {statistics.median(later):.1f} s"
            )
            for control in ("R1 capacity", "duration"):
                times = _tweaks(context, server.url, control)
                median, longest = statistics.median(times), max(times)
                print(
                    f"From a change of {control} to the chart, 30 tasks: median {median:.2f} s, longest {longest:.2f} s"
                )
            for file in filter(Path.is_file, (FOLDER / name for name in _SLOW_TO_SOLVE)):
                print(
                    f"From opening Schedule to a schedule, {file.name}: {_best_so_far(context, server.url, file):.1f} s"
                )
            pieces, shown, zoomed = _many_pieces(context, server.url, Path(folder))
            print(f"Schedule page with {pieces:,} pieces: shown in {shown:.1f} s, zoomed in {zoomed:.2f} s")
