"""A piece's machines as runs of adjacent ones, so that a piece on thousands is as quick to check as a piece on one."""

from collections.abc import Sequence

import numpy as np

from rcsviz.model.result import Piece, machine_numbers

Blocks = list[tuple[int, int]]
"""Each from its first machine to past its last, ascending. Empty if a machine does not exist or is listed twice."""


def blocks_of(pieces: Sequence[Piece], available: int) -> list[Blocks]:
    numbers = machine_numbers(available)
    return [_blocks(piece.machines, numbers) for piece in pieces]


def _blocks(machines: Sequence[int] | None, numbers: tuple[int, ...]) -> Blocks:
    if not machines:
        return []
    first, size = machines[0], len(machines)
    if first >= 0 and machines == numbers[first : first + size]:  # this settles most cases quickly
        return [(first, first + size)]
    try:
        used = np.sort(np.array(machines, dtype=np.int64))
    except OverflowError:
        return []
    steps = np.diff(used)
    if used[0] < 0 or used[-1] >= len(numbers) or not steps.all():
        return []
    cuts = np.flatnonzero(steps > 1)
    firsts = np.append(used[0], used[cuts + 1])
    lasts = np.append(used[cuts], used[-1])
    return list(zip(firsts.tolist(), (lasts + 1).tolist(), strict=True))
