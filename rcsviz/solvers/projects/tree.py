"""Branch and price. Each node is the same project with more precedences."""

import heapq
import math
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import IntTable
from rcsviz.compiled.helpers import UNLIMITED
from rcsviz.compiled.stop import Stop
from rcsviz.model.result import Leaf, Split
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.oracles.antichain.exact import space_of
from rcsviz.oracles.antichain.search import Effort, empty_pool
from rcsviz.problem.order import Order, packed, unpacked
from rcsviz.problem.project import Project
from rcsviz.proofs.bounds import Bound
from rcsviz.solvers.projects.plan import SAME_LENGTH, Plan
from rcsviz.solvers.projects.sequence import put_in_order
from rcsviz.solvers.projects.simplex import WORK_PER_LOOK, Goal, Solution, solve_program
from rcsviz.solvers.projects.tuning import TREE

KERNELS = (solve_program, put_in_order)
_LAST_PLACES = 1e-15  # of a plan's length: a shorter column is a few units in a float's last place


@dataclass(slots=True, eq=False)
class Case:
    """What a proof needs of a node."""

    bound: Bound
    split: Split | None = None
    children: "list[Case]" = field(default_factory=list)


class _Node(NamedTuple):
    case: Case
    order: Order
    basis: IntTable
    pairs: list[Split]  # to branch on, the most promising first
    depth: int
    next_try: int  # the work to spend on its program next, or 0 if that is finished

    @property
    def bound(self) -> float:
        return self.case.bound.value


