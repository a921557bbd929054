"""An iteration of Improve as a frame for the player."""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.recording import Choice, Frame, Outline, Source
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.model.trace import TraceRow
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.solvers import recorder
from rcsviz.solvers.master_lp import Column
from rcsviz.solvers.paper.improve import Batch, Improve
from rcsviz.solvers.paper.potential import evaluate


class Framer:
    """For one trial length. Each call must come right after the iteration that it is for."""

    def __init__(self, problem: Problem, blocks: Blocks, trial: float, search: Improve[Column]) -> None:
        self._problem = problem
        self._blocks = blocks
        self._trial = trial
        self._search = search
        # The start is each task alone, in each of its blocks. With dates these are many, so they are listed only once.
        self._columns: list[Column] = []
        for item, first, last in zip(problem.fastest.tolist(), blocks.first, blocks.last, strict=True):
            self._columns += [((item,), block) for block in range(first, last + 1)]
        self._first_found = len(self._columns)
        self._place = {column: place for place, column in enumerate(self._columns)}
        self._block = np.array([block for _, block in self._columns], dtype=np.int64)
        self._place_of_key = np.zeros(0, dtype=np.int64)

    def frame(self, row: TraceRow, batch: Batch, value: float) -> Frame:
        """`value` is that of the mix after the step."""
        problem = self._problem
        prices = evaluate(batch.before, batch.t)[2]
        offered = float(prices @ self._search.target)
        source = Source.KNOWN
        if batch.answer and batch.answer.pay >= offered * (1 - LP_NOISE):
            source = Source.ORACLE if batch.answer.is_from_the_last else Source.SCOUT
        pays, choice = self._best_paid_block(prices)
        return Frame(
            row=row,
            source=source,
            priced=recorder.priced(problem, prices, pays, batch.before),
            choice=choice,
            outline=self._outline(value, has_stepped=row.tau > 0),
            trial=self._trial,
            offered=offered,
            current=float(prices @ batch.before),
        )

    def _best_paid_block(self, prices: Floats) -> tuple[Floats, Choice | None]:
        """Each row's pay there, and the configuration chosen for it."""
        problem, blocks = self._problem, self._blocks
        rates = prices / problem.work
        profits = problem.profits(rates)

        def pay_of(column: Column) -> float:
            return float(profits[list(column[0])].sum() * blocks.lengths[column[1]])

        column = max(self._search.chosen, key=pay_of, default=None)
        if column is None:
            return rates * self._trial, None
        items, block = list(column[0]), column[1]
        pays = np.where((blocks.first <= block) & (block <= blocks.last), rates, np.nan)
        pays[problem.row[items]] = profits[items]  # a malleable task may be chosen at less than its full speed
        stretch = recorder.stretch_of(problem, blocks, block)
        return pays * blocks.lengths[block], recorder.choice(problem, column[0], pay_of(column), stretch)

    def _outline(self, value: float, *, has_stepped: bool) -> Outline:
        search = self._search
        self._take_in(search.keys[len(self._place_of_key) :])
        weights = np.zeros(len(self._columns))
        weights[: self._first_found] = search.start_weight / self._problem.rows
        weights[self._place_of_key] += search.weight_of_keys
        stretch = value / self._trial
        lengths = weights * self._blocks.lengths[self._block] * stretch
        starts = recorder.block_starts(self._problem, self._blocks) * stretch
        chosen = set(search.chosen) if has_stepped else set()
        return recorder.mix_outline(self._problem, self._columns, self._block, lengths, value, starts, chosen)

    def _take_in(self, keys: list[Column]) -> None:
        new = [column for column in keys if column not in self._place]
        self._place.update((column, place) for place, column in enumerate(new, len(self._columns)))
        self._columns += new
        self._block = np.append(self._block, np.array([block for _, block in new], dtype=np.int64))
        places = np.array([self._place[column] for column in keys], dtype=np.int64)
        self._place_of_key = np.append(self._place_of_key, places)
