"""Fractional colourings, from C5 to Mycielski's graphs."""

from collections.abc import Callable
from functools import partial

from rcsviz import examples, figures
from rcsviz.analysis.colours import heaviest_clique_found, ordinary_colouring
from rcsviz.analysis.small import proof_from
from rcsviz.model import ColoringInstance
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

GRAPHS: dict[str, Callable[[], ColoringInstance]] = {
    "C5": partial(examples.cycle, 5),
    "C7": partial(examples.cycle, 7),
    "Petersen": examples.petersen,
    "Mycielski of C5": partial(examples.mycielski, 1),
    "and once more": partial(examples.mycielski, 2),
}


def build(which: str) -> Exhibit:
    graph = GRAPHS[which]()
    result = solve(graph)
    counting = proof_from(graph, dict.fromkeys(graph.names, 1.0))
    facts = {
        "value": str(result.fraction),
        "clique": heaviest_clique_found(graph).weight,
        "ordinary": ordinary_colouring(graph).weight,
        "vertices": len(graph.names),
        "independent": counting.best_rate,
        "counted": counting.bound,
        "makespan": solve(examples.graph_as_schedule(graph), polish=False).objective,
    }
    return Exhibit(
        graph,
        figures.coloring(result, height=HEIGHT),
        facts,
        "answer" if counting.bound > result.objective - 1e-9 else "uneven",
    )


LESSON = Lesson([Control("Graph", list(GRAPHS), "C5")], build)
