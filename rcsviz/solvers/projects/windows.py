"""Shortens a schedule by solving a stretch of it again.

A schedule fixes which tasks end before others start. Under that order the antichain program always gives a
schedule, and never a longer one. Some tasks are freed from it, and a short dive settles their order anew.
"""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import ROUNDING
from rcsviz.problem.order import Bools, Order
from rcsviz.problem.project import Project
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.projects.plan import plan_of, slots_in
from rcsviz.solvers.projects.tree import Tree
from rcsviz.solvers.projects.tuning import WINDOWS

_PAST_A_TIE = 1 + 1e-7  # beyond `SAME_LENGTH`, so that a tree does not cut off a plan that is just as long


class Windows:
    def __init__(self, project: Project, slots: Sequence[Slot], seed: int, stop: Stop) -> None:
        self.slots = list(slots)
        self.work = 0
        self._project = project
        self._stop = stop
        self._random = np.random.default_rng(seed)
        self._freed = WINDOWS.first_freed

    @property
    def value(self) -> float:
        return sum(slot.length for slot in self.slots)

    def search(self, until: float, enough: float) -> None:
        """Until so much work is done in all, or the value is `enough`."""
        while self.work < until and self.value > enough and not self._stop.is_set():
            first, end, rows = self._stretch()
            self.work += WINDOWS.work_per_window + WINDOWS.work_per_slot * len(self.slots)
            if len(rows) <= WINDOWS.too_wide:
                self._solve_again(first, end, rows)

    def _stretch(self) -> tuple[int, int, Ints]:
        """Slots on both sides of a random moment, with the rows that run in them."""
        first = end = int(self._random.integers(len(self.slots)))
        rows: set[int] = set()
        widest = self._random.integers(WINDOWS.widest // 3, WINDOWS.widest + 1)
        while len(rows) < widest and (first > 0 or end < len(self.slots)):
            if end < len(self.slots) and (first == 0 or (end - first) % 2 == 0):
                rows.update(self.slots[end].items)
                end += 1
            else:
                first -= 1
                rows.update(self.slots[first].items)
        return first, end, np.array(sorted(rows))

    def _solve_again(self, first: int, end: int, rows: Ints) -> None:
        """A plan that is just as long is welcome, since it moves the search on."""
        old = plan_of(self.slots[first:end], rows)
        part = self._project.part(rows, old.lengths @ old.running, Order.of(self._loosened(old.running, rows)))
        tree = Tree(part, old.value * _PAST_A_TIE, self._stop, dive=True, known=old)
        tree.start()
        tree.search(WINDOWS.dive * tree.work)
        self.work += tree.work
        self._freed *= WINDOWS.more_freed if tree.is_done else WINDOWS.fewer_freed
        self._freed = min(max(self._freed, WINDOWS.fewest_freed), WINDOWS.widest)
        if tree.plan and tree.plan.value <= old.value * (1 + ROUNDING):
            self.slots[first:end] = slots_in(tree.plan, rows)

    def _loosened(self, running: Bools, rows: Ints) -> Bools:
        """The precedences, and among the rows that are not freed the order in which they run now."""
        slots = len(running)
        start = running.argmax(axis=0)
        end = slots - running[::-1].argmax(axis=0)
        spread = slots * self._random.choice(WINDOWS.spreads)
        moment = self._random.uniform(0, slots)
        distance = np.abs((start + end) / 2 - moment) + spread * self._random.random(len(rows))
        is_kept = np.argsort(np.argsort(distance)) >= self._freed
        kept_order = (end[:, None] <= start) & is_kept & is_kept[:, None]
        return _transitive(self._project.order.table(rows) | kept_order)


def _transitive(precedes: Bools) -> Bools:
    table = precedes.astype(np.float32)  # which numpy multiplies far faster than booleans
    while True:
        wider = np.minimum(table + table @ table, 1)
        if wider.sum() == table.sum():
            return table.astype(bool)
        table = wider
