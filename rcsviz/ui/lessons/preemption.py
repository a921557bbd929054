"""A list schedule, the best without preemption, and what each further preemption buys."""

from functools import lru_cache

from rcsviz.analysis.curve import curve
from rcsviz.analysis.small import unpreempted
from rcsviz.analysis.summary import limits_text
from rcsviz.examples import sample
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import MUTED, shades
from rcsviz.figures.comparisons.curve import draw_curve
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import machine_rows
from rcsviz.figures.schedules.paint import Paint
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.schedule.lists import longest_task_first
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_SAMPLES = {"Two machines": "three_on_two", "One oven": "bakery", "Cluster": "cluster"}
_SECONDS = 0.4


@lru_cache
def _points(name: str) -> list[Result]:
    """The lesson speaks of the best schedule without preemption, so that one is proved whatever it takes."""
    none = solve(sample(name), max_preemptions=0)
    *_, points = curve(solve(sample(name)), (_SECONDS,), known=[none])
    return points


def build(which: str, allowed: int) -> Exhibit:
    instance = sample(_SAMPLES[which])
    points = _points(_SAMPLES[which])
    problem = formulate(instance)
    listed = unpreempted(problem, longest_task_first(problem))
    chosen = points[min(allowed, len(points) - 1)]
    canvas = Canvas(HEIGHT)
    shortest = "Shortest" if chosen.status == "optimal" else "Shortest found"
    for title, result, place in (
        ("List schedule", listed, (0.58, 1)),
        (f"{shortest} {limits_text(chosen)}", chosen, (0, 0.42)),
    ):
        panel = canvas.panel(x=(0, 0.57), y=place, title=f"{title}: {show(result.objective)}")
        draw_gantt(panel, result, machine_rows(result), Paint(shades(instance)), 8)
        panel.rule(x=result.objective, dash="solid")
        panel.x["range"] = [0, 1.02 * listed.objective]
        panel.y["visible"] = False
    panel = canvas.panel(x=(0.67, 1), title="What each buys")
    draw_curve(panel, points, chosen.max_preemptions)
    panel.dots([0], [listed.objective], MUTED, symbol="x", hoverinfo="y")
    panel.note(f"list schedule, {show(listed.objective)}", 0, listed.objective, xanchor="left", xshift=20)
    none, best = points[0].objective, points[-1].objective
    facts = {"listed": listed.objective, "none": none, "best": best, "saved": f"{1 - best / none:.0%}"}
    return Exhibit(instance, canvas.figure(), facts, "answer" if listed.objective > none * SAME else "as-good")


LESSON = Lesson([Control("Instance", list(_SAMPLES), "Cluster"), Control("Preemptions allowed", range(6), 0)], build)
