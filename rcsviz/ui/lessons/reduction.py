"""From Improve's own mix to the answer."""

from dataclasses import replace

from rcsviz.figures.player.showing import Panel, Showing
from rcsviz.model.numbers import plural, show
from rcsviz.model.recording import Frame
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import Exhibit, Lesson
from rcsviz.ui.lessons.runs import TASKS, recorded, showing, still, without_choices

_PANELS: list[Panel] = ["coverage", "outline"]


def situation() -> Showing:
    result = recorded(TASKS.usual)
    last = without_choices(result.frames)[-1]
    return still("reduction", result.instance, last, _PANELS, _narrate(last)[0])


def build(tasks: str) -> Exhibit:
    result = recorded(tasks)
    last = without_choices(result.frames)[-1]
    assert last.outline is not None
    facts = {
        "raw": last.outline.value,
        "sets": last.outline.configurations,
        "answer": result.objective,
        "halfway": (last.outline.value + result.objective) / 2,
        "best": solve(result.instance).objective,
    }
    picture = showing(f"reduction, {tasks}", result.instance, [last], _PANELS, _narrate, last.row.iteration)
    return Exhibit(result.instance, replace(picture, result=result, opening="end"), facts)


def _narrate(frame: Frame) -> tuple[str, list[str]]:
    assert frame.outline is not None
    sets, length = plural(frame.outline.configurations, "set"), show(frame.outline.value, 4)
    return (
        f"Improve has stopped. Its mix holds {sets}, and stretched until everything is covered, it takes {length}.",
        [],
    )


LESSON = Lesson(situation, build, [TASKS])
