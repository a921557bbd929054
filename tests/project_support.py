"""Random projects, and their optimum by trying every order in which the tasks can end."""

import random
from dataclasses import replace
from itertools import combinations, permutations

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
