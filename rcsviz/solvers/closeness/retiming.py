"""New times for a schedule's pieces, by a linear program.

A piece that ended before another began still does. So whatever runs together did so before: the capacities hold, the
machines can stay, and no preemption is added. Pieces may shrink to nothing.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.highs import DUAL_SIMPLEX, is_optimal, new_highs
from rcsviz.compiled.stop import Stop
from rcsviz.model import Instance, Piece
from rcsviz.model.tolerances import LP_NOISE, TIME_NOISE
from rcsviz.schedule.overlap import ByTask, by_task, twin_of

_FOR_LENGTH = 1e4  # where the length is free, a unit of it outweighs this much work that moves
_FOR_SLACK = 1e-3  # a piece fills the stretch between its events, unless that costs something


class _Program:
    def __init__(self) -> None:
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.costs: list[float] = []
        self._rows: list[tuple[Mapping[int, float], float, float]] = []

    def variable(self, lower: float = 0.0, upper: float = np.inf, cost: float = 0.0) -> int:
        self.lower.append(lower)
        self.upper.append(upper)
        self.costs.append(cost)
        return len(self.costs) - 1

    def require(self, terms: Mapping[int, float], least: float, most: float = np.inf) -> None:
        self._rows.append((terms, least, most))

    def follows(self, later: int, earlier: int, least: float = 0.0, most: float = np.inf) -> None:
        self.require({later: 1.0, earlier: -1.0}, least, most)

    def solution(self, stop: Stop) -> Floats | None:
        highs = new_highs(DUAL_SIMPLEX, stop)
        highs.setOptionValue("presolve", "on")
        count = len(self.costs)
        highs.addVars(count, np.array(self.lower), np.array(self.upper))
        highs.changeColsCost(count, np.arange(count, dtype=np.int32), np.array(self.costs))
        terms, least, most = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, terms[:-1])], dtype=np.int32)
        columns = np.array([column for row in terms for column in row], dtype=np.int32)
        values = np.array([value for row in terms for value in row.values()])
        highs.addRows(len(terms), np.array(least), np.array(most), len(columns), starts, columns, values)
        highs.run()
        return np.array(highs.getSolution().col_value) if is_optimal(highs) else None


def retimed(
    instance: Instance, pieces: Sequence[Piece], earlier: ByTask, value: float | None, stop: Stop, thrift: float = 0.0
) -> list[Piece] | None:
    """As close to `earlier` as it can be within `value`; without one, as short as it can be. It may be invalid.

    `thrift` is how much work may move to be rid of a piece that the earlier schedule did not have.
    """
    run_times = dict(zip(instance.names, instance.run_times, strict=True))
    pieces = [piece for piece in pieces if instance.width_of(piece.machines) in run_times.get(piece.task, ())]
    if not pieces or {piece.task for piece in pieces} != {name for name, times in run_times.items() if times}:
        return None
    times = np.unique([time for piece in pieces for time in (piece.start, piece.end)])
    unit = 2.0 ** (int(np.log2(times[-1])) - 8)  # it scales exactly, and keeps HiGHS's tolerances small
    program = _Program()
    events = {time: program.variable() for time in times.tolist()}
    for before, after in pairwise(events.values()):
        program.follows(after, before)
    ends = {piece: _add_piece(program, events, piece) for piece in pieces}
    _add_closeness(program, ends, earlier, unit, thrift)
    _add_tasks(program, instance, ends, unit, value)
    solution = program.solution(stop)
    if solution is None:
        return None
    found = _without_noise(solution * unit, LP_NOISE * unit)
    moved = (piece._replace(start=found[start], end=found[end]) for piece, (start, end) in ends.items())
    return joined([piece for piece in moved if piece.end - piece.start > TIME_NOISE * unit])


def _add_piece(program: _Program, events: Mapping[float, int], piece: Piece) -> tuple[int, int]:
    start, end = program.variable(cost=_FOR_SLACK), program.variable(cost=-_FOR_SLACK)
    program.costs[events[piece.start]] -= _FOR_SLACK
    program.costs[events[piece.end]] += _FOR_SLACK
    program.follows(start, events[piece.start])
    program.follows(end, start)
    program.follows(events[piece.end], end)
    return start, end


def _add_closeness(
    program: _Program, ends: Mapping[Piece, tuple[int, int]], earlier: ByTask, unit: float, thrift: float
) -> None:
    """A piece earns the time that it shares with its twin. Of several with one twin, the longest counts as old."""
    taken = set()
    for piece in sorted(ends, key=lambda piece: piece.start - piece.end):
        start, end = ends[piece]
        twin = twin_of(piece, earlier)
        if twin:
            program.follows(program.variable(lower=twin.start / unit, cost=1.0), start)
            program.follows(end, program.variable(upper=twin.end / unit, cost=-1.0))
        if (twin is None or twin in taken) and len(earlier[piece.task]) > 0:
            price = min(thrift / (piece.end - piece.start), _FOR_LENGTH / 100)
            program.costs[end] += price
            program.costs[start] -= price
        taken.add(twin)


def _add_tasks(
    program: _Program, instance: Instance, ends: Mapping[Piece, tuple[int, int]], unit: float, value: float | None
) -> None:
    length = program.variable(cost=_FOR_LENGTH) if value is None else program.variable(upper=value / unit)
    grouped = by_task(ends)
    outer = {}
    for name, times, (release, delivery) in zip(instance.names, instance.run_times, instance.dates, strict=True):
        pieces = grouped[name]
        if pieces:
            fastest = min(times.values())
            speeds = {piece: fastest / times[instance.width_of(piece.machines)] for piece in pieces}
            work = {
                end: sign * speeds[piece] for piece in pieces for end, sign in zip(ends[piece], (-1, 1), strict=True)
            }
            program.require(work, fastest / unit, fastest / unit)
            outer[name] = ends[pieces[0]][0], ends[pieces[-1]][1]
        else:
            outer[name] = (program.variable(),) * 2
        for before, after in pairwise(pieces):
            if before.end == after.start:  # it only changes machines
                program.follows(ends[after][0], ends[before][1], 0.0, 0.0)
        program.lower[outer[name][0]] = release / unit
        program.follows(length, outer[name][1], delivery / unit)
    for link in instance.all_links:
        program.follows(outer[link.second][link.to_finish], outer[link.first][link.from_finish], link.lag / unit)


def _without_noise(times: Floats, noise: float) -> list[float]:
    """Times that only noise parts become the latest of them, and a short decimal where they nearly are one."""
    distinct, places = np.unique(times, return_inverse=True)
    ends_cluster = np.append(np.diff(distinct) > 4 * noise, True)
    latest = distinct[ends_cluster][np.cumsum(ends_cluster) - ends_cluster]
    return [max(0.0, float(f"{time:.14g}")) for time in latest[places]]


def joined(pieces: Sequence[Piece]) -> list[Piece]:
    whole: list[Piece] = []
    for piece in sorted(pieces):
        if whole and (whole[-1].task, whole[-1].end, whole[-1].machines) == (piece.task, piece.start, piece.machines):
            piece = piece._replace(start=whole.pop().start)
        whole.append(piece)
    return sorted(whole, key=lambda piece: piece.start)
