"""The keys of a saved result, and what each may hold."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field

from rcsviz.formats.saved.json_schema import Measured, Name, Shape


class PieceEntry(Shape):
    task: Name
    start: Measured
    end: Measured
    machines: list[int] | None = None


class TraceEntry(Shape):
    iteration: int
    seconds: Measured
    upper_bound: Measured = math.inf
    lower_bound: Measured
    phase: int
    potential: Measured = math.nan
    v: Measured = math.nan
    t: Measured = math.nan
    theta: Measured = math.nan
    lam: Measured = math.nan
    tau: Measured = math.nan


class ProbeEntry(Shape):
    low: Measured
    high: Measured
    trial: Measured
    lam: Measured
    accepted: bool


class SplitEntry(Shape):
    first: int
    second: int


class LeafEntry(Shape):
    rows: list[int]
    prices: list[Measured]


class ResultShape(Shape):
    format: str
    instance: dict[str, Any]
    method: Literal["exact", "paper", "rule"]
    status: Literal["optimal", "approximate", "stopped"]
    objective: Measured
    lower_bound: Measured
    pieces: Annotated[list[PieceEntry], Field(fail_fast=True)]
    prices: dict[str, Measured] = Field(default={})
    lag_prices: list[Measured] = Field(default=[])
    seconds: Measured = 0.0
    iterations: int = 0
    preemptions: int | None = None
    fraction: Annotated[str, Field(pattern=r"^[0-9]{1,60}(/[1-9][0-9]{0,59})?$")] | None = None
    oracle: Annotated[str, Field(pattern=r"^[a-z-]{1,40}$")] | None = None
    rule: Annotated[str, Field(pattern=r"^[a-z-]{1,40}$")] | None = None
    order: list[Name] = Field(default=[], fail_fast=True)
    epsilon: Measured | None = None
    guarantee: Measured | None = None
    raw_objective: Measured | None = None
    notices: list[str] = Field(default=[])
    trace: list[TraceEntry] = Field(default=[])
    probes: list[ProbeEntry] = Field(default=[])
    max_preemptions: Annotated[int, Field(ge=0)] | None = None
    planned: Measured | None = None
    lateness: Measured | None = None
    checked_bound: Measured | None = None
    branching: list[SplitEntry | LeafEntry] = Field(default=[], fail_fast=True)
