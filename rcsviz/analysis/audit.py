"""Checks somebody's schedule, and says where and when it breaks a rule."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from rcsviz.analysis.summary import limits_text
from rcsviz.formats.timetable import read_timetable
from rcsviz.model import Instance, Piece, Result
from rcsviz.model.numbers import plural, show
from rcsviz.model.result import end_times, finish_times
from rcsviz.schedule.lanes import lanes_for

_ROUNDED = 2e-3  # of a task's work: people type 2.67 for 8/3
_NOISE = 1e-9


class Violation(NamedTuple):
    start: float
    end: float
    sentence: str
    task: str = ""
    supply: str = ""


@dataclass(frozen=True)
class Check:
    instance: Instance
    pieces: tuple[Piece, ...]
    objective: float
    violations: tuple[Violation, ...]
    notices: tuple[str, ...]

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
    runs, notices = read_timetable(source, instance)
    pieces = [Piece(*run[:3]) for run in sorted(runs, key=lambda run: run.start)]
    if instance.lanes:
        lanes = lanes_for(pieces, [run.width for run in sorted(runs, key=lambda run: run.start)])
        pieces = [piece._replace(machines=own) for piece, own in zip(pieces, lanes, strict=True)]
    objective = max(finish_times(instance, pieces).values(), default=0.0)
    found = [*_overloads(instance, pieces, _NOISE * objective), *_task_faults(instance, pieces, _NOISE * objective)]
    return Check(instance, tuple(pieces), objective, tuple(sorted(found)), tuple(notices))


def comparison(check: Check, best: Result | None) -> str:
    span = check.instance.with_unit
    own = f"Yours takes {span(check.objective)}"
    if best and best.status == "optimal":
        own += f", the best {span(best.objective)} {limits_text(best)}".rstrip()
    elif best:
        own += f", and rcsviz's {span(best.objective)}; " + f"no valid one {limits_text(best)}".rstrip()
        own += f" gets below {span(best.lower_bound)}"
    if check.violations:
        return f"{own}. But yours has {plural(len(check.violations), 'violation')}."
    excess = check.objective / best.objective - 1 if best and best.objective else 0.0
    longer = f", and {excess:.1%} longer" if excess >= 5e-4 else ""
    return f"{own}. Yours is valid, with {plural(check.drawable.preemptions, 'preemption')}{longer}."


def _overloads(instance: Instance, pieces: Sequence[Piece], noise: float) -> Iterator[Violation]:
    for supply in instance.supplies:
        held = [(piece, supply.held_by(piece.task, piece.machines)) for piece in pieces]
        events = sorted(
            (time, sign * own) for piece, own in held if own for time, sign in ((piece.start, 1), (piece.end, -1))
        )
        steps, used = [], 0.0
        for (time, change), (following, _) in pairwise(events):
            used += change
            steps += [(time, following, used)] * (following - time > noise)
        most = supply.capacity * (1 + _NOISE)
        for is_over, run in groupby(steps, key=lambda step: step[2] > most):
            if is_over:
                starts, ends, loads = zip(*run, strict=True)
                words = f"too much is in use: up to {show(max(loads))} of {supply.capacity_text} {supply.name}"
                yield Violation(
                    starts[0], ends[-1], f"From {show(starts[0])} to {show(ends[-1])}, {words}.", "", supply.name
                )


def _task_faults(instance: Instance, pieces: Sequence[Piece], noise: float) -> Iterator[Violation]:
    runs: defaultdict[str, list[Piece]] = defaultdict(list)
    for piece in pieces:
        runs[piece.task].append(piece)
    for name, times, (release, _) in zip(instance.names, instance.run_times, instance.dates, strict=True):
        own = runs.get(name)
        if not own or not times:
            if times:
                yield Violation(0.0, 0.0, f"{name} never runs.", name)
            continue
        done = sum((piece.end - piece.start) / times[instance.width_of(piece.machines)] for piece in own)
        if done < 1 - _ROUNDED:
            yield Violation(
                own[-1].end, own[-1].end, f"{name} ends at {show(own[-1].end)} with {done:.1%} of its work done.", name
            )
        if own[0].start < release - noise:
            words = f"{name} starts at {show(own[0].start)}, before its release at {show(release)}."
            yield Violation(own[0].start, release, words, name)
        for a, b in pairwise(own):
            if b.start < a.end - noise:
                yield Violation(b.start, min(a.end, b.end), f"At {show(b.start)}, {name} runs twice.", name)
            elif b.start > a.end + noise and name in instance.unbroken:
                yield Violation(a.end, b.start, f"{name} pauses at {show(a.end)}, but is not preemptible.", name)
    ends = end_times(instance, pieces)
    for first, second in instance.links:
        if second in runs and (start := runs[second][0].start) < ends[first] - noise:
            words = f"{second} starts at {show(start)}, before {first} ends at {show(ends[first])}."
            yield Violation(start, ends[first], words, second)
