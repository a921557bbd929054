"""Chooses machines. A task that keeps running keeps them, unless another cannot be placed otherwise."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

from rcsviz.compiled.stop import Stop
from rcsviz.model import Piece
from rcsviz.model.result import machine_numbers
from rcsviz.problem.program import Problem
from rcsviz.schedule.networks import Blocks, Complete, Hypercube, Line, Network
from rcsviz.schedule.spans import Span
from rcsviz.schedule.tuning import FINISHING


class TooManyMovesError(Exception):
    """Time is up, and making room for each task would take seconds more."""


def placed(
    problem: Problem, spans: Sequence[Span], deadline: Stop | None = None, *, stay_put: bool = False
) -> tuple[Piece, ...]:
    """With `stay_put`, a task moves only where the network forces it to, and not for a tidier picture."""
    instance = problem.instance
    items = [span.item for span in spans]
    names = [instance.names[task] for task in problem.task[problem.row[items]].tolist()]
    size = instance.lanes
    if size is None:
        pieces = [Piece(name, start, end) for name, (_, start, end) in zip(names, spans, strict=True)]
        return tuple(sorted(pieces, key=itemgetter(1)))
    events = []
    for name, width, (item, start, end) in zip(names, problem.width[items].tolist(), spans, strict=True):
        events += [(end, 0, item, name), (start, size + 1 - width, item, name)]  # ends first, then the widest
    network = _network(problem, size, stay_put)
    ended: list[tuple[float, Blocks, str, float]] = []
    running: dict[str, tuple[float, Blocks]] = {}
    for now, group in groupby(sorted(events), key=itemgetter(0)):
        ending = []
        starting = {}
        for _, rank, _, name in group:
            if rank:
                starting[name] = size + 1 - rank
            else:
                ending.append(name)
        for name in network.change(ending, starting):
            held = network.held.get(name)
            if name in running and running[name][1] != held:
                ended.append((*running.pop(name), name, now))
            if held and name not in running:
                running[name] = (now, held)
        if len(ended) > len(spans) + FINISHING.most_late_moves and deadline and deadline.is_set():
            raise TooManyMovesError
    numbers = machine_numbers(size)
    return tuple(Piece(name, start, end, _listed(blocks, numbers)) for start, blocks, name, end in sorted(ended))


def _network(problem: Problem, size: int, stay_put: bool) -> Network:
    topology = problem.instance.network
    if topology == "hypercube":
        return Hypercube(size)
    if topology == "line" or (problem.rows <= FINISHING.readable_tasks and not stay_put):
        return Line(size)
    return Complete(size)


def _listed(blocks: Blocks, numbers: tuple[int, ...]) -> tuple[int, ...]:
    if len(blocks) == 2:
        return numbers[blocks[0] : blocks[1]]
    listed: list[int] = []
    for first, end in zip(blocks[::2], blocks[1::2], strict=True):
        listed += numbers[first:end]
    return tuple(listed)
