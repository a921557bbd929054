"""Checks a schedule against its instance. It shares no code with the solvers."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz.model.errors import quoted
from rcsviz.model.instance import Instance
from rcsviz.model.result import Piece, Result, end_times, finish_times, machine_numbers
from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE, TIME_NOISE

WORK_TOLERANCE = 1e-6

Blocks = list[tuple[int, int]]  # runs of adjacent machines, each from its first to past its last


def schedule_faults(result: Result) -> Iterator[str]:
    """A sentence for each broken rule. The lower bound's proof is checked in `proofs.certificate`."""
    instance, pieces = result.instance, result.pieces
    blocks = _blocks_of_each(instance, pieces)
    malformed = list(_piece_faults(instance, pieces, blocks))
    if malformed:
        yield from malformed
        return
    yield from _work_faults(instance, pieces)
    yield from overlap_faults(instance, pieces, TIME_NOISE * result.objective, blocks)
    yield from precedence_faults(instance, pieces, TIME_NOISE * result.objective)
    reached = max(finish_times(instance, pieces).values(), default=0.0)
    if not math.isclose(reached, result.objective, rel_tol=WORK_TOLERANCE):
        yield f"The schedule's value is {reached}, not {result.objective}."
    if result.lower_bound > result.objective * (1 + OPTIMALITY_TOLERANCE):
        yield "The lower bound is above the objective."
    if result.status == "optimal" and result.objective > result.lower_bound * (1 + OPTIMALITY_TOLERANCE):
        yield "The result is called optimal, but a gap to its bound is left."
    for name in sorted(instance.unbroken.intersection(result.interrupted)) if instance.unbroken else ():
        yield f"{quoted(name)} is interrupted, but is not preemptible."
    if result.max_preemptions is not None and result.preemptions > result.max_preemptions:
        yield f"The schedule has {result.preemptions} preemptions, but its budget is {result.max_preemptions}."
    if result.stated_preemptions is not None and result.stated_preemptions != result.preemptions:
        yield f"The schedule has {result.preemptions} preemptions, not {result.stated_preemptions}."


def _piece_faults(instance: Instance, pieces: Sequence[Piece], blocks: Sequence[Blocks]) -> Iterator[str]:
    known = dict(zip(instance.names, zip(instance.run_times, instance.dates, strict=True), strict=True))
    available = instance.lanes
    topology = instance.network
    for (task, start, end, machines), held in zip(pieces, blocks, strict=True):
        width = instance.width_of(machines)
        if task not in known:
            fault = "is not in the instance"
        elif not start < end < math.inf:
            fault = "has a piece of no length"
        elif start < known[task][1][0] * (1 - 1e-12):
            fault = "runs before its release"
        elif width not in known[task][0]:
            fault = f"has no work to do on {width} machines"
        elif available is None:
            if not machines:
                continue
            fault = "lists machines, but the instance has none"
        elif not held or len(machines or ()) != width or held[0][0] < 0 or held[-1][1] > available:
            fault = "has no valid machines"
        elif topology != "complete" and len(held) > 1:
            fault = "is on processors that are not adjacent"
        elif topology == "hypercube" and held[0][0] % width:
            fault = "is not on an aligned subcube"
        else:
            continue
        yield f"At {start:g}, {quoted(task)} {fault}."


def _blocks(machines: Sequence[int] | None, numbers: tuple[int, ...]) -> Blocks:
    """Empty if a machine is listed twice. Comparing with a slice of `numbers` settles most cases quickly."""
    if not machines:
        return []
    first, size = machines[0], len(machines)
    if first >= 0 and machines == numbers[first : first + size]:
        return [(first, first + size)]
    used = np.sort(np.array(machines, dtype=np.int64 if max(map(abs, machines)) < 2**62 else object))
    steps = np.diff(used)
    cuts = np.flatnonzero(steps != 1)
    starts, ends = [used[0], *used[cuts + 1].tolist()], [*(used[cuts] + 1).tolist(), used[-1] + 1]
    return [(int(start), int(end)) for start, end in zip(starts, ends, strict=True)] if steps.all() else []


def _blocks_of_each(instance: Instance, pieces: Sequence[Piece]) -> list[Blocks]:
    available = instance.lanes
    if available is None:
        return [[]] * len(pieces)
    numbers = machine_numbers(available)
    return [_blocks(piece.machines, numbers) for piece in pieces]


