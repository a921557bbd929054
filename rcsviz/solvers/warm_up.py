"""Has the kernels ready before a run needs them. `python -m rcsviz.solvers.warm_up` fills the cache."""

import subprocess
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

# numpy would import these on first use, inside a run's time.
import numpy.ma
import numpy.random  # noqa: F401

from rcsviz.compiled.kernels import compilers, interpreting, is_compiling, is_missing, load
from rcsviz.oracles.antichain.search import best_set
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph import tree_tables
from rcsviz.oracles.graph.greedy import pick_greedily
from rcsviz.oracles.knapsack import exact as knapsack_exact
from rcsviz.oracles.knapsack import fptas, greedy
from rcsviz.oracles.offer import Offer
from rcsviz.problem.program import Problem
from rcsviz.schedule import finish
from rcsviz.schedule.dispatch import dispatch
from rcsviz.schedule.serial import serial_pieces
from rcsviz.solvers.budget.fill import fill
from rcsviz.solvers.budget.walk import walker
from rcsviz.solvers.colouring.tabu import recolour
from rcsviz.solvers.exact import first_order
from rcsviz.solvers.paper import potential
from rcsviz.solvers.projects import evolution, tree
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.strategies import kernels_for

__all__ = ["KERNELS", "is_compiling", "ready_for", "warm_up"]

# Two lists of about equal cost, each with what the first sample needs at its head.
_SHARES: tuple[tuple[Any, ...], ...] = (
    (
        *knapsack_exact.KERNELS,
        greedy.pack_greedily,
        pick_greedily,
        fptas.lightest_ways,
        first_order.hybrid_gradient,
        *tree_tables.KERNELS,
        serial_pieces,
        *evolution.KERNELS,
        fill,
        dispatch,
        recolour,
    ),
    (*finish.KERNELS, *potential.KERNELS, *graph_exact.KERNELS, best_set, *tree.KERNELS, *walker.KERNELS),
)
KERNELS = _SHARES[0] + _SHARES[1]
_MOST_LIGHT_ITEMS = 20
_LEAST_LIGHT_SECONDS = 10


def warm_up() -> None:
    """Load every kernel."""
    _compile_elsewhere()
    load(*KERNELS)


def ready_for(problem: Problem, settings: Settings, offers: Sequence[Offer]) -> AbstractContextManager[None]:
    """The context for a run, with its kernels loaded. A light run does not wait for them to be compiled."""
    kernels = kernels_for(problem, settings, offers)
    if _is_light(problem, settings) and any(map(is_missing, kernels)):
        if KERNELS[0].file and KERNELS[0].file.claim():
            _compile_elsewhere()
        return interpreting()
    load(*kernels)
    return nullcontext()


def _is_light(problem: Problem, settings: Settings) -> bool:
    """Whether plain Python would be done in a few seconds, and has the time."""
    if settings.method != "exact" or problem.order is not None or settings.limits(problem.instance):
        return False
    has_time = settings.time_limit is None or settings.time_limit >= _LEAST_LIGHT_SECONDS
    return has_time and len(problem.row) <= _MOST_LIGHT_ITEMS


def _compile_elsewhere() -> None:
    """Compiling holds Python's lock, so other processes do that, side by side. They may outlive this one."""
    if is_compiling() or not any(map(is_missing, KERNELS)):
        return
    root = Path(__file__).resolve().parents[2]
    quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    for share in range(len(_SHARES)):
        command = [sys.executable, "-m", "rcsviz.solvers.warm_up", str(share)]
        compilers.append(subprocess.Popen(command, cwd=root, **quiet))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        load(*_SHARES[int(sys.argv[1])])
    else:
        warm_up()
