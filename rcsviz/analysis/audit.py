"""Somebody's schedule: read, put to the checker, and compared with the best."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from rcsviz.analysis.summary import limits_text
from rcsviz.formats.timetable import WAIT_PREFIX, Run, read_timetable
from rcsviz.model import Instance, Piece, Result
from rcsviz.model.checker import Attempt, Leeway, Violation, violations
from rcsviz.model.numbers import plural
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
        instance: What it is a schedule for.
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
    runs, rounding, notices = read_timetable(source, instance)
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
    verdict = f"Yours is valid, with {plural(check.preemptions, 'preemption')}"
    excess = check.objective / best.objective - 1 if best and best.objective else 0.0
    if excess >= _LEAST_EXCESS_SHOWN:
        verdict += f", and {excess:.1%} longer"
    return f"{lengths}. {verdict}."


def _best_text(best: Result) -> str:
    length, limits = best.instance.with_unit(best.objective), limits_text(best)
    if best.is_proved_optimal:
        return f"the best {length} {limits}".rstrip()
    if best.status == "optimal":
        return f"the best {length} {limits}".rstrip() + ", as its search states"
    rivals = f"no valid one {limits}".rstrip()
    return f"and rcsviz's {length}; {rivals} gets below {best.instance.with_unit(best.proved_bound)}"
