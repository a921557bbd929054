"""The rows of a Gantt chart, and which of them each piece takes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.shops import dedicated_machines


class Rows(NamedTuple):
    by: str
    labels: Sequence[str]
    of_piece: Sequence[Sequence[int]]  # empty for a piece that is not shown


def view_of(instance: Instance, by: str | None = None) -> str:
    if by not in (None, "task", "machine"):
        raise InputError(f"A Gantt chart is by 'task' or by 'machine', not {quoted(by)}.")
    return by or ("machine" if instance.has_widths or named_machines(instance) else "task")


def named_machines(instance: Instance) -> dict[str, list[str]]:
    """A shop's machines or dedicated processors, with their tasks. A graph's many edges would not help as rows."""
    machines = {} if instance.lanes else dedicated_machines(instance)
    return machines if 1 < len(machines) < len(instance.names) else {}


def task_rows(result: Result, names: Sequence[str]) -> Rows:
    row = {name: (k,) for k, name in enumerate(names)}
    return Rows("task", names, [row.get(piece.task, ()) for piece in result.pieces])


def machine_rows(result: Result) -> Rows:
    instance = result.instance
    if named := named_machines(instance):
        held = defaultdict(list)
        for row, tasks in enumerate(named.values()):
            for task in tasks:
                held[task].append(row)
        return Rows("machine", list(named), [held[piece.task] for piece in result.pieces])
    machines = [piece.machines or () for piece in result.pieces] if instance.lanes else _first_free(result)
    count = instance.lanes if instance.has_widths else 1 + max(map(max, machines), default=0)
    return Rows("machine", [str(k) for k in range(count or 1)], machines)


def _first_free(result: Result) -> list[tuple[int, ...]]:
    free_from: list[float] = []
    chosen = {}
    for piece in sorted(result.pieces, key=lambda piece: piece.start):
        lane = next((k for k, time in enumerate(free_from) if time <= piece.start), len(free_from))
        free_from[lane : lane + 1] = [piece.end]
        chosen[piece] = (lane,)
    return [chosen[piece] for piece in result.pieces]
