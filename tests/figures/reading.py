"""Reading marks back out of a figure."""

from typing import NamedTuple


class DrawnBox(NamedTuple):
    key: str
    axis: str
    left: float
    length: float
    middle: float
    height: float
    shade: float
    opacity: float


def boxes(figure, name):
    found = []
    for trace in figure.select_traces({"name": name, "type": "bar"}):
        columns = (trace.base, trace.x, trace.y, trace.width, trace.marker.color)
        for (key, _), *values in zip(trace.customdata, *columns, strict=True):
            found.append(DrawnBox(key, trace.yaxis, *values, trace.opacity))
    return found


def bright_keys(drawn):
    return {box.key for box in drawn if box.opacity == 1}


def trace_named(figure, name):
    (trace,) = figure.select_traces({"name": name})
    return trace
