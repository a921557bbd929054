"""A plan with links of all kinds as a model for CP-SAT. Without pauses, its optimum is the true one."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ortools.sat.python import cp_model

from rcsviz.compiled.stop import Stop
from rcsviz.solvers.budget.piece_model import MOST_AREA, MOST_TICKS, ModelPiece, add_task
from rcsviz.solvers.cp_sat import minimised
from rcsviz.solvers.overlaps import tuning
from rcsviz.solvers.overlaps.ticks import Runs, TickPlan


class Found(NamedTuple):
    runs: Runs | None
    bound: float  # in ticks, on the schedules that the model holds; infinite if it holds none


def shortest(plan: TickPlan, pauses: int, lower: int, upper: int | None, effort: float, seed: int, stop: Stop) -> Found:
    """Among the schedules with at most so many `pauses` whose value lies between `lower` and `upper`."""
    if upper is None:  # no longest path is longer
        lags = sum(int(link.lag) for link in plan.links if link.lag > 0)
        upper = max(plan.releases) + sum(plan.durations) + lags + max(plan.deliveries)
    if _is_too_fine(plan, upper):
        return Found(None, 0)
    if upper < max(lower, *plan.releases):
        return Found(None, math.inf)
    model = cp_model.CpModel()
    value = model.new_int_var(lower, upper, "")
    tasks = _add_tasks(model, plan, pauses, upper)
    _add_rules(model, plan, tasks, value)
    model.minimize(value)
    solver, bound = minimised(model, effort, seed, stop, with_lp=False)
    return Found(_runs_in(solver, tasks) if solver else None, bound)


def nearest(plan: TickPlan, upper: int, starts: Mapping[int, int], effort: float, stop: Stop) -> Runs | None:
    """Without pauses and within `upper`, with the most work where it would be if these tasks started then."""
    if _is_too_fine(plan, upper):
        return None
    model = cp_model.CpModel()
    tasks = _add_tasks(model, plan, 0, upper)
    _add_rules(model, plan, tasks, model.new_constant(upper))
    losses = []
    for task, start in starts.items():
        distance, loss = model.new_int_var(0, max(upper, start), ""), model.new_int_var(0, plan.durations[task], "")
        model.add_abs_equality(distance, tasks[task][0].start - start)
        model.add_min_equality(loss, [distance, plan.durations[task]])
        model.add_hint(tasks[task][0].start, start)
        losses.append(loss)
    model.minimize(sum(losses))
    solver, _ = minimised(model, effort, 0, stop, with_lp=False)
    return _runs_in(solver, tasks) if solver else None


def _is_too_fine(plan: TickPlan, upper: int) -> bool:
    largest_capacity = max((capacity for capacity, _ in plan.limits), default=1)
    return upper > MOST_TICKS or upper * len(plan.names) * largest_capacity > MOST_AREA


def _add_rules(model: cp_model.CpModel, plan: TickPlan, tasks: list[list[ModelPiece]], value: cp_model.IntVar) -> None:
    for pieces, delivery in zip(tasks, plan.deliveries, strict=True):
        model.add(pieces[-1].end + delivery <= value)
    for capacity, held in plan.limits:
        holders = [piece for pieces in tasks for piece in pieces if held[piece.row]]
        model.add_cumulative([piece.interval for piece in holders], [held[piece.row] for piece in holders], capacity)
    ends = [(pieces[0].start, pieces[-1].end) for pieces in tasks]
    for arcs in plan.into:
        for arc in arcs:
            model.add(ends[arc.second][arc.to_finish] >= ends[arc.first][arc.from_finish] + arc.lag)


def _runs_in(solver: cp_model.CpSolver, tasks: list[list[ModelPiece]]) -> Runs:
    runs = []
    for pieces in tasks:
        first, *later = ((solver.value(piece.start), solver.value(piece.end)) for piece in pieces)
        runs.append([first, *((start, end) for start, end in later if end > start)])
    return runs


def _add_tasks(model: cp_model.CpModel, plan: TickPlan, pauses: int, upper: int) -> list[list[ModelPiece]]:
    least = math.ceil(tuning.SHORTEST_PIECE * min(filter(None, plan.durations), default=1))
    tasks = []
    all_pauses: list[cp_model.IntVar] = []
    for task, (duration, release) in enumerate(zip(plan.durations, plan.releases, strict=True)):
        further = min(pauses, tuning.MOST_PAUSES_OF_A_TASK) if plan.may_pause[task] else 0
        pieces, are_used = add_task(model, task, duration, cp_model.Domain(release, upper), further, least)
        tasks.append(pieces)
        all_pauses += are_used
    model.add(sum(all_pauses) <= pauses)
    return tasks
