"""From the prices to the best-paid set."""

from functools import partial

from rcsviz.figures.player.showing import Panel, Showing
from rcsviz.model import Instance
from rcsviz.model.numbers import show
from rcsviz.model.recording import Frame
from rcsviz.ui.lessons.lesson import Exhibit, Lesson
from rcsviz.ui.lessons.runs import TASKS, named, parts_of, recorded, showing, still, without_choices

ASKED_AT = 6  # there, the best-paid of the four tasks is not in the best-paid set
_PANELS: list[Panel] = ["prices", "choice"]


def situation() -> Showing:
    result = recorded(TASKS.usual)
    frame = without_choices(result.frames)[ASKED_AT - 1]
    sentence = f"The prices in iteration {ASKED_AT}, each task's pay, and the memory that it needs."
    return still("oracle", result.instance, frame, _PANELS, sentence)


def build(tasks: str) -> Exhibit:
    result = recorded(tasks)
    instance, frame = result.instance, result.frames[ASKED_AT - 1]
    _, prices, pays, chosen = parts_of(frame)
    second, top = pays.argsort()[-2:]
    facts = {
        "trial": frame.trial,
        "top": instance.names[top],
        "top_price": prices[top],
        "top_duration": instance.run_times[top][1],
        "top_pay": pays[top],
        "top_two": named(instance, sorted((top, second))),
        "chosen": named(instance, chosen),
        "pay": frame.offered,
    }
    picture = showing(f"oracle, {tasks}", instance, result.frames, _PANELS, partial(_narrate, instance), ASKED_AT)
    return Exhibit(instance, picture, facts)


def _narrate(instance: Instance, frame: Frame) -> tuple[str, list[str]]:
    _, _, pays, chosen = parts_of(frame)
    pay = show(frame.offered, 3)
    if len(chosen) > 1:
        pay = f"{' + '.join(show(part, 3) for part in pays[chosen])} = {pay}"
    return f"The oracle picks {named(instance, chosen)}, for a pay of {pay}. No other set that fits pays more.", []


LESSON = Lesson(situation, build, [TASKS])
