"""Fractional colourings, from C5 to Mycielski's graphs."""

from collections.abc import Callable
from functools import partial

from rcsviz import examples, figures
from rcsviz.analysis.chromatic import improving, least_possible, ordinary_colouring
from rcsviz.analysis.colours import heaviest_clique_found
from rcsviz.analysis.small import proof_from
from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance
from rcsviz.model.tolerances import SAME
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
    clique = heaviest_clique_found(graph)
    quick = ordinary_colouring(graph)._replace(least=least_possible(result, clique.weight))
    ordinary = [quick, *improving(graph, quick, clique.names, Stop())][-1]
    facts = {
        "value": str(result.fraction),
        "clique": clique.weight,
        "ordinary": ordinary.weight,
        "vertices": len(graph.names),
        "independent": counting.best_rate,
        "counted": counting.bound,
        "makespan": solve(examples.graph_as_schedule(graph), polish=False).objective,
    }
    verdict = "answer" if counting.bound * SAME >= result.objective else "uneven"
    return Exhibit(graph, figures.coloring(result, height=HEIGHT), facts, verdict)


LESSON = Lesson([Control("Graph", list(GRAPHS), "C5")], build)
