"""A small budget as a model for CP-SAT. Time is cut finely enough that its optimum is the true one."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from rcsviz.compiled.stop import Stop
from rcsviz.problem.order import Bools
from rcsviz.problem.program import Problem
from rcsviz.proofs.budget_bounds import LARGEST_DENOMINATOR, grain
from rcsviz.schedule.spans import Span, joined, value_of
from rcsviz.solvers.cp_sat import minimised

_MOST_TICKS, _MOST_AREA = 10**8, 2**55


class _Piece(NamedTuple):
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
    step, packing = float(tick), problem.knapsack
    horizon = math.floor(value_of(problem, spans) / step + 1e-3)
    if horizon > _MOST_TICKS or horizon * problem.rows * int(packing.capacity.max(initial=1)) > _MOST_AREA:
        return [], 0.0
    work, release, delivery = (
        np.rint(own / step).astype(int).tolist() for own in (problem.work, problem.release, problem.delivery)
    )
    model = cp_model.CpModel()
    length = model.new_int_var(min(horizon, math.ceil(lower / step * (1 - 1e-6))), horizon, "")
    pauses: list[cp_model.IntVar] = []
    tasks = [
        _pieces(model, row, work[row], cp_model.Domain(release[row], horizon), 0 if whole[row] else budget, pauses)
        for row in range(problem.rows)
    ]
    pieces = [piece for own in tasks for piece in own]
    model.add(sum(pauses) <= budget)
    for weights, capacity in zip(packing.weights.T.tolist(), packing.capacity.tolist(), strict=True):
        model.add_cumulative([piece.interval for piece in pieces], [weights[piece.row] for piece in pieces], capacity)
    for own, tail in zip(tasks, delivery, strict=True):
        model.add(own[-1].end + tail <= length)
    if problem.order is not None:
        table = problem.order.table()
        for first, second in np.argwhere(table & ~(table @ table)).tolist():
            model.add(tasks[first][-1].end <= tasks[second][0].start)
    for row, own in enumerate(tasks):
        runs = [span for span in spans if span.item == row]
        for k, piece in enumerate(own if runs else ()):
            model.add_hint(piece.start, round((runs[k].start if k < len(runs) else runs[-1].end) / step))
            model.add_hint(piece.end, round(runs[min(k, len(runs) - 1)].end / step))
    model.minimize(length)
    solver, bound = minimised(model, effort, seed, stop)
    proved = float(math.ceil(min(bound, horizon + 1) - 1e-3) * tick)
    if solver is None:
        return [], proved
    return joined(
        Span(p.row, float(solver.value(p.start) * tick), float(solver.value(p.end) * tick)) for p in pieces
    ), proved


def _pieces(
    model: cp_model.CpModel, row: int, work: int, times: cp_model.Domain, most: int, pauses: list[cp_model.IntVar]
) -> list[_Piece]:
    """A task's first piece, and `most` further ones. Those that go unused have no length and stand at its end."""
    sizes = [model.new_int_var(int(k == 0), work, "") for k in range(most + 1)]
    used = [model.new_constant(1), *(model.new_bool_var("") for _ in range(most))]
    pieces = []
    for size, is_used in zip(sizes, used, strict=True):
        start, end = model.new_int_var_from_domain(times, ""), model.new_int_var_from_domain(times, "")
        pieces.append(_Piece(row, start, end, model.new_optional_interval_var(start, size, end, is_used, "")))
    model.add(sum(sizes) == work)
    for k, (before, piece) in enumerate(pairwise(pieces), 1):
        model.add_implication(used[k], used[k - 1])
        for rule in (piece.start > before.end, sizes[k] > 0):
            model.add(rule).only_enforce_if(used[k])
        for rule in (piece.start == before.end, piece.end == before.end, sizes[k] == 0):
            model.add(rule).only_enforce_if(~used[k])
    pauses += used[1:]
    return pieces
