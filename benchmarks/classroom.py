"""Twenty visitors solve samples at once, round after round, on a server at the loopback address.

Twenty browsers would starve the server of the machine's cores, so the visitors speak Streamlit's own
protocol: they press Run, poll the live plots as a browser does, and download their result.
"""

import argparse
import statistics
import threading
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

import rcsviz
from benchmarks.browser import dashboard
from benchmarks.project_generator import random_project
from rcsviz import examples
from rcsviz.formats.saved.link import to_link_text

VISITORS, PATIENCE = 20, 180
PLANNERS = (0, 0, 0, 0, 0, 0, 2, 2, 4, 4)  # in each round: further visitors, who keep searches running


class Visitor:
    def __init__(self, socket: ClientConnection, query: str) -> None:
        self.socket, self.query = socket, query
        self.delays: list[float] = []
        self.widgets: dict[str, object] = {}
        self.polling = ""

    def receive(self) -> ForwardMsg:
        return ForwardMsg.FromString(self.socket.recv(PATIENCE))

    def ask(self, page: str, press: str = "", fragment: str = "", opening: str = "") -> None:
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string, state.fragment_id = page, self.query, fragment
        state.is_auto_rerun = bool(fragment)
        if press:
            state.widget_states.widgets.add(id=self.widgets[press].id, trigger_value=True)
        if opening:
            state.widget_states.widgets.add(id=self.widgets[opening].id, bool_value=True)
        began, polling = time.perf_counter(), ""
        self.socket.send(request.SerializeToString())
        while True:
            message = self.receive()
            kind = message.WhichOneof("type")
            if kind == "delta" and message.delta.add_block.HasField("popover"):
                self.widgets[message.delta.add_block.popover.label] = message.delta.add_block.popover
            elif kind == "auto_rerun":
                polling = message.auto_rerun.fragment_id
            elif kind == "delta" and (element := message.delta.new_element.WhichOneof("type")) in (
                "button",
                "download_button",
            ):
                widget = getattr(message.delta.new_element, element)
                self.widgets[widget.label] = widget
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:  # the whole page, not a fragment
                    self.polling = polling
                self.delays.append(time.perf_counter() - began)
                return

    def wait(self, page: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while self.polling and time.monotonic() < deadline:
            time.sleep(0.25)
            self.ask(page, fragment=self.polling)


@contextmanager
def _visiting(url: str, query: str) -> Iterator[Visitor]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=PATIENCE) as socket:
        yield Visitor(socket, query)


def _plan(url: str, seed: int, over: threading.Event) -> None:
    """Opens a project that is too hard to prove, again and again."""
    while not over.is_set():
        with _visiting(url, f"instance={to_link_text(random_project(120, seed=seed))}") as visitor:
            visitor.ask("schedule")
            visitor.wait("schedule")


def _visit(url: str, sample: str) -> tuple[bytes, list[float]]:
    with _visiting(url, f"sample={sample}") as visitor:
        visitor.ask("solve")
        visitor.ask("solve", press="Run")
        visitor.wait("solve")
        visitor.ask("schedule")
        visitor.ask("schedule", opening="Download")
        path = visitor.widgets["Result (JSON), to reopen or verify"].url
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url + path, timeout=PATIENCE) as file:
            return file.read(), visitor.delays


def measure(options: argparse.Namespace) -> None:
    samples = examples.sample_names()[:VISITORS]
    print("| Planners | Valid, and their own | Seconds | Median answer s | Slowest answer s | Server MB |")
    print("|--:|--:|--:|--:|--:|--:|")
    with dashboard() as server, ThreadPoolExecutor(VISITORS + max(PLANNERS)) as visitors:
        _visit(server.url, samples[0])  # the lecturer comes first
        for count in PLANNERS:
            over = threading.Event()
            planners = [visitors.submit(_plan, server.url, seed, over) for seed in range(count)]
            time.sleep(2 * bool(count))
            began = time.perf_counter()
            try:
                files, delays = zip(*visitors.map(lambda sample: _visit(server.url, sample), samples), strict=True)
            finally:
                over.set()
            seconds, waits = time.perf_counter() - began, [delay for own in delays for delay in own]
            for planner in planners:
                planner.result()
            results = zip(map(rcsviz.read_result, files), samples, strict=True)
            valid = sum(
                r.method == "paper" and r.instance == examples.sample(name) and not rcsviz.verify(r)
                for r, name in results
            )
            megabytes = int(Path(f"/proc/{server.process.pid}/statm").read_text().split()[1]) / 256
            print(
                f"| {count} | {valid} of {VISITORS} | {seconds:.1f} | "
                f"{statistics.median(waits):.2f} | {max(waits):.1f} | {megabytes:.0f} |",
                flush=True,
            )
