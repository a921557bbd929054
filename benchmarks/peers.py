"""rcsviz against its peers on the cases with known optima. Each run has a fresh process, for its peak memory."""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import rcsviz
from benchmarks.cases import PREEMPTION_SET, Case, cases


class Run(NamedTuple):
    value: float | None
    seconds: float
    megabytes: float
    preemptions: int = 0


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.is_file():  # on Linux, getrusage also counts the process that started this one
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def _ours(case: Case, limit: float) -> Run:
    result = rcsviz.solve(case.read(), time_limit=limit)
    proved = result.objective if result.status == "optimal" else None
    return Run(proved, result.seconds, peak_megabytes(), result.preemptions)


def _textbook(case: Case, limit: float) -> Run | None:
    from benchmarks import textbook

    instance = case.read()
    if instance.has_dates:
        return None
    began = time.perf_counter()
    value = textbook.solve(instance, limit)
    return Run(value, time.perf_counter() - began, peak_megabytes())


def _sage(case: Case, limit: float, python: str | None) -> Run | None:
    graph = case.read()
    if not python or not isinstance(graph, rcsviz.ColoringInstance) or any(v.weight != 1 for v in graph.vertices):
        return None
    request = json.dumps([len(graph.vertices), graph.pairs.tolist(), limit])
    script = str(Path(__file__).with_name("sage_peer.py"))
    done = subprocess.run([python, script], input=request, capture_output=True, text=True, check=False)
    return Run(None, limit, 0) if done.returncode else Run(*json.loads(done.stdout))


def _optimum(ours: Run, case: Case) -> str:
    if ours.value is None:
        return "not proved"
    return f"{ours.value:.7g}" if case.admits(ours.value) else f"{ours.value:.7g} (wrong)"


def _cells(peer: Run | None, ours: Run, case: Case) -> list[str]:
    if peer is None:
        return ["", "", ""]
    if peer.value is None:
        return ["no answer", "", ""]
    wrong = "" if case.admits(peer.value) else f" (wrong: {peer.value:.7g})"
    return [f"{peer.seconds:.3f}{wrong}", f"{peer.seconds / ours.seconds:.1f}", f"{peer.megabytes:.0f}"]


def measure(options: argparse.Namespace) -> None:
    probe = subprocess.run(
        [options.sage_python, "-c", "import sage.all__sagemath_graphs"], capture_output=True, check=False
    )
    sage = None if probe.returncode else options.sage_python
    chosen = {name: case for name, case in cases().items() if not options.case or name in options.case}
    if not chosen:
        print("No cases found. Set RCSVIZ_CASES to a folder with an expected.tsv.")
        return
    print(
        "| Case | Optimum | rcsviz s | MB | Textbook s | ÷ rcsviz | MB | Sage s | ÷ rcsviz | MB |\n|---|" + "--:|" * 9
    )
    ratios = []
    preemptions = 0
    for name, case in chosen.items():
        ours = in_fresh_process(_ours, case, options.time_limit)
        book = in_fresh_process(_textbook, case, options.time_limit)
        value = _optimum(ours, case)
        peers = _cells(book, ours, case) + _cells(_sage(case, options.time_limit, sage), ours, case)
        print("|", " | ".join([name, value, f"{ours.seconds:.3f}", f"{ours.megabytes:.0f}", *peers]), "|", flush=True)
        if book and book.value is not None:
            ratios.append(book.seconds / ours.seconds)
        if name in PREEMPTION_SET:
            preemptions += ours.preemptions
    if ratios:
        print(
            f"\nTextbook ÷ rcsviz over the {len(ratios)} cases it finished: geometric mean "
            f"{statistics.geometric_mean(ratios):.1f}, least {min(ratios):.1f}."
        )
    if set(PREEMPTION_SET) <= set(chosen):
        print(f"Preemptions over {', '.join(PREEMPTION_SET)}: {preemptions}.")
    if sage is None:
        print("SageMath was not found; see --sage-python.")
