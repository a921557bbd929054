"""A plan in which every time is a whole number of ticks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import networkx as nx

from rcsviz.model import Instance, Piece
from rcsviz.model.link_graph import LinkGraph
from rcsviz.model.numbers import whole_units
from rcsviz.model.relations import Link

Runs = list[list[tuple[int, int]]]
"""Per task, when its pieces start and end. A milestone has one of no length."""


class Arc(NamedTuple):
    first: int
    second: int
    from_finish: bool
    to_finish: bool
    lag: int

    def allows(self, runs: Runs) -> int:
        """The earliest time for the end of `second` that it holds up."""
        return time_of(runs[self.first], self.from_finish) + self.lag


def time_of(pieces: Sequence[tuple[int, int]], is_finish: bool) -> int:
    return pieces[-1][1] if is_finish else pieces[0][0]


@dataclass(frozen=True, eq=False)
class TickPlan:
    names: Sequence[str]
    ticks_per_unit: int
    durations: list[int]
    releases: list[int]
    deliveries: list[int]
    may_pause: list[bool]
    links: list[Link]
    limits: list[tuple[int, list[int]]]  # per supply that can run short: its capacity, and what each task holds

    @staticmethod
    def of(instance: Instance, finer: int = 1) -> "TickPlan":
        durations = [times.get(1, 0) for times in instance.run_times]
        dates = [date for pair in instance.dates for date in pair]
        typed = list({1, *durations, *dates, *(link.lag for link in instance.all_links)})
        ticks = {time: count * finer for time, count in zip(typed, whole_units(typed), strict=True)}
        limits = list(instance.whole_demands)
        if instance.lanes:
            limits.append((instance.lanes, [int(duration > 0) for duration in durations]))
        return TickPlan(
            instance.names,
            ticks[1],
            [ticks[duration] for duration in durations],
            [ticks[release] for release, _ in instance.dates],
            [ticks[delivery] for _, delivery in instance.dates],
            [time > 0 and name not in instance.unbroken for name, time in zip(instance.names, durations, strict=True)],
            [link._replace(lag=ticks[link.lag]) for link in instance.all_links],
            [(capacity, held) for capacity, held in limits if sum(held) > capacity],
        )

    @cached_property
    def mirrored(self) -> "TickPlan":
        """With time running backwards."""
        kinds = {"FS": "FS", "SS": "FF", "FF": "SS", "SF": "SF"}
        links = [Link(second, first, kinds[kind], lag) for first, second, kind, lag in self.links]
        return replace(self, releases=self.deliveries, deliveries=self.releases, links=links)

    @cached_property
    def graph(self) -> LinkGraph:
        return LinkGraph(self.names, self.links)

    @cached_property
    def into(self) -> list[list[Arc]]:
        return [
            [Arc(first, second, link.from_finish, link.to_finish, int(link.lag)) for first, link in links]
            for second, links in enumerate(self.graph.into)
        ]

    @cached_property
    def on_cycles(self) -> list[Link]:
        if not self.graph.has_cycles:
            return []
        components = nx.strongly_connected_components(nx.DiGraph([link.pair for link in self.links]))
        component = {name: number for number, names in enumerate(components) for name in names}
        return [link for link in self.links if component[link.first] == component[link.second]]

    def earliest(self, *, with_pauses: bool) -> list[list[int]]:
        """Each task's start and finish if there is enough of everything. Raises `InputError` if there are none."""
        is_rigid = [not (with_pauses and may_pause) for may_pause in self.may_pause]
        times, _ = self.graph.earliest(self.releases, self.durations, is_rigid)
        return [[int(start), int(finish)] for start, finish in times]

    def value(self, runs: Runs) -> int:
        return max(pieces[-1][1] + delivery for pieces, delivery in zip(runs, self.deliveries, strict=True))

    def pieces(self, runs: Runs) -> list[Piece]:
        return [
            Piece(name, start / self.ticks_per_unit, end / self.ticks_per_unit)
            for name, pieces in zip(self.names, runs, strict=True)
            for start, end in pieces
            if end > start
        ]
