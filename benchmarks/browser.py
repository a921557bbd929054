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
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

ROOT = Path(__file__).resolve().parents[1]
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
_awaited: dict[Page, str] = {}  # the next message of the run that a page has asked for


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


def follow(page: Page) -> None:
    """Listen to the page's socket, so that `settled` also waits for a run that a busy server has yet to start."""

    def sent(frame: bytes) -> None:
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            _awaited[page] = "new_session"

    def received(frame: bytes) -> None:
        message = ForwardMsg.FromString(frame)
        if page in _awaited and message.WhichOneof("type") == _awaited[page]:
            if _awaited[page] == "new_session":
                _awaited[page] = "script_finished"
            elif message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                del _awaited[page]

    page.on("websocket", lambda own: (own.on("framesent", sent), own.on("framereceived", received)))


def settled(page: Page, name: str | None = None) -> None:
    """Wait until the chart is there and the page's script has come to its end."""
    if name:
        page.wait_for_selector(f"{chart(name)} .main-svg")
    page.wait_for_timeout(150)
    page.evaluate(_PAINTED)
    deadline = time.monotonic() + 120
    while page in _awaited:
        if time.monotonic() > deadline:
            raise TimeoutError("The page's script did not come to its end.")
        page.wait_for_timeout(30)
    page.evaluate(_PAINTED)
    page.wait_for_selector('[data-testid="stApp"][data-test-script-state="notRunning"]', state="attached")
