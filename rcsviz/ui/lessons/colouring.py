"""Fractional colourings, from odd cycles to Mycielski's graphs."""

from collections.abc import Callable
from functools import partial
from typing import Any

from plotly.graph_objects import Figure

from rcsviz import examples, figures
from rcsviz.analysis.chromatic import improving, least_possible, ordinary_colouring
from rcsviz.analysis.colours import heaviest_clique_found
from rcsviz.analysis.small import proof_from
from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.tolerances import SAME
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

GRAPHS: dict[str, Callable[[], ColoringInstance]] = {
    "Cycle of 5": partial(examples.cycle, 5),
    "Cycle of 7": partial(examples.cycle, 7),
    "Petersen": examples.petersen,
    "Mycielski 11": partial(examples.mycielski, 1),
    "Mycielski 23": partial(examples.mycielski, 2),
}


def situation() -> Figure:
    return figures.coloring(solve(examples.cycle(5)), height=HEIGHT)


def build(graph: str) -> Exhibit:
    result = solve(GRAPHS[graph]())
    facts = _facts(result)
    caption = "caption" if facts["counted"] * SAME >= result.objective else "uneven"
    return Exhibit(result.instance, figures.coloring(result, height=HEIGHT), facts, caption)


def _facts(result: Result) -> dict[str, Any]:
    graph = result.instance
    assert isinstance(graph, ColoringInstance)
    counting = proof_from(graph, dict.fromkeys(graph.names, 1.0))
    clique = heaviest_clique_found(graph)
    quick = ordinary_colouring(graph)._replace(least=least_possible(result, clique.weight))
    ordinary = [quick, *improving(graph, quick, clique.names, Stop())][-1]
    return {
        "value": str(result.fraction),
        "ordinary": ordinary.weight,
        "vertices": len(graph.names),
        "independent": counting.best_rate,
        "counted": counting.bound,
        "five": str(solve(examples.cycle(5)).fraction),
    }


LESSON = Lesson(situation, build, [Control("graph", "Graph", list(GRAPHS), "Cycle of 7")])
