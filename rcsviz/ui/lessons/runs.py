"""The run of Improve that several lessons look at, each at another part of a step."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from rcsviz.compiled.arrays import Floats
from rcsviz.examples import cycle
from rcsviz.figures.player.showing import Panel, Showing
from rcsviz.model import Instance, Result
from rcsviz.model.recording import Frame
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.lessons.instances import five_tasks, four_tasks
from rcsviz.ui.lessons.lesson import Control

Narrator = Callable[[Frame], tuple[str, list[str]]]
INSTANCES: dict[str, Callable[[], Instance]] = {
    "Four tasks": four_tasks,
    "Five tasks": five_tasks,
    "A graph": partial(cycle, 7),
}
TASKS = Control("tasks", "Instance", list(INSTANCES), "Four tasks")
EPSILON = 0.5  # coarse, so that each step can be seen


@cache
def recorded(tasks: str, epsilon: float = EPSILON, step: str = "line-search", *, scaling: bool = False) -> Result:
    """The oracle is asked in every iteration, so each choice is the best-paid set."""
    settings = Settings(method="paper", epsilon=epsilon, step=step, scaling=scaling, always_ask=True, polish=False)
    return run(INSTANCES[tasks](), settings, frames=[])


class Parts(NamedTuple):
    """Of one step, before it is taken."""

    coverage: Floats
    prices: Floats
    pays: Floats
    chosen: list[int]


def parts_of(frame: Frame) -> Parts:
    assert frame.priced is not None
    assert frame.priced.coverage is not None
    chosen = frame.choice.tasks.tolist() if frame.choice else []
    return Parts(frame.priced.coverage, frame.priced.prices, frame.priced.pays, chosen)


def showing(
    run_name: str,
    instance: Instance,
    frames: Sequence[Frame],
    panels: Sequence[Panel],
    narrator: Narrator,
    opening: int,
) -> Showing:
    return Showing(
        run=run_name,
        instance=instance,
        method="paper",
        frames=frames,
        panels=panels,
        narrator=narrator,
        opening=opening,
    )


def still(run_name: str, instance: Instance, frame: Frame, panels: Sequence[Panel], sentence: str) -> Showing:
    return showing(f"{run_name}, asked", instance, [frame], panels, lambda _: (sentence, []), frame.row.iteration)


def without_choices(frames: Sequence[Frame]) -> list[Frame]:
    return [replace(frame, choice=None) for frame in frames]


def named(instance: Instance, tasks: Iterable[int]) -> str:
    *others, last = [instance.names[task] for task in tasks]
    listed = f"{', '.join(others)} and {last}" if others else last
    if instance.is_timed:
        return listed
    return f"{'vertices' if others else 'vertex'} {listed}"
