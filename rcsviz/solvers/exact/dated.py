"""The optimum with release and delivery times. A trial value cuts time into blocks, each with its configurations."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from rcsviz.model.tolerances import LP_NOISE, ROUNDING
from rcsviz.oracles.protocol import FULL_EFFORT
from rcsviz.problem.program import Configuration
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.dated_bounds import Earnings
from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Slot
from rcsviz.schedule.trim import trimmed
from rcsviz.solvers.best import NO_GAP
from rcsviz.solvers.exact.column_generation import WORTH_A_PIVOT
from rcsviz.solvers.exact.frames import round_frame
from rcsviz.solvers.master_lp import Column, Cover, Master, in_blocks, singles
from rcsviz.solvers.search import Search

_SIMPLE_DENOMINATOR = 10_000


def raise_the_trial(search: Search) -> None:
    """Try the lower bound as the objective. Either the work fits, or the prices prove a higher bound."""
    problem, best = search.problem, search.best
    known = search.known
    while not search.is_over:
        tried = best.bound
        slots, cover = _least_stretch(search, _tidied(tried.value), known)
        if cover is None:
            return
        best.offer(trimmed(problem, chained(slots)))
        if cover.value > NO_GAP:
            earnings = Earnings(
                problem, cover.prices, lambda prices: search.pricer(problem.profits(prices)).bound, search.stop
            )
            best.offer_bound(earnings.push(tried, best.value))
        if best.bound is tried:
            return
        known = [slot.items for slot in slots]
        search.report()


def _tidied(bound: float) -> float:
    """Bounds err on the low side by a hair. Trying the simple fraction just above gives clean times."""
    simple = float(Fraction(bound).limit_denominator(_SIMPLE_DENOMINATOR))
    return simple if bound <= simple <= bound * (1 + LP_NOISE) else bound


def _least_stretch(search: Search, trial: float, known: Sequence[Configuration]) -> tuple[list[Slot], Cover | None]:
    """Fit the work into the blocks, stretched as little as possible, but not below their own length."""
    problem = search.problem
    blocks = Blocks.within(problem, trial)
    master = Master(problem, blocks, search.stop)
    master.add([*singles(problem, blocks), *in_blocks(problem, blocks, known)])
    last = None
    while not search.stop.is_set() and (cover := master.solve()):
        last = cover
        goes_on = cover.value > NO_GAP and _extend(search, master, blocks, cover)
        search.report_round(trial * max(cover.value, 1.0), 0.0, partial(round_frame, problem, blocks, master, cover))
        if not goes_on:
            break
    return master.slots(), last


def _extend(search: Search, master: Master, blocks: Blocks, cover: Cover) -> bool:
    return any(master.add(_better_columns(search, blocks, cover, effort)) for effort in (0, FULL_EFFORT))


def _better_columns(search: Search, blocks: Blocks, cover: Cover, effort: int) -> list[Column]:
    problem = search.problem
    first, last = blocks.first[problem.row].tolist(), blocks.last[problem.row].tolist()
    most = 2 + search.tuning.generation.columns_per_round // len(blocks)
    columns = []
    for block, prices in blocks.each(cover.prices):
        if search.stop.is_set():
            break
        floor = cover.floors[block] * WORTH_A_PIVOT + ROUNDING
        for items in search.pricer.harvest(problem.profits(prices), floor, effort).configurations[:most]:
            # Graph searches fill their sets with unpriced vertices, which may not be released yet.
            columns.append((tuple(item for item in items if first[item] <= block <= last[item]), block))
    return columns
