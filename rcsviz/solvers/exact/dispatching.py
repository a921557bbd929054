"""Good schedules in moments for many rigid tasks, also with dates: dispatch by prices, and solve the rest exactly.

What the dispatcher has not done by the last release is a problem without dates. Its prices say what should have
run earlier, and go into the pay of the next round.
"""

from collections.abc import Callable

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound, simple_bound
from rcsviz.schedule.dispatch import Board, Policy, dispatch
from rcsviz.schedule.spans import Span, joined, value_of
from rcsviz.solvers.exact import classes, tails
from rcsviz.solvers.exact.column_generation import CLOSED, ROUGH_FROM
from rcsviz.solvers.exact.late_work import LateWork
from rcsviz.solvers.exact.merging import alike, lossless
from rcsviz.solvers.monitor import Monitor

_FEWEST_WITH_DATES = 40
_FEW = 100  # tasks of any demands, whose optimum is quickly found
_CLOSE_ENOUGH, NEAR = 1.0002, 1.003
_ROUNDS_BEFORE_TAILS = 4
_FIRST_TASTE = np.log([0.04, 0.05, 0.3])  # loyalty, urgency, and the pay for plain size
_MOST_PATIENCE = 300


def may_apply(problem: Problem) -> bool:
    is_rigid = problem.graph is None and problem.order is None and not problem.knapsack.has_choices
    return is_rigid and problem.knapsack.dimensions > 0 and problem.rows >= _FEWEST_WITH_DATES


def suits(problem: Problem, value: float) -> bool:
    """Where column generation alone is slow. Floats must be able to hold each task's length at any time."""
    if not may_apply(problem) or problem.work.min() < 1e-7 * value:
        return False
    return problem.has_dates or (len(lossless(problem, alike(problem))) > ROUGH_FROM and not classes.suits(problem))


class Dispatching:
    def __init__(self, problem: Problem, spans: list[Span], bound: Bound, monitor: Monitor, seed: int) -> None:
        self._spans, self._value = spans, value_of(problem, spans)
        self._problem, self._monitor, self._stop, self._seed = problem, monitor, monitor.stop, seed
        self._random = np.random.default_rng(seed)
        self._late = LateWork(problem, bound, self._heartbeat, seed, self._stop)
        self._size = problem.knapsack.shares.sum(axis=1) + 1e-9

    def run(self, solve: Callable[[Problem, float], list[Span]]) -> tuple[list[Span], Bound]:
        """It goes on for longer where the exact method that follows has less of a chance. `solve` is that method,
        with a value that is good enough."""
        problem, late, random = self._problem, self._late, self._random
        prices = late.price(0.0, problem.work, self._value)
        plain = self._size * (prices @ problem.work) / (self._size @ problem.work)
        dates = len(np.unique(problem.release)) + len(np.unique(problem.delivery))
        patience = min(6 + dates * problem.rows // 20_000, _MOST_PATIENCE) if problem.has_dates else 3
        taste, number, improved = _FIRST_TASTE, 0, 0
        while not self._is_over and number - improved < patience:
            trial, before = taste + random.normal(0, 1, 3) * (number > 0), self._value
            loyalty, urgency, share = np.exp(np.clip(trial, _FIRST_TASTE - 3, _FIRST_TASTE + 3))
            target = late.bound.value + (self._value - late.bound.value) * random.random() ** 2
            wanted = self._round(prices + share * plain, Policy(loyalty, urgency), target)
            number += 1
            prices = prices + (self._by_kind(wanted) - prices) / (number + 2)
            if self._value < before:
                taste, improved = trial, number
            for moment, left in late.cuts() if number == 1 else ():
                if not self._is_over:
                    late.price(moment, left, self._value)
            self._monitor.round(self._value, late.bound.value)
            if number == _ROUNDS_BEFORE_TAILS and problem.release.any():
                self._redo_tails(solve)
        return self._spans, late.bound

    def _redo_tails(self, solve: Callable[[Problem, float], list[Span]]) -> None:
        if self._value > self._late.bound.value * NEAR and not self._is_over:
            for spans in tails.redone(self._problem, self._spans, lambda tail: solve(tail, self._late.bound.value)):
                self._offer(spans)
                self._monitor.round(self._value, self._late.bound.value)
                if self._is_over:
                    return

    @property
    def _is_over(self) -> bool:
        return self._value <= self._late.bound.value * CLOSED or self._stop.is_set()

    def _heartbeat(self, *_: float) -> None:
        self._monitor.report(0.0)

    def _by_kind(self, prices: Floats) -> Floats:
        """Tasks without a price get the mean of their like."""
        kind = (self._late.coarse or self._problem).knapsack.kind
        means = np.bincount(kind, prices) / np.maximum(np.bincount(kind, prices > 0), 1)
        return np.where(prices > 0, prices, means[kind])

    def _round(self, pay: Floats, policy: Policy, target: float) -> Floats:
        """Returns the prices of what was left between the last release and the first moment that a task is due."""
        problem, prices = self._problem, np.zeros(self._problem.rows)
        whole = self._dispatched(pay, policy, problem.work.copy(), problem.release, target - problem.delivery, np.inf)
        if self._stop.is_set():
            return prices
        self._offer(whole)
        cut, closing = float(problem.release.max()), float(problem.delivery.max())
        if self._late.coarse is not problem:
            cut = max(cut, float(tails.last_ends(problem, whole)[-_FEW:][0]))
        left = tails.work_after(problem, whole, cut)
        last = self._dispatched(pay, policy, left, problem.delivery, np.full(problem.rows, target - cut), closing)
        rows = np.flatnonzero(left > 1e-8 * problem.work)
        if not len(rows) or self._is_over:
            return prices
        rest = problem.part(rows, left)
        bound = simple_bound(rest, self._stop)
        solved = classes.by_classes(rest, bound, _CLOSE_ENOUGH, self._heartbeat, self._seed, self._stop)
        if solved.slots:
            middle = [Span(int(rows[k]), cut + begin, cut + to) for k, begin, to in classes.spans_of(rest, solved)]
            seam = max(span.end for span in middle)
            spans = tails.head(whole, cut)
            # The brackets matter: (seam + closing) − closing can fall short of the seam, and pieces would overlap.
            spans += [Span(item, seam + (closing - to), seam + (closing - begin)) for item, begin, to in last]
            self._offer(spans + middle)
            prices[rows] = solved.prices
        return prices

    def _dispatched(
        self, pay: Floats, policy: Policy, left: Floats, release: Floats, due: Floats, until: float
    ) -> list[Span]:
        problem, state = self._problem, int(self._random.integers(2**62))
        order = np.argsort(release, kind="stable")
        board = Board(problem.knapsack.words, problem.work, pay, self._size, release, due, order)
        return list(
            map(Span, *(column.tolist() for column in dispatch(board, policy, left, until, state, self._stop.flag)))
        )

    def _offer(self, spans: list[Span]) -> None:
        if (value := value_of(self._problem, spans)) * CLOSED < self._value:
            self._spans, self._value = joined(spans), value
