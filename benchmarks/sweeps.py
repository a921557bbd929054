"""A 20-point capacity sweep on one core, against 20 separate solves."""

import argparse
import math
import statistics
import timeit
from functools import partial

import numpy as np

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
        step, fewest_steps, _ = instance.supply_range(capacity)
        lowest = max(capacity.get(instance) - 5, math.ceil(step * fewest_steps))
        values = [lowest + k for k in range(20)]
        changed = [capacity.set(instance, value) for value in values]
        sweep = partial(rcsviz.sweep, instance, {str(capacity): values})
        solve_each = partial(_cold, changed, polish=True)
        same = np.allclose(sweep().objective, solve_each(), rtol=1e-7, atol=0)
        calls = [sweep, solve_each, partial(_cold, changed, polish=False)]
        rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(15)]  # in turns, so noise hits all
        swept, cold, bare = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"| {name} | {swept:.3f} | {cold:.3f} | {swept / cold:.2f} | {bare:.3f} | "
            f"{swept / bare:.2f} | {'yes' if same else 'NO'} |"
        )
