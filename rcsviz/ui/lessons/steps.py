"""From the oracle's choice to the next prices."""

from functools import partial

from rcsviz.figures.player.showing import Panel, Showing
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.recording import Frame
from rcsviz.ui.lessons.lesson import Control, Exhibit, Lesson
from rcsviz.ui.lessons.oracle import ASKED_AT
from rcsviz.ui.lessons.runs import EPSILON, TASKS, named, parts_of, recorded, showing, still

_PANELS: list[Panel] = ["coverage", "prices", "outline"]
_RULES = {"The best": "line-search", "The paper's": "paper"}


def situation() -> Showing:
    result = recorded(TASKS.usual)
    frame = result.frames[ASKED_AT - 1]
    return still("steps", result.instance, frame, _PANELS, _coming(result, frame))


def build(tasks: str, step: str, epsilon: float) -> Exhibit:
    result = recorded(tasks, epsilon, _RULES[step])
    instance = result.instance
    before, after = result.frames[ASKED_AT - 1 : ASKED_AT + 1]
    watched = _left_out(before)[0]
    facts = {
        "chosen": named(instance, parts_of(before).chosen),
        "watched": instance.names[watched],
        "tau": before.row.tau,
        "before": parts_of(before).prices[watched],
        "after": parts_of(after).prices[watched],
        "iterations": result.iterations,
        "length": result.raw_objective,
    }
    picture = showing(
        f"steps, {tasks}, {step}, {epsilon}",
        instance,
        result.frames,
        _PANELS,
        partial(_narrate, result),
        ASKED_AT + 1,
    )
    return Exhibit(instance, picture, facts)


def _left_out(frame: Frame) -> list[int]:
    _, prices, _, chosen = parts_of(frame)
    return [task for task in range(len(prices)) if task not in chosen]


def _coming(result: Result, frame: Frame) -> str:
    picks = f"Now the oracle picks {named(result.instance, parts_of(frame).chosen)}"
    if not frame.row.tau:
        return f"{picks}. That is hardly better than the mix, so Improve stops."
    return f"{picks}, and that set takes over τ = {show(100 * frame.row.tau, 2)}% of the mix."


def _narrate(result: Result, frame: Frame) -> tuple[str, list[str]]:
    sentence = _coming(result, frame)
    for before in result.frames:
        if before.row.iteration == frame.row.iteration - 1:
            left_out = named(result.instance, _left_out(before))
            sentence = f"Left out of the last step, {left_out} lost coverage and got dearer (▲). {sentence}"
    return sentence, []


LESSON = Lesson(
    situation,
    build,
    [
        TASKS,
        Control(
            "step", "Step τ", list(_RULES), "The best", "The one that raises φ most, or the paper's safe, tiny one."
        ),
        Control("epsilon", "Tolerance ε", (EPSILON, 0.4, 0.3), EPSILON, "The next lesson explains it."),
    ],
)
