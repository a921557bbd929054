"""Shortens a schedule by solving a stretch of it again.

A schedule fixes which tasks end before others start. Under that order the antichain program always gives a
schedule, and never a longer one. Some tasks are freed from it, and a short dive settles their order anew.
"""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.problem.order import Bools, Order
from rcsviz.problem.project import Project
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.projects.tree import Plan, Tree

_WIDEST = 64  # rows in a stretch
_DIVE = 25  # the work for a dive, as a multiple of its first program's


class Windows:
    def __init__(self, project: Project, slots: Sequence[Slot], seed: int, stop: Stop) -> None:
        self.slots, self.work = list(slots), 0
        self._project, self._stop, self._random = project, stop, np.random.default_rng(seed)
        self._freed = 8.0

    @property
    def value(self) -> float:
        return sum(slot.length for slot in self.slots)

    def search(self, until: float, enough: float) -> None:
        """Until so much work is done in all, or the value is `enough`."""
        while self.work < until and self.value > enough and not self._stop.is_set():
            first, end, rows = self._stretch()
            self._solve_again(first, end, rows)

    def _stretch(self) -> tuple[int, int, Ints]:
        """Slots around a random one, with the rows that run in them."""
        first = end = int(self._random.integers(len(self.slots)))
        rows: set[int] = set()
        widest = self._random.integers(_WIDEST // 3, _WIDEST + 1)
        while len(rows) < widest and (first > 0 or end < len(self.slots)):
            if end < len(self.slots) and (first == 0 or (end - first) % 2 == 0):
                rows.update(self.slots[end].items)
                end += 1
            else:
                first -= 1
                rows.update(self.slots[first].items)
        return first, end, np.array(sorted(rows))

    def _solve_again(self, first: int, end: int, rows: Ints) -> None:
        self.work += 300_000 + 100 * len(self.slots)
        if len(rows) > 4 * _WIDEST:
            return
        old = plan_of(self.slots[first:end], rows)
        running = old.running
        part = self._project.part(rows, old.lengths @ running, Order.of(self._loosened(running, rows)))
        # A plan that is just as long is welcome, since it moves the search on.
        tree = Tree(part, old.value * (1 + 1e-7), self._stop, dive=True, known=old)
        tree.start()
        tree.search(_DIVE * tree.work)
        self.work += tree.work
        self._freed = min(max(self._freed * (1.04 if tree.is_done else 0.9), 2.0), _WIDEST)
        if tree.plan and tree.plan.value <= old.value * (1 + 1e-12):
            self.slots[first:end] = slots_in(tree.plan, rows)

    def _loosened(self, running: Bools, rows: Ints) -> Bools:
        """The precedences, and among the rows that are not freed the order in which they run now."""
        random, size = self._random, len(rows)
        start, end = running.argmax(axis=0), len(running) - running[::-1].argmax(axis=0)
        spread = len(running) * random.choice([0.1, 0.4, 5])
        distance = np.abs((start + end) / 2 - random.uniform(0, len(running))) + spread * random.random(size)
        is_kept = np.argsort(np.argsort(distance)) >= self._freed
        table = (self._project.order.table(rows) | ((end[:, None] <= start) & is_kept & is_kept[:, None])).astype(
            np.float32
        )
        while (closed := np.minimum(table + table @ table, 1)).sum() > table.sum():
            table = closed
        return np.asarray(table, dtype=bool)


def slots_in(plan: Plan, rows: Ints) -> list[Slot]:
    return [
        Slot(tuple(rows[own].tolist()), length) for own, length in zip(plan.running, plan.lengths.tolist(), strict=True)
    ]


def plan_of(slots: Sequence[Slot], rows: Ints) -> Plan:
    running = np.zeros((len(slots), len(rows)), dtype=bool)
    for own, slot in zip(running, slots, strict=True):
        own[np.searchsorted(rows, slot.items)] = True
    return Plan(running, np.array([slot.length for slot in slots]))
