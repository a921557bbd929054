"""The record of a run's convergence."""

import math
from typing import NamedTuple


class TraceRow(NamedTuple):
    """One iteration. The fields after `lower_bound` belong to Improve; the exact method leaves them NaN."""

    iteration: int
    seconds: float
    upper_bound: float
    lower_bound: float
    phase: int = 0
    potential: float = math.nan
    v: float = math.nan
    t: float = math.nan
    theta: float = math.nan
    lam: float = math.nan
    tau: float = math.nan


class Probe(NamedTuple):
    """One trial of the binary search on r, with the bracket it was taken from."""

    low: float
    high: float
    trial: float
    lam: float
    accepted: bool
