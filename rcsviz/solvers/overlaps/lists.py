"""List schedules: task after task goes to the earliest time that its links and the resources allow."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from rcsviz.solvers.overlaps import tuning
from rcsviz.solvers.overlaps.ticks import Arc, Runs, TickPlan, time_of


class _Loads:
    """Per supply, the moments at which its use changes, and what is left from each of them on."""

    def __init__(self, plan: TickPlan, needs: Sequence[list[tuple[int, int]]]) -> None:
        self._needs = needs
        self._moments = [[0] for _ in plan.limits]
        self._left = [[capacity] for capacity, _ in plan.limits]

    def book(self, task: int, start: int, end: int, times: int = 1) -> None:
        for supply, demand in self._needs[task]:
            moments, left = self._moments[supply], self._left[supply]
            for moment in (start, end):
                place = bisect_right(moments, moment)
                if moments[place - 1] < moment:
                    moments.insert(place, moment)
                    left.insert(place, left[place - 1])
            for place in range(bisect_left(moments, start), bisect_left(moments, end)):
                left[place] -= demand * times

    def _obstacle(self, task: int, start: int, end: int) -> tuple[int, int] | None:
        """The first stretch between these times in which the task does not fit."""
        found = None
        for supply, demand in self._needs[task]:
            moments, left = self._moments[supply], self._left[supply]
            for place in range(bisect_right(moments, start) - 1, bisect_left(moments, end)):
                if left[place] < demand:
                    beyond = place + 1
                    while left[beyond] < demand:
                        beyond += 1
                    end = max(start, moments[place])
                    found = end, moments[beyond]
                    break
        return found

    def whole(self, task: int, start: int, length: int) -> tuple[int, int]:
        while obstacle := self._obstacle(task, start, start + length):
            _, start = obstacle
        return start, start + length

    def in_pieces(self, task: int, start: int, length: int) -> list[tuple[int, int]]:
        pieces = []
        while obstacle := self._obstacle(task, start, start + length):
            if obstacle[0] > start:
                pieces.append((start, obstacle[0]))
                length -= obstacle[0] - start
            _, start = obstacle
        return [*pieces, (start, start + length)]


class Lists:
    def __init__(self, plan: TickPlan, most_pauses: int) -> None:
        """Raises `InputError` if the links cannot be met without a pause, and none is allowed."""
        self.plan = plan
        self.heads = plan.earliest(with_pauses=most_pauses > 0)
        self._most_pauses = most_pauses
        self._needs = _needs(plan)
        arcs = [arc for into in plan.into for arc in into]
        self._awaited_starts = {arc.first for arc in arcs if not arc.from_finish}
        # A cycle is opened where it leads back in time.
        number = plan.graph.number
        on_cycles = {(number[link.first], number[link.second]) for link in plan.on_cycles}
        self._backward: list[Arc] = []
        self._forward: list[list[Arc]] = [[] for _ in plan.names]
        self._successors: list[list[int]] = [[] for _ in plan.names]
        for arc in arcs:
            if arc[:2] in on_cycles and (self.heads[arc.first], arc.first) > (self.heads[arc.second], arc.second):
                self._backward.append(arc)
            else:
                self._forward[arc.second].append(arc)
                self._successors[arc.first].append(arc.second)

    def schedule(self, priorities: Sequence[float]) -> Runs | None:
        """The lowest go first. Only with a cycle of links may there be none."""
        order = self._order(priorities)
        floors = [times.copy() for times in self.heads]
        for _ in range(tuning.MOST_PASSES):
            runs = self._placed(order, floors)
            broken = [arc for arc in self._backward if time_of(runs[arc.second], arc.to_finish) < arc.allows(runs)]
            if not broken:
                return runs
            for arc in broken:
                floors[arc.second][arc.to_finish] = max(floors[arc.second][arc.to_finish], arc.allows(runs))
        return None

    def _order(self, priorities: Sequence[float]) -> list[int]:
        awaited = [len(arcs) for arcs in self._forward]
        ready = sorted((priorities[task], task) for task, count in enumerate(awaited) if not count)
        order = []
        while ready:
            _, task = heapq.heappop(ready)
            order.append(task)
            for successor in self._successors[task]:
                awaited[successor] -= 1
                if not awaited[successor]:
                    heapq.heappush(ready, (priorities[successor], successor))
        return order

    def _placed(self, order: Sequence[int], floors: Sequence[list[int]]) -> Runs:
        loads = _Loads(self.plan, self._needs)
        runs: Runs = [[] for _ in order]
        pauses_left = self._most_pauses
        for task in order:
            start, finish = _allowed(floors[task], self._forward[task], runs)
            duration = self.plan.durations[task]
            pieces = self._with_pauses(loads, task, start, finish) if pauses_left and self.plan.may_pause[task] else []
            if not 0 < len(pieces) <= pauses_left + 1:
                pieces = [loads.whole(task, max(start, finish - duration), duration)]
            pauses_left -= len(pieces) - 1
            runs[task] = pieces
            for piece in pieces:
                loads.book(task, *piece)
        return runs

    def _with_pauses(self, loads: _Loads, task: int, start: int, finish: int) -> list[tuple[int, int]]:
        """If others wait for its start while its finish is held up, half of it runs early and half late."""
        duration = self.plan.durations[task]
        if start + duration >= finish or task not in self._awaited_starts or duration == 1:
            return loads.in_pieces(task, max(start, finish - duration), duration)
        late = duration // 2
        pieces = loads.in_pieces(task, start, duration - late)
        return _joined(pieces + loads.in_pieces(task, max(pieces[-1][1], finish - late), late))


def shifted_left(plan: TickPlan, runs: Runs) -> Runs:
    """Each piece as early as the others allow. To move one forward breaks no link that leaves its task."""
    runs = [pieces.copy() for pieces in runs]
    loads = _Loads(plan, _needs(plan))
    for task, pieces in enumerate(runs):
        for piece in pieces:
            loads.book(task, *piece)
    for _ in range(tuning.MOST_PASSES):
        before = [pieces.copy() for pieces in runs]
        by_start = sorted((piece, task, k) for task, pieces in enumerate(runs) for k, piece in enumerate(pieces))
        for (start, end), task, k in by_start:
            earliest, finish = _allowed([plan.releases[task], 0], plan.into[task], runs)
            if k:
                _, earliest = runs[task][k - 1]
            if k == len(runs[task]) - 1:
                earliest = max(earliest, finish - (end - start))
            loads.book(task, start, end, times=-1)
            runs[task][k] = loads.whole(task, earliest, end - start)
            loads.book(task, *runs[task][k])
        runs = [_joined(pieces) for pieces in runs]
        if runs == before:
            break
    return runs


def _needs(plan: TickPlan) -> list[list[tuple[int, int]]]:
    """Per task, the supplies that it holds and how much of each."""
    return [
        [(supply, held[task]) for supply, (_, held) in enumerate(plan.limits) if held[task]]
        for task in range(len(plan.names))
    ]


def _allowed(floor: list[int], arcs: Sequence[Arc], runs: Runs) -> list[int]:
    """A task's earliest start and finish."""
    times = floor.copy()
    for arc in arcs:
        times[arc.to_finish] = max(times[arc.to_finish], arc.allows(runs))
    return times


def _joined(pieces: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    merged = [pieces[0]]
    for start, end in pieces[1:]:
        if start == merged[-1][1]:
            start, _ = merged.pop()
        merged.append((start, end))
    return merged
