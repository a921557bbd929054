"""A genetic search over lists of tasks. Each child is pushed to the right and back to the left, which closes gaps."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import below, copy_into, descending, next_random, random_state, set_all
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.model.tolerances import NOT_ZERO
from rcsviz.problem.program import Problem, passed_on_dates
from rcsviz.schedule.serial import Network, Profile, empty_profile, lay_out, network_of, serial_schedule
from rcsviz.schedule.spans import Span
from rcsviz.solvers.projects.tuning import EVOLUTION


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
    task = problem.task[item.astype(np.int64)]
    size = len(problem.instance.names)
    done = np.bincount(task, end - start, size)
    middles = np.bincount(task, (end - start) * (start + end), size) / np.maximum(2 * done, NOT_ZERO)
    return by_priority(problem, middles - done / 2 if by_start else middles)


class Evolution:
    def __init__(self, problem: Problem, *, preemptive: bool, seed: int, stop: Stop) -> None:
        self._problem = problem
        self._stop = stop
        self._network = network_of(problem, preemptive=preemptive)
        self._random = np.random.default_rng(seed)
        self._way_to_go = self._network.duration + passed_on_dates(problem.instance, with_durations=True)[:, 1]
        self._lists = np.zeros((0, len(self._way_to_go)), np.int64)
        self._values = np.zeros(0)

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
        """The first list takes the task with the longest way to go first, and is made even after a stop. The others
        do so roughly."""
        while len(self._lists) < size:
            is_first = len(self._lists) == 0
            if self._stop.is_set() and not is_first:
                return
            blur = self._way_to_go.max() * self._random.uniform(*EVOLUTION.blur)
            noise = blur * self._random.random(len(self._way_to_go))
            self.add(by_priority(self._problem, -self._way_to_go if is_first else noise - self._way_to_go))

    def breed(self, work: float, enough: float) -> None:
        """The more `work`, the more lists. It ends early at a schedule of value `enough`."""
        children = int(work / EVOLUTION.work_per_task / len(self._way_to_go))
        self.grow_to(min(2 + children // EVOLUTION.children_per_list, EVOLUTION.most_lists))
        breed(self._network, self._lists, self._values, children, enough, random_state(self._random), self._stop.flag)


@kernel
def tighten(network: Network, tasks: Ints, halt: Flag) -> float:
    """Improves the list in place unless halted, and returns its value."""
    profile = empty_profile(network, 0)
    if halted(halt):
        return lay_out(network, network.forwards, tasks, profile)[0]
    return _tighten(network, tasks, profile)


@helper
def _tighten(network: Network, tasks: Ints, profile: Profile) -> float:
    """Replace the list by the one that comes of laying it out forwards, backwards and forwards, if that is no worse."""
    turned = tasks
    values = np.empty(3)
    for turn in range(3):  # a loop, so that `lay_out` is inlined only once
        if turn > 0:
            turned = _last_to_end_first(turned, profile)
        direction = network.backwards if turn == 1 else network.forwards
        values[turn] = lay_out(network, direction, turned, profile)[0]
    if values[2] <= values[0]:
        copy_into(tasks, turned)
    return float(min(values[0], values[2]))


@helper
def _last_to_end_first(tasks: Ints, profile: Profile) -> Ints:
    """Ties are reversed too, so that the list keeps the precedences when it is laid out the other way."""
    last = len(tasks) - 1
    ends = np.empty(len(tasks))
    for k in range(len(tasks)):
        ends[k] = profile.time[profile.ended[tasks[last - k]]]
    turned = descending(ends)
    for k in range(len(tasks)):
        turned[k] = tasks[last - turned[k]]
    return turned


@kernel
def breed(
    network: Network, lists: IntTable, values: Floats, children: int, enough: float, state: int, halt: Flag
) -> None:
    """A child takes the place of the parent that it resembles most, if it is no worse. That keeps the lists varied."""
    count, size = lists.shape
    profile = empty_profile(network, 0)
    child = np.empty(size, np.int64)
    place = np.empty(size, np.int64)  # of each task in the child
    for _ in range(children):
        if halted(halt):
            return
        state = next_random(state)
        mother = below(state, count)
        state = next_random(state)
        father = below(state, count)
        state = _cross(lists[mother], lists[father], child, place, state)
        state = next_random(state)
        for _move in range(below(state, EVOLUTION.most_moves + 1)):
            state = _move_a_task(network, child, place, state)
        value = _tighten(network, child, profile)
        for k in range(size):
            place[child[k]] = k
        nearer = mother if _distance(place, lists[mother]) <= _distance(place, lists[father]) else father
        if value <= values[nearer]:
            values[nearer] = value
            copy_into(lists[nearer], child)
        if value <= enough:
            return


@step
def _cross(mother: Ints, father: Ints, child: Ints, place: Ints, state: int) -> int:
    """The mother's start, then a stretch in the father's order, then the rest in the mother's."""
    size = len(child)
    state = next_random(state)
    cut = below(state, size + 1)
    state = next_random(state)
    other_cut = below(state, size + 1)
    low, high = min(cut, other_cut), max(cut, other_cut)
    set_all(place, -1)
    _inherit(mother, 0, low, child, place)
    _inherit(father, low, high, child, place)
    _inherit(mother, high, size, child, place)
    return state


@step
def _inherit(parent: Ints, first: int, end: int, child: Ints, place: Ints) -> None:
    """Fill these places of the child with the parent's first tasks that it lacks."""
    filled = first
    for task in parent:
        if filled == end:
            return
        if place[task] < 0:
            child[filled] = task
            place[task] = filled
            filled += 1


@step
def _move_a_task(network: Network, tasks: Ints, place: Ints, state: int) -> int:
    """A random task goes anywhere between its predecessors and its successors."""
    state = next_random(state)
    origin = below(state, len(tasks))
    task = tasks[origin]
    low, high = 0, len(tasks) - 1
    for k in range(network.forwards.starts[task], network.forwards.starts[task + 1]):
        low = max(low, place[network.forwards.before[k]] + 1)
    for k in range(network.backwards.starts[task], network.backwards.starts[task + 1]):
        high = min(high, place[network.backwards.before[k]] - 1)
    state = next_random(state)
    target = low + below(state, high - low + 1)
    direction = 1 if target > origin else -1
    for k in range(origin, target, direction):
        tasks[k] = tasks[k + direction]
        place[tasks[k]] = k
    tasks[target] = task
    place[task] = target
    return state


@step
def _distance(place: Ints, tasks: Ints) -> int:
    """How far the list's tasks stand from these places, in all."""
    total = 0
    for k in range(len(tasks)):
        total += abs(place[tasks[k]] - k)
    return total


KERNELS = (tighten, breed)
