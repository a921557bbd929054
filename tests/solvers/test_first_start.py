"""Solving in plain Python: before anything is compiled, and under NUMBA_DISABLE_JIT=1."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import rcsviz
from rcsviz import ResourceInstance, Stop, Task, examples
from rcsviz.analysis.chromatic import improving, ordinary_colouring
from rcsviz.solvers import warm_up
from tests.project_support import small_project


def summary(result):
    return [result.status, result.pieces, dict(result.prices), str(result.fraction)]


def light_solves():
    instances = [examples.sample(name) for name in ("bakery", "deliveries", "malleable_hypercube", "groetzsch")]
    instances.append(examples.random_tasks(8, 3, capacity=100_000, seed=2))
    return [summary(rcsviz.solve(instance)) for instance in instances]


def solves_by_every_method():
    tasks = examples.random_tasks(5, 1)
    crowded = ResourceInstance([Task(f"T{k}", 1) for k in range(4)], machines=3)
    results = [
        rcsviz.solve(tasks),
        rcsviz.solve(examples.petersen()),
        rcsviz.solve(small_project(0)),
        rcsviz.solve(small_project(1, dates=True)),
        rcsviz.solve(small_project(1), "paper", epsilon=0.6),
        rcsviz.solve(crowded, max_preemptions=0),
        rcsviz.solve(crowded, max_preemptions=2),
        rcsviz.solve(examples.disks(8), "paper", oracle="ptas", oracle_accuracy=0.6, epsilon=0.6),
        rcsviz.solve(examples.disks(8), "paper", oracle="greedy", epsilon=0.6),
    ]
    for oracle in ("exact", "greedy", "fptas", "ptas", "lp-rounding", "randomized-rounding"):
        results.append(rcsviz.solve(tasks, "paper", oracle=oracle, epsilon=0.6, polish=False))
    graph = examples.petersen()
    wasteful = ordinary_colouring(graph)._replace(classes=[[name] for name in graph.names], weight=10, least=3)
    return [*map(summary, results), [colouring.classes for colouring in improving(graph, wasteful, [], Stop())]]


def in_another_process(function, **environment):
    command = [sys.executable, "-m", "tests.solvers.test_first_start", function.__name__]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], env=os.environ | environment, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    return json.loads(run.stdout)


def compiled(function):
    warm_up.warm_up()
    return json.loads(json.dumps(function()))


@pytest.mark.slow
def test_a_first_start_gives_the_very_same_results_and_asks_once_for_compiling(tmp_path):
    outcome = in_another_process(light_solves, NUMBA_CACHE_DIR=str(tmp_path))
    assert outcome == {"results": compiled(light_solves), "loaded": 0, "requests": 1}


@pytest.mark.slow
def test_without_numbas_compiler_every_method_gives_the_very_same_results():
    outcome = in_another_process(solves_by_every_method, NUMBA_DISABLE_JIT="1")
    assert outcome == {"results": compiled(solves_by_every_method), "loaded": 0, "requests": 0}


if __name__ == "__main__":
    requests = []
    warm_up._compile_elsewhere = lambda: requests.append("compile")
    results = globals()[sys.argv[1]]()
    loaded = sum(kernel.is_loaded for kernel in warm_up.KERNELS)
    print(json.dumps({"results": results, "loaded": loaded, "requests": len(requests)}))
