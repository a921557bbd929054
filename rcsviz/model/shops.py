"""Shops as tasks with resources, and how to tell one again."""

from collections.abc import Sequence
from itertools import pairwise

from rcsviz.model.common import BaseInstance
from rcsviz.model.numbers import Number
from rcsviz.model.resource import Resource, ResourceInstance, Task

Route = Sequence[tuple[int, Number]]  # a job's operations: the machine, from 0, and the time


def shop(routes: Sequence[Route], *, in_order: bool) -> ResourceInstance:
    """In an open shop each job is a resource too, since its operations run one at a time in any order."""
    tasks, precedences = [], []
    for number, route in enumerate(routes, 1):
        job = f"Job {number}"
        own = [
            Task(f"J{number}.{k}", time, {f"M{machine + 1}": 1} | ({} if in_order else {job: 1}), group=job)
            for k, (machine, time) in enumerate(route, 1)
        ]
        tasks += own
        precedences += [(a.name, b.name) for a, b in pairwise(own) if in_order]
    machines = [f"M{machine + 1}" for machine in sorted({machine for route in routes for machine, _ in route})]
    jobs = [] if in_order else [f"Job {number}" for number in range(1, len(routes) + 1)]
    return ResourceInstance(tasks, [Resource(name, 1) for name in machines + jobs], precedences=precedences)


def dedicated_machines(instance: BaseInstance) -> dict[str, list[str]]:
    """Each resource's tasks, if every task with work takes one or more of them whole. Jobs do not count."""
    groups = set(instance.groups)
    supplies = [supply for supply in instance.supplies if supply.demands is not None and supply.name not in groups]
    if any(demand not in (0, supply.capacity) for supply in supplies for demand in (supply.demands or {}).values()):
        return {}
    users = {own.name: [task for task, demand in (own.demands or {}).items() if demand] for own in supplies}
    working = {name for name, times in zip(instance.names, instance.run_times, strict=True) if times}
    return users if working and working <= {task for tasks in users.values() for task in tasks} else {}
