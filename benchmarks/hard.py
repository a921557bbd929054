"""Job mixes and graphs that are hard for column generation alone, and the start of the command line."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import rcsviz
from benchmarks import graph_families, job_mixes
from benchmarks.cases import FOLDER
from rcsviz import examples
from rcsviz.model import Instance
from rcsviz.solvers.warm_up import warm_up

_SEEDS = range(3)
_MIXES: dict[str, Callable[[int], Instance]] = {
    "500 jobs": partial(job_mixes.cluster, 500),
    "5,000 jobs": partial(job_mixes.cluster, 5_000),
    "5,000 jobs, hardly two alike": partial(job_mixes.cluster, 5_000, any_memory=True),
    "200 arrivals": partial(job_mixes.arrivals, 200),
    "1,000 arrivals": partial(job_mixes.arrivals, 1_000),
    "1,000 arrivals at full load": partial(job_mixes.arrivals, 1_000, load=1),
    "500 malleable jobs": partial(job_mixes.malleable, 500),
}
_GRAPHS: dict[str, Callable[[], Instance]] = {
    "Cycle of 1,001": partial(examples.cycle, 1_001),
    "15 × 15 torus": partial(graph_families.torus, 15, 15),
    "12 × 12 queens": partial(examples.queens, 12),
    "15 hidden colours, 450 vertices": partial(graph_families.planted, 450, 15, 16_700),
    "Geometric, 500 vertices": partial(graph_families.geometric, 500, 0.1),
    "Cones, 281 vertices": partial(graph_families.cones, 5, 3),
    "Cones, 597 vertices": partial(graph_families.cones, 4, 4),
    "Random, 250 vertices, density 0.5": partial(examples.random_graph, 250, 0.5),
    "Random, 250 vertices, density 0.1": partial(examples.random_graph, 250, 0.1),
}


def _row(name: str, instances: list[Instance], limit: float) -> str:
    """The worst of each figure."""
    results = [rcsviz.solve(instance, time_limit=limit) for instance in instances]

    def gap(seconds: float) -> float:
        rows = [next((row for row in own.trace[::-1] if row.seconds <= seconds), own.trace[0]) for own in results]
        return max(row.upper_bound / row.lower_bound - 1 for row in rows)

    cells = [
        f"{gap(0):.1%}",
        f"{gap(1):.2%}",
        f"{max(own.gap for own in results):.2%}",
        f"{max(own.seconds for own in results):.1f}",
        "NO" if any(map(rcsviz.verify, results)) else "yes",
    ]
    return f"| {name} | {' | '.join(cells)} |"


def _seconds(*arguments: str, **environment: str) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=os.environ | environment, check=True, capture_output=True)
    return time.perf_counter() - began


def measure(options: argparse.Namespace) -> None:
    warm_up()
    for title, folder, limit in (("Job mix, 5 s", "workloads", 5), ("Graph, 10 s", "graphs", 10)):
        print(f"| {title} | First gap | After 1 s | Last gap | Seconds | Verified |\n|---|--:|--:|--:|--:|---|")
        for path in sorted((FOLDER / folder).glob("*.gz")):
            print(_row(path.name.rsplit(".", 2)[0], [rcsviz.read(path)], limit), flush=True)
        for name, mix in _MIXES.items() if folder == "workloads" else ():
            print(_row(name, list(map(mix, _SEEDS)), limit), flush=True)
        for name, graph in _GRAPHS.items() if folder == "graphs" else ():
            print(_row(name, [graph()], limit), flush=True)
        print()
    command = ("-m", "rcsviz", "solve", "sample:cluster")
    peer, cached = (min(_seconds(*own) for _ in range(5)) for own in (("-c", "import numba, highspy"), command))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        cold = _seconds(*command, NUMBA_CACHE_DIR=empty)
    print(f"solve sample:cluster: {cold:.1f} s at first, {cached:.2f} s later; numba and HiGHS load in {peer:.2f} s")
