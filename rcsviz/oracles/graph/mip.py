"""The heaviest independent set as an integer program. For large planar and disk graphs, whose clique
relaxation is nearly exact, this beats both the diagram and the search."""

import highspy
import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.highs import is_optimal
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import SEARCH_SLACK
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.oracles.tuning import GRAPH
from rcsviz.problem.graph import Graph

_SCALE = 1e4  # of the largest profit, which puts HiGHS's absolute tolerances out of the way


def few_cliques(graph: Graph) -> list[list[int]] | None:
    """Cliques that hold every edge between them, if few will do."""
    if len(graph.neighbours) > 2 * GRAPH.most_edges_for_a_mip:
        return None
    around = [set(graph.around(vertex).tolist()) for vertex in range(graph.size)]
    uncovered = [neighbours.copy() for neighbours in around]
    cliques: list[list[int]] = []
    for vertex in range(graph.size):
        while uncovered[vertex]:
            clique = [vertex]
            common = around[vertex]
            while common:
                useful = common & uncovered[vertex]
                clique.append(min(useful or common))
                common = common & around[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            cliques.append(clique)
            if len(cliques) > GRAPH.most_cliques_per_vertex * graph.size:
                return None
    return cliques


def heaviest_by_mip(cliques: list[list[int]], profits: Floats, stop: Stop) -> Answer:
    size = len(profits)
    unit = profits.max() / _SCALE
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", SEARCH_SLACK)
    for callback in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
        callback.subscribe(lambda event: event.interrupt(stop.is_set()))
    columns = np.arange(size, dtype=np.int32)
    highs.addVars(size, np.zeros(size), np.ones(size))
    highs.changeColsCost(size, columns, -profits / unit)
    highs.changeColsIntegrality(size, columns, np.ones(size, np.uint8))
    members = np.concatenate(cliques).astype(np.int32)
    starts = np.cumsum([0, *map(len, cliques[:-1])]).astype(np.int32)
    highs.addRows(
        len(cliques),
        np.zeros(len(cliques)),
        np.ones(len(cliques)),
        len(members),
        starts,
        members,
        np.ones(len(members)),
    )
    highs.run()
    if not is_optimal(highs):
        return Answer((), 0.0, float(profits.sum()))
    chosen = np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
    return answer(chosen, profits, -highs.getInfo().mip_dual_bound * unit * (1 + 2 * SEARCH_SLACK))
