"""A genetic search over lists of tasks. Each child is pushed to the right and back to the left, which closes gaps."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import below, descending, next_random
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.problem.program import Problem, passed_on_dates
from rcsviz.schedule.serial import Network, Profile, empty_profile, lay_out, network_of, serial_schedule
from rcsviz.schedule.spans import Span

_PER_TASK = 500  # the work that one task of a child takes
_MOVES = 3  # tasks that a mutation moves, at most


def by_priority(problem: Problem, priority: Floats) -> Ints:
    """All tasks, lowest priority first, as far as the precedences allow."""
    waiting = problem.instance.waiting
    if waiting is None:
        return np.argsort(priority, kind="stable")
    order = np.array(waiting.order)
    passed_on = np.array(waiting.earliest(priority.tolist(), [0.0] * len(order)))
    return order[np.argsort(passed_on[order], kind="stable")]


def list_of(problem: Problem, spans: Sequence[Span], *, by_start: bool = False) -> Ints:
    """The tasks by the middle or the start of their work in a schedule, which need not be valid."""
    item, start, end = np.array(spans, dtype=float).reshape(-1, 3).T
    task, size = problem.task[item.astype(np.int64)], len(problem.instance.names)
    done = np.bincount(task, end - start, size)
    middles = np.bincount(task, (end - start) * (start + end), size) / np.maximum(2 * done, 1e-300)
    return by_priority(problem, middles - by_start * done / 2)


class Evolution:
    def __init__(self, problem: Problem, *, preemptive: bool, seed: int, stop: Stop) -> None:
        self._problem, self._stop = problem, stop
        self._network = network_of(problem, preemptive=preemptive)
        self._random = np.random.default_rng(seed)
        self._urgency = self._network.duration + passed_on_dates(problem.instance, with_durations=True)[:, 1]
        self._lists, self._values = np.zeros((0, len(self._urgency)), np.int64), np.zeros(0)

    @property
    def value(self) -> float:
        return float(self._values.min(initial=np.inf))

    def spans(self) -> list[Span]:
        return serial_schedule(self._problem, self._network, self._lists[self._values.argmin()])

    def add(self, tasks: Ints) -> None:
        tasks = tasks.copy()
        self._values = np.append(self._values, tighten(self._network, tasks, self._stop.flag))
        self._lists = np.vstack([self._lists, tasks])

    def grow_to(self, size: int) -> None:
        """The first list takes the task with the longest way to go first. The others do so roughly."""
        while len(self._values) < size and not (len(self._values) and self._stop.is_set()):
            blur = self._urgency.max() * self._random.uniform(0.05, 0.6) * bool(len(self._values))
            self.add(by_priority(self._problem, blur * self._random.random(len(self._urgency)) - self._urgency))

    def breed(self, work: float, enough: float) -> None:
        """The more `work`, in about nanoseconds, the more lists. It ends early at a schedule of value `enough`."""
        children = int(work / _PER_TASK / len(self._urgency))
        self.grow_to(min(2 + children // 25, 150))
        state = int(self._random.integers(2**62))
        breed(self._network, self._lists, self._values, children, enough, state, self._stop.flag)


@kernel
def tighten(network: Network, tasks: Ints, halt: Flag) -> float:
    profile = empty_profile(network, 0)
    if halted(halt):
        return lay_out(network, network.forwards, tasks, profile)[0]
    return _tighten(network, tasks, profile)


@helper
def _tighten(network: Network, tasks: Ints, profile: Profile) -> float:
    """Replace the list by the one that comes of laying it out forwards, backwards and forwards, if that is no worse."""
    size = len(tasks)
    turned, ends, values = tasks.copy(), np.empty(size), np.empty(3)
    for turn in range(3):
        values[turn] = lay_out(network, network.backwards if turn == 1 else network.forwards, turned, profile)[0]
        if turn < 2:
            for k in range(size):
                ends[k] = profile.time[profile.ended[turned[size - 1 - k]]]
            order = descending(ends)
            for k in range(size):
                order[k] = turned[size - 1 - order[k]]
            turned = order
    if values[2] <= values[0]:
        for k in range(size):
            tasks[k] = turned[k]
    return float(min(values[0], values[2]))


@kernel
def breed(
    network: Network, lists: IntTable, values: Floats, children: int, enough: float, state: int, halt: Flag
) -> None:
    """A child takes the place of the parent that it resembles most, if it is no worse. That keeps the lists varied."""
    count, size = lists.shape
    profile, child, place = empty_profile(network, 0), np.empty(size, np.int64), np.empty(size, np.int64)
    for _ in range(children):
        if halted(halt):
            return
        state = next_random(state)
        mother = below(state, count)
        state = next_random(state)
        father = below(state, count)
        state = _cross(lists[mother], lists[father], child, place, state)
        state = next_random(state)
        for _move in range(below(state, _MOVES + 1)):
            state = _move_one(network, child, place, state)
        value = _tighten(network, child, profile)
        nearer = mother if _distance(child, lists[mother], place) <= _distance(child, lists[father], place) else father
        if value <= values[nearer]:
            values[nearer] = value
            for k in range(size):
                lists[nearer, k] = child[k]
        if value <= enough:
            return


@step
def _cross(mother: Ints, father: Ints, child: Ints, rank: Ints, state: int) -> int:
    """The mother's start, then a stretch in the father's order, then the rest in the mother's."""
    size, state = len(child), next_random(state)
    one, state = below(state, size + 1), next_random(state)
    other = below(state, size + 1)
    for task in range(size):
        rank[task] = -1
    filled = 0
    for stretch in range(3):
        parent, until = father if stretch == 1 else mother, (min(one, other), max(one, other), size)[stretch]
        for task in parent:
            if filled < until and rank[task] < 0:
                child[filled], rank[task] = task, filled
                filled += 1
    return state


@step
def _move_one(network: Network, tasks: Ints, place: Ints, state: int) -> int:
    """A random task goes anywhere between its predecessors and its successors."""
    state = next_random(state)
    at = below(state, len(tasks))
    task, low, high = tasks[at], 0, len(tasks) - 1
    for k in range(network.forwards.starts[task], network.forwards.starts[task + 1]):
        low = max(low, place[network.forwards.before[k]] + 1)
    for k in range(network.backwards.starts[task], network.backwards.starts[task + 1]):
        high = min(high, place[network.backwards.before[k]] - 1)
    state = next_random(state)
    to = low + below(state, high - low + 1)
    way = 1 if to > at else -1
    for k in range(at, to, way):
        tasks[k] = tasks[k + way]
        place[tasks[k]] = k
    tasks[to], place[task] = task, to
    return state


@step
def _distance(one: Ints, other: Ints, place: Ints) -> int:
    total = 0
    for k in range(len(one)):
        place[one[k]] = k
    for k in range(len(other)):
        total += abs(place[other[k]] - k)
    return total


KERNELS = (tighten, breed)
