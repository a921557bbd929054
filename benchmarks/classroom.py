"""Twenty visitors solve samples at once, round after round, on a server at the loopback address.

Twenty browsers would starve the server of the machine's cores, so the visitors speak Streamlit's own
protocol: they press Run, poll the live plots as a browser does, and download their result.
"""

import argparse
import statistics
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

import rcsviz
from benchmarks.browser import dashboard
from rcsviz import examples

VISITORS, ROUNDS, PATIENCE = 20, 10, 180


class Visitor:
    def __init__(self, socket: ClientConnection, sample: str) -> None:
        self.socket, self.sample = socket, sample
        self.delays: list[float] = []
        self.widgets: dict[str, object] = {}
        self.polling = ""

    def receive(self) -> ForwardMsg:
        return ForwardMsg.FromString(self.socket.recv(PATIENCE))

    def ask(self, page: str, press: str = "", fragment: str = "", opening: str = "") -> None:
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string, state.fragment_id = page, f"sample={self.sample}", fragment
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


def _visit(url: str, sample: str) -> tuple[bytes, list[float]]:
    with connect(
        url.replace("http", "ws", 1) + "/_stcore/stream",
        subprotocols=["streamlit"],
        max_size=None,
        proxy=None,
        open_timeout=PATIENCE,
    ) as socket:
        visitor = Visitor(socket, sample)
        visitor.ask("solve")
        visitor.ask("solve", press="Run")
        deadline = time.monotonic() + PATIENCE
        while visitor.polling and time.monotonic() < deadline:
            time.sleep(0.25)
            visitor.ask("solve", fragment=visitor.polling)
        visitor.ask("schedule")
        visitor.ask("schedule", opening="Download")
        path = visitor.widgets["Result (JSON), to reopen or verify"].url
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url + path, timeout=PATIENCE) as file:
            return file.read(), visitor.delays


def measure(options: argparse.Namespace) -> None:
    samples = examples.sample_names()[:VISITORS]
    print(
        "| Round | Valid, and their own | Seconds | Median answer s | Slowest "
        "answer s | Server MB |\n|--:|--:|--:|--:|--:|--:|"
    )
    with dashboard() as server, ThreadPoolExecutor(VISITORS) as visitors:
        _visit(server.url, samples[0])  # the lecturer comes first
        for number in range(1, ROUNDS + 1):
            began = time.perf_counter()
            files, delays = zip(*visitors.map(lambda sample: _visit(server.url, sample), samples), strict=True)
            seconds, waits = time.perf_counter() - began, [delay for own in delays for delay in own]
            results = zip(map(rcsviz.read_result, files), samples, strict=True)
            valid = sum(
                r.method == "paper" and r.instance == examples.sample(name) and not rcsviz.verify(r)
                for r, name in results
            )
            megabytes = int(Path(f"/proc/{server.process.pid}/statm").read_text().split()[1]) / 256
            print(
                f"| {number} | {valid} of {VISITORS} | {seconds:.1f} | "
                f"{statistics.median(waits):.2f} | {max(waits):.1f} | {megabytes:.0f} |",
                flush=True,
            )
