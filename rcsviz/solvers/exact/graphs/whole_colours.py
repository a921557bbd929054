"""Where a clique is tight, an ordinary colouring often ends the run."""

import math

import numpy as np

from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE
from rcsviz.schedule.spans import Span
from rcsviz.solvers.colouring.tabu import tabu_colourings
from rcsviz.solvers.search import Search


def by_whole_colours(search: Search) -> None:
    problem, best, tuning = search.problem, search.best, search.tuning.graphs
    weight = float(problem.work[0])
    least = math.ceil(best.bound.value / weight - OPTIMALITY_TOLERANCE)
    is_ordinary = len(best.spans) == problem.rows
    if not is_ordinary or least < 3 or not _may_suffice(search, least):  # two colours need no search
        return
    colours = np.unique([span.start for span in sorted(best.spans)], return_inverse=True)[1]
    moves = min(tuning.moves_per_pair * problem.rows**2, tuning.most_moves) * min(1, tuning.usual_colours / least)
    for fewer in tabu_colourings(problem.conflicts, colours, least, int(moves), search.seed, search.stop):
        colours = fewer
        numbered = enumerate(colours.tolist())
        best.offer([Span(vertex, colour * weight, (colour + 1) * weight) for vertex, colour in numbered])
        search.report()
    search.known += [tuple(np.flatnonzero(colours == colour).tolist()) for colour in range(colours.max() + 1)]


def _may_suffice(search: Search, colours: int) -> bool:
    """Whether so many independent sets are large enough to hold all vertices."""
    found = search.pricer.harvest(np.ones(search.problem.rows), 0.0, 0).configurations
    largest = max(map(len, found), default=0)
    return search.tuning.graphs.colour_slack * colours * largest >= search.problem.rows
