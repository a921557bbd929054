"""Projects shaped like PSPLIB's: a few predecessors each among the recent tasks, and four scarce resources."""

import random

from rcsviz import Resource, ResourceInstance, Task


def random_project(size: int, seed: int = 0, *, capacity: int = 25, long_tailed: bool = False) -> ResourceInstance:
    draw = random.Random(seed)
    names = [f"R{k + 1}" for k in range(4)]
    tasks, links = [], []
    for k in range(size):
        duration = min(round(draw.paretovariate(1.2), 1), 200) if long_tailed else draw.randint(1, 10)
        tasks.append(
            Task(f"T{k}", duration, {name: draw.randint(1, 10) for name in draw.sample(names, draw.randint(2, 4))})
        )
        recent = range(max(0, k - size // 3), k - size // 20) if k > size // 10 else []
        links += [(f"T{other}", f"T{k}") for other in draw.sample(recent, min(len(recent), draw.randint(1, 3)))]
    return ResourceInstance(
        tasks, [Resource(name, capacity) for name in names], precedences=links, name=f"project_{size}"
    )
