"""Projects and shops: the gap that is left, and the length against the best known without preemption."""

import argparse
import math

import rcsviz
from benchmarks.cases import project_cases
from benchmarks.project_generator import random_project


def _rechecked(result: rcsviz.Result) -> str:
    if rcsviz.verify(result):
        return "NO"
    return "all" if result.checked_bound is None else f"{result.checked_bound:.6g}"


def _report(name: str, instance: rcsviz.model.Instance, seconds: float, uninterrupted: float = math.inf) -> None:
    result = rcsviz.solve(instance, time_limit=seconds)
    early = min(row.upper_bound for row in result.trace if row.seconds <= 1 or row is result.trace[0])
    ratio = f"{result.objective / uninterrupted:.3f}" if uninterrupted < math.inf else ""
    print(
        f"| {name} | {early:.6g} | {result.objective:.6g} | {result.lower_bound:.6g} | {result.gap:.1%} | {ratio} | "
        f"{result.seconds:.2f} | {result.preemptions:,} | {_rechecked(result)} |",
        flush=True,
    )


def measure(options: argparse.Namespace) -> None:
    print("| Case | After 1 s | Length | Bound | Gap | ÷ uninterrupted | Seconds | Preemptions | Bound rechecked |")
    print("|---|" + "--:|" * 8)
    for name, case in project_cases().items():
        if case.path.suffix != ".csv" and (not options.case or name in options.case):
            _report(name, case.read(), options.time_limit, case.uninterrupted)
    if not options.case:
        _report("1,000 tasks", random_project(1_000), 10)
        _report("1,000, long-tailed times", random_project(1_000, long_tailed=True), 10)
