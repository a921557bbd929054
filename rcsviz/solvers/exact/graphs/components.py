"""Each component of a graph's core is coloured only as well as the worst one needs."""

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.spans import Span
from rcsviz.solvers.best import NO_GAP
from rcsviz.solvers.exact.graphs import peeling
from rcsviz.solvers.search import Search


def by_components(search: Search) -> None:
    problem, best = search.problem, search.best
    graph = problem.conflicts
    peeled = peeling.peel(graph, problem.work, best.bound.value, search.tuning.graphs, search.stop)
    components = graph.components(peeled)
    colourings = _split(best.spans, components)
    lengths = [max(span.end for span in spans) for spans in colourings]
    for number, vertices in enumerate(components):
        if lengths[number] > best.bound.value * NO_GAP and not search.stop.is_set():
            others = max([best.bound.value, *lengths[:number], *lengths[number + 1 :]])
            colourings[number] = _improved(search, vertices, colourings[number], others)
            lengths[number] = max(span.end for span in colourings[number])
    core = []
    for vertices, spans in zip(components, colourings, strict=True):
        core += [Span(int(vertices[place]), start, end) for place, start, end in spans]
    best.offer(peeling.put_back(graph, problem.work, peeled, core, max([best.bound.value, *lengths])))


def _split(spans: list[Span], components: list[Ints]) -> list[list[Span]]:
    """Each component's spans, with its vertices numbered from 0."""
    homes = {}
    for number, vertices in enumerate(components):
        homes.update({vertex: (number, place) for place, vertex in enumerate(vertices.tolist())})
    colourings: list[list[Span]] = [[] for _ in components]
    for vertex, start, end in spans:
        if vertex in homes:
            number, place = homes[vertex]
            colourings[number].append(Span(place, start, end))
    return colourings


def _improved(search: Search, vertices: Ints, spans: list[Span], others: float) -> list[Span]:
    """One component's colouring. Its bound is one of the whole graph."""
    given = search.best.bound
    part = search.below(problem=search.problem.part(vertices), start=None, given_bound=given, other_parts=others)
    part.best.adopt(spans)
    place = {vertex: number for number, vertex in enumerate(vertices.tolist())}
    part.known = [tuple(place[vertex] for vertex in items if vertex in place) for items in search.known]
    part.run()
    if part.best.bound is not given:
        prices = np.zeros(search.problem.rows)
        prices[vertices] = part.best.bound.prices
        search.best.offer_bound(Bound(part.best.bound.value, prices))
    return part.best.spans
