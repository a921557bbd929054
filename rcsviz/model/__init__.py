"""Frozen, validated instances and results, and the verifier of schedules."""

from rcsviz.model.calendar import Calendar
from rcsviz.model.coloring import ColoringInstance, Vertex
from rcsviz.model.errors import InputError
from rcsviz.model.instance import Instance
from rcsviz.model.parallel import ParallelInstance, ParallelTask
from rcsviz.model.precedences import Lag
from rcsviz.model.resource import Resource, ResourceInstance, Task
from rcsviz.model.result import Piece, Result

__all__ = [
    "Calendar",
    "ColoringInstance",
    "InputError",
    "Instance",
    "Lag",
    "ParallelInstance",
    "ParallelTask",
    "Piece",
    "Resource",
    "ResourceInstance",
    "Result",
    "Task",
    "Vertex",
]
