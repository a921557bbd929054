"""The peer: textbook column generation. A warm HiGHS master, singletons to start, one HiGHS MIP per column."""

import time

import highspy
import networkx as nx
import numpy as np

from rcsviz.model import ColoringInstance, Instance, ParallelInstance


def _quiet() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def _constraints(instance: Instance, items: list[tuple[int, int, float]]) -> list[tuple[dict[int, float], float]]:
    if isinstance(instance, ParallelInstance):
        choices = [{k: 1.0 for k, item in enumerate(items) if item[0] == task} for task in range(len(instance.tasks))]
        return [
            ({k: width for k, (_, width, _) in enumerate(items)}, instance.processors),
            *((c, 1) for c in choices if len(c) > 1),
        ]
    if isinstance(instance, ColoringInstance):
        number = {task: k for k, (task, _, _) in enumerate(items)}
        return [({number[v]: 1.0 for v in clique if v in number}, 1) for clique in _edge_cover(instance)]
    rows = [
        ({k: instance.tasks[task].demand.get(r.name, 0) for k, (task, _, _) in enumerate(items)}, r.capacity)
        for r in instance.resources
    ]
    if instance.machines:
        rows.append((dict.fromkeys(range(len(items)), 1.0), instance.machines))
    return rows


def _edge_cover(instance: ColoringInstance) -> list[list[int]]:
    """Maximal cliques that between them hold every edge."""
    graph = nx.Graph(instance.pairs.tolist())
    covered = set()
    cliques = []
    for a, b in graph.edges:
        if (a, b) not in covered:
            clique = [a, b]
            common = set(graph[a]) & set(graph[b])
            while common:
                clique.append(max(common, key=lambda v: sum((u, v) not in covered for u in clique)))
                common &= set(graph[clique[-1]])
            covered.update((u, v) for u in clique for v in clique)
            cliques.append(clique)
    return cliques


def solve(instance: Instance, time_limit: float) -> float | None:
    """The optimum, or None if time runs out."""
    deadline = time.perf_counter() + time_limit
    times = instance.run_times
    items = [(task, width, duration) for task, ways in enumerate(times) for width, duration in ways.items()]
    task = np.array([item[0] for item in items], dtype=np.int32)
    rate = np.array([1 / item[2] for item in items])
    master, pricing = _quiet(), _quiet()
    for ways in times:
        master.addRow(1.0 if ways else 0.0, highspy.kHighsInf, 0, [], [])
    for k in range(len(items)):
        master.addCol(1.0, 0.0, highspy.kHighsInf, 1, task[[k]], rate[[k]])
    columns = np.arange(len(items), dtype=np.int32)
    pricing.addVars(len(items), np.zeros(len(items)), np.ones(len(items)))
    pricing.changeColsIntegrality(len(items), columns, np.ones(len(items), dtype=np.uint8))
    pricing.setOptionValue("mip_rel_gap", 1e-7)
    for weights, capacity in _constraints(instance, items):
        pricing.addRow(-highspy.kHighsInf, capacity, len(weights), list(weights), list(weights.values()))
    while (left := deadline - time.perf_counter()) > 0:
        master.run()
        profits = np.array(master.getSolution().row_dual)[task] * rate
        pricing.changeColsCost(len(items), columns, -profits)
        pricing.setOptionValue("time_limit", left)
        pricing.run()
        if pricing.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        chosen = np.flatnonzero(np.array(pricing.getSolution().col_value) > 0.5)
        if profits[chosen].sum() <= 1 + 1e-6:
            return master.getObjectiveValue()
        master.addCol(1.0, 0.0, highspy.kHighsInf, len(chosen), task[chosen], rate[chosen])
    return None
