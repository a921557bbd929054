"""Your turn in Chromium: how smoothly a piece follows the mouse among 40 tasks."""

import argparse
import statistics
from itertools import pairwise

from playwright.sync_api import Page

from benchmarks.browser import chromium, dashboard, follow, press, settled

_FRAMES = 300
# Moves the pointer once in every frame, and resolves with the frames' times. Playwright's own moves wait for an
# answer, which takes every other frame.
_SWEEP = """async (lanes, count) => {
  const { left, top, width, height } = lanes.getBoundingClientRect();
  const times = [];
  for (let frame = 0; frame <= count; frame++) {
    times.push(await new Promise(requestAnimationFrame));
    const clientX = left + width * (0.4 + 0.3 * Math.cos(frame / 10));
    const clientY = top + height * (0.5 + 0.4 * Math.sin(frame / 7));
    dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY }));
  }
  return times;
}"""


def _drag(page: Page) -> str:
    held = page.locator(".board-piece").first
    before = held.get_attribute("aria-label")
    held.locator(".board-block").hover()
    page.mouse.down()
    times = page.locator(".board-lanes").evaluate(_SWEEP, _FRAMES)
    if held.get_attribute("aria-label") == before:
        raise RuntimeError("The piece did not follow the pointer.")
    gaps = [later - earlier for earlier, later in pairwise(times)]
    return (
        f"{page.locator('.board-piece').count()} pieces: {1000 / statistics.mean(gaps):.0f} frames a second, "
        f"95% of them within {statistics.quantiles(gaps, n=20)[-1]:.0f} ms"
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
