"""Preemptive resource-constrained scheduling and fractional graph colouring. See docs/usage.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rcsviz.formats.reading import read, read_result
from rcsviz.model import (
    Calendar,
    ColoringInstance,
    InputError,
    Lag,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Result,
    Task,
    Vertex,
)

if TYPE_CHECKING:
    from rcsviz import examples, figures
    from rcsviz.analysis.audit import check_colouring, check_schedule
    from rcsviz.analysis.bottleneck import bottleneck
    from rcsviz.analysis.goal import goal_seek
    from rcsviz.analysis.sweeps import sweep
    from rcsviz.compiled.stop import Stop
    from rcsviz.figures.reports.export import save
    from rcsviz.proofs.certificate import verify
    from rcsviz.solvers.paper.improve import maximise_smallest
    from rcsviz.solvers.solve import solve

__all__ = [
    "Calendar",
    "ColoringInstance",
    "InputError",
    "Lag",
    "ParallelInstance",
    "ParallelTask",
    "Resource",
    "ResourceInstance",
    "Result",
    "Stop",
    "Task",
    "Vertex",
    "bottleneck",
    "check_colouring",
    "check_schedule",
    "examples",
    "figures",
    "goal_seek",
    "maximise_smallest",
    "read",
    "read_result",
    "save",
    "solve",
    "sweep",
    "verify",
]

# These bring numba, pandas or Plotly with them, so they load on first use.
_HOMES = {
    "Stop": "compiled.stop",
    "bottleneck": "analysis.bottleneck",
    "check_colouring": "analysis.audit",
    "check_schedule": "analysis.audit",
    "goal_seek": "analysis.goal",
    "maximise_smallest": "solvers.paper.improve",
    "save": "figures.reports.export",
    "solve": "solvers.solve",
    "sweep": "analysis.sweeps",
    "verify": "proofs.certificate",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"rcsviz.{_HOMES[name]}"), name)
    if name in ("examples", "figures"):
        return import_module(f"rcsviz.{name}")
    raise AttributeError(f"module 'rcsviz' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
