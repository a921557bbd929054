"""Parses JSON safely and checks its shape. The model checks the values."""

import json
import math
import re
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError

from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import finite


def _name(value: object) -> str:
    if type(value) not in (str, int):
        raise ValueError("must be text")
    return str(value)


def _number(value: object) -> int | float:
    return finite(value, "it")


Name = Annotated[str, PlainValidator(_name)]
Numeric = Annotated[int | float, PlainValidator(_number)]
Measured = Annotated[float, Field(allow_inf_nan=False)]
Pair = Annotated[list[Name], Field(min_length=2, max_length=2)]


class Shape(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


class InstanceShape(Shape):
    format: Literal["rcsviz-instance/1", "rcsviz-instance/2", "rcsviz-instance/3"] = "rcsviz-instance/1"
    kind: str = ""
    name: Name | None = None


class ResourceEntry(Shape):
    name: Name
    capacity: Numeric
    unit: str = ""


class TaskEntry(Shape):
    name: Name
    duration: Numeric
    demand: dict[str, Numeric] = {}
    release: Numeric = 0
    delivery: Numeric = 0
    group: Name = ""
    preemptible: bool = True


class LagEntry(Shape):
    first: Name
    second: Name
    kind: str = "FS"
    lag: Numeric = 0


class ResourceShape(InstanceShape):
    time_unit: str | None = None
    machines: Numeric | None = None
    resources: list[ResourceEntry] = []
    tasks: list[TaskEntry]
    precedences: Annotated[list[Pair], Field(fail_fast=True)] = []
    lags: Annotated[list[LagEntry], Field(fail_fast=True)] = []


class ParallelEntry(Shape):
    name: Name
    times: dict[Annotated[str, Field(pattern=r"^[1-9][0-9]{0,17}$")], Numeric]
    group: Name = ""
    preemptible: bool = True


class ParallelShape(InstanceShape):
    processors: Numeric | None = None
    topology: str = "complete"
    time_unit: str | None = None
    tasks: list[ParallelEntry]


class VertexEntry(Shape):
    name: Name
    weight: Numeric = 1
    x: Numeric | None = None
    y: Numeric | None = None
    radius: Numeric | None = None


class ColoringShape(InstanceShape):
    vertices: list[VertexEntry]
    edges: Annotated[list[Pair], Field(fail_fast=True)] | None = None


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
    format: Literal["rcsviz-result/1", "rcsviz-result/2", "rcsviz-result/3"]
    instance: dict[str, Any]
    method: Literal["exact", "paper"]
    status: Literal["optimal", "approximate", "stopped"]
    objective: Measured
    lower_bound: Measured
    pieces: Annotated[list[PieceEntry], Field(fail_fast=True)]
    prices: dict[str, Measured] = {}
    lag_prices: list[Measured] = []
    seconds: Measured = 0.0
    iterations: int = 0
    preemptions: int | None = None
    fraction: Annotated[str, Field(pattern=r"^[0-9]{1,60}(/[1-9][0-9]{0,59})?$")] | None = None
    oracle: Annotated[str, Field(pattern=r"^[a-z-]{1,40}$")] | None = None
    epsilon: Measured | None = None
    guarantee: Measured | None = None
    raw_objective: Measured | None = None
    notices: list[str] = []
    trace: list[TraceEntry] = []
    probes: list[ProbeEntry] = []
    max_preemptions: Annotated[int, Field(ge=0)] | None = None
    checked_bound: Measured | None = None
    branching: Annotated[list[SplitEntry | LeafEntry], Field(fail_fast=True)] = []


S = TypeVar("S", bound=Shape)


def shaped(shape: type[S], document: object) -> S:
    try:
        return shape.model_validate(document)
    except ValidationError as error:
        fault = max(error.errors(), key=lambda e: e["type"] == "extra_forbidden")  # a typo explains a missing key
        path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
        if fault["type"] in ("extra_forbidden", "missing"):
            cause = "is missing" if fault["type"] == "missing" else "is an unknown key"
            raise InputError(f"{quoted(path)} {cause}.") from None
        reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
        reason = "it must be an object {…}" if fault["type"] == "model_type" else reason
        raise InputError(f"{quoted(path or 'The document')} is {quoted(fault['input'])}: {reason}.") from None


def parse_json(text: str) -> dict[str, Any]:
    _require_shallow(text)
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}).") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits.") from None
    if not isinstance(document, dict):
        raise InputError("The JSON must be an object {…} with the keys 'kind' and 'tasks' or 'vertices'.")
    return document


def _require_shallow(text: str) -> None:
    brackets = re.sub(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[^\[\]{}"]+', "", text)
    depth = 0
    for bracket in brackets:
        depth += 1 if bracket in "[{" else -1
        if depth > limits.NESTING:
            raise InputError(f"The JSON is nested more than {limits.NESTING} levels deep.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"The key {quoted(key)} stands twice in one JSON object.")
            seen.add(key)
    return entries
