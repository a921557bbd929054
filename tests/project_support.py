"""Random projects, and their optimum by trying every order in which the tasks can end."""

import random
from dataclasses import replace
from itertools import combinations

import highspy
import numpy as np
from scipy.optimize import linprog

from rcsviz import Resource, ResourceInstance, Task
from tests.support import all_configurations


def small_project(seed, *, dates=False, most=6):
    """Half of them are like shops, where the order of the configurations matters most."""
    draw = random.Random(seed)
    names = ["R0", "R1", "R2"][: draw.randint(1, 3)]
    capacity = draw.choice([1, 6])
    releases, deliveries = [0], [0]
    if dates:
        releases = [0, 0, draw.choice([1, 2.5]), draw.choice([4, 7])]
        deliveries = [0, 0, 0.3, 2, 5]
    tasks = []
    for k in range(draw.randint(most - 2, most)):
        duration = draw.choice([1, 2, 3, 5, 0.7, 2.25, 0])
        demand = {draw.choice(names): 1} if capacity == 1 else {name: draw.randint(0, 4) for name in names}
        tasks.append(Task(f"T{k}", duration, demand, draw.choice(releases), draw.choice(deliveries)))
    pairs = list(combinations([task.name for task in tasks], 2))
    links = draw.sample(pairs, draw.randint(1, min(len(pairs), len(tasks))))
    draw.shuffle(tasks)
    machines = draw.choice([None, None, 2])
    return ResourceInstance(tasks, [Resource(name, capacity) for name in names], machines, precedences=links)


def project_optimum(instance):
    """Events are ends, releases and the ends of lags. Between two of them the tasks that may run are independent."""
    configurations = [rates for rates in all_configurations(instance) if rates]
    releases = sorted({task.release for task in instance.tasks} - {0})
    needs = {task.name: {task.release} - {0} for task in instance.tasks}
    for first, second in instance.precedences:
        needs[second].add(first)
    for lag in instance.lags:
        needs[lag] = {lag.first}
        needs[lag.second].add(lag)
    for k, release in enumerate(releases):
        needs[release] = set(releases[:k])
    return min(_shortest(instance, configurations, needs, events) for events in _orders(needs))


def _orders(needs, past=()):
    """All in which each event comes after those that it needs."""
    if len(past) == len(needs):
        yield past
    for event in needs:
        if event not in past and needs[event] <= set(past):
            yield from _orders(needs, (*past, event))


def _shortest(instance, configurations, needs, events):
    """The first variable is the objective. The others are the lengths of the configurations before each event."""
    columns = [
        (stretch, rates)
        for stretch in range(len(events))
        for rates in [{}, *configurations]
        if all(name in events[stretch:] and needs[name] <= set(events[:stretch]) for name in rates)
    ]
    time = {event: np.array([0, *(stretch <= k for stretch, _ in columns)], float) for k, event in enumerate(events)}
    value = np.eye(1, len(columns) + 1)[0]
    equal = [([0, *(rates.get(task.name, 0) for _, rates in columns)], 1) for task in instance.tasks if task.duration]
    equal += [(time[event], event) for event in events if isinstance(event, int | float)]
    below = [(time[task.name] - value, -task.delivery) for task in instance.tasks]
    below += [(time[lag.first] - time[lag], -lag.lag) for lag in instance.lags]
    solved = linprog(value, *zip(*below, strict=True), *zip(*equal, strict=True))
    return solved.fun if solved.success else np.inf


def budget_optimum(instance, budget):
    """By a mixed-integer program in continuous time: which tasks run in each of a few slots, and for how long."""
    tasks = instance.tasks
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    slots = range(len(tasks) + budget + len(instance.lags) + len({task.release for task in tasks} - {0}))
    far = sum(task.duration for task in tasks) + sum(lag.lag for lag in instance.lags)
    far += max(task.release for task in tasks) + max(task.delivery for task in tasks)
    lengths = [model.addVariable(0, far) for _ in slots]
    value = model.addVariable(0, far)
    opens = [sum(lengths[:k], 0 * value) for k in slots]
    runs = {task.name: [model.addBinary() for _ in slots] for task in tasks}
    first = {task.name: model.addVariable(task.release, far) for task in tasks}
    last = {task.name: model.addVariable(task.release, far) for task in tasks}
    pauses = []
    for task in tasks:
        is_on = runs[task.name]
        work = [model.addVariable(0, task.duration) for _ in slots]
        starts = [model.addVariable(0, 1) for _ in slots]
        for k in slots:
            off = far * (1 - is_on[k])
            model.addConstrs(work[k] <= task.duration * is_on[k], work[k] <= lengths[k], work[k] >= lengths[k] - off)
            model.addConstrs(first[task.name] <= opens[k] + off, last[task.name] >= opens[k] + lengths[k] - off)
            model.addConstr(starts[k] >= is_on[k] - (is_on[k - 1] if k else 0))
        model.addConstrs(sum(work) == task.duration, last[task.name] >= first[task.name] + task.duration)
        model.addConstrs(value >= last[task.name] + task.delivery, sum(starts) >= 1)
        model.addConstr(sum(starts) <= (1 + budget if task.preemptible else 1))
        pauses.append(sum(starts) - 1)
    model.addConstr(sum(pauses) <= budget)
    for earlier, later in instance.precedences:
        model.addConstr(last[earlier] <= first[later])
    for lag in instance.lags:
        model.addConstr(last[lag.first] + lag.lag <= first[lag.second])
    for k in slots:
        model.addConstr(sum(runs[task.name][k] for task in tasks) <= (instance.machines or len(tasks)))
        for resource in instance.resources:
            load = sum(task.demand.get(resource.name, 0) * runs[task.name][k] for task in tasks)
            model.addConstr(load <= resource.capacity)
    model.minimize(value)
    return model.getObjectiveValue()


def tiny_instance(seed):
    """Crowded, so that preemptions help. Some have dates, a precedence or a whole task."""
    draw = random.Random(seed)
    style = ("plain", "dates", "whole task", "precedence")[seed % 4]
    tasks = []
    for k in range(4):
        task = Task(f"T{k}", draw.choice([2, 3, 3, 4, 5, 2.5]), {"R": draw.choice([3, 3, 4, 4, 5, 6])})
        if style == "dates":
            task = replace(task, release=draw.choice([0, 0, 1]), delivery=draw.choice([0, 1, 4]))
        tasks.append(task)
    if style == "whole task":
        tasks[0] = replace(tasks[0], preemptible=False)
    links = [("T0", "T1")] if style == "precedence" else []
    resources = [Resource("R", draw.choice([9, 10, 12]))]
    return ResourceInstance(tasks, resources, draw.choice([None, 2, 3]), precedences=links)
