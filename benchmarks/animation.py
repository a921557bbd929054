"""Films the README's animation: a run in the player, its schedule, and a project."""

import io

from PIL import Image
from playwright.sync_api import Page

from benchmarks.browser import ROOT, chromium, dashboard, follow, press, settled

_VIEWPORT = {"width": 1280, "height": 720}
_SIZE = (1024, 576)
# Places in the player, each with the milliseconds for which it is shown.
_FILMED_STEPS = dict.fromkeys(range(2, 8), 900) | dict.fromkeys((12, 20, 35, 60, 110, 200, 270, 300, 325), 400)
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
    press(page, "Run")
    page.get_by_text("A replay").wait_for()
    page.mouse.move(0, 0)
    scrubber = page.get_by_role("slider", name="Iteration")
    last = int(scrubber.get_attribute("max") or 0)
    frames = []
    for place, milliseconds in [*_FILMED_STEPS.items(), (last, 2_500)]:
        scrubber.fill(str(place))
        scrubber.blur()
        page.wait_for_timeout(600)  # the bars glide
        frames.append(_frame(page, milliseconds))
    press(page, "Prove optimal")
    page.get_by_text("prove that no schedule is shorter").wait_for()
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
