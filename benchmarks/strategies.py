"""What each strategy earns: every case on which it runs is solved again without it.

Time is the processor's, so that other work on the machine does not blur the comparison.
"""

import argparse
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import rcsviz
from benchmarks import graph_families, job_mixes
from benchmarks.cases import cases, packed_cases
from rcsviz import examples
from rcsviz.model import Instance
from rcsviz.solvers.search import Role
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.solvers.strategies import TABLE
from rcsviz.solvers.warm_up import warm_up

_SECONDS = 4
_OPTIONAL = [
    strategy.name
    for strategy in TABLE
    if strategy.role is Role.SHORTCUT or strategy.name in ("wrap-around", "components", "merged rows")
]
_GENERATED: dict[str, Callable[[], Instance]] = {
    "200 arrivals at full load": partial(job_mixes.arrivals, 200, 1, load=1),
    "1,000 arrivals at full load": partial(job_mixes.arrivals, 1_000, load=1),
    "300 tasks with dates": partial(examples.random_tasks, 300, 2, dates=True, seed=2),
    "1,000 tasks with dates": partial(examples.random_tasks, 1_000, 3, dates=True, seed=2),
    "5,000 small tasks": partial(examples.random_tasks, 5_000, 3, demands=(0.01, 0.3)),
    "500 malleable jobs": partial(job_mixes.malleable, 500),
    "20 tasks of any width": partial(examples.random_parallel, 20, 64),
    "200 tasks of any width": partial(examples.random_parallel, 200, 1_024),
    "300 tasks on machines": partial(examples.random_tasks, 300, 0, machines=47),
    "cycle of 1,001": partial(examples.cycle, 1_001),
    "planar, 2,000 vertices": partial(examples.planar, 2_000),
    "15 × 15 torus": partial(graph_families.torus, 15, 15),
    "12 × 12 queens": partial(examples.queens, 12),
    "cones, 281 vertices": partial(graph_families.cones, 5, 3),
}


class Trial(NamedTuple):
    gap: float
    seconds: float
    strategies: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.gap:.2%} left" if self.gap else f"{self.seconds:.2f} s"

    def beats(self, other: "Trial") -> bool:
        """By more than noise."""
        if other.gap:
            return self.gap < other.gap / 1.5
        return not self.gap and 1.5 * self.seconds + 0.02 < other.seconds

    def lead_over(self, other: "Trial") -> tuple[bool, float, float]:
        return self.beats(other), other.gap - self.gap, other.seconds / self.seconds


def _trial(instance: Instance, settings: Settings) -> Trial:
    stop = rcsviz.Stop()
    began = time.process_time()

    def stop_in_time() -> None:
        while not stop.is_set() and time.process_time() - began < _SECONDS:
            time.sleep(0.02)
        stop.set()

    threading.Thread(target=stop_in_time, daemon=True).start()
    result = run(instance, settings, stop=stop)
    seconds = time.process_time() - began
    stop.set()
    return Trial(0.0 if result.status == "optimal" else result.gap, seconds, result.strategies)


def _fill_caches(instance: Instance) -> None:
    """An instance keeps some of what a run works out. The first trial must not pay for the others."""
    stop = rcsviz.Stop()
    stop.set()
    rcsviz.solve(instance, stop=stop, polish=False)


def _instances(wanted: list[str] | None) -> Iterator[tuple[str, Instance]]:
    makers = {name: case.read for name, case in cases().items()}
    for name, path in (packed_cases("workloads") | packed_cases("graphs")).items():
        makers[name] = partial(rcsviz.read, path)
    for name, make in (makers | _GENERATED).items():
        if not wanted or name in wanted:
            yield name, make()


def measure(options: argparse.Namespace) -> None:
    warm_up()
    usual = Settings(polish=False)
    pairs: dict[str, dict[str, tuple[Trial, Trial]]] = {name: {} for name in _OPTIONAL}
    print("| Case | Strategy | With it | Without |\n|---|---|--:|--:|")
    for case, instance in _instances(options.case):
        _fill_caches(instance)
        with_all = _trial(instance, usual)
        for name in _OPTIONAL:
            if name in with_all.strategies:
                without = _trial(instance, replace(usual, without=frozenset([name])))
                pairs[name][case] = with_all, without
                print(f"| {case} | {name} | {with_all} | {without} |", flush=True)

    print("\n| Strategy | Runs on | Helps | Hurts | Most on | With it | Without |\n|---|--:|--:|--:|---|--:|--:|")
    for name, by_case in pairs.items():
        if not by_case:
            continue
        helps = sum(with_all.beats(without) for with_all, without in by_case.values())
        hurts = sum(without.beats(with_all) for with_all, without in by_case.values())
        leads = {case: with_all.lead_over(without) for case, (with_all, without) in by_case.items()}
        case = max(leads, key=leads.__getitem__)
        print(f"| {name} | {len(by_case)} | {helps} | {hurts} | {case} | {by_case[case][0]} | {by_case[case][1]} |")