def _work_faults(instance: Instance, pieces: Sequence[Piece]) -> Iterator[str]:
    times = dict(zip(instance.names, instance.run_times, strict=True))
    done = dict.fromkeys(instance.names, 0.0)
    for task, start, end, machines in pieces:
        done[task] += (end - start) / times[task][instance.width_of(machines)]
    for name, share in done.items():
        if times[name] and abs(share - 1) > WORK_TOLERANCE:
            yield f"{share:.7f} of the work of {quoted(name)} is scheduled."


def precedence_faults(instance: Instance, pieces: Sequence[Piece], noise: float) -> Iterator[str]:
    if not instance.links:
        return
    ends, starts = end_times(instance, pieces), {piece.task: piece.start for piece in sorted(pieces, reverse=True)}
    margin = min(noise, WORK_TOLERANCE * min((piece.end - piece.start for piece in pieces), default=0))
    for first, second in instance.links:
        if starts.get(second, math.inf) < ends[first] * (1 - 1e-13) - margin:
            yield f"At {starts[second]:g}, {quoted(second)} starts before {quoted(first)} has ended."


class _Events(NamedTuple):
    """All starts and ends in order of time; at the same time, ends first."""

    piece: NDArray[np.int64]
    task: NDArray[np.int64]
    change: NDArray[np.int64]  # 1 at a start, -1 at an end


def _events(instance: Instance, pieces: Sequence[Piece], noise: float) -> _Events:
    number = {name: index for index, name in enumerate(instance.names)}
    task = np.array([number[piece.task] for piece in pieces], dtype=np.int64)
    starts, ends = (np.array([piece[side] for piece in pieces], dtype=float) for side in (1, 2))
    # Forgive rounding at the ends, but never so much that the shortest piece could hide in it.
    margin = min(noise, WORK_TOLERANCE * (ends - starts).min(initial=math.inf)) / 2
    is_start, piece = np.divmod(np.argsort(np.append(ends - margin, starts + margin), kind="stable"), len(pieces) or 1)
    return _Events(piece, task[piece], 2 * is_start - 1)


def overlap_faults(
    instance: Instance, pieces: Sequence[Piece], noise: float, blocks: Sequence[Blocks] | None = None
) -> Iterator[str]:
    """What the pieces break by running at the same time. Each must be valid by itself."""
    events = _events(instance, pieces, noise)
    by_task = np.argsort(events.task, kind="stable")
    for piece in events.piece[by_task[np.cumsum(events.change[by_task]) > 1]].tolist():
        yield f"At {pieces[piece].start:g}, {quoted(pieces[piece].task)} runs twice."
    if instance.lanes:
        for piece in _machine_clashes(events, blocks or _blocks_of_each(instance, pieces)):
            yield f"At {pieces[piece].start:g}, {quoted(pieces[piece].task)} takes a machine that is in use."
    for resource, (capacity, demands) in enumerate(instance.whole_demands):
        own = np.array(demands, dtype=np.int64 if max(capacity, sum(demands)) < 2**62 else object)
        over = events.piece[(np.cumsum(own[events.task] * events.change) > capacity) & (events.change > 0)]
        name = instance.supplies[resource].name if len(over) else ""
        yield from (f"At {pieces[piece].start:g}, {quoted(name)} is over capacity." for piece in over.tolist())
    if instance.conflicts is not None:
        for piece in _shared_colours(events, instance.conflicts, len(instance.names)):
            yield f"At {pieces[piece].start:g}, {quoted(pieces[piece].task)} shares a colour with a neighbour."


def _machine_clashes(events: _Events, blocks: Sequence[Blocks]) -> Iterator[int]:
    busy = bytearray(max((held[-1][1] for held in blocks), default=0))
    free, taken = memoryview(bytes(len(busy))), memoryview(b"\1" * len(busy))
    for piece, change in zip(events.piece.tolist(), events.change.tolist(), strict=True):
        for first, end in blocks[piece]:
            if change > 0 and busy.find(1, first, end) >= 0:
                yield piece
            busy[first:end] = (taken if change > 0 else free)[first:end]


def _shared_colours(events: _Events, pairs: NDArray[np.int64], size: int) -> Iterator[int]:
    """Each edge is listed at its lower end only, so a vertex looks at its higher neighbours and warns them."""
    cuts, higher = np.searchsorted(pairs[:, 0], np.arange(size + 1)).tolist(), pairs[:, 1].copy()
    running, warned = np.zeros(size, np.int64), np.zeros(size, np.int64)
    for piece, vertex, change in zip(*(column.tolist() for column in events), strict=True):
        above = higher[cuts[vertex] : cuts[vertex + 1]]
        if change > 0 and (warned[vertex] or running[above].any()):
            yield piece
        running[vertex] += change
        warned[above] += change
