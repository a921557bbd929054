"""Has the kernels ready before a run needs them. `python -m rcsviz.solvers.warm_up` fills the cache."""

import math
import subprocess
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

# numpy would import these on first use, inside a run's time.
import numpy.ma
import numpy.random  # noqa: F401

from rcsviz.compiled import cache
from rcsviz.compiled.kernels import compilers, interpreting, is_missing, load
from rcsviz.oracles import catalog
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
from rcsviz.solvers.budget import method as budget
from rcsviz.solvers.budget import walker
from rcsviz.solvers.budget.fill import fill
from rcsviz.solvers.colouring.tabu import recolour
from rcsviz.solvers.exact import column_generation, dispatching, first_order, graphs
from rcsviz.solvers.paper import potential
from rcsviz.solvers.projects import evolution, tree
from rcsviz.solvers.projects import method as projects
from rcsviz.solvers.settings import Settings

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


def is_compiling() -> bool:
    return any(process.poll() is None for process in compilers)


def warm_up() -> None:
    """Load every kernel."""
    _compile_elsewhere()
    load(*KERNELS)


def ready_for(problem: Problem, settings: Settings, offers: Sequence[Offer]) -> AbstractContextManager[None]:
    """The context for a run, with its kernels loaded. A light run does not wait for them to be compiled."""
    kernels = _needed(problem, settings, offers)
    if _is_light(problem, settings) and any(map(is_missing, kernels)):
        if not cache.was_claimed_lately(KERNELS[0]):
            _compile_elsewhere()
        return interpreting()
    load(*kernels)
    return nullcontext()


def _needed(problem: Problem, settings: Settings, offers: Sequence[Offer]) -> list[Any]:
    needed = [*catalog.pricer_kernels(problem), *finish.KERNELS, *(projects.KERNELS if problem.order else ())]
    if offers:
        return [*needed, *potential.KERNELS, *(kernel for offer in offers for kernel in offer.kernels)]
    needed += budget.KERNELS if settings.limits(problem.instance) else ()
    needed += [recolour] if problem.graph is not None and problem.rows >= graphs.LARGE else []
    needed += [dispatch] if dispatching.may_apply(problem) else []
    return [*needed, first_order.hybrid_gradient] if problem.rows >= column_generation.ROUGH_FROM else needed


def _is_light(problem: Problem, settings: Settings) -> bool:
    """Whether plain Python would be done in a few seconds."""
    is_plain = settings.method == "exact" and problem.order is None and not settings.limits(problem.instance)
    return is_plain and len(problem.row) <= _MOST_LIGHT_ITEMS and (settings.time_limit or math.inf) >= 10


def _compile_elsewhere() -> None:
    """Compiling holds Python's lock, so other processes do that, side by side. They may outlive this one."""
    if not is_compiling() and any(map(is_missing, KERNELS)):
        command, root = [sys.executable, "-m", "rcsviz.solvers.warm_up"], Path(__file__).resolve().parents[2]
        quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        compilers.extend(subprocess.Popen([*command, str(share)], cwd=root, **quiet) for share in range(len(_SHARES)))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        load(*_SHARES[int(sys.argv[1])])
    else:
        warm_up()
