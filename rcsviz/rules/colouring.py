"""Greedy colourings: each vertex in turn takes the lowest colours that no neighbour has.

Colours are intervals from 0 up, so a vertex takes as much as it weighs. With equal weights, that is one colour.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from rcsviz.model import ColoringInstance
from rcsviz.model.numbers import plural, show
from rcsviz.rules.decisions import Decision, Play
from rcsviz.rules.jobs import Jobs

Interval = tuple[int, int]
_MOST_INTERVALS_NAMED = 4


class Turn(NamedTuple):
    vertex: int
    colours: list[Interval]
    seen: int
    """How much colour its neighbours had by then."""


def in_order(graph: ColoringInstance, needs: Sequence[int], order: Sequence[int]) -> Iterator[Turn]:
    held: list[list[Interval]] = [[] for _ in needs]
    for vertex in order:
        if needs[vertex]:
            taken = _Colours()
            for interval in set(chain.from_iterable(map(held.__getitem__, graph.neighbours[vertex].tolist()))):
                taken.add(*interval)
            held[vertex] = taken.lowest_free(needs[vertex])
            yield Turn(vertex, held[vertex], taken.amount)


def by_saturation(graph: ColoringInstance, needs: Sequence[int], order: Sequence[int]) -> Iterator[Turn]:
    """Brélaz's DSATUR. Next is the vertex whose neighbours have the most colour; among those the heaviest, then
    the one with the most neighbours still to colour, then the first in `order`."""
    size = len(needs)
    seen = [_Colours() for _ in needs]
    saturation = np.where([need > 0 for need in needs], 0.0, -1.0)  # -1 for those that need no more
    weight_rank = np.unique([vertex.weight for vertex in graph.vertices], return_inverse=True)[1]
    degree = np.array([np.count_nonzero(saturation[around] == 0) for around in graph.neighbours], dtype=np.int64)
    precedence = (weight_rank * size + degree) * size - np.argsort(order)  # the three ties as digits of one number
    for _ in range(np.count_nonzero(saturation == 0)):
        tied = np.flatnonzero(saturation == saturation.max())
        vertex = int(tied[precedence[tied].argmax()])
        colours = seen[vertex].lowest_free(needs[vertex])
        yield Turn(vertex, colours, seen[vertex].amount)
        saturation[vertex] = -1
        around = graph.neighbours[vertex]
        around = around[saturation[around] >= 0]
        precedence[around] -= size
        affected = [seen[other] for other in around.tolist()]
        for start, end in colours:
            for taken in affected:
                taken.add(start, end)
        saturation[around] = [taken.amount for taken in affected]


class _Colours:
    """A union of intervals."""

    def __init__(self) -> None:
        self._edges: list[int] = []  # start, end, start, end, ...
        self.amount = 0

    def add(self, start: int, end: int) -> None:
        edges = self._edges
        first, last = bisect_left(edges, start), bisect_right(edges, end)
        if first % 2:
            first -= 1
            start = edges[first]
        if last % 2:
            end = edges[last]
            last += 1
        self.amount += end - start - sum(edges[first + 1 : last : 2]) + sum(edges[first:last:2])
        edges[first:last] = start, end

    def lowest_free(self, amount: int) -> list[Interval]:
        found = []
        start = 0
        for taken_from, taken_to in zip(self._edges[::2], self._edges[1::2], strict=True):
            if start + amount <= taken_from:
                break
            if start < taken_from:
                found.append((start, taken_from))
                amount -= taken_from - start
            start = taken_to
        return [*found, (start, start + amount)]


def greedy(jobs: Jobs, order: Sequence[int]) -> Play:
    turns = in_order(graph_of(jobs), jobs.durations, order)
    return _played(jobs, order, turns, lambda turn: "is next in the list")


def largest_first(jobs: Jobs, order: Sequence[int]) -> Play:
    """With equal weights, this is Welsh and Powell's rule."""
    graph = graph_of(jobs)
    order = sorted(order, key=lambda vertex: (-jobs.durations[vertex], -len(graph.neighbours[vertex])))

    def merit(turn: Turn) -> str:
        if jobs.common_duration is None:
            return f"is the heaviest that is left ({jobs.text(jobs.durations[turn.vertex])})"
        return f"has the most neighbours of those left ({len(graph.neighbours[turn.vertex])})"

    return _played(jobs, order, in_order(graph, jobs.durations, order), merit)


def dsatur(jobs: Jobs, order: Sequence[int]) -> Play:
    def merit(turn: Turn) -> str:
        if not turn.seen:
            tie = "has the most neighbours" if jobs.common_duration else "is the heaviest"
            return f"{tie} of those left, none of which sees a colour"
        if jobs.common_duration == 1:
            return f"sees {plural(turn.seen, 'colour')} among its neighbours, and none that is left sees more"
        return f"sees {jobs.text(turn.seen)} of colour among its neighbours, and none that is left sees more"

    return _played(jobs, order, by_saturation(graph_of(jobs), jobs.durations, order), merit)


def graph_of(jobs: Jobs) -> ColoringInstance:
    assert isinstance(jobs.instance, ColoringInstance)
    return jobs.instance


def _played(jobs: Jobs, order: Sequence[int], turns: Iterator[Turn], merit: Callable[[Turn], str]) -> Play:
    decisions = []
    used = 0
    for turn in turns:
        name, top = jobs.names[turn.vertex], turn.colours[-1][1]
        if jobs.common_duration != 1:
            choice = f"It takes the lowest colours that no neighbour has: {_intervals_text(jobs, turn.colours)}."
        elif top > used > 0:
            choice = f"Its neighbours have every colour so far, so it opens colour {top}."
        else:
            choice = f"It takes colour {top}, the lowest that no neighbour has."
        used = max(used, top)
        pieces = tuple(piece for start, end in turn.colours for piece in jobs.pieces(turn.vertex, start, end))
        decisions.append(Decision(f"{name} {merit(turn)}. {choice}", name, jobs.time(top), pieces))
    return Play(jobs.instance, [jobs.names[vertex] for vertex in order], decisions)


def _intervals_text(jobs: Jobs, intervals: Sequence[Interval]) -> str:
    texts = [f"{show(jobs.time(start))} to {show(jobs.time(end))}" for start, end in intervals]
    if len(texts) > _MOST_INTERVALS_NAMED:
        return f"{len(texts)} intervals, from {texts[0]} up to {texts[-1]}"
    return " and ".join(texts)
