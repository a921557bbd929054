"""A schedule with its value, its bound and how it was found."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from rcsviz.model.common import Spans
from rcsviz.model.instance import Instance
from rcsviz.model.recording import Frame
from rcsviz.model.tolerances import SAME, TIME_NOISE
from rcsviz.model.trace import Probe, TraceRow


class Piece(NamedTuple):
    """A stretch in which a task runs, or one of a vertex's intervals."""

    task: str
    start: float
    end: float
    machines: tuple[int, ...] | None = None


@lru_cache(maxsize=4)
def machine_numbers(machines: int) -> tuple[int, ...]:
    """Slices of this share their numbers, so that millions of them are quick to make and to compare."""
    return tuple(range(machines))


class Stretch(NamedTuple):
    """The time between two neighbouring events, with the pieces that run in it."""

    start: float
    end: float
    pieces: tuple[Piece, ...]


class Split(NamedTuple):
    """In a branching: either `first` ends before `second` starts, or it does not. Both are rows' numbers."""

    first: int
    second: int


class Leaf(NamedTuple):
    """In a branching: the prices, per unit of work, that prove the bound for the schedules of this case."""

    rows: tuple[int, ...]
    prices: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    """A schedule or colouring, with its value, a proved bound and how it was found.

    Attributes:
        instance: What was solved.
        method: "exact", "paper" or "rule".
        status: "optimal" if the objective meets the bound. Otherwise "approximate" if the run ended by its own
            rule, and "stopped" if by a limit or the user.
        objective: The makespan, the last delivery or the total colour weight.
        lower_bound: No schedule or colouring does better.
        pieces: When each task runs and on which machines, by start. For a graph, each vertex's intervals.
        prices: Of each whole task. They prove the bound.
        seconds: From the instance to the verified result.
        iterations: Of Improve, rounds of column generation, or a rule's decisions.
        fraction: The optimum, if exact arithmetic confirmed it.
        oracle: The paper's method's, like the next three.
        epsilon: The error allowed.
        guarantee: c(1 + ε), unless the run was stopped.
        raw_objective: Improve's own value, which the guarantee speaks of.
        trace: How the bounds closed in.
        probes: The trials of a binary search.
        branching: For a project whose bound needs one: the cases in preorder, which `verify` replays.
        checked_bound: The part of the bound that `verify` can check, if the rest comes from a search that is not kept.
        max_preemptions: The budget that the schedule keeps, and that its bound and status refer to.
        oracle_calls: Made by the paper's method. A saved result does not keep them.
        stated_preemptions: The count that a file gave, for `verify`.
        strategies: The names of those that ran, in order. A saved result does not keep them.
        frames: What the player shows, if the dashboard or a report recorded the run. They are not saved.
        proof_unchecked: It comes from a file whose proof was not replayed in the time allowed. This is not saved.
        lag_prices: For what the solvers add to the tasks, or none: waits, and the later parts of tasks that leads cut.
            They belong to the proof as `prices` do.
        rule: The name of the classical rule that made it, if one did.
        order: The names with which that rule's list began.
        decisions: That rule's, a sentence for each. A saved result does not keep them.
    """

    instance: Instance = field(repr=False)
    method: str
    status: str
    objective: float
    lower_bound: float
    pieces: tuple[Piece, ...] = field(repr=False)
    prices: Mapping[str, float] = field(default_factory=dict, repr=False)
    seconds: float = 0.0
    iterations: int = 0
    fraction: Fraction | None = None
    oracle: str | None = None
    epsilon: float | None = None
    guarantee: float | None = None
    raw_objective: float | None = None
    trace: tuple[TraceRow, ...] = field(default=(), repr=False, compare=False)
    probes: tuple[Probe, ...] = field(default=(), repr=False)
    branching: tuple[Split | Leaf, ...] = field(default=(), repr=False)
    checked_bound: float | None = None
    max_preemptions: int | None = None
    oracle_calls: int = field(default=0, repr=False, compare=False)
    stated_preemptions: int | None = field(default=None, repr=False, compare=False)  # by a file, for the verifier
    strategies: tuple[str, ...] = field(default=(), repr=False, compare=False)
    frames: Sequence[Frame] = field(default=(), repr=False, compare=False)
    proof_unchecked: bool = field(default=False, repr=False, compare=False)
    lag_prices: tuple[float, ...] = field(default=(), repr=False)
    rule: str | None = None
    order: tuple[str, ...] = field(default=(), repr=False)
    decisions: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @property
    def gap(self) -> float:
        """How far the objective can at most be above the optimum, as a share of the bound."""
        if self.lower_bound <= 0:
            return 0.0 if self.objective <= 0 else float("inf")
        return max(0.0, self.objective / self.lower_bound - 1)

    @property
    def proved_bound(self) -> float:
        """The part of the bound that the result's proof covers, and that `verify` checks. The rest is only stated."""
        if self.proof_unchecked:
            return 0.0
        if self.checked_bound is None:
            return self.lower_bound
        return min(self.checked_bound, self.lower_bound)

    @property
    def is_proved_optimal(self) -> bool:
        """Whether its proof covers the status "optimal". A result from a file must also pass `verify`."""
        return self.status == "optimal" and self.objective <= self.proved_bound * SAME

    @property
    def is_limited(self) -> bool:
        """Whether a budget or whole tasks restrict the preemptions."""
        return self.max_preemptions is not None or bool(self.instance.unbroken)

    @property
    def planned(self) -> float | None:
        """The length of the file's own schedule, if that has most of the tasks."""
        ends = [end for _, end in self.instance.planned.values()]
        return max(ends) if 2 * len(ends) > len(self.instance.names) else None

    @cached_property
    def delays(self) -> dict[str, float]:
        """For each task with a deadline, how long after it the task ends. Negative if it ends before."""
        if not self.instance.deadlines:
            return {}
        ends = end_times(self.instance, self.pieces)
        delays = {name: ends[name] - deadline for name, deadline in self.instance.deadlines.items()}
        return {name: delay if abs(delay) > TIME_NOISE * self.objective else 0.0 for name, delay in delays.items()}

    @property
    def lateness(self) -> float | None:
        """The worst delay, if that is what the instance asks to make least. Negative if there is time to spare."""
        return None if self.instance.deadline_shift is None else max(self.delays.values())

    @cached_property
    def interrupted(self) -> list[str]:
        """A task's name for each gap in its execution."""
        pairs = pairwise(sorted(self.pieces, key=lambda piece: (piece.task, piece.start)))
        return [a.task for a, b in pairs if a.task == b.task and b.start - a.end > TIME_NOISE * self.objective]

    @property
    def preemptions(self) -> int:
        """The number of gaps in the tasks' execution."""
        return len(self.interrupted)


