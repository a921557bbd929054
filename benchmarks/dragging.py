"""Your turn in Chromium: how smoothly a piece follows the mouse among 40 tasks."""

import argparse
import statistics
from itertools import pairwise

from playwright.sync_api import Page

from benchmarks.browser import chromium, dashboard, follow, press, settled

_MOVES = 300
# Notes the time of each frame, and how long the board's script takes for each move.
_RECORD = """() => {
  Object.assign(window, { framesAt: [], work: [] });
  const frame = (time) => { framesAt.push(time); requestAnimationFrame(frame); };
  requestAnimationFrame(frame);
  let began;
  addEventListener("pointermove", () => { began = performance.now(); }, true);
  addEventListener("pointermove", () => work.push(performance.now() - began));
}"""


def _drag(page: Page) -> str:
    """Chromium hands over one move in each frame, so every frame has a new picture to draw."""
    sheet = page.locator(".board-lanes").bounding_box()
    held = page.locator(".board-block").first
    held.hover()
    page.mouse.down()
    page.evaluate(_RECORD)
    for across, down in ((0.7, 0.9), (0.1, 0.1)):
        page.mouse.move(sheet["x"] + across * sheet["width"], sheet["y"] + down * sheet["height"], steps=_MOVES // 2)
    frames, work = page.evaluate("[framesAt, work]")
    page.mouse.up()
    gaps = [later - earlier for earlier, later in pairwise(frames)]
    return (
        f"{page.locator('.board-piece').count()} pieces: {1000 * len(work) / sum(gaps):.0f} moves drawn a second, "
        f"95% of frames within {statistics.quantiles(gaps, n=20)[-1]:.0f} ms, "
        f"{statistics.median(work):.1f} ms of script for each"
    )


def measure(options: argparse.Namespace) -> None:
    with chromium() as browser, dashboard() as server:
        for width, height in ((1280, 720), (1920, 1080)):
            for start in ("List order", "The optimum"):
                page = browser.new_page(viewport={"width": width, "height": height})
                follow(page)
                page.goto(f"{server.url}/your-turn?sample=gpu_jobs")
                page.get_by_role("button", name="Show").wait_for()
                settled(page)
                press(page, "Start from")
                press(page, start)
                print(f"{width}×{height}, {_drag(page)}")
                page.close()
