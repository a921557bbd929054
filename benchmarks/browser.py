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
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from playwright.sync_api import Browser, Page, WebSocket, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

ROOT = Path(__file__).resolve().parents[1]
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
_AT_REST = '[data-testid="stApp"][data-test-script-state="notRunning"]'
_WIDGET_DELAY = 150  # milliseconds that a widget may wait before it tells the server
_PATIENCE = 120  # seconds


class _Script:
    """What a page's script is doing, as its socket tells. Polls by a fragment do not count as runs."""

    def __init__(self) -> None:
        self.requested: str | None = None  # the fragment that the visitor has set off, or "" for the whole page
        self.is_running = False
        self.is_polling = False

    def listen_to(self, connection: WebSocket) -> None:
        connection.on("framesent", self._sent)
        connection.on("framereceived", self._received)

    def _sent(self, frame: bytes) -> None:
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.requested = message.rerun_script.fragment_id

    def _received(self, frame: bytes) -> None:
        message = ForwardMsg.FromString(frame)
        match message.WhichOneof("type"):
            case "new_session":
                self._started(message.metadata.run.fragment_ids)
            case "auto_rerun":
                self.is_polling = True
            case "script_finished" if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                self.is_running = False

    def _started(self, fragments: Sequence[str]) -> None:
        if not fragments:
            self.is_polling = False
        if not fragments or self.requested in fragments:
            self.requested = None
            self.is_running = True


_scripts: dict[Page, _Script] = {}


def find_chromium() -> str | None:
    for name in (os.environ.get("RCSVIZ_BROWSER"), *_NAMES, *_PLACES):
        if name and shutil.which(name):
            return shutil.which(name)
    return None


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
    with tempfile.NamedTemporaryFile() as log:
        process = subprocess.Popen(arguments, cwd=folder, env=os.environ | environment, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", process, log)
        try:
            _wait_until_healthy(server)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def fetch(url: str, seconds: float) -> bytes:
    """Past any proxy, which could not reach the loopback address."""
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=seconds) as answer:
        return answer.read()


def _wait_until_healthy(server: Server) -> None:
    deadline = time.monotonic() + _PATIENCE
    while server.process.poll() is None and time.monotonic() < deadline:
        try:
            fetch(f"{server.url}/_stcore/health", 5)
        except OSError:
            time.sleep(0.1)
        else:
            return
    raise RuntimeError(f"The dashboard did not start:\n{server.output()}")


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
    label = re.compile(rf"{re.escape(name)}\s*(expand_more|chevron_right)?$")
    page.locator("button:visible, a:visible").filter(has_text=label).first.click()
    settled(page)


def upload(page: Page, path: Path) -> None:
    press(page, "Upload or paste")
    page.locator("input[type=file]").set_input_files(path)


def follow(page: Page) -> None:
    """Listen to the page's socket, which `settled` needs."""
    _scripts[page] = _Script()
    page.on("websocket", _scripts[page].listen_to)
    page.on("close", lambda closed: _scripts.pop(closed))


def settled(page: Page, name: str | None = None) -> None:
    """Wait until the chart is there and the page's script has come to its end. Live plots may go on."""
    if name:
        page.wait_for_selector(f"{chart(name)} .main-svg")
    page.wait_for_timeout(_WIDGET_DELAY)
    page.evaluate(_PAINTED)
    script = _scripts[page]
    deadline = time.monotonic() + _PATIENCE
    while script.requested is not None or script.is_running or not _is_drawn(page):
        if time.monotonic() > deadline:
            raise TimeoutError("The page's script did not come to its end.")
        page.wait_for_timeout(30)
    page.evaluate(_PAINTED)


def _is_drawn(page: Page) -> bool:
    # On a slow machine one poll follows another, so such a page is not at rest before its solve has ended.
    return _scripts[page].is_polling or page.locator(_AT_REST).count() > 0