def stretches(pieces: Sequence[Piece]) -> Iterator[Stretch]:
    """Cut time at every start and end, and yield the parts in which something runs."""
    events = [(piece.end, False, i) for i, piece in enumerate(pieces)]
    events += [(piece.start, True, i) for i, piece in enumerate(pieces)]
    running: dict[int, Piece] = {}
    for (time, starts, i), (following, _, _) in pairwise(sorted(events)):
        if starts:
            running[i] = pieces[i]
        else:
            running.pop(i, None)
        if following > time and running:
            yield Stretch(time, following, tuple(running.values()))


def configurations(pieces: Sequence[Piece]) -> dict[frozenset[str], float]:
    """Each set of tasks that runs together, with its total length, in order of first use."""
    lengths: dict[frozenset[str], float] = {}
    for start, end, running in stretches(pieces):
        key = frozenset(piece.task for piece in running)
        lengths[key] = lengths.get(key, 0.0) + end - start
    return lengths


def placed_spans(pieces: Iterable[Piece]) -> Spans:
    """For each task that has pieces, the start of the first and the end of the last."""
    spans: dict[str, tuple[float, float]] = {}
    for name, start, end, _ in pieces:
        first, last = spans.get(name, (start, end))
        spans[name] = min(first, start), max(last, end)
    return spans


def end_times(instance: Instance, pieces: Iterable[Piece]) -> dict[str, float]:
    """C_j for each task. One without work ends as soon as it is released and its links allow."""
    return {name: end for name, (_, end) in instance.spans_around(placed_spans(pieces)).items()}


def finish_times(instance: Instance, pieces: Iterable[Piece]) -> dict[str, float]:
    """C_j + q_j for each task."""
    ends = end_times(instance, pieces)
    return {name: ends[name] + delivery for name, (_, delivery) in zip(instance.names, instance.dates, strict=True)}
