"""A plan with links of all kinds, relaxed to one whose links all run from a finish to a start.

Every schedule of the plan is one of the relaxed plan, with no more preemptions, so its bounds hold:

- A start that others wait for is a milestone before the task, and a finish that waits for others is one after it.
  The milestone may lie well away from the work, as if the task were begun or ended in an instant.
- A lead of d from A to B cuts them into chained parts. All of A but d comes before B, and A before all of B but d.
- One more milestone is released after the longest chain of links, which the rest may understate.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from rcsviz.model import ResourceInstance, Task
from rcsviz.model.names import unused_name
from rcsviz.model.numbers import Number, exact, finite
from rcsviz.model.precedences import LINKS
from rcsviz.model.relations import Link
from rcsviz.model.tolerances import WORK_TOLERANCE


class _Point(NamedTuple):
    task: str
    done: Fraction  # of its duration


class _Arc(NamedTuple):
    source: _Point
    target: _Point
    lag: Number = 0


class Relaxed(NamedTuple):
    instance: ResourceInstance
    """It begins with the plan's tasks, each cut down to its first part."""
    parts: dict[str, list[Task]]
    """Of each of the plan's tasks, in order."""


def relaxed(plan: ResourceInstance) -> Relaxed:
    durations = {task.name: exact(task.duration) for task in plan.tasks}
    arcs = [arc for link in plan.all_links for arc in _arcs_for(link, durations)]
    cuts = _cuts(arcs, durations)
    awaited_starts = {arc.source.task for arc in arcs if arc.source.done < cuts[arc.source.task][1]}
    waiting_finishes = {arc.target.task for arc in arcs if arc.target.done > cuts[arc.target.task][-2]}
    taken = set(plan.names)

    def added(task: Task, what: str, duration: Fraction = Fraction()) -> Task:
        name = unused_name(f"{task.name[:160]} ({what})", taken)
        taken.add(name)
        return replace(task, name=name, duration=finite(duration, "A part"))

    parts: dict[str, list[Task]] = {}
    chains: dict[str, list[Task]] = {}  # the parts, with the milestones around them
    for task in plan.tasks:
        first, *later = (end - start for start, end in pairwise(cuts[task.name]))
        parts[task.name] = [replace(task, duration=finite(first, "A part")) if later else task]
        parts[task.name] += [added(task, f"part {number}", length) for number, length in enumerate(later, 2)]
        before = [added(task, "start")] if task.name in awaited_starts else []
        after = [added(task, "finish")] if task.name in waiting_finishes else []
        chains[task.name] = [*before, *parts[task.name], *after]

    def ending_by(point: _Point) -> str:
        place = bisect_right(cuts[point.task], point.done) - 1
        if point.done == durations[point.task]:
            return chains[point.task][-1].name
        return parts[point.task][place - 1].name if place else chains[point.task][0].name

    def starting_from(point: _Point) -> str:
        place = bisect_left(cuts[point.task], point.done)
        if not place:
            return chains[point.task][0].name
        return parts[point.task][place].name if place < len(parts[point.task]) else chains[point.task][-1].name

    links = [Link(first.name, second.name) for chain in chains.values() for first, second in pairwise(chain)]
    links += [Link(ending_by(source), starting_from(target), lag=lag) for source, target, lag in arcs]
    tasks = [parts[name][0] for name in plan.names]
    tasks += [task for name, chain in chains.items() for task in chain if task.name != name]
    length = float(f"{plan.longest_chain[1]:.12g}")  # without the noise of its sum, which would spoil the grain
    tasks.append(Task(unused_name("longest chain", taken), 0, release=length))
    if plan.link_graph.has_cycles:
        links = _without_cycles(links)
    return Relaxed(replace(plan, tasks=tasks, **LINKS.as_fields(links)), parts)


def _arcs_for(link: Link, durations: dict[str, Fraction]) -> Iterator[_Arc]:
    source = _Point(link.first, durations[link.first] * link.from_finish)
    target = _Point(link.second, durations[link.second] * link.to_finish)
    if link.lag >= 0:
        yield _Arc(source, target, link.lag)
        return
    lead = -exact(link.lag)
    if lead <= source.done:
        yield _Arc(source._replace(done=source.done - lead), target)
    if target.done + lead <= durations[link.second]:
        yield _Arc(source, target._replace(done=target.done + lead))


def _cuts(arcs: Sequence[_Arc], durations: dict[str, Fraction]) -> dict[str, list[Fraction]]:
    """Per task, from 0 to its duration. None leaves a part that is too short to place."""
    wanted = defaultdict(set)
    for source, target, _ in arcs:
        for task, done in (source, target):
            wanted[task].add(done)
    shortest = WORK_TOLERANCE * float(sum(durations.values()))
    cuts = {}
    for task, duration in durations.items():
        kept = [Fraction()]
        for done in sorted(wanted[task]):
            if kept[-1] + shortest < done < duration - shortest:
                kept.append(done)
        cuts[task] = [*kept, duration]
    return cuts


def _without_cycles(links: list[Link]) -> list[Link]:
    """As the plan's links can be met, a cycle can only join milestones that fall on one moment."""
    components = nx.strongly_connected_components(nx.DiGraph([link.pair for link in links]))
    component = {name: number for number, names in enumerate(components) for name in names}
    return [link for link in links if component[link.first] != component[link.second] or link.first < link.second]
