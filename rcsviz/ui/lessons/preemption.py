"""The shortest schedule without preemption, and what each further preemption buys."""

from functools import cache

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.style import BLUE, INK, aside, shades
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.usage_profile import draw_profile
from rcsviz.model import Resource, ResourceInstance, Result, Task
from rcsviz.model.numbers import plural, show
from rcsviz.model.result import end_times
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_JOBS = {"Scan": (5, 3, 6), "Train": (5, 5, 8), "Zip": (5, 2, 4), "Sort": (4, 4, 8), "Test": (5, 2, 5)}
_INSTANCE = ResourceInstance(
    [Task(name, duration, {"CPU": cpu, "RAM": ram}) for name, (duration, cpu, ram) in _JOBS.items()],
    [Resource("CPU", 8), Resource("RAM", 16)],
    name="Five jobs",
)
BUDGETS = range(4)
_ENOUGH = 2  # preemptions, for the optimum


@cache
def shortest(allowed: int) -> Result:
    return solve(_INSTANCE, max_preemptions=allowed)


def situation() -> Canvas:
    return _schedules(shortest(_ENOUGH), width=1)


def build(allowed: int) -> Exhibit:
    chosen = shortest(allowed)
    canvas = _schedules(chosen, width=0.7)
    lengths = [shortest(budget).objective for budget in BUDGETS]
    _draw_lengths(canvas.panel(x=(0.78, 1), title="Makespan"), lengths, allowed)
    facts = {
        "none": lengths[0],
        "one": lengths[1],
        "best": solve(_INSTANCE).objective,
        "enough": _ENOUGH,
        "halfway": (lengths[0] + lengths[-1]) / 2,
        "allowed": plural(allowed, "preemption"),
        "length": chosen.objective,
        "saved": 1 - chosen.objective / lengths[0],
    }
    return Exhibit(_INSTANCE, canvas, facts)


def _schedules(preempted: Result, width: float) -> Canvas:
    canvas = Canvas(HEIGHT, uniformtext={"minsize": 12, "mode": "show"})  # also on the lowest boxes
    whole = shortest(0)
    for result, top in ((whole, 1), (preempted, 0.44)):
        cpu = canvas.panel((0, width), (top - 0.21, top), _title(result))
        ram = canvas.panel((0, width), (top - 0.44, top - 0.23))
        for panel, supply in zip((cpu, ram), _INSTANCE.supplies, strict=True):
            draw_profile(panel, result, supply, Paint(shades(_INSTANCE)))
            panel.rule(x=result.objective, dash="solid")
            panel.y.update(title={"text": supply.name}, tickvals=[supply.capacity])
            panel.x.update(range=[0, 1.01 * whole.objective], dtick=2, showticklabels=False)
    canvas.panels[-1].x.update(showticklabels=True, title={"text": "time"})
    return canvas


def _title(result: Result) -> str:
    ends = end_times(result.instance, result.pieces)
    cuts = [f"✂ {task} at {show(end)}" for task, _, end, _ in result.pieces if end < ends[task]]
    title = f"With {plural(len(cuts), 'preemption')}" if cuts else "Without preemption"
    return f"{title}: {show(result.objective)}{aside(', '.join(cuts))}"


def _draw_lengths(panel: Panel, lengths: list[float], allowed: int) -> None:
    labels = [show(length) for length in lengths]
    style: Spec = {"text": labels, "textposition": "top right", "hoverinfo": "skip", "marker": {"size": 10}}
    panel.line(list(BUDGETS), lengths, BLUE, mode="lines+markers+text", **style)
    panel.dots([allowed], [lengths[allowed]], INK, symbol="circle-open", size=20, hoverinfo="skip")
    panel.x.update(range=[-0.4, BUDGETS[-1] + 0.8], dtick=1, title={"text": "preemptions allowed"})
    panel.y.update(range=[min(lengths) - 1, max(lengths) + 0.5], dtick=1)


LESSON = Lesson(situation, build, [Control("allowed", "Preemptions allowed", BUDGETS, 1)])
