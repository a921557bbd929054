"""From each task's coverage to its price."""

from dataclasses import replace
from functools import partial

from rcsviz.figures.player.showing import Showing
from rcsviz.model import Instance
from rcsviz.model.numbers import show
from rcsviz.model.recording import Frame
from rcsviz.ui.lessons.lesson import Exhibit, Lesson
from rcsviz.ui.lessons.runs import TASKS, named, parts_of, recorded, showing, still, without_choices

ASKED_AT = 3  # the first iteration in which all four coverages differ


def situation() -> Showing:
    result = recorded(TASKS.usual)
    before, frame = without_choices(result.frames)[ASKED_AT - 2 : ASKED_AT]
    assert before.outline is not None  # a frame holds the mix after its step
    unframed = [part._replace(is_chosen=False) for part in before.outline.slices]
    frame = replace(frame, outline=before.outline._replace(slices=unframed))
    name, duration = result.instance.names[0], result.instance.run_times[0][1]
    coverage = parts_of(frame).coverage[0]
    sentence = (
        f"This mix fills r = {show(frame.trial, 3)}. In that time it runs {name} for {show(coverage * duration, 3)} "
        f"of the {duration} that {name} needs: a coverage of {coverage:.1%}."
    )
    return still("coverage", result.instance, frame, ["coverage", "outline"], sentence)


def build(tasks: str) -> Exhibit:
    result = recorded(tasks)
    instance, frame = result.instance, result.frames[ASKED_AT - 1]
    coverage, prices, _, _ = parts_of(frame)
    worst, second = coverage.argsort(kind="stable")[:2]
    facts = {
        "worst": instance.names[worst],
        "second": instance.names[second],
        "least": coverage[worst],
        "trial": frame.trial,
        "length": frame.trial / coverage[worst],
        "better": coverage[second] / coverage[worst],
        "dearer": prices[worst] / prices[second],
        "worst_lead": 100 * (coverage[worst] - frame.row.theta),
        "second_lead": 100 * (coverage[second] - frame.row.theta),
    }
    frames, narrator = without_choices(result.frames), partial(_narrate, instance)
    picture = showing(f"coverage, {tasks}", instance, frames, ["coverage", "prices"], narrator, ASKED_AT)
    return Exhibit(instance, picture, facts)


def _narrate(instance: Instance, frame: Frame) -> tuple[str, list[str]]:
    coverage, prices, _, _ = parts_of(frame)
    leads = 100 * (coverage - frame.row.theta)
    dearest = int(prices.argmax())
    sentence = (
        f"The lead of {named(instance, [dearest])} over θ is only {show(leads[dearest], 2)} points. "
        f"No lead is smaller, so no price is higher than its {show(prices[dearest], 3)}."
    )
    return sentence, [
        "Leads over θ:",
        *(f"{name}: {lead:.1f}" for name, lead in zip(instance.names, leads, strict=True)),
    ]


LESSON = Lesson(situation, build, [TASKS])
