"""Seeded random scheduling instances, and speed-up laws for malleable tasks."""

import random
from collections.abc import Iterable

from rcsviz.model import InputError, ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, limits
from rcsviz.model.errors import quoted
from rcsviz.model.resource import require_room

LAWS = ("amdahl", "power", "linear")


def random_tasks(
    tasks: int,
    resources: int = 1,
    *,
    capacity: int = 100,
    demands: tuple[float, float] = (0.1, 0.6),
    longest: int = 12,
    machines: int | None = None,
    dates: bool = False,
    seed: int = 0,
) -> ResourceInstance:
    """Make tasks with whole, uniformly drawn durations and demands.

    Args:
        tasks: How many.
        resources: How many.
        capacity: Of each resource.
        demands: The smallest and largest demand, as shares of the capacity.
        longest: Durations run from 1 to this.
        machines: At most this many tasks run at once.
        dates: Draw release and delivery times too.
        seed: The same seed gives the same instance.

    Returns:
        The instance.
    """
    require_room(tasks, resources)
    draw = random.Random(seed)
    names = [f"R{k + 1}" for k in range(resources)]
    low, high = (max(1, round(share * capacity)) for share in demands)
    horizon = round(tasks * longest * (low + high) / capacity / 6) if dates else 0
    return ResourceInstance(
        [
            Task(
                f"T{k + 1}",
                draw.randint(1, longest),
                {name: draw.randint(low, high) for name in names},
                draw.randint(0, horizon),
                draw.randint(0, horizon),
            )
            for k in range(tasks)
        ],
        [Resource(name, capacity) for name in names],
        machines,
        name=f"Random tasks (seed {seed})",
    )


def speed_up(time: float, widths: Iterable[int], law: str = "amdahl", parallel: float = 0.9) -> dict[int, float]:
    """Work out a malleable task's run times from a law.

    Args:
        time: On one processor.
        widths: The numbers of processors ℓ.
        law: "amdahl": the share `parallel` of the work divides. "power": time ÷ ℓ^`parallel`. "linear": time ÷ ℓ.
        parallel: From 0 to 1.

    Returns:
        The `times` of a `ParallelTask`, to six digits.

    Example:
        >>> speed_up(8, [1, 4], "amdahl", 0.5)
        {1: 8.0, 4: 5.0}
    """
    if law not in LAWS:
        raise InputError(f"The speed-up law must be one of {', '.join(LAWS)}, not {quoted(law)}.")
    if not 0 <= parallel <= 1:
        raise InputError(f"The parallel share must be between 0 and 1, not {parallel}.")
    if law == "amdahl":
        return {width: float(f"{time * (1 - parallel + parallel / width):.6g}") for width in widths}
    exponent = parallel if law == "power" else 1
    return {width: float(f"{time / width**exponent:.6g}") for width in widths}


def random_parallel(
    tasks: int, processors: int, *, law: str | None = "amdahl", topology: str = "complete", seed: int = 0
) -> ParallelInstance:
    """Make rigid or malleable tasks.

    Args:
        tasks: How many.
        processors: How many.
        law: As in `speed_up`, or None for rigid tasks.
        topology: "complete", "line" or "hypercube".
        seed: The same seed gives the same instance.

    Returns:
        The instance.
    """
    limits.require_at_most(tasks, limits.TASKS, "tasks")
    limits.require_at_most(tasks * (processors if law else 1), limits.DEMANDS, "run times")
    draw = random.Random(seed)
    offered = [width for width in range(1, processors + 1) if topology != "hypercube" or width.bit_count() == 1]
    rigid_widths = offered[: max(1, round(0.75 * len(offered)))]
    made = []
    for k in range(tasks):
        times: dict[int, float] = {draw.choice(rigid_widths): draw.randint(1, 12)}
        if law:
            time_on_one = draw.randint(8, 60)
            widths = offered[: draw.randint((len(offered) + 1) // 2, len(offered))]
            times = speed_up(time_on_one, widths, law, draw.randint(70, 98) / 100)
        made.append(ParallelTask(f"T{k + 1}", times))
    return ParallelInstance(made, processors, topology, name=f"Random parallel tasks (seed {seed})")
