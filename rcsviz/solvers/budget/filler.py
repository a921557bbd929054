"""Builds schedule after schedule with `fill`, and drifts towards the taste that has done best."""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.helpers import random_state
from rcsviz.compiled.stop import Stop
from rcsviz.problem.order import Bools, packed, unpacked
from rcsviz.problem.program import Problem
from rcsviz.problem.project import Project
from rcsviz.solvers.budget.fill import Stock, fill
from rcsviz.solvers.budget.tuning import FILLER, Taste
from rcsviz.solvers.projects.plan import Plan

_FIRST_TASTE = np.log(Taste())  # tastes are kept as logarithms here


class Filler:
    def __init__(self, problem: Problem, project: Project, whole: Bools, budget: int, seed: int, stop: Stop) -> None:
        rows_for_dates = (0, project.rows - problem.rows)
        self._stock = Stock(
            words=project.packing.words,
            shares=project.packing.shares,
            work=project.work,
            before=project.order.before,
            tail=np.pad(problem.heads_and_tails[1], rows_for_dates),
            pausable=packed(np.pad(~whole, rows_for_dates)[None])[0],
            budget=budget,
        )
        self._random = np.random.default_rng(seed)
        self._stop = stop
        self._best_taste = _FIRST_TASTE
        self._shortest = np.inf
        self._work_left = 0.0  # negative after a fill that ran over, which the next turn makes up for

    def search(self, work: float, enough: float) -> Plan | None:
        """A plan that is shorter than all it made before, if it finds one. It ends early at the length `enough`."""
        found = None
        self._work_left += work
        while self._work_left > 0 and self._shortest > enough and not self._stop.is_set():
            taste = self._draw_taste()
            deadline = self._draw_deadline(enough)
            state = random_state(self._random)
            sets, lengths, looks = fill(self._stock, Taste(*np.exp(taste)), deadline, state, self._stop.flag)
            self._work_left -= FILLER.work_per_look * looks + FILLER.work_per_call
            length = float(lengths.sum())
            if not len(lengths) or length > self._shortest:
                continue
            if length < self._shortest:
                found = (sets, lengths)
            self._best_taste, self._shortest = taste, length
        if found is None:
            return None
        sets, lengths = found
        return Plan(unpacked(sets, len(self._stock.work)), lengths)

    def _draw_taste(self) -> Floats:
        near = self._best_taste if self._random.random() < FILLER.loyalty else _FIRST_TASTE
        change = self._random.normal(0, FILLER.spread, len(near))
        if self._shortest == np.inf:
            return np.asarray(near)
        return np.asarray(np.clip(near + change, _FIRST_TASTE + FILLER.lowest, _FIRST_TASTE + FILLER.highest))

    def _draw_deadline(self, enough: float) -> float:
        may_aim = self._stock.budget > 0 and enough > 0 and self._shortest < np.inf
        if may_aim and self._random.random() < FILLER.with_a_deadline:
            return self._random.uniform(enough, self._shortest)
        return np.inf
