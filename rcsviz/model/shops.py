"""Shops as tasks with resources, and how to tell one again."""

from collections.abc import Sequence
from itertools import pairwise

from rcsviz.model.common import BaseInstance
from rcsviz.model.numbers import Number
from rcsviz.model.resource import Resource, ResourceInstance, Task

Route = Sequence[tuple[int, Number]]  # a job's operations: the machine, from 0, and the time


def shop(routes: Sequence[Route], *, in_order: bool) -> ResourceInstance:
    """In an open shop each job is a resource too, since its operations run one at a time in any order."""
    used = {machine for route in routes for machine, _ in route}
    resources = [Resource(f"M{machine + 1}", 1) for machine in sorted(used)]
    tasks = []
    precedences = []
    for number, route in enumerate(routes, 1):
        job = f"Job {number}"
        operations = []
        for step, (machine, time) in enumerate(route, 1):
            demand = {f"M{machine + 1}": 1}
            if not in_order:
                demand[job] = 1
            operations.append(Task(f"J{number}.{step}", time, demand, group=job))
        tasks += operations
        if in_order:
            precedences += [(first.name, second.name) for first, second in pairwise(operations)]
        else:
            resources.append(Resource(job, 1))
    return ResourceInstance(tasks, resources, precedences=precedences)


def dedicated_machines(instance: BaseInstance) -> dict[str, list[str]]:
    """Each resource's tasks, if every task with work takes one or more of them whole. Jobs do not count."""
    jobs = set(instance.groups)
    users = {}
    for supply in instance.supplies:
        if supply.demands is None or supply.name in jobs:
            continue
        if any(demand not in (0, supply.capacity) for demand in supply.demands.values()):
            return {}
        users[supply.name] = [task for task, demand in supply.demands.items() if demand]
    working = {name for name, times in zip(instance.names, instance.run_times, strict=True) if times}
    placed = {task for tasks in users.values() for task in tasks}
    return users if working and working <= placed else {}
