"""Builds schedule after schedule with `fill`, and drifts towards the taste that has done best."""

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.problem.order import Bools, packed, unpacked
from rcsviz.problem.program import Problem
from rcsviz.problem.project import Project
from rcsviz.solvers.budget.fill import Stock, Taste, fill
from rcsviz.solvers.projects.tree import Plan

_FIRST_TASTE = np.log(Taste(focus=30, bulk=0.3, urgency=0.3, toll=0.02, thrift=1.5))
_CALL = 30_000
_WITH_A_DEADLINE = 0.4


class Filler:
    def __init__(self, problem: Problem, project: Project, whole: Bools, budget: int, seed: int, stop: Stop) -> None:
        steps = (0, project.rows - problem.rows)
        self._stock = Stock(
            project.packing.words,
            project.packing.shares,
            project.work,
            project.order.before,
            np.pad(problem.heads_and_tails[1], steps),
            packed(np.pad(~whole, steps)[None])[0],
            budget,
        )
        self._random, self._stop = np.random.default_rng(seed), stop
        self._taste, self._length, self._owed = _FIRST_TASTE, np.inf, 0.0

    def search(self, effort: float, enough: float) -> Plan | None:
        """A plan that is shorter than all it made before, if it finds one. `effort` is in about nanoseconds."""
        found, random = None, self._random
        self._owed += effort
        while self._owed > 0 and self._length > enough and not self._stop.is_set():
            near = self._taste if random.random() < 0.8 else _FIRST_TASTE
            taste = np.clip(
                near + random.normal(0, 0.7, len(near)) * (self._length < np.inf), _FIRST_TASTE - 6, _FIRST_TASTE + 5
            )
            is_due = self._stock.budget and enough and self._length < np.inf and random.random() < _WITH_A_DEADLINE
            deadline = random.uniform(enough, self._length) if is_due else np.inf
            sets, lengths, looks = fill(
                self._stock, Taste(*np.exp(taste)), deadline, int(random.integers(2**62)), self._stop.flag
            )
            self._owed -= 3 * looks + _CALL
            if len(lengths) and lengths.sum() <= self._length:
                found = (sets, lengths) if lengths.sum() < self._length else found
                self._taste, self._length = taste, float(lengths.sum())
        return Plan(unpacked(found[0], len(self._stock.work)), found[1]) if found else None
