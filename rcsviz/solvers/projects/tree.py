"""Branch and price. Each node is the same project with more precedences."""

import heapq
import math
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, IntTable
from rcsviz.compiled.stop import Stop
from rcsviz.model.result import Leaf, Split
from rcsviz.oracles.antichain.exact import UNLIMITED, space_of
from rcsviz.oracles.antichain.search import Effort, empty_pool
from rcsviz.problem.order import Bools, Order, packed, unpacked
from rcsviz.problem.project import Project
from rcsviz.proofs.bounds import Bound
from rcsviz.solvers.projects.sequence import put_in_order
from rcsviz.solvers.projects.simplex import Goal, Solution, solve_program

KERNELS = (solve_program, put_in_order)
CLOSED = 1 + 2e-8  # a gap this small is rounding
_CALL = 40_000  # Python's share of a program, in the unit of `Solution.work`
_FIRST_TRY = 30_000_000  # a program that takes more waits, so that other searches get their turn
_MOST_KEPT = 2_000  # splits in a result
_MOST_KEPT_PRICES = 80_000
_MOST_OPEN_WORDS = 20_000_000


class Plan(NamedTuple):
    """A schedule as configurations in order."""

    running: Bools  # per slot and row
    lengths: Floats

    @property
    def value(self) -> float:
        return float(self.lengths.sum())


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
    owed: int  # the work to spend on its program next, if that is unfinished


class Tree:
    """Looks for plans shorter than `cutoff`. With `dive` it goes depth first, and its searches may be cut short."""

    def __init__(
        self, project: Project, cutoff: float, stop: Stop, *, dive: bool = False, known: Plan | None = None
    ) -> None:
        self.cutoff, self.work = cutoff, 0
        self.plan: Plan | None = None
        self._project, self._stop, self._dive = project, stop, dive
        self._trials = 1 if dive else 6
        self._pool = empty_pool(3 * project.rows, project.rows)
        if known is not None:
            sets = packed(known.running)[: len(self._pool.sets)]
            self._pool.sets[: len(sets)], self._pool.written[0] = sets, len(sets)
        self._open: list[tuple[float, float, int, _Node]] = []
        self._numbers, self._splits, self._settled = count(), 0, math.inf
        self.root = Case(Bound(0.0, np.zeros(project.rows)))

    def start(self, bound: Bound | None = None) -> None:
        """`bound` must follow from its prices for the project as it is."""
        singles = packed(np.eye(self._project.rows, dtype=bool))
        node = self._solve(self._project.order, singles, bound or self.root.bound, 0)
        self.root = node.case
        self._keep(node)

    @property
    def is_exhausted(self) -> bool:
        return not self._open or (not self._dive and self._open[0][-1].case.bound.value * CLOSED >= self.cutoff)

    @property
    def is_done(self) -> bool:
        return self.is_exhausted or len(self._open) * (3 * self._project.order.before.size + 200) > _MOST_OPEN_WORDS

    @property
    def bound(self) -> float:
        """For a search that does not dive."""
        return min(self._settled, self._open[0][-1].case.bound.value if self._open else math.inf)

    def search(self, until: float) -> None:
        """Until so much work is done in all."""
        while not self.is_done and self.work < until and not self._stop.is_set():
            node = heapq.heappop(self._open)[-1]
            if node.case.bound.value * CLOSED >= self.cutoff:
                continue
            if node.owed:
                resumed = self._solve(node.order, node.basis, node.case.bound, node.depth, node.owed)
                node.case.bound = resumed.case.bound
                self._keep(resumed._replace(case=node.case))
            else:
                self._branch(node)

    def _branch(self, node: _Node) -> None:
        """Try a few pairs, and take the one that raises both bounds most."""
        best, known = (-1.0, node.pairs[0], [node]), node.case.bound
        for pair in node.pairs:
            children = [
                self._solve(node.order.split(*pair, way), node.basis, known, node.depth + 1) for way in (True, False)
            ]
            values = [min(child.case.bound.value, self.cutoff) for child in children]
            score = math.prod(
                (value / known.value - 1 + 1e-5) * (4 if value * CLOSED >= self.cutoff else 1) for value in values
            )
            best = max(best, (score, pair, children), key=lambda own: own[0])
            if min(values) * CLOSED >= self.cutoff or self._stop.is_set() or children[0].owed:
                best = (score, pair, children)
                break
        self._splits += 1
        if self._splits <= min(_MOST_KEPT, 2 * _MOST_KEPT_PRICES // self._project.rows):
            node.case.split, node.case.children = best[1], [child.case for child in best[2]]
        for child in best[2]:
            self._keep(child)

    def _keep(self, node: _Node) -> None:
        bound = node.case.bound.value
        if (node.pairs or node.owed) and bound * CLOSED < self.cutoff:
            # Of equal bounds the deeper goes first, as it is nearer to a schedule.
            rank: tuple[float, float] = (-node.depth, bound) if self._dive else (bound, -node.depth)
            heapq.heappush(self._open, (*rank, next(self._numbers), node))
        else:
            self._settled = min(self._settled, bound)

    def _solve(self, order: Order, basis: IntTable, known: Bound, depth: int, most_work: int = _FIRST_TRY) -> _Node:
        project = self._project
        effort = Effort(40 * project.rows, 600 * project.rows if self._dive else most_work // 8)
        goal = Goal(known.value, self.cutoff / CLOSED, effort, UNLIMITED if self._dive else most_work)
        solution = solve_program(space_of(project, order), project.work, basis, self._pool, goal, self._stop.flag)
        self.work += solution.work + _CALL
        bound = known.better(Bound(solution.bound, solution.prices))
        if self._dive and solution.value < math.inf:  # the value will do for a guess
            bound = Bound(max(bound.value, solution.value / (1 + 1e-9)), bound.prices)
        is_open = bound.value * CLOSED < self.cutoff and solution.value < math.inf
        pairs = self._pairs(solution, order) if is_open else []
        owed = 0 if solution.is_finished or self._dive else most_work * 3 // 2
        return _Node(Case(bound), order, solution.basis, pairs, depth, owed)

    def _pairs(self, solution: Solution, order: Order) -> list[Split]:
        """None if the solution is a schedule."""
        work = self._project.work
        used = solution.lengths > max(1e-9 * work.min(), 1e-15 * solution.value)
        columns, lengths = solution.basis[used], solution.lengths[used]
        sequence, blame = put_in_order(columns, lengths, *order)
        if len(sequence) < len(columns):
            flat = blame.ravel()
            blamed = np.flatnonzero(flat)
            return [Split(*divmod(k, len(work))) for k in blamed[np.argsort(-flat[blamed])[: self._trials]].tolist()]
        plan = Plan(unpacked(columns[sequence], len(work)), lengths[sequence])
        if plan.value < self.cutoff and np.allclose(plan.lengths @ plan.running, work, rtol=2e-7, atol=0):
            self.plan, self.cutoff = plan, plan.value
        return []

    def proof(self, target: float) -> tuple[tuple[Split | Leaf, ...], float]:
        """The cases that were kept, cut off where they reach `target`, and the bound that they prove."""
        cases: list[Split | Leaf] = []
        pending, proved = [self.root], math.inf
        while pending:
            case = pending.pop()
            if case.split and case.bound.value * CLOSED < target:
                cases.append(case.split)
                pending += case.children[::-1]
            else:
                rows = np.flatnonzero(case.bound.prices)
                prices = (float(f"{price:.10g}") for price in case.bound.prices[rows])
                cases.append(Leaf(tuple(rows.tolist()), tuple(prices)))
                proved = min(proved, case.bound.value)
        return tuple(cases), proved
