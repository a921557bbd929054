"""Random instances over the whole range of numbers that docs/formats.md accepts."""

import random
from dataclasses import replace
from itertools import combinations

from rcsviz import ColoringInstance, ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, Vertex

SMALLEST, LARGEST = -12, 18  # powers of ten


def _times(draw, widest=LARGEST - SMALLEST):
    """Spread evenly over some powers of ten, or gathered at a few of them."""
    spread = min(widest, draw.choice([0, 3, 6, 7, 8, 9, 10, 12, 16, 20, 30]))
    low = draw.randint(SMALLEST, LARGEST - spread)
    sizes = [low, low + spread, *(draw.randint(low, low + spread) for _ in range(draw.randint(0, 2)))]
    style = draw.randrange(3)
    digits = draw.choice([2, 15])

    def time():
        if style == 0:
            return float(f"{10 ** draw.uniform(low, low + spread):.{digits}g}")
        return min(10**LARGEST, float(f"{draw.choice([1, 1, 2, 3, 5, 1.7])}e{draw.choice(sizes)}"))

    return time


def _tasks(draw, size, dated):
    time = _times(draw, 7 if dated else LARGEST - SMALLEST)
    capacities = {f"R{k}": draw.choice([10, 10, 100, 10**18, 1e-9, 1e-300]) for k in range(draw.randint(0, 3))}

    def demand(capacity):
        return capacity * draw.choice([draw.randint(0, 10) / 10] * 6 + [draw.random(), 10 ** draw.uniform(-25, 0)])

    pool = [{name: demand(capacity) for name, capacity in capacities.items()} for _ in range(draw.choice([2, 4, 40]))]
    date = draw.choice([time, time, lambda: time() * 30, lambda: max(1e-12, time() / 10**12)])

    def date_or_none():
        drawn = min(10**LARGEST, date())
        is_given = draw.randint(0, int(dated))
        return drawn if is_given else 0

    tasks = [Task(f"T{k}", time(), draw.choice(pool), date_or_none(), date_or_none()) for k in range(size)]
    resources = [Resource(name, capacity) for name, capacity in capacities.items()]
    return ResourceInstance(tasks, resources, draw.choice([None, None, 1, 2, 3]))


def _parallel(draw, size):
    time = _times(draw)
    processors = draw.choice([2, 4, 7, 16])
    topology = draw.choice(["complete", "line", "hypercube"])
    style = draw.randrange(4)
    usable = [width for width in range(1, processors + 1) if topology != "hypercube" or width.bit_count() == 1]

    def times():
        if style == 0:
            return {draw.choice(usable): time()}
        if style == 1:
            return {width: time() for width in draw.sample(usable, 2)}
        alone = time()
        power = draw.choice([0.3, 0.8, 1])
        widths = usable[:3] if style == 2 else usable[:7]
        return {width: max(1e-12, alone / width**power) for width in widths}

    return ParallelInstance([ParallelTask(f"T{k}", times()) for k in range(size)], processors, topology)


def _graph(draw, size):
    time = _times(draw)
    density = draw.choice([0.15, 0.3, 0.5, 0.8])
    names = [f"v{k}" for k in range(size)]
    edges = [pair for pair in combinations(names, 2) if draw.random() < density]
    return ColoringInstance([Vertex(name, time()) for name in names], edges)


def extreme_instance(seed):
    draw = random.Random(seed)
    size = draw.choice([2, 3, 5, 5, 7, 12, 25])
    if seed % 5 < 3:
        return _tasks(draw, size, dated=seed % 5 == 2)
    return _parallel(draw, size) if seed % 5 == 3 else _graph(draw, size)


def extreme_project(seed):
    draw = random.Random(seed)
    instance = _tasks(draw, draw.choice([2, 3, 5, 7, 10]), dated=seed % 2 == 1)
    links = [pair for pair in combinations(instance.names, 2) if draw.random() < 0.25]
    return replace(instance, precedences=links or [instance.names[:2]])
