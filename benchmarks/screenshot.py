"""Takes the README's screenshot."""

from benchmarks.browser import ROOT, chromium, dashboard, settled

if __name__ == "__main__":
    with dashboard() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 690})
        page.set_default_timeout(120_000)
        page.goto(f"{server.url}/schedule")
        settled(page, "schedule")
        page.get_by_text("Compiling").wait_for(state="detached")
        page.wait_for_timeout(1_000)
        page.screenshot(path=ROOT / "docs" / "screenshot.png")
