"""Somebody's schedule or colouring: read, put to the checker, and compared with the best."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from rcsviz.analysis.chromatic import least_possible
from rcsviz.analysis.summary import limits_text
from rcsviz.formats.colour_table import ColourRow, as_intervals, colours_in, has_colours, unrounded
from rcsviz.formats.timetable import WAIT_PREFIX, Run, Timetable, grid_in, has_starts, read_timetable, timetable_in
from rcsviz.model import ColoringInstance, InputError, Instance, Piece, Result
from rcsviz.model.checker import Attempt, Leeway, Violation, violations
from rcsviz.model.numbers import plural
from rcsviz.model.result import configurations
from rcsviz.model.tolerances import SAME
from rcsviz.schedule.lanes import lanes_for

_LEAST_EXCESS_SHOWN = 5e-4  # less would read "0.0% longer"


@dataclass(frozen=True)
class Check:
    instance: Instance
    pieces: tuple[Piece, ...]
    objective: float
    violations: tuple[Violation, ...]
    notices: tuple[str, ...]
    preemptions: int = field(default=0, kw_only=True)
    colours: int = field(default=0, kw_only=True)
    """Of a colouring, how many it uses."""

    @property
    def drawable(self) -> Result:
        """As a result that claims nothing."""
        return Result(
            instance=self.instance,
            method="given",
            status="approximate",
            objective=self.objective,
            lower_bound=0.0,
            pieces=self.pieces,
        )


def check_schedule(instance: Instance, source: Any) -> Check:
    """Check a schedule that somebody else made. Which machines it names does not matter, only how many.

    Args:
        instance: What it is a schedule for. For a graph, this is `check_colouring`.
        source: A table of task, start and end, or a job log with start times: a path, bytes, a file or a DataFrame.

    Returns:
        Its `objective`, `pieces` and `notices`, and its `violations`, each with a `start`, an `end` and a `sentence`.

    Raises:
        InputError: The source cannot be read, or names a task that the instance lacks.

    Example:
        >>> from rcsviz import examples
        >>> check = check_schedule(examples.sample("three_on_two"), b"task,start,end\\nA,0,2\\nB,0,2\\nC,1,3")
        >>> check.violations[0].sentence
        'From 1 to 2, too much is in use: up to 3 of 2 machines.'
    """
    if isinstance(instance, ColoringInstance):
        return check_colouring(instance, source)
    return _check_runs(instance, read_timetable(source, instance))


def check_colouring(graph: ColoringInstance, source: Any) -> Check:
    """Check a colouring that somebody else made, ordinary or fractional.

    Args:
        graph: What it is a colouring of.
        source: A table of vertex and colour, with a row for each colour of a vertex: a path, bytes, a file or a
            DataFrame. A column `weight` says how much of the colour the vertex gets. Without it, a vertex with b
            colours gets 1/b of its weight from each. A table of vertex, start and end will do too.

    Returns:
        As `check_schedule` does. The `objective` is the total weight of the colours.

    Raises:
        InputError: The source cannot be read, or names a vertex that the graph lacks.

    Example:
        >>> from rcsviz import examples
        >>> table = b"vertex,colour\\n1,red\\n2,blue\\n3,red\\n4,blue\\n5,red"
        >>> check_colouring(examples.sample("c5"), table).violations[0].sentence
        '1 and 5 are neighbours, and both have colour red.'
    """
    if not isinstance(graph, ColoringInstance):
        raise InputError("Only a graph has a colouring to check. For tasks, use check_schedule().")
    grid, notices = grid_in(source, lambda sheet: has_colours(sheet) or has_starts(sheet))
    if not has_colours(grid) and has_starts(grid):
        check = _check_runs(graph, timetable_in(grid, graph, notices))
        return replace(check, preemptions=0, colours=len(configurations(check.pieces)))
    rows = colours_in(grid, graph)
    check = check_colours(graph, rows)
    if check.violations and (meant := unrounded(rows)) != rows:
        as_meant = check_colours(graph, meant)
        if len(as_meant.violations) < len(check.violations):
            check = as_meant
            notices.append("Rounded weights are taken for the fractions that they stand for, such as 0.33 for 1/3.")
    return replace(check, notices=tuple(notices))


def check_colours(graph: ColoringInstance, rows: Iterable[ColourRow]) -> Check:
    pieces, colour_names = as_intervals(graph, rows)
    attempt = Attempt(graph, pieces, Leeway(by_hand=True), colour_names)
    found = tuple(sorted(violations(attempt)))
    return Check(graph, tuple(pieces), attempt.value, found, (), colours=len(colour_names))


def _check_runs(instance: Instance, timetable: Timetable) -> Check:
    runs, rounding, notices = timetable
    pieces = _on_machines(instance, runs)
    waits = _waits_left_out(instance, {run.task for run in runs})
    if waits:
        notices.append("The 'Wait after' tasks that the schedule leaves out count as lags, which take no machine.")
    attempt = Attempt(instance, pieces, Leeway(by_hand=True, rounding=rounding, implied=waits))
    return Check(
        instance,
        tuple(piece for piece in pieces if piece.end > piece.start),
        attempt.value,
        tuple(sorted(violations(attempt))),
        tuple(notices),
        preemptions=sum(len(attempt.pauses_of(name)) for name in attempt.gaps),
    )


def _on_machines(instance: Instance, runs: Sequence[Run]) -> list[Piece]:
    """By start. Each gets as many machines as it is wide, from as many as that takes."""
    runs = sorted(runs, key=lambda run: run.start)
    pieces = [Piece(run.task, run.start, run.end) for run in runs]
    if not instance.lanes:
        return pieces
    lanes = lanes_for(pieces, [run.width if run.end > run.start else 0 for run in runs])
    return [piece._replace(machines=machines) for piece, machines in zip(pieces, lanes, strict=True)]


def _waits_left_out(instance: Instance, scheduled: Collection[str]) -> frozenset[str]:
    """The tasks that stand for lags in an instance that an earlier release saved, unless the schedule has them."""
    waits = {second for _, second in instance.links if second.startswith(WAIT_PREFIX) and second not in scheduled}
    for supply in instance.supplies if waits else ():
        waits = {name for name in waits if not supply.held_by(name, None)}
    return frozenset(waits)


def comparison(check: Check, best: Result | None) -> str:
    lengths = f"Yours takes {check.instance.with_unit(check.objective)}"
    if best:
        lengths += f", {_best_text(best)}"
    if check.violations:
        return f"{lengths}. But yours has {plural(len(check.violations), 'violation')}."
    is_timed = check.instance.is_timed
    count = plural(check.preemptions, "preemption") if is_timed else plural(check.colours, "colour")
    verdict = f"Yours is valid, with {count}"
    excess = check.objective / best.objective - 1 if best and best.objective else 0.0
    if excess >= _LEAST_EXCESS_SHOWN:
        verdict += f", and {excess:.1%} {'longer' if is_timed else 'heavier'}"
        is_ordinary = not is_timed and len(check.pieces) == len({piece.task for piece in check.pieces})
        if best and is_ordinary and check.objective <= least_possible(best, 0.0) * SAME:
            verdict += ". With one colour to a vertex, no less will do"
    return f"{lengths}. {verdict}."


def _best_text(best: Result) -> str:
    length = best.instance.with_unit(best.objective)
    limits = limits_text(best) if best.instance.is_timed else "with fractions of colours"
    if best.is_proved_optimal:
        return f"the best {length} {limits}".rstrip()
    if best.status == "optimal":
        return f"the best {length} {limits}".rstrip() + ", as its search states"
    rivals = f"no valid one {limits}".rstrip()
    return f"and rcsviz's {length}; {rivals} gets below {best.instance.with_unit(best.proved_bound)}"
