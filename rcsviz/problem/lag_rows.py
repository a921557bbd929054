"""Inside the solvers, a lag is a task that needs nothing. `schedule/lag_results.py` carries results across."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from rcsviz.model import Instance, Resource, ResourceInstance, Task
from rcsviz.model.names import unused_name
from rcsviz.model.numbers import Number
from rcsviz.problem.task_parts import relaxed


class LagRow(NamedTuple):
    """It follows all of `firsts`, and all of `seconds` follow it."""

    name: str
    length: Number
    firsts: tuple[str, ...]
    seconds: tuple[str, ...]


def lag_rows(instance: Instance) -> list[LagRow]:
    """Equal lags share a row where they join the same tasks, as those between two phases of a plan do.

    A saved branching counts these rows, so their order must not change.
    """
    followers: defaultdict[tuple[str, Number], list[str]] = defaultdict(list)
    for (first, second), length in instance.waits.items():
        followers[first, length].append(second)
    leaders: defaultdict[tuple[tuple[str, ...], Number], list[str]] = defaultdict(list)
    for (first, length), waiting in followers.items():
        leaders[tuple(sorted(waiting)), length].append(first)
    taken = set(instance.names)
    rows = []
    for (seconds, length), firsts in leaders.items():
        name = unused_name(f"lag {firsts[0][:80]} → {seconds[0][:80]}", taken)
        taken.add(name)
        rows.append(LagRow(name, length, tuple(firsts), seconds))
    return rows


def with_lag_rows(instance: Instance) -> Instance:
    """An instance without lags, whose added rows come after the tasks. It has the same optimum, unless links allow
    overlaps: then it is a relaxation."""
    if not instance.lags:
        return instance
    assert isinstance(instance, ResourceInstance)
    if instance.overlaps:
        instance = relaxed(instance).instance
    tasks = list(instance.tasks)
    resources = list(instance.resources)
    if instance.machines:
        # Every task would take a machine, but a resource can be left alone.
        machines = unused_name("machines", {resource.name for resource in resources})
        resources.append(Resource(machines, instance.machines))
        tasks = [replace(task, demand={**task.demand, machines: 1}) for task in tasks]
    precedences = [link for link in instance.links if link not in instance.waits]
    for row in lag_rows(instance):
        # A wait gains nothing by a pause. Where all tasks must stay whole, so should it: that is solved best.
        tasks.append(Task(row.name, row.length, preemptible=not instance.unbroken))
        precedences += [(first, row.name) for first in row.firsts]
        precedences += [(row.name, second) for second in row.seconds]
    return replace(instance, tasks=tasks, resources=resources, machines=None, precedences=precedences, lags=())
