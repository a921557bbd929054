"""The rows of a Gantt chart, and which of them each piece takes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.analysis.usage import utilisation
from rcsviz.figures.schedules.bundles import Bundles
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.result import end_times
from rcsviz.model.shops import dedicated_machines
from rcsviz.schedule.lanes import lanes_for

MOST_TASK_ROWS = 20  # that fit one screen beside the profiles
MOST_ARROWS = 70
FEWEST_TO_SUM_UP = 150
_MOST_ROWS_OF_A_PLAN = 2 * MOST_TASK_ROWS


class Rows(NamedTuple):
    by: str  # "task", "bundle", or "machine" for any other rows that tasks share
    labels: Sequence[str]
    of_piece: Sequence[Sequence[int]]  # empty for a piece that is not shown
    edges: Sequence[tuple[float, float]] = ()  # of each piece, where it does not fill its rows


def view_of(instance: Instance, by: str | None = None) -> str:
    """What a row stands for: as asked, or else whichever reads better."""
    has_people = any(supply.is_person for supply in instance.supplies)
    if by in ("task", "machine") or (by == "person" and has_people):
        return by
    if by is not None:
        raise InputError(
            f"A Gantt chart is by 'task', by 'machine' or, if there are people, by 'person', not {quoted(by)}."
        )
    if has_people or instance.planned:  # as planners know it
        return "person" if has_people and len(instance.names) > _MOST_ROWS_OF_A_PLAN else "task"
    has_arrows = 0 < len(instance.links) <= MOST_ARROWS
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


def is_large(instance: Instance) -> bool:
    """Whether its pieces would be confetti. A shop's still have a colour for each job and a row for each machine."""
    return len(instance.names) >= FEWEST_TO_SUM_UP and instance.is_timed and not named_machines(instance)


def bundle_rows(bundles: Bundles) -> Rows:
    edges = bundles.places()
    labels = [f"★ {name}" for name in bundles.named]
    labels += [f"⊞ {label} ({len(names):,})" for label, names in bundles.members.items()]
    return Rows("bundle", labels, [(round(sum(pair) / 2),) for pair in edges], edges)


def rows_of(result: Result, by: str, names: Sequence[str]) -> Rows:
    if by == "task":
        return task_rows(result, names)
    return person_rows(result) if by == "person" else machine_rows(result)


def person_rows(result: Result) -> Rows:
    """The busiest first. Somebody who does several things at once gets further rows, and so do nobody's tasks."""
    pieces = result.pieces
    people = [supply for supply, _ in sorted(utilisation(result), key=lambda use: -use[1]) if supply.is_person]
    work = [(one.name, [k for k, piece in enumerate(pieces) if one.held_by(piece.task, None)]) for one in people]
    assigned = {number for _, numbers in work for number in numbers}
    work.append(("(nobody)", [number for number in range(len(pieces)) if number not in assigned]))
    labels: list[str] = []
    held: list[list[int]] = [[] for _ in pieces]
    for name, numbers in work:
        lanes = [lane for (lane,) in lanes_for([pieces[number] for number in numbers])]
        for number, lane in zip(numbers, lanes, strict=True):
            held[number].append(len(labels) + lane)
        labels += [name, *[""] * max(lanes)] if lanes else []
    return Rows("machine", labels or [""], held)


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
