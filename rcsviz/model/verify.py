"""Checks a schedule against its instance. It shares no code with the solvers."""

import math
from collections.abc import Iterator, Sequence
from operator import add, gt, sub

import numpy as np

from rcsviz.model.coloring import ColoringInstance
from rcsviz.model.errors import quoted
from rcsviz.model.instance import Instance, dates, lanes, run_times
from rcsviz.model.parallel import ParallelInstance
from rcsviz.model.resource import ResourceInstance
from rcsviz.model.result import OPTIMALITY_TOLERANCE, TIME_NOISE, Piece, Result, finish_times

WORK_TOLERANCE = 1e-6


def schedule_faults(result: Result) -> Iterator[str]:
    """A sentence for each broken rule. The lower bound's proof is checked in `solvers.certificate`."""
    instance, pieces = result.instance, result.pieces
    malformed = list(_piece_faults(instance, pieces))
    if malformed:
        yield from malformed
        return
    yield from _work_faults(instance, pieces)
    yield from overlap_faults(instance, pieces, TIME_NOISE * result.objective)
    reached = max(finish_times(instance, pieces).values(), default=0.0)
    if not math.isclose(reached, result.objective, rel_tol=WORK_TOLERANCE):
        yield f"The schedule's value is {reached}, not {result.objective}."
    if result.lower_bound > result.objective * (1 + OPTIMALITY_TOLERANCE):
        yield "The lower bound is above the objective."
    if result.status == "optimal" and result.objective > result.lower_bound * (1 + OPTIMALITY_TOLERANCE):
        yield "The result is called optimal, but a gap to its bound is left."
    if result.stated_preemptions not in (None, result.preemptions):
        yield f"The schedule has {result.preemptions} preemptions, not {result.stated_preemptions}."


def _width(instance: Instance, piece: Piece) -> int:
    return len(piece.machines or ()) if isinstance(instance, ParallelInstance) else 1


def _piece_faults(instance: Instance, pieces: Sequence[Piece]) -> Iterator[str]:
    known = dict(zip(instance.names, zip(run_times(instance), dates(instance), strict=True), strict=True))
    for piece in pieces:
        fault = None
        if piece.task not in known:
            fault = "is not in the instance"
        elif not piece.start < piece.end < math.inf:
            fault = "has a piece of no length"
        elif piece.start < known[piece.task][1][0] * (1 - 1e-12):
            fault = "runs before its release"
        elif _width(instance, piece) not in known[piece.task][0]:
            fault = f"has no work to do on {_width(instance, piece)} machines"
        else:
            fault = _machine_fault(instance, piece)
        if fault:
            yield f"At {piece.start:g}, {quoted(piece.task)} {fault}."


def _machine_fault(instance: Instance, piece: Piece) -> str | None:
    available = lanes(instance)
    if available is None:
        return None
    used = sorted(set(piece.machines or ()))
    if not len(used) == len(piece.machines or ()) == _width(instance, piece) or used[0] < 0 or used[-1] >= available:
        return "has no valid machines"
    topology = instance.topology if isinstance(instance, ParallelInstance) else "complete"
    if topology != "complete" and used[-1] - used[0] + 1 != len(used):
        return "is on processors that are not adjacent"
    if topology == "hypercube" and used[0] % len(used):
        return "is not on an aligned subcube"
    return None


def _work_faults(instance: Instance, pieces: Sequence[Piece]) -> Iterator[str]:
    times = dict(zip(instance.names, run_times(instance), strict=True))
    done = dict.fromkeys(instance.names, 0.0)
    for piece in pieces:
        done[piece.task] += (piece.end - piece.start) / times[piece.task][_width(instance, piece)]
    for name, share in done.items():
        if times[name] and abs(share - 1) > WORK_TOLERANCE:
            yield f"{share:.7f} of the work of {quoted(name)} is scheduled."


def overlap_faults(instance: Instance, pieces: Sequence[Piece], noise: float) -> Iterator[str]:
    events = []
    # Forgive rounding at the ends, but never so much that the shortest piece could hide in it.
    margin = min(noise, WORK_TOLERANCE * min((piece.end - piece.start for piece in pieces), default=0)) / 2
    for i, piece in enumerate(pieces):
        events += [(piece.start + margin, True, i), (piece.end - margin, False, i)]
    number = {name: index for index, name in enumerate(instance.names)}
    resources = instance.resources if isinstance(instance, ResourceInstance) else ()
    table = instance.whole_demands if isinstance(instance, ResourceInstance) else []
    capacities = [capacity for capacity, _ in table]
    demands = list(zip(*(own for _, own in table), strict=True))
    load = [0] * len(table)
    running = np.zeros(len(number), dtype=np.int64)
    busy: set[int] = set()
    for _, starts, i in sorted(events):
        piece = pieces[i]
        task, held = number[piece.task], piece.machines or () if lanes(instance) else ()
        running[task] += 1 if starts else -1
        if table:
            load = list(map(add if starts else sub, load, demands[task]))
        if not starts:
            busy.difference_update(held)
            continue
        if running[task] > 1:
            yield f"At {piece.start:g}, {quoted(piece.task)} runs twice."
        if not busy.isdisjoint(held):
            yield f"At {piece.start:g}, {quoted(piece.task)} takes a machine that is in use."
        busy.update(held)
        for resource, over in zip(resources, map(gt, load, capacities), strict=True):
            if over:
                yield f"At {piece.start:g}, {quoted(resource.name)} is over capacity."
        if isinstance(instance, ColoringInstance) and running[instance.neighbours[task]].any():
            yield f"At {piece.start:g}, {quoted(piece.task)} shares a colour with a neighbour."
