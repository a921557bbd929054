"""Column generation: the prices come from the linear program itself."""

from dataclasses import replace
from functools import cache

from rcsviz.figures.player.showing import Panel, Showing
from rcsviz.model import Result
from rcsviz.model.recording import Frame, Source
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.lessons.lesson import Exhibit, Lesson
from rcsviz.ui.lessons.runs import INSTANCES, TASKS, named, still, without_choices

_PANELS: list[Panel] = ["prices", "choice", "outline"]


@cache
def _solved(tasks: str) -> Result:
    return run(INSTANCES[tasks](), Settings(polish=False), frames=[])


def _rounds(result: Result) -> list[Frame]:
    return [frame for frame in result.frames if frame.source is not Source.STRATEGY]


def situation() -> Showing:
    result = _solved(TASKS.usual)
    first = without_choices(_rounds(result))[0]
    sentence = "The best schedule from a few first sets, and the prices at which each of those pays 1."
    return replace(still("exact", result.instance, first, _PANELS, sentence), method="exact")


def build(tasks: str) -> Exhibit:
    result = _solved(tasks)
    rounds = _rounds(result)
    first = rounds[0]
    assert first.outline is not None
    assert first.choice is not None
    facts = {
        "first": first.outline.value,
        "chosen": named(result.instance, first.choice.tasks.tolist()),
        "pay": first.choice.pay,
        "best": result.objective,
    }
    picture = Showing(
        run=f"exact, {tasks}",
        instance=result.instance,
        method="exact",
        frames=rounds,
        panels=_PANELS,
        opening=first.row.iteration,
    )
    return Exhibit(result.instance, picture, facts)


LESSON = Lesson(situation, build, [TASKS])
