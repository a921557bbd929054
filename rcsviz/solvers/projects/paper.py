"""The paper's method on a project. Improve solves the antichain program, and its ratio speaks of that program.
Its configurations need not have an order, so a search starts from them to make a schedule."""

from collections.abc import Sequence

from rcsviz.oracles.offer import Offer
from rcsviz.problem.program import Problem
from rcsviz.proofs.project_bounds import longest_chain
from rcsviz.schedule.spans import Slot, Span
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.paper.method import PaperRun
from rcsviz.solvers.paper.task_coverage import Coverage
from rcsviz.solvers.projects.method import ProjectSearch
from rcsviz.solvers.projects.tuning import SEARCH
from rcsviz.solvers.settings import Settings


class ProjectPaperRun(PaperRun):
    def __init__(self, problem: Problem, offers: Sequence[Offer], settings: Settings, monitor: Monitor) -> None:
        super().__init__(problem, offers, settings, monitor)
        self._bound = self._bound.better(longest_chain(problem))
        self._search = ProjectSearch(problem, monitor, settings.seed)
        self._search.breed(0)

    def _bracket(self) -> tuple[float, float]:
        return self._bound.value, max(self._search.value, self._bound.value)

    def _reduced(self, run: Coverage) -> list[Span]:
        if self._finished:
            self._search.learn_from(self._by_heads(self._basic_slots(run)))
            self._search.breed(SEARCH.repair)
            self._search.polish(SEARCH.repair)
        return self._search.spans

    def _by_heads(self, slots: Sequence[Slot]) -> list[Span]:
        """The configurations in the order in which their tasks can start."""
        heads = self._problem.heads_and_tails[0]
        spans = []
        now = 0.0
        for items, length, _ in sorted(slots, key=lambda slot: (slot.block, heads[list(slot.items)].max(initial=0))):
            spans += [Span(item, now, now + length) for item in items]
            now += length
        return spans
