"""A 20-point capacity sweep on one core, against 20 separate solves."""

import argparse
import math
import statistics
import timeit
from functools import partial

import rcsviz
from benchmarks.cases import cases


def _cold(instances: list[rcsviz.ResourceInstance], polish: bool) -> list[float]:
    return [rcsviz.solve(instance, polish=polish).objective for instance in instances]


def measure(options: argparse.Namespace) -> None:
    print(
        "| Case | Sweep s | 20 solves s | Ratio | 20 solves, `polish=False` s | Ratio | Same values |\n|---|"
        + "--:|" * 5
        + "---|"
    )
    for name in options.case or ("j3013_1", "three_resources_40"):
        instance = cases()[name].read()
        capacity = instance.supply_parameters()[0]
        values = [capacity.get(instance) - 5 + k for k in range(20)]
        changed = [capacity.set(instance, value) for value in values]
        calls = [
            partial(rcsviz.sweep, instance, {str(capacity): values}),
            partial(_cold, changed, True),
            partial(_cold, changed, False),
        ]
        same = all(math.isclose(a, b, rel_tol=1e-7) for a, b in zip(calls[0]().objective, calls[1](), strict=True))
        rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(15)]  # in turns, so noise hits all
        swept, cold, bare = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"| {name} | {swept:.3f} | {cold:.3f} | {swept / cold:.2f} | {bare:.3f} | "
            f"{swept / bare:.2f} | {'yes' if same else 'NO'} |"
        )