class Tree:
    """Looks for plans shorter than `cutoff`. With `dive` it goes depth first, and its searches may be cut short."""

    def __init__(
        self, project: Project, cutoff: float, stop: Stop, *, dive: bool = False, known: Plan | None = None
    ) -> None:
        self.cutoff = cutoff
        self.work = 0
        self.plan: Plan | None = None
        self.root = Case(Bound(0.0, np.zeros(project.rows)))
        self._project = project
        self._stop = stop
        self._dive = dive
        self._pool = empty_pool(TREE.pool_per_row * project.rows, project.rows)
        if known is not None:
            sets = packed(known.running)[: len(self._pool.sets)]
            self._pool.sets[: len(sets)] = sets
            self._pool.written[0] = len(sets)
        self._open: list[tuple[float, float, int, _Node]] = []  # a heap
        self._tie_breakers = count()
        self._splits = 0
        self._least_closed_bound = math.inf

    def start(self, bound: Bound | None = None) -> None:
        """`bound` must follow from its prices for the project as it is."""
        singles = packed(np.eye(self._project.rows, dtype=bool))
        node = self._solve(self._project.order, singles, bound or self.root.bound, 0)
        self.root = node.case
        self._keep(node)

    @property
    def is_exhausted(self) -> bool:
        if not self._open:
            return True
        return not self._dive and self._is_cut_off(self._open[0][-1].bound)

    @property
    def is_done(self) -> bool:
        """Exhausted, or out of memory."""
        words_per_node = 3 * self._project.order.before.size + 200  # its order, its basis, and Python's objects
        return self.is_exhausted or len(self._open) * words_per_node > TREE.most_open_words

    @property
    def bound(self) -> float:
        """For a search that does not dive."""
        least_open_bound = self._open[0][-1].bound if self._open else math.inf
        return min(self._least_closed_bound, least_open_bound)

    def search(self, until: float) -> None:
        """Until so much work is done in all."""
        while not self.is_done and self.work < until and not self._stop.is_set():
            node = heapq.heappop(self._open)[-1]
            if self._is_cut_off(node.bound):
                continue
            if node.next_try:
                self._resume(node)
            else:
                self._branch(node)

    def proof(self, target: float) -> tuple[tuple[Split | Leaf, ...], float]:
        """The cases that were kept, cut off where they reach `target`, and the bound that they prove."""
        cases: list[Split | Leaf] = []
        pending = [self.root]
        proved = math.inf
        while pending:
            case = pending.pop()
            if case.split and case.bound.value * SAME_LENGTH < target:
                cases.append(case.split)
                pending += case.children[::-1]
            else:
                rows = np.flatnonzero(case.bound.prices)
                prices = (float(f"{price:.10g}") for price in case.bound.prices[rows])
                cases.append(Leaf(tuple(rows.tolist()), tuple(prices)))
                proved = min(proved, case.bound.value)
        return tuple(cases), proved

    def _is_cut_off(self, bound: float) -> bool:
        return bound * SAME_LENGTH >= self.cutoff

    def _resume(self, node: _Node) -> None:
        resumed = self._solve(node.order, node.basis, node.case.bound, node.depth, node.next_try)
        node.case.bound = resumed.case.bound
        self._keep(resumed._replace(case=node.case))

    def _branch(self, node: _Node) -> None:
        pair, children = self._best_split(node)
        self._splits += 1
        if self._splits <= min(TREE.most_kept_splits, TREE.most_kept_prices // self._project.rows):
            node.case.split = pair
            node.case.children = [child.case for child in children]
        for child in children:
            self._keep(child)

    def _best_split(self, node: _Node) -> tuple[Split, list[_Node]]:
        """Try a few pairs, and take the one that raises both bounds most."""
        tried = []
        for pair in node.pairs:
            orders = [node.order.split(*pair, precedes) for precedes in (True, False)]
            children = [self._solve(order, node.basis, node.case.bound, node.depth + 1) for order in orders]
            is_settled = all(self._is_cut_off(child.bound) for child in children)
            if is_settled or children[0].next_try or self._stop.is_set():
                return pair, children
            tried.append((math.prod(self._score(child, node) for child in children), pair, children))
        _, pair, children = max(tried, key=lambda trial: trial[0])
        return pair, children

    def _score(self, child: _Node, parent: _Node) -> float:
        rise = min(child.bound, self.cutoff) / parent.bound - 1 + TREE.least_rise
        return rise * TREE.closing_bonus if self._is_cut_off(child.bound) else rise

    def _keep(self, node: _Node) -> None:
        if self._is_cut_off(node.bound) or not (node.pairs or node.next_try):
            self._least_closed_bound = min(self._least_closed_bound, node.bound)
            return
        # Of equal bounds the deeper goes first, as it is nearer to a schedule.
        rank: tuple[float, float] = (-node.depth, node.bound) if self._dive else (node.bound, -node.depth)
        heapq.heappush(self._open, (*rank, next(self._tie_breakers), node))

    def _solve(self, order: Order, basis: IntTable, known: Bound, depth: int, most_work: int = TREE.first_try) -> _Node:
        project = self._project
        goal = self._goal(known, most_work)
        solution = solve_program(space_of(project, order), project.work, basis, self._pool, goal, self._stop.flag)
        self.work += solution.work + TREE.work_per_call
        bound = known.better(Bound(solution.bound, solution.prices))
        pairs = []
        if solution.value < math.inf:
            if self._dive:  # it proves nothing, so the value will do for a bound
                bound = Bound(max(bound.value, solution.value / (1 + LP_NOISE)), bound.prices)
            if not self._is_cut_off(bound.value):
                pairs = self._plan_or_pairs(solution, order)
        next_try = 0 if solution.is_finished or self._dive else int(most_work * TREE.next_try)
        return _Node(Case(bound), order, solution.basis, pairs, depth, next_try)

    def _goal(self, known: Bound, most_work: int) -> Goal:
        rows = self._project.rows
        if self._dive:
            most_looks, most_work = TREE.looks_in_a_dive * rows, UNLIMITED
        else:
            most_looks = most_work // WORK_PER_LOOK
        return Goal(known.value, self.cutoff / SAME_LENGTH, Effort(TREE.looks_once_found * rows, most_looks), most_work)

    def _plan_or_pairs(self, solution: Solution, order: Order) -> list[Split]:
        """The pairs to branch on. There are none if the solution is a schedule, which is kept if it is the best."""
        work = self._project.work
        used = solution.lengths > max(LP_NOISE * work.min(), _LAST_PLACES * solution.value)
        columns, lengths = solution.basis[used], solution.lengths[used]
        sequence, blame = put_in_order(columns, lengths, *order)
        if len(sequence) < len(columns):
            blamed = np.flatnonzero(blame)
            trials = 1 if self._dive else TREE.trials
            worst = blamed[np.argsort(-blame.ravel()[blamed])[:trials]]
            return [Split(*divmod(cell, len(work))) for cell in worst.tolist()]
        plan = Plan(unpacked(columns[sequence], len(work)), lengths[sequence])
        if plan.value < self.cutoff and plan.does(work):
            self.plan = plan
            self.cutoff = plan.value
        return []
