"""Runs OR-Tools' CP-SAT so that it repeats exactly and obeys a `Stop`. Importing this takes half a second."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from rcsviz.compiled.stop import Stop

_SECONDS_BETWEEN_LOOKS = 0.02  # at the stop


class Solved(NamedTuple):
    solver: cp_model.CpSolver | None  # which holds the best solution, if there is one
    bound: float


def minimised(model: cp_model.CpModel, effort: float, seed: int, stop: Stop, *, with_lp: bool = True) -> Solved:
    """`effort` is in CP-SAT's own measure of work, about seconds. The bound is infinite if there is no solution."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.max_deterministic_time = effort
    solver.parameters.linearization_level = int(with_lp)
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(solver.solve, model)
        try:
            while not running.done() and not stop.is_set():
                wait([running], _SECONDS_BETWEEN_LOOKS)
        finally:
            while not running.done():  # a request before the search has begun would be lost
                solver.stop_search()
                wait([running], _SECONDS_BETWEEN_LOOKS)
    status = running.result()
    if status == cp_model.INFEASIBLE:
        return Solved(None, math.inf)
    if status == cp_model.MODEL_INVALID:
        return Solved(None, 0.0)
    if status == cp_model.UNKNOWN:
        return Solved(None, solver.best_objective_bound)
    return Solved(solver, solver.best_objective_bound)
