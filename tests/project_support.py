"""Random projects, and their optimum by trying every order in which the tasks can end."""

import random
from dataclasses import replace
from itertools import combinations, permutations

import highspy
import numpy as np
from scipy.optimize import linprog

from rcsviz import Resource, ResourceInstance, Task
from tests.support import all_configurations


def small_project(seed, *, dates=False, most=6):
    """Half of them are like shops, where the order of the configurations matters most."""
    draw = random.Random(seed)
    names, capacity = ["R0", "R1", "R2"][: draw.randint(1, 3)], draw.choice([1, 6])
    releases = [0, 0, draw.choice([1, 2.5]), draw.choice([4, 7])] if dates else [0]
    tasks = [
        Task(
            f"T{k}",
            draw.choice([1, 2, 3, 5, 0.7, 2.25, 0]),
            {draw.choice(names): 1} if capacity == 1 else {name: draw.randint(0, 4) for name in names},
            draw.choice(releases),
            draw.choice([0, 0, 0.3, 2, 5] if dates else [0]),
        )
        for k in range(draw.randint(most - 2, most))
    ]
    pairs = list(combinations([task.name for task in tasks], 2))
    links = draw.sample(pairs, draw.randint(1, min(len(pairs), len(tasks))))
    draw.shuffle(tasks)
    machines = draw.choice([None, None, 2])
    return ResourceInstance(tasks, [Resource(name, capacity) for name in names], machines, precedences=links)


def project_optimum(instance):
    """Events are ends and releases. Between two of them the tasks that may run are independent."""
    listed = [own for own in all_configurations(replace(instance, precedences=())) if own]
    releases = sorted({task.release for task in instance.tasks} - {0})
    needs = {task.name: {a for a, b in instance.precedences if b == task.name} for task in instance.tasks}
    needs = {task.name: needs[task.name] | ({task.release} - {0}) for task in instance.tasks}
    needs |= {release: set(releases[:k]) for k, release in enumerate(releases)}
    orders = (own for own in permutations(needs) if all(needs[event] <= set(own[:k]) for k, event in enumerate(own)))
    return min(_shortest(instance, listed, needs, events) for events in orders)


def _shortest(instance, listed, needs, events):
    columns = [
        (k, own)
        for k in range(len(events))
        for own in [{}, *listed]
        if all(name in events[k:] and needs[name] <= set(events[:k]) for name in own)
    ]
    time = {event: np.array([0, *(stretch <= k for stretch, _ in columns)], float) for k, event in enumerate(events)}
    value = np.eye(1, len(columns) + 1)[0]
    equal = [([0, *(own.get(task.name, 0) for _, own in columns)], 1) for task in instance.tasks if task.duration]
    equal += [(time[event], event) for event in events if not isinstance(event, str)]
    below = [(time[task.name] - value, -task.delivery) for task in instance.tasks]
    solved = linprog(value, *zip(*below, strict=True), *zip(*equal, strict=True))
    return solved.fun if solved.success else np.inf


def budget_optimum(instance, budget):
    """By a mixed-integer program in continuous time: which tasks run in each of a few slots, and for how long."""
    tasks, model = instance.tasks, highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    slots = range(len(tasks) + budget + len({task.release for task in tasks} - {0}))
    far = sum(task.duration for task in tasks) + max(t.release for t in tasks) + max(t.delivery for t in tasks)
    lengths, value = [model.addVariable(0, far) for _ in slots], model.addVariable(0, far)
    opens = [sum(lengths[:k], 0 * value) for k in slots]
    runs = {task.name: [model.addBinary() for _ in slots] for task in tasks}
    first, last = ({task.name: model.addVariable(task.release, far) for task in tasks} for _ in "fl")
    pauses = []
    for task in tasks:
        own, work = runs[task.name], [model.addVariable(0, task.duration) for _ in slots]
        starts = [model.addVariable(0, 1) for _ in slots]
        for k in slots:
            off = far * (1 - own[k])
            model.addConstrs(work[k] <= task.duration * own[k], work[k] <= lengths[k], work[k] >= lengths[k] - off)
            model.addConstrs(first[task.name] <= opens[k] + off, last[task.name] >= opens[k] + lengths[k] - off)
            model.addConstr(starts[k] >= own[k] - (own[k - 1] if k else 0))
        model.addConstrs(sum(work) == task.duration, last[task.name] >= first[task.name] + task.duration)
        model.addConstrs(value >= last[task.name] + task.delivery, sum(starts) >= 1)
        model.addConstr(sum(starts) <= 1 + budget * task.preemptible)
        pauses.append(sum(starts) - 1)
    model.addConstr(sum(pauses) <= budget)
    for a, b in instance.precedences:
        model.addConstr(last[a] <= first[b])
    for k in slots:
        model.addConstr(sum(own[k] for own in runs.values()) <= (instance.machines or len(tasks)))
        for r in instance.resources:
            model.addConstr(sum(task.demand.get(r.name, 0) * runs[task.name][k] for task in tasks) <= r.capacity)
    model.minimize(value)
    return model.getObjectiveValue()


def tiny_instance(seed):
    """Crowded, so that preemptions help. Some have dates, a precedence or a whole task."""
    draw = random.Random(seed)
    style, size = seed % 4, 4
    tasks = [
        Task(
            f"T{k}",
            draw.choice([2, 3, 3, 4, 5, 2.5]),
            {"R": draw.choice([3, 3, 4, 4, 5, 6])},
            *([draw.choice([0, 0, 1]), draw.choice([0, 1, 4])] if style == 1 else []),
            preemptible=style != 2 or k > 0,
        )
        for k in range(size)
    ]
    links = [("T0", "T1")] if style == 3 else []
    return ResourceInstance(
        tasks, [Resource("R", draw.choice([9, 10, 12]))], draw.choice([None, 2, 3]), precedences=links
    )
