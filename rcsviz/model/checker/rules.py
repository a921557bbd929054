"""What a schedule or colouring must keep. A constraint is one function here, and one line in `RULES`."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz.model.checker.attempt import Attempt
from rcsviz.model.checker.machines import Blocks
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import exact, show
from rcsviz.model.result import Piece
from rcsviz.model.tolerances import WORK_TOLERANCE

_MOST_ROUNDED_AWAY = 0.05  # of a task's work. Whoever loses more by rounding must type more digits.


class Violation(NamedTuple):
    """A broken rule: from when to when, in words, and the task or the supply that it concerns."""

    start: float
    end: float
    sentence: str
    task: str = ""
    supply: str = ""


Rule = Callable[[Attempt], Iterator[Violation]]


def work_is_done(attempt: Attempt) -> Iterator[Violation]:
    instance, leeway = attempt.instance, attempt.leeway
    done = dict.fromkeys(instance.names, 0.0)
    rounded_away = done.copy()
    for task, start, end, machines in attempt.working:
        run_time = attempt.run_times[task][instance.width_of(machines)]
        done[task] += (end - start) / run_time
        if leeway.rounding:
            rounded_away[task] += (attempt.rounding_of(start) + attempt.rounding_of(end)) / run_time
    for name, share in done.items():
        if abs(share - 1) <= WORK_TOLERANCE or not attempt.run_times[name] or name in leeway.implied:
            continue
        if name not in attempt.starts:
            yield Violation(0.0, 0.0, f"{name} never runs." if instance.is_timed else f"{name} has no colour.", name)
        elif not leeway.by_hand or 1 - share > min(rounded_away[name], _MOST_ROUNDED_AWAY):
            end = attempt.ends[name]
            if instance.is_timed:
                yield Violation(end, end, f"{name} ends at {show(end)} with {_percent(share)} of its work done.", name)
            else:
                yield Violation(end, end, f"{name} gets {_percent(share)} of the colour that it needs.", name)


def releases_are_kept(attempt: Attempt) -> Iterator[Violation]:
    starts = attempt.starts
    for name, (release, _) in zip(attempt.instance.names, attempt.instance.dates, strict=True):
        start = starts.get(name, math.inf)
        if start < release and attempt.is_before(start, release, attempt.rounding_of(start)):
            early, due = _told_apart(start, release)
            yield Violation(start, release, f"{name} starts at {early}, before its release at {due}.", name)


def links_are_kept(attempt: Attempt) -> Iterator[Violation]:
    rounding = attempt.leeway.rounding
    for link in attempt.instance.all_links:
        if link.second not in attempt.starts:
            continue
        time, since = attempt.spans[link.second][link.to_finish], attempt.spans[link.first][link.from_finish]
        limit = since + link.lag
        if time >= limit:
            continue
        forgiven = 0.0
        if link.lag or since not in rounding:  # otherwise both times were typed, and their order counts
            # A time that was not typed follows from one that was, and is taken to be as rough as the other.
            forgiven = attempt.rounding_of(time) + rounding.get(since, attempt.rounding_of(time))
        if not attempt.is_before(time, limit, forgiven):
            continue
        early, due = _told_apart(time, limit)
        awaited = f"{link.first} {'ends' if link.from_finish else 'starts'}"
        if link.lag:
            reason = (
                f"but must wait until {due}: {show(abs(link.lag))} {'after' if link.lag > 0 else 'before'} {awaited}"
            )
        else:
            reason = f"before {awaited} at {due}"
        verb = "ends" if link.to_finish else "starts"
        yield Violation(time, limit, f"{link.second} {verb} at {early}, {reason}.", link.second)


def no_task_runs_twice(attempt: Attempt) -> Iterator[Violation]:
    time, _, task, change = attempt.events_by_task
    for first, last in _stretches_where(np.cumsum(change) > 1):
        name, start = attempt.instance.names[task[first]], float(time[first])
        yield Violation(start, float(time[last]), f"At {show(start)}, {name} runs twice.", name)


def whole_tasks_do_not_pause(attempt: Attempt) -> Iterator[Violation]:
    for name in sorted(attempt.instance.unbroken):
        for start, end in attempt.pauses_of(name):
            yield Violation(start, end, f"{name} pauses at {show(start)}, but is not preemptible.", name)


def resources_suffice(attempt: Attempt) -> Iterator[Violation]:
    """In whole units, and so exactly."""
    for supply, (capacity, demands) in enumerate(attempt.instance.whole_demands):
        # Only a task that runs twice, which has its own rule, could overflow this.
        fits_a_word = max(capacity, sum(demands)) < 2**62
        per_task = np.array(demands, dtype=np.int64 if fits_a_word else object)
        yield from _overloads(attempt, supply, capacity, per_task[attempt.events.task])


def machines_suffice(attempt: Attempt) -> Iterator[Violation]:
    instance = attempt.instance
    if instance.lanes:
        widths = np.array([instance.width_of(piece.machines) for piece in attempt.working], dtype=np.int64)
        yield from _overloads(attempt, -1, instance.lanes, widths[attempt.events.piece])


def machines_fit_the_network(attempt: Attempt) -> Iterator[Violation]:
    instance = attempt.instance
    if attempt.leeway.by_hand:
        return
    if not instance.lanes:
        for piece in attempt.working:
            if piece.machines:
                yield _of_piece(piece, "lists machines, but the instance has none")
        return
    network = instance.network
    for piece, blocks in zip(attempt.working, attempt.blocks, strict=True):
        width = instance.width_of(piece.machines)
        if not blocks or len(piece.machines or ()) != width:
            yield _of_piece(piece, "has no valid machines")
        elif network != "complete" and len(blocks) > 1:
            yield _of_piece(piece, "is on processors that are not adjacent")
        elif network == "hypercube" and blocks[0][0] % width:
            yield _of_piece(piece, "is not on an aligned subcube")


def no_machine_is_shared(attempt: Attempt) -> Iterator[Violation]:
    lanes = attempt.instance.lanes
    if not lanes or attempt.leeway.by_hand:
        return
    blocks, busy = attempt.blocks, bytearray(lanes)
    free, taken = memoryview(bytes(lanes)), memoryview(b"\1" * lanes)
    for piece, change in zip(attempt.events.piece.tolist(), attempt.events.change.tolist(), strict=True):
        is_shared = False
        for first, end in blocks[piece]:
            if change > 0:
                is_shared |= busy.find(1, first, end) >= 0
                busy[first:end] = taken[first:end]
            else:
                busy[first:end] = free[first:end]
        if is_shared:
            for other in attempt.already_running(piece):
                if _intersect(blocks[piece], blocks[other]):
                    yield _of_pair(attempt, piece, other, "takes a machine that is in use by")


def neighbours_share_no_colour(attempt: Attempt) -> Iterator[Violation]:
    """Each edge is listed at its lower end only, so a vertex looks at its higher neighbours and warns them."""
    edges, names = attempt.instance.conflicts, attempt.instance.names
    if edges is None:
        return
    cuts = np.searchsorted(edges[:, 0], np.arange(len(names) + 1)).tolist()
    lower, higher = edges[:, 0], edges[:, 1].copy()
    running, warned = np.zeros(len(names), np.int64), np.zeros(len(names), np.int64)
    events = attempt.events
    for piece, vertex, change in zip(events.piece.tolist(), events.task.tolist(), events.change.tolist(), strict=True):
        above = higher[cuts[vertex] : cuts[vertex + 1]]
        if change > 0 and (warned[vertex] or running[above].any()):
            neighbours = {names[neighbour] for neighbour in np.append(above, lower[higher == vertex])}
            for other in attempt.already_running(piece):
                if attempt.working[other].task in neighbours:
                    yield _clash(attempt, piece, other)
        running[vertex] += change
        warned[above] += change


RULES: tuple[Rule, ...] = (
    work_is_done,
    releases_are_kept,
    links_are_kept,
    no_task_runs_twice,
    whole_tasks_do_not_pause,
    resources_suffice,
    machines_suffice,
    machines_fit_the_network,
    no_machine_is_shared,
    neighbours_share_no_colour,
)


def violations(attempt: Attempt, rules: Iterable[Rule] = RULES) -> Iterator[Violation]:
    """Rule by rule, and only as far as they are asked for."""
    for piece, fault in attempt.malformed:
        yield _of_piece(piece, fault)
    if not attempt.malformed:
        for rule in rules:
            yield from rule(attempt)


def _overloads(attempt: Attempt, supply: int, capacity: int, held: NDArray[np.int64]) -> Iterator[Violation]:
    """`held` is per event, in the unit of `capacity`. An overload lasts on while one task takes over from another."""
    time = attempt.events.time
    load = np.cumsum(held * attempt.events.change)
    stretches: list[tuple[int, int]] = []
    for first, last in _stretches_where(load > capacity):
        if stretches and not attempt.is_before(time[stretches[-1][1]], time[first]):
            first = stretches.pop()[0]
        stretches.append((first, last))
    for first, last in stretches:
        overloaded = attempt.instance.supplies[supply]
        peak = exact(overloaded.capacity) * Fraction(int(load[first:last].max()), capacity)
        used, offered = _told_apart(peak, exact(overloaded.capacity))
        start, end = float(time[first]), float(time[last])
        since, until = _told_apart(start, end)
        unit = overloaded.capacity_text.removeprefix(show(overloaded.capacity))
        words = f"From {since} to {until}, too much is in use: up to {used} of {offered}{unit} {overloaded.name}."
        yield Violation(start, end, words, supply=overloaded.name)


def _stretches_where(holds: NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    """From each event after which it holds to the next after which it does not."""
    flips = np.flatnonzero(np.diff(holds, prepend=False)).tolist() if holds.any() else []
    return zip(flips[::2], flips[1::2], strict=True)


def _intersect(blocks: Blocks, others: Blocks) -> bool:
    return any(first < other_end and other_first < end for first, end in blocks for other_first, other_end in others)


def _of_piece(piece: Piece, fault: str) -> Violation:
    return Violation(piece.start, piece.end, f"At {show(piece.start)}, {quoted(piece.task)} {fault}.", piece.task)


def _of_pair(attempt: Attempt, later: int, earlier: int, fault: str) -> Violation:
    piece, other = attempt.working[later], attempt.working[earlier]
    words = f"At {show(piece.start)}, {piece.task} {fault} {other.task}."
    return Violation(piece.start, min(piece.end, other.end), words, piece.task)


def _clash(attempt: Attempt, later: int, earlier: int) -> Violation:
    violation = _of_pair(attempt, later, earlier, "shares a colour with its neighbour")
    if colour := attempt.colour_names.get(violation.start):
        pair = f"{attempt.working[earlier].task} and {violation.task}"
        return violation._replace(sentence=f"{pair} are neighbours, and both have colour {colour}.")
    return violation


def _told_apart(*numbers: float | Fraction) -> Sequence[str]:
    """With as many digits as it takes for them to differ."""
    if all(number == round(number) for number in numbers):
        return [f"{round(number):,}" for number in numbers]
    for digits in range(6, 18):
        texts = [show(float(number), digits) for number in numbers]
        if len(set(texts)) == len(numbers):
            break
    return texts


def _percent(share: float) -> str:
    """With as many decimals as it takes not to read 100%."""
    decimals = 1
    while round(100 * share, decimals) == 100:
        decimals += 1
    return f"{share:.{decimals}%}"
