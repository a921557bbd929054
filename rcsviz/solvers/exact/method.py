"""The exact method: shortcuts where a quick schedule meets a simple bound, column generation elsewhere."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.bounds import Bound, priced, simple_bound
from rcsviz.proofs.dated_bounds import Earnings, opening_bound
from rcsviz.schedule import tight
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Span, value_of
from rcsviz.schedule.trim import trimmed
from rcsviz.schedule.wraparound import wrap_around
from rcsviz.solvers.exact import classes, dispatching, graphs, widths
from rcsviz.solvers.exact.column_generation import CLOSED, least_stretch
from rcsviz.solvers.exact.merging import alike, lossless, merged
from rcsviz.solvers.exact.warm_start import WarmStart, configurations_of
from rcsviz.solvers.master_lp import Column
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome


def solve_exactly(
    problem: Problem, monitor: Monitor, seed: int, start: WarmStart | None, enough: float = 0.0
) -> Outcome:
    """A schedule of value `enough` ends the run, and the bound then means nothing."""
    stop = monitor.stop
    bound = opening_bound(problem, np.inf, stop) if problem.has_dates else simple_bound(problem, stop)
    bound = bound._replace(value=max(bound.value, enough))
    wrapped = wrap_around(problem)
    if start and start.spans and start.was_optimal and not wrapped:
        schedules = [start.spans]  # still valid, and so a better start than any list schedule
    else:
        ready = wrapped or (start.spans if start else None)
        schedules = [*good_list_schedules(problem, bound.value, stop), *([ready] if ready else [])]
    spans = min(schedules, key=lambda own: max(value_of(problem, own), bound.value * CLOSED))
    value = value_of(problem, spans)
    if start and start.prices.any() and not problem.has_dates and value > bound.value * CLOSED:
        best = pricer(problem, stop, seed)(problem.profits(start.prices))
        bound = bound.better(priced(problem, start.prices, best.bound))
    monitor.round(value, bound.value)
    if value > bound.value * CLOSED and not stop.is_set():
        spans, bound = _quickly(problem, spans, bound, monitor, seed)
        value, schedules = value_of(problem, spans), [spans, *(own for own in schedules if own is not spans)]
    if value > bound.value * CLOSED and not stop.is_set():
        known = [items for spans in schedules[: 1 if problem.rows > 300 else 3] for items in configurations_of(spans)]
        known += start.configurations if start and start.spans is not schedules[0] else []
        method = _with_dates if problem.has_dates else graphs.by_parts if problem.graph is not None else _with_merging
        better, bound = method(problem, spans, bound, known, monitor, seed)
        spans = better if value_of(problem, better) * CLOSED < value else spans
        monitor.round(value_of(problem, spans), bound.value)
    return Outcome(spans, bound, finished=not stop.is_set())


def _quickly(
    problem: Problem, spans: list[Span], bound: Bound, monitor: Monitor, seed: int
) -> tuple[list[Span], Bound]:
    """What gets a large problem close, or all the way, far sooner than a row for each task would."""
    stop, value = monitor.stop, partial(value_of, problem)

    def offer(other: list[Span] | None) -> None:
        nonlocal spans
        spans = other if other and value(other) * CLOSED < value(spans) else spans
        monitor.round(value(spans), bound.value)

    if not problem.has_dates and classes.suits(problem):
        solved = classes.by_classes(problem, bound, CLOSED, monitor.round, seed, stop)
        bound = solved.bound
        offer(classes.spans_of(problem, solved) if solved.slots else None)
    elif dispatching.suits(problem, value(spans)):
        spans, bound = dispatching.Dispatching(problem, spans, bound, monitor, seed).run(partial(_tail, monitor, seed))
        if tight.suits(problem, bound.value) and value(spans) > bound.value * dispatching.NEAR:
            offer(tight.tightly_packed(problem, stop))
    elif widths.suits(problem, value(spans)):
        for fitted in widths.fitted(problem, bound.value, value(spans), seed, stop):
            offer(fitted)
    return spans, bound


def _tail(monitor: Monitor, seed: int, tail: Problem, enough: float) -> list[Span]:
    quiet = Monitor(monitor.stop, on_progress=lambda _: monitor.report(0.0))
    return list(solve_exactly(tail, quiet, seed, None, enough).spans)


def _with_merging(
    problem: Problem, spans: list[Span], bound: Bound, known: Sequence[Configuration], monitor: Monitor, seed: int
) -> tuple[list[Span], Bound]:
    groups = merged(problem, lossless(problem, alike(problem)))
    solved = classes.generated(groups, bound, known, monitor.round, seed, monitor.stop)
    return (classes.spans_of(problem, solved) if solved.slots else spans), solved.bound


def _with_dates(
    problem: Problem, spans: list[Span], bound: Bound, known: Sequence[Configuration], monitor: Monitor, seed: int
) -> tuple[list[Span], Bound]:
    """Try the lower bound as the objective. Either the work fits, or the prices prove a higher bound."""
    stop = monitor.stop
    oracle = pricer(problem, stop, seed)
    while value_of(problem, spans) > bound.value * CLOSED and not stop.is_set():
        known_bound, trial = bound, _tidied(bound.value)
        blocks = Blocks.within(problem, trial)
        report = partial(_report_stretch, monitor, trial)
        slots, cover = least_stretch(problem, blocks, oracle, _in_blocks(problem, blocks, known), stop, report)
        if cover is None:
            break
        spans = min(spans, trimmed(problem, chained(slots)), key=partial(value_of, problem))
        earnings = Earnings(problem, cover.prices, lambda prices: oracle(problem.profits(prices)).bound, stop)
        bound = earnings.push(bound, value_of(problem, spans)) if cover.value > CLOSED else bound
        if bound is known_bound:
            break
        known = [slot.items for slot in slots]
        monitor.round(value_of(problem, spans), bound.value)
    return spans, bound


def _tidied(bound: float) -> float:
    """Bounds err on the low side by a hair. Trying the simple fraction just above gives clean times."""
    simple = float(Fraction(bound).limit_denominator(10_000))
    return simple if bound <= simple <= bound * (1 + 1e-9) else bound


def _report_stretch(monitor: Monitor, trial: float, stretch: float) -> None:
    monitor.round(trial * max(stretch, 1.0))


def _in_blocks(problem: Problem, blocks: Blocks, configurations: Sequence[Configuration]) -> list[Column]:
    step = 1 + len(configurations) * len(blocks) // 5_000
    first, last = blocks.first[problem.row].tolist(), blocks.last[problem.row].tolist()
    return [
        (items, block)
        for items in dict.fromkeys(configurations)
        if items
        for block in range(max(first[i] for i in items), min(last[i] for i in items) + 1, step)
    ]
