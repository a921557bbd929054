"""Twenty visitors solve samples at once, round after round, on a server at the loopback address.

Twenty browsers would starve the server of the machine's cores, so the visitors speak Streamlit's own
protocol: they press Run, poll the live plots as a browser does, and download their result.
"""

import argparse
import itertools
import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Delta_pb2 import Delta
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

import rcsviz
from benchmarks.browser import Server, dashboard, fetch
from benchmarks.project_generator import random_project
from rcsviz import examples
from rcsviz.formats.saved.link import to_link_text

VISITORS = 20
PATIENCE = 180  # seconds
PLANNERS = (0, 0, 4, 4)  # in each round: further visitors, who keep searches running
_PAGES_IN_A_MEGABYTE = 256
_seeds = itertools.count()  # the server would do equal solves only once


class Visitor:
    def __init__(self, socket: ClientConnection, query: str) -> None:
        self.socket = socket
        self.query = query
        self.delays: list[float] = []
        self.widgets: dict[str, Any] = {}  # by their labels
        self.polling = ""  # the fragment that the page runs again and again

    def ask(self, page: str, press: str = "", fragment: str = "", opening: str = "") -> None:
        request = BackMsg()
        rerun = request.rerun_script
        rerun.page_name = page
        rerun.query_string = self.query
        rerun.fragment_id = fragment
        rerun.is_auto_rerun = bool(fragment)
        if press:
            rerun.widget_states.widgets.add(id=self.widgets[press].id, trigger_value=True)
        if opening:
            rerun.widget_states.widgets.add(id=self.widgets[opening].id, bool_value=True)
        began = time.perf_counter()
        self.socket.send(request.SerializeToString())
        self._read_answer()
        self.delays.append(time.perf_counter() - began)

    def _read_answer(self) -> None:
        polling = ""
        while True:
            message = ForwardMsg.FromString(self.socket.recv(PATIENCE))
            match message.WhichOneof("type"):
                case "delta":
                    self._note_widget(message.delta)
                case "auto_rerun":
                    polling = message.auto_rerun.fragment_id
                case "script_finished" if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    if message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:  # the whole page, not a fragment
                        self.polling = polling
                    return

    def _note_widget(self, delta: Delta) -> None:
        element = delta.new_element
        for widget in (delta.add_block.popover, element.button, element.download_button):
            if widget.label:
                self.widgets[widget.label] = widget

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


def _plan(url: str, over: threading.Event) -> None:
    """Opens a project that is too hard to prove, and then the next."""
    while not over.is_set():
        with _visiting(url, f"instance={to_link_text(random_project(120, seed=next(_seeds)))}") as visitor:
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
        return fetch(url + path, PATIENCE), visitor.delays


def _seconds_for_an_answer(url: str) -> float:
    """From opening the Schedule page with ten tasks that nobody has solved yet, to the proved optimum."""
    with _visiting(url, f"instance={to_link_text(examples.random_tasks(10, 2, seed=next(_seeds)))}") as visitor:
        began = time.perf_counter()
        visitor.ask("schedule")
        visitor.wait("schedule")
        return time.perf_counter() - began


def _is_valid_for(file: bytes, sample: str) -> bool:
    result = rcsviz.read_result(file)
    return result.method == "paper" and result.instance == examples.sample(sample) and not rcsviz.verify(result)


def _round(server: Server, threads: ThreadPoolExecutor, samples: list[str], planners: int) -> str:
    """A row of the table."""
    over = threading.Event()
    planning = [threads.submit(_plan, server.url, over) for _ in range(planners)]
    if planners:
        time.sleep(2)  # until their searches run
    try:
        alone = max(_seconds_for_an_answer(server.url) for _ in range(5))
        began = time.perf_counter()
        visits = list(threads.map(partial(_visit, server.url), samples))
    finally:
        over.set()
    seconds = time.perf_counter() - began
    for planner in planning:
        planner.result()
    delays = [delay for _file, visit_delays in visits for delay in visit_delays]
    valid = sum(_is_valid_for(file, sample) for (file, _delays), sample in zip(visits, samples, strict=True))
    resident_pages = int(Path(f"/proc/{server.process.pid}/statm").read_text().split()[1])
    return (
        f"| {planners} | {alone:.2f} | {valid} of {VISITORS} | {seconds:.1f} | "
        f"{statistics.median(delays):.2f} | {max(delays):.1f} | {resident_pages / _PAGES_IN_A_MEGABYTE:.0f} |"
    )


def measure(options: argparse.Namespace) -> None:
    samples = examples.sample_names()[:VISITORS]
    print(
        "| Planners | One visitor s | Valid, and their own | Seconds | Median answer s | Slowest answer s | Server MB |"
    )
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with dashboard() as server, ThreadPoolExecutor(VISITORS + max(PLANNERS)) as threads:
        _visit(server.url, samples[0])  # the lecturer comes first
        for planners in PLANNERS:
            print(_round(server, threads, samples, planners), flush=True)
