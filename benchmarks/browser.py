"""A dashboard on the loopback address and a Chromium to visit it, for measurements and tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def find_chromium() -> str | None:
    found = (shutil.which(name) for name in (os.environ.get("RCSVIZ_BROWSER", ""), *_NAMES, *_PLACES) if name)
    return next(filter(None, found), None)


class Server(NamedTuple):
    url: str
    process: subprocess.Popen
    log: IO[bytes]

    def output(self) -> str:
        return Path(self.log.name).read_text(errors="replace")


@contextmanager
def dashboard(
    command: tuple[str, ...] = (sys.executable, "-m", "rcsviz"), folder: Path = ROOT, **environment: str
) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    arguments = [*command, "--server.port", str(port), "--server.headless", "true"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with tempfile.NamedTemporaryFile() as log:
        process = subprocess.Popen(arguments, cwd=folder, env=os.environ | environment, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", process, log)
        try:
            deadline = time.monotonic() + 90
            while True:
                try:
                    direct.open(f"{server.url}/_stcore/health", timeout=5).close()
                    break
                except OSError:
                    if process.poll() is not None or time.monotonic() > deadline:
                        raise RuntimeError(f"The dashboard did not start:\n{server.output()}") from None
                    time.sleep(0.1)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


def chart(name: str) -> str:
    """The selector of a chart that has been drawn."""
    return f'[data-chart="{name}"].js-plotly-plot'


def press(page: Page, name: str) -> None:
    """Click the button or link whose label ends in `name`. An icon's name may stand before it."""
    page.locator("button:visible, a:visible").filter(
        has_text=re.compile(rf"{re.escape(name)}\s*(expand_more|chevron_right)?$")
    ).first.click()
    settled(page)


def upload(page: Page, path: Path) -> None:
    press(page, "Upload or paste")
    page.locator("input[type=file]").set_input_files(path)


def settled(page: Page, name: str | None = None) -> None:
    """Wait until the chart is there and the page's script has come to its end."""
    if name:
        page.wait_for_selector(f"{chart(name)} .main-svg")
    page.wait_for_timeout(150)
    page.wait_for_selector('[data-testid="stApp"][data-test-script-state="notRunning"]', state="attached")
