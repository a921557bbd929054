"""A small budget as a model for CP-SAT. Time is cut into *ticks* so fine that its optimum is the true one."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE
from rcsviz.problem.order import Bools
from rcsviz.problem.program import Problem
from rcsviz.proofs.budget_bounds import LARGEST_DENOMINATOR, grain
from rcsviz.schedule.spans import Span, joined, value_of
from rcsviz.solvers.cp_sat import minimised

MOST_TICKS = 10**8  # beyond, a float's rounding comes near `_TICK_NOISE`
MOST_AREA = 2**55  # ticks times demands, which CP-SAT adds up in 64 bits
_TICK_NOISE = 1e-3  # of a tick: a time this close to a whole number of ticks is that number


class ModelPiece(NamedTuple):
    row: int
    start: cp_model.IntVar
    end: cp_model.IntVar
    interval: cp_model.IntervalVar


def improved(
    problem: Problem,
    whole: Bools,
    budget: int,
    spans: Sequence[Span],
    lower: float,
    effort: float,
    seed: int,
    stop: Stop,
) -> tuple[list[Span], float]:
    """From the schedule `spans` and the bound `lower`: a schedule, which may be empty, and a bound."""
    tick = grain(problem.instance) / math.lcm(*range(1, LARGEST_DENOMINATOR[budget] + 1))
    horizon = math.floor(value_of(problem, spans) / float(tick) + _TICK_NOISE)
    largest_capacity = int(problem.knapsack.capacity.max(initial=1))
    if horizon > MOST_TICKS or horizon * problem.rows * largest_capacity > MOST_AREA:
        return [], 0.0

    def in_ticks(times: Floats) -> list[int]:
        return [round(time / float(tick)) for time in times.tolist()]

    model = cp_model.CpModel()
    shortest = math.ceil(lower / float(tick) * (1 - OPTIMALITY_TOLERANCE))
    length = model.new_int_var(min(horizon, shortest), horizon, "")
    tasks: list[list[ModelPiece]] = []
    pauses: list[cp_model.IntVar] = []
    for row, (work, release) in enumerate(zip(in_ticks(problem.work), in_ticks(problem.release), strict=True)):
        pieces, has_further = add_task(model, row, work, cp_model.Domain(release, horizon), 0 if whole[row] else budget)
        tasks.append(pieces)
        pauses += has_further
    all_pieces = [piece for pieces in tasks for piece in pieces]
    model.add(sum(pauses) <= budget)
    _add_capacities(model, problem, all_pieces)
    for pieces, delivery in zip(tasks, in_ticks(problem.delivery), strict=True):
        model.add(pieces[-1].end + delivery <= length)
    _add_precedences(model, problem, tasks)
    for row, pieces in enumerate(tasks):
        _add_hint(model, pieces, [span for span in spans if span.item == row], float(tick))
    model.minimize(length)

    solver, bound = minimised(model, effort, seed, stop)
    proved = float(math.ceil(min(bound, horizon + 1) - _TICK_NOISE) * tick)
    if solver is None:
        return [], proved
    found = [
        Span(piece.row, float(solver.value(piece.start) * tick), float(solver.value(piece.end) * tick))
        for piece in all_pieces
    ]
    return joined(found), proved


def add_task(
    model: cp_model.CpModel, row: int, work: int, times: cp_model.Domain, further: int, least: int = 1
) -> tuple[list[ModelPiece], list[cp_model.IntVar]]:
    """A task's pieces, and for each after the first whether it is used. Unused ones have no length, at its end."""
    sizes = [model.new_int_var(min(least, work), work, ""), *(model.new_int_var(0, work, "") for _ in range(further))]
    used = [model.new_constant(1), *(model.new_bool_var("") for _ in range(further))]
    pieces = []
    for size, is_used in zip(sizes, used, strict=True):
        start = model.new_int_var_from_domain(times, "")
        end = model.new_int_var_from_domain(times, "")
        pieces.append(ModelPiece(row, start, end, model.new_optional_interval_var(start, size, end, is_used, "")))
    model.add(sum(sizes) == work)
    for k, (before, piece) in enumerate(pairwise(pieces), 1):
        model.add_implication(used[k], used[k - 1])
        for rule in (piece.start > before.end, sizes[k] >= least):
            model.add(rule).only_enforce_if(used[k])
        for rule in (piece.start == before.end, piece.end == before.end, sizes[k] == 0):
            model.add(rule).only_enforce_if(~used[k])
    return pieces, used[1:]


def _add_capacities(model: cp_model.CpModel, problem: Problem, pieces: list[ModelPiece]) -> None:
    packing = problem.knapsack
    for weights, capacity in zip(packing.weights.T.tolist(), packing.capacity.tolist(), strict=True):
        model.add_cumulative([piece.interval for piece in pieces], [weights[piece.row] for piece in pieces], capacity)


def _add_precedences(model: cp_model.CpModel, problem: Problem, tasks: list[list[ModelPiece]]) -> None:
    if problem.order is None:
        return
    precedes = problem.order.table()
    is_implied = precedes @ precedes
    for first, second in np.argwhere(precedes & ~is_implied).tolist():
        model.add(tasks[first][-1].end <= tasks[second][0].start)


def _add_hint(model: cp_model.CpModel, pieces: list[ModelPiece], runs: list[Span], tick: float) -> None:
    if not runs:
        return
    unused = runs[-1]._replace(start=runs[-1].end)
    for k, piece in enumerate(pieces):
        run = runs[k] if k < len(runs) else unused
        model.add_hint(piece.start, round(run.start / tick))
        model.add_hint(piece.end, round(run.end / tick))
