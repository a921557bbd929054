"""Good schedules in moments for many rigid tasks, also with dates: dispatch by prices, and solve the rest exactly.

What the dispatcher has not done by the last release is a problem without dates. Its prices say what should have
run earlier, and go into the pay of the next round.
"""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.tolerances import LP_NOISE, WORK_CRUMB
from rcsviz.proofs.bounds import simple_bound
from rcsviz.schedule.dispatch import Board, Policy, dispatch
from rcsviz.schedule.spans import Span, joined, value_of
from rcsviz.solvers.exact.many_tasks import tails
from rcsviz.solvers.exact.many_tasks.classes import ClassSolver
from rcsviz.solvers.exact.many_tasks.late_work import LateWork
from rcsviz.solvers.search import Search


def dispatch_by_prices(search: Search) -> None:
    _Dispatching(search).run()


class _Dispatching:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._tuning = search.tuning.dispatching
        self._random = np.random.default_rng(search.seed)
        self._late_work = LateWork(search)
        self._size = search.problem.knapsack.shares.sum(axis=1) + LP_NOISE

    def run(self) -> None:
        """Each round varies the best taste so far, and aims at a target between the bound and the best value."""
        search, best, tuning = self._search, self._search.best, self._tuning
        work = search.problem.work
        prices = self._late_work.price(0.0, work)
        pay_by_size = self._size * (prices @ work) / (self._size @ work)
        best_taste = np.array(tuning.first_taste)
        for number in range(tuning.rounds):
            if search.is_over:
                return
            variation = np.exp(self._random.normal(0, 1, len(best_taste)))
            taste = best_taste * variation if number else best_taste
            loyalty, urgency, for_size = taste
            target = best.bound.value + (best.value - best.bound.value) * self._random.random() ** 2
            value_before = best.value
            wanted = self._offer_schedules(prices + for_size * pay_by_size, Policy(loyalty, urgency), target)
            prices = prices + (self._filled_in(wanted) - prices) / (number + 3)
            if best.value < value_before:
                best_taste = taste
            if number == 0:  # with a good schedule at hand, the search for the bound has less ground to cover
                self._late_work.raise_the_bound()
            search.report()

    def _filled_in(self, prices: Floats) -> Floats:
        """Tasks without a price get the mean of their like."""
        kind = (self._late_work.coarse or self._search.problem).knapsack.kind
        means = np.bincount(kind, prices) / np.maximum(np.bincount(kind, prices > 0), 1)
        return np.where(prices > 0, prices, means[kind])

    def _offer_schedules(self, pay: Floats, policy: Policy, target: float) -> Floats:
        """One is dispatched throughout. The other keeps its head up to the last release, dispatches backwards from
        the end for as long as the longest delivery, and solves the middle exactly. Returns the middle's prices."""
        search, problem = self._search, self._search.problem
        prices = np.zeros(problem.rows)
        whole = self._dispatched(pay, policy, problem.work.copy(), problem.release, target - problem.delivery, np.inf)
        if search.stop.is_set():
            return prices
        self._offer(whole)

        cut = float(problem.release.max())
        if self._late_work.coarse is not problem:
            cut = max(cut, float(tails.last_ends(problem, whole)[-self._tuning.exact_tasks :][0]))
        closing = float(problem.delivery.max())
        left = tails.work_after(problem, whole, cut)
        backwards = self._dispatched(pay, policy, left, problem.delivery, np.full(problem.rows, target - cut), closing)
        rows = np.flatnonzero(left > WORK_CRUMB * problem.work)
        if not len(rows) or search.is_over:
            return prices

        rest = problem.part(rows, left)
        solver = ClassSolver(search.tuning, search.seed, search.stop)
        solved = solver.solve(rest, simple_bound(rest, search.stop), self._tuning.rest_gap, search.heartbeat)
        if solved.slots:
            middle = [Span(int(rows[item]), cut + start, cut + end) for item, start, end in solved.spans(rest)]
            seam = max(span.end for span in middle)
            # The brackets matter: (seam + closing) − closing can fall short of the seam, and pieces would overlap.
            last = [Span(item, seam + (closing - end), seam + (closing - start)) for item, start, end in backwards]
            self._offer(tails.head(whole, cut) + middle + last)
            prices[rows] = solved.prices
        return prices

    def _dispatched(
        self, pay: Floats, policy: Policy, left: Floats, release: Floats, due: Floats, until: float
    ) -> list[Span]:
        """Takes what it does off `left`."""
        problem = self._search.problem
        by_release = np.argsort(release, kind="stable")
        board = Board(problem.knapsack.words, problem.work, pay, self._size, release, due, by_release)
        state = int(self._random.integers(2**62))
        rows, starts, ends = dispatch(board, policy, left, until, state, self._search.stop.flag)
        return list(map(Span, rows.tolist(), starts.tolist(), ends.tolist()))

    def _offer(self, spans: list[Span]) -> None:
        if value_of(self._search.problem, spans) < self._search.best.value:  # joining takes a while
            self._search.best.offer(joined(spans))
