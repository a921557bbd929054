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
from benchmarks.cases import packed_cases
from rcsviz import examples
from rcsviz.model import Instance
from rcsviz.solvers.warm_up import warm_up

_SEEDS = range(3)
_SECONDS_FOR_A_MIX = 5
_SECONDS_FOR_A_GRAPH = 10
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


def _gap_after(result: rcsviz.Result, seconds: float) -> float:
    row = next((row for row in reversed(result.trace) if row.seconds <= seconds), result.trace[0])
    return row.upper_bound / row.lower_bound - 1


def _print_row(name: str, instances: list[Instance], limit: float) -> None:
    """The worst of each figure."""
    results = [rcsviz.solve(instance, time_limit=limit) for instance in instances]
    cells = [
        name,
        f"{max(_gap_after(result, 0) for result in results):.1%}",
        f"{max(_gap_after(result, 1) for result in results):.2%}",
        f"{max(result.gap for result in results):.2%}",
        f"{max(result.seconds for result in results):.1f}",
        "NO" if any(map(rcsviz.verify, results)) else "yes",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


def _print_cases(title: str, folder: str, limit: float) -> None:
    print(f"| {title}, {limit} s | First gap | After 1 s | Last gap | Seconds | Verified |\n|---|--:|--:|--:|--:|---|")
    for name, path in packed_cases(folder).items():
        _print_row(name, [rcsviz.read(path)], limit)


def _seconds(*arguments: str, **environment: str) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=os.environ | environment, check=True, capture_output=True)
    return time.perf_counter() - began


def measure(options: argparse.Namespace) -> None:
    warm_up()
    _print_cases("Job mix", "workloads", _SECONDS_FOR_A_MIX)
    for name, mix in _MIXES.items():
        _print_row(name, [mix(seed) for seed in _SEEDS], _SECONDS_FOR_A_MIX)
    print()
    _print_cases("Graph", "graphs", _SECONDS_FOR_A_GRAPH)
    for name, graph in _GRAPHS.items():
        _print_row(name, [graph()], _SECONDS_FOR_A_GRAPH)
    print()
    command = ("-m", "rcsviz", "solve", "sample:cluster")
    peer = min(_seconds("-c", "import numba, highspy") for _ in range(5))
    cached = min(_seconds(*command) for _ in range(5))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        cold = _seconds(*command, NUMBA_CACHE_DIR=empty)
    print(f"solve sample:cluster: {cold:.1f} s at first, {cached:.2f} s later; numba and HiGHS load in {peer:.2f} s")
