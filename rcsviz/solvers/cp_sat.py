"""Runs OR-Tools' CP-SAT so that it repeats exactly and obeys a `Stop`. Importing this takes half a second."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from rcsviz.compiled.stop import Stop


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
            while not (wait([running], 0.02).done or stop.is_set()):
                pass
        finally:
            while not running.done():  # a request before the search has begun would be lost
                solver.stop_search()
                wait([running], 0.02)
    status = running.result()
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        return Solved(None, float("inf") if status == cp_model.INFEASIBLE else 0.0)
    return Solved(None if status == cp_model.UNKNOWN else solver, solver.best_objective_bound)
