"""The rows of a Gantt chart, and which of them each piece takes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.result import end_times
from rcsviz.model.shops import dedicated_machines
from rcsviz.schedule.lanes import lanes_for

MOST_TASK_ROWS = 20  # that fit one screen beside the profiles
MOST_ARROWS = {"task": 70, "machine": 24}


class Rows(NamedTuple):
    by: str  # "task" or "machine"
    labels: Sequence[str]
    of_piece: Sequence[Sequence[int]]  # empty for a piece that is not shown


def view_of(instance: Instance, by: str | None = None) -> str:
    """What a row stands for: as asked, or else whichever reads better."""
    if by in ("task", "machine"):
        return by
    if by is not None:
        raise InputError(f"A Gantt chart is by 'task' or by 'machine', not {quoted(by)}.")
    has_arrows = 0 < len(instance.links) <= MOST_ARROWS["task"]
    is_crowded = len(instance.names) > MOST_TASK_ROWS and not has_arrows and instance.is_timed
    if instance.has_widths or is_crowded or named_machines(instance):
        return "machine"
    return "task"


def by_start(result: Result) -> list[str]:
    starts = end_times(result.instance, result.pieces)  # these stay for tasks of no length
    for piece in result.pieces:
        starts[piece.task] = min(starts[piece.task], piece.start)
    return sorted(result.instance.names, key=starts.__getitem__)


def named_machines(instance: Instance) -> dict[str, list[str]]:
    """A shop's machines or dedicated processors, with their tasks. A graph's many edges would not help as rows."""
    if instance.lanes:
        return {}
    machines = dedicated_machines(instance)
    return machines if 1 < len(machines) < len(instance.names) else {}


def rows_of(result: Result, by: str, names: Sequence[str]) -> Rows:
    return task_rows(result, names) if by == "task" else machine_rows(result)


def task_rows(result: Result, names: Sequence[str]) -> Rows:
    rows = {name: (row,) for row, name in enumerate(names)}
    return Rows("task", names, [rows.get(piece.task, ()) for piece in result.pieces])


def machine_rows(result: Result) -> Rows:
    instance = result.instance
    if named := named_machines(instance):
        held = defaultdict(list)
        for row, tasks in enumerate(named.values()):
            for task in tasks:
                held[task].append(row)
        return Rows("machine", list(named), [held[piece.task] for piece in result.pieces])
    machines = [piece.machines or () for piece in result.pieces] if instance.lanes else lanes_for(result.pieces)
    count = 1 + max(map(max, machines), default=0)
    if instance.has_widths:  # idle processors are part of the picture
        count = max(count, instance.lanes or 0)
    return Rows("machine", [str(row) for row in range(count)], machines)
