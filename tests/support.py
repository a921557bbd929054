"""Random small instances, and answers for them that share no code with the solvers."""

import importlib.util
import json
import random
from fractions import Fraction
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy.optimize import linprog

import rcsviz
from benchmarks.cases import FOLDER, cases
from rcsviz import ColoringInstance, ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, Vertex
from rcsviz.formats.saved.result_json import result_document

CASES = cases()
needs_cases = pytest.mark.skipif(not CASES, reason="the folder of cases with known optima is absent")


def _outside_checker():
    path = FOLDER.parent / "check_result.py"
    if not path.is_file():
        return None
    spec = importlib.util.spec_from_file_location("check_result", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


_CHECKER = _outside_checker()


def assert_sound(result):
    """Saved and read back, it passes the project's verifier and, where present, the independent one."""
    document = json.loads(json.dumps(result_document(result), allow_nan=False))
    assert rcsviz.verify(rcsviz.read_result(document)) == []
    if _CHECKER:
        assert list(_CHECKER.faults(document)) == []


def resource_instance(seed, *, resources=None, dates=False, most=7, machines=True):
    draw = random.Random(seed)
    names = [f"R{k}" for k in range(draw.randint(0, 3) if resources is None else resources)]
    scale = draw.choice([1, 1, Fraction(1, 10), 10**9])
    capacity = {name: draw.randint(4, 14) for name in names}
    pool = [{name: draw.randint(0, capacity[name]) for name in names} for _ in range(draw.choice([2, 4, 20]))]
    tasks = [
        Task(
            f"T{k}",
            draw.choice([1, 1, 2, 3, 5, 0.7, 2.25, 0 if k else 4]),
            {name: float(demand * scale) for name, demand in draw.choice(pool).items()},
            *([draw.choice([0, 1, 2.5, 4, 7]), draw.choice([0, 0.3, 2, 5])] if dates else []),
        )
        for k in range(draw.randint(1, most))
    ]
    limit = draw.choice([None, None, 1, 2, 3]) if machines else None
    return ResourceInstance(tasks, [Resource(name, float(capacity[name] * scale)) for name in names], limit)


def parallel_instance(seed, *, rigid=False, most=5):
    draw = random.Random(seed)
    processors, topology = draw.choice([3, 4, 6, 7, 8, 12]), draw.choice(["complete", "line", "hypercube"])
    usable = [width for width in range(1, processors + 1) if topology != "hypercube" or width in (1, 2, 4, 8)]
    tasks = []
    for k in range(draw.randint(1, most)):
        widths = {draw.choice(usable), *([] if rigid else draw.sample(range(1, processors + 3), draw.randint(0, 2)))}
        tasks.append(ParallelTask(f"T{k}", {width: round(draw.uniform(3, 12) / width**0.7, 2) for width in widths}))
    return ParallelInstance(tasks, processors, topology)


def graph_instance(seed, most=10):
    draw = random.Random(seed)
    weights, density = draw.choice([[1], [0, 1, 2, 3], [0.5, 1.2, 7]]), draw.choice([0.15, 0.3, 0.5, 0.8])
    vertices = [Vertex(f"v{k}", draw.choice(weights) if k else 1) for k in range(draw.randint(1, most))]
    return ColoringInstance(
        vertices, [(a.name, b.name) for a, b in combinations(vertices, 2) if draw.random() < density]
    )


KINDS = {
    "resource": resource_instance,
    "dates": lambda seed: resource_instance(seed, dates=True, most=5),
    "parallel": parallel_instance,
    "graph": graph_instance,
}


def all_configurations(instance):
    """Each as {name: share of the task done in a unit of time}."""
    if isinstance(instance, ParallelInstance):
        cube = instance.topology == "hypercube"
        modes = [
            [(0, 0), *((w, 1 / t) for w, t in task.times.items() if not cube or w in (1, 2, 4, 8))]
            for task in instance.tasks
        ]
        fitting = (choice for choice in product(*modes) if sum(width for width, _ in choice) <= instance.processors)
        return [
            {task.name: rate for task, (_, rate) in zip(instance.tasks, choice, strict=True) if rate}
            for choice in fitting
        ]
    if isinstance(instance, ColoringInstance):
        edges = {frozenset((instance.names[a], instance.names[b])) for a, b in instance.pairs}
        found = [{}]
        for v in (v for v in instance.vertices if v.weight):
            found += [rates | {v.name: 1 / v.weight} for rates in found if all({u, v.name} not in edges for u in rates)]
        return found
    tasks = [task for task in instance.tasks if task.duration]
    return [
        {task.name: 1 / task.duration for task in subset}
        for size in range(min(len(tasks), instance.machines or 99) + 1)
        for subset in combinations(tasks, size)
        if all(
            sum(Fraction(str(task.demand.get(r.name, 0))) for task in subset) <= Fraction(str(r.capacity))
            for r in instance.resources
        )
    ]


def optimum(instance):
    """By one LP over all configurations; with dates, one for each stretch between two values r + q."""
    listed = all_configurations(instance)
    names = sorted({name for configuration in listed for name in configuration})
    if not instance.has_dates:
        rates = np.array([[configuration.get(name, 0) for configuration in listed] for name in names])
        return linprog(np.ones(len(listed)), -rates, -np.ones(len(names))).fun if names else 0
    tasks = {task.name: task for task in instance.tasks}
    least = max(task.release + task.duration + task.delivery for task in tasks.values())
    corners = {a.release + b.delivery for a in tasks.values() for b in tasks.values()}
    for low, high in pairwise([least, *sorted(c for c in corners if c > least + 1e-9), 1e4]):
        middle = (low + high) / 2
        cuts = {(0, tasks[name].release) for name in names} | {(1, -tasks[name].delivery) for name in names}
        blocks = list(pairwise(sorted(cuts, key=lambda cut: cut[0] * middle + cut[1])))
        columns = [
            (k, configuration)
            for k, (a, b) in enumerate(blocks)
            for configuration in listed
            if all(
                tasks[n].release <= ((a[0] + b[0]) * middle + a[1] + b[1]) / 2 <= middle - tasks[n].delivery
                for n in configuration
            )
        ]
        cover = [[0, *(-configuration.get(name, 0) for _, configuration in columns)] for name in names]
        room = [[a[0] - b[0], *(float(k == block) for block, _ in columns)] for k, (a, b) in enumerate(blocks)]
        limits = [-1] * len(names) + [b[1] - a[1] for a, b in blocks]
        solved = linprog(
            [1] + [0] * len(columns), cover + room, limits, bounds=[(low, high)] + [(0, None)] * len(columns)
        )
        if solved.success:
            return solved.fun
    raise AssertionError("no schedule")
