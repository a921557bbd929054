"""Films the README's animation: a live run, its schedule, and a project."""

import io

from PIL import Image
from playwright.sync_api import Page

from benchmarks.browser import ROOT, chromium, dashboard, follow, press, settled

_VIEWPORT = {"width": 1280, "height": 690}
_SIZE = (1024, 552)
_LIVE_FRAMES = 22  # at most
Frame = tuple[Image.Image, int]  # and for how many milliseconds it is shown


def _frame(page: Page, milliseconds: int) -> Frame:
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB").resize(_SIZE, Image.Resampling.LANCZOS)
    return picture.quantize(255, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE), milliseconds


def _film(page: Page, url: str) -> list[Frame]:
    page.goto(f"{url}/schedule?sample=studio")
    settled(page, "schedule")
    page.get_by_text("Compiling").wait_for(state="detached")
    page.wait_for_timeout(3_000)
    project = _frame(page, 3_000)
    page.goto(f"{url}/solve?sample=cluster")
    settled(page, "instance")
    press(page, "Very slow")
    press(page, "Run")
    settled(page, "sketch")
    page.mouse.move(0, 0)
    frames = []
    while page.get_by_role("button", name="Stop").is_visible():
        frames.append(_frame(page, 200))
    first = len(frames) // 10  # the plots are nearly empty before
    stride = 1 + len(frames) // _LIVE_FRAMES
    frames = frames[first::stride]
    press(page, "Prove optimal")
    press(page, "Stop")
    press(page, "See the schedule")
    settled(page, "schedule")
    page.mouse.move(0, 0)
    page.wait_for_timeout(1_000)
    frames.append(_frame(page, 1_500))
    for place in range(100, 1_000, 160):
        page.get_by_label("Time cursor").fill(str(place))
        frames.append(_frame(page, 450))
    return [*frames, project]


if __name__ == "__main__":
    with dashboard() as server, chromium() as browser:
        tab = browser.new_page(viewport=_VIEWPORT)
        follow(tab)
        tab.set_default_timeout(120_000)
        frames = _film(tab, server.url)
    first, *others = [picture for picture, _ in frames]
    durations = [milliseconds for _, milliseconds in frames]
    first.save(ROOT / "docs" / "live.gif", save_all=True, append_images=others, duration=durations, loop=0)
