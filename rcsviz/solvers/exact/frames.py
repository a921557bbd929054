"""A round of column generation as a frame for the player."""

from dataclasses import replace

import numpy as np

from rcsviz.model.recording import Frame, Source
from rcsviz.model.trace import TraceRow
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.solvers import recorder
from rcsviz.solvers.master_lp import Column, Cover, Master


def round_frame(problem: Problem, blocks: Blocks | None, master: Master, cover: Cover, row: TraceRow) -> Frame:
    """After the columns that this cover's prices favour have been added to the master."""
    profits = problem.profits(cover.prices)

    def pay_of(column: Column) -> float:
        return float(profits[list(column[0])].sum())

    slots = master.slots()
    columns = [(slot.items, slot.block) for slot in slots]
    blocks_of = np.array([slot.block for slot in slots], dtype=np.int64)
    lengths = np.array([slot.length for slot in slots])
    value = cover.value
    starts = np.zeros(1)
    if blocks is not None:
        stretch = max(cover.value, 1.0)
        starts = recorder.block_starts(problem, blocks) * stretch
        value = stretch * blocks.value
    frame = Frame(
        row=row,
        source=Source.NO_COLUMN,
        priced=recorder.priced_by_unit(problem, cover.prices),
        outline=recorder.mix_outline(problem, columns, blocks_of, lengths, value, starts),
    )
    best = max(master.unsolved, key=lambda column: pay_of(column) - cover.floors[column[1]], default=None)
    if best is None:
        return frame
    items, block = best
    stretch_of_time = recorder.stretch_of(problem, blocks, block) if blocks else None
    choice = recorder.choice(problem, items, pay_of(best), stretch_of_time)
    return replace(frame, source=Source.COLUMN, choice=choice, current=float(cover.floors[block]))
