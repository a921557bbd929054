"""What the player shows of a run. Tasks and vertices go by their numbers in the instance that the solver saw."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz.model.trace import TraceRow

MOST_IN_FULL = 300
"""Of more tasks than this, a frame keeps the distribution and the dearest few, so that its size is bounded."""
MOST_OUTLINED = 64
"""Of more tasks than this, an outline keeps only how many run."""


class Source(Enum):
    """Where a frame's choice comes from, or why it has none."""

    ORACLE = auto()
    SCOUT = auto()  # the greedy oracle, which goes first on large instances
    KNOWN = auto()  # a configuration found earlier
    VISITOR = auto()  # somebody plays the oracle
    COLUMN = auto()  # the exact method's best-paid new configuration
    NO_COLUMN = auto()  # its round added none
    STRATEGY = auto()  # the best schedule and bound, as a strategy of the exact method left them


class Priced(NamedTuple):
    """Some or all tasks. Each array has an entry for each of `tasks`."""

    tasks: NDArray[np.int64]
    prices: NDArray[np.float64]  # of the whole task
    pays: NDArray[np.float64]  # what it adds to a configuration's pay; NaN where it cannot run in that stretch
    coverage: NDArray[np.float64] | None  # Improve's f
    spread: NDArray[np.float64]  # evenly spaced ranks of all tasks' coverage, or else price, from the dearest on
    task_count: int  # of all that have a price


class Choice(NamedTuple):
    tasks: NDArray[np.int64]
    widths: NDArray[np.int64]
    pay: float
    stretch: tuple[float, float] | None = None
    """With dates, the oracle fills each stretch of time. This is the one in which its choice pays most."""


class Slice(NamedTuple):
    """A configuration in its place in time."""

    start: float
    length: float
    size: int
    tasks: tuple[int, ...]  # empty past `MOST_OUTLINED`
    is_chosen: bool = False


class Outline(NamedTuple):
    """A schedule or a mix of configurations."""

    slices: list[Slice]
    value: float
    configurations: int  # if there are more than slices, these show what runs at evenly spaced moments


@dataclass(frozen=True, kw_only=True)
class Frame:
    """One iteration. For Improve, `priced` is the state before its step and `outline` the state after it."""

    row: TraceRow
    source: Source = Source.STRATEGY
    priced: Priced | None = None
    choice: Choice | None = None
    outline: Outline | None = None
    trial: float = 0.0  # Improve's r: the time within which `coverage` is reached
    offered: float = 0.0  # its p·f̂
    current: float = 0.0  # its p·f; for the exact method, what a column must pay to be of use
    strategy: str = ""  # of the exact method
