"""A list schedule beside the preemptive optimum."""

from rcsviz import figures
from rcsviz.analysis.small import for_list_schedules, unpreempted
from rcsviz.examples import sample
from rcsviz.model.parameter import Parameter
from rcsviz.schedule.lists import longest_task_first
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_SAMPLES = {"Two machines": "three_on_two", "One oven": "bakery", "Cluster": "cluster"}


def build(which: str, extra: int) -> Exhibit:
    instance = sample(_SAMPLES[which])
    first = Parameter("duration", instance.names[0])
    instance = first.set(instance, first.get(instance) + extra)
    problem = for_list_schedules(instance)
    listed, best = unpreempted(problem, longest_task_first(problem)), solve(instance)
    pair = {"Longest task first, never interrupted": listed, "Preemptive optimum": best}
    figure = figures.side_by_side(pair, by="machine" if which == "Two machines" else "task", height=HEIGHT)
    saved = 1 - best.objective / listed.objective
    facts = {
        "listed": listed.objective,
        "best": best.objective,
        "saved": f"{saved:.0%}",
        "preemptions": best.preemptions,
    }
    return Exhibit(instance, figure, facts, "answer" if saved > 1e-9 else "nothing")


LESSON = Lesson(
    [Control("Instance", list(_SAMPLES), "Two machines"), Control("Lengthen the first task by", range(13), 0)], build
)
