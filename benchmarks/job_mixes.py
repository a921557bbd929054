"""Job mixes shaped like a cluster's: long-tailed times, and sizes that are mostly powers of two."""

import random
from dataclasses import replace

from rcsviz import ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, examples

_SUPPLY = {"cpu": 128, "mem": 512, "gpu": 8}


def cluster(size: int, seed: int = 0, *, spread: float = 1.3, any_memory: bool = False) -> ResourceInstance:
    """`spread` is the deviation of the times' logarithms. With `any_memory`, hardly two jobs ask for the same."""
    draw = random.Random(seed)
    tasks = []
    for number in range(size):
        cpu = 2 ** min(draw.randrange(8), draw.randrange(1, 10), 6)
        memory = cpu * 2 ** draw.randrange(4)
        if any_memory:
            memory *= round(draw.uniform(0.6, 1), 2)
        gpu = 2 ** draw.randrange(3)
        demand = {"cpu": cpu, "mem": round(memory, 2), "gpu": gpu if draw.random() < 0.5 else 0}
        tasks.append(Task(f"J{number}", 1 + int(draw.lognormvariate(7, spread)), demand))
    return ResourceInstance(tasks, [Resource(name, capacity) for name, capacity in _SUPPLY.items()])


def arrivals(size: int, seed: int = 0, *, load: float = 4.0, any_memory: bool = False) -> ResourceInstance:
    """Jobs that arrive at random, and ask for `load` times the processors that there are."""
    mix = cluster(size, seed, any_memory=any_memory)
    draw = random.Random(seed)
    period = sum(task.duration * task.demand["cpu"] for task in mix.tasks) / _SUPPLY["cpu"] / load
    return replace(mix, tasks=[replace(task, release=int(draw.uniform(0, period))) for task in mix.tasks])


def malleable(size: int, seed: int = 0, *, processors: int = 1_024) -> ParallelInstance:
    """Each job follows Amdahl's law, and runs on powers of two from a least width of its own."""
    draw = random.Random(seed)
    tasks = []
    for number in range(size):
        widths = [2**power for power in range(draw.randrange(4), processors.bit_length())]
        times = examples.speed_up(draw.lognormvariate(7.5, 1), widths, parallel=draw.uniform(0.8, 0.99))
        tasks.append(ParallelTask(f"J{number}", times))
    return ParallelInstance(tasks, processors)
