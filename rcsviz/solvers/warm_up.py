"""Compiles every kernel ahead of need. `python -m rcsviz.solvers.warm_up` fills the cache."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from rcsviz.oracles import fptas, graph_exact, greedy, knapsack_exact
from rcsviz.oracles.compiled import are_loaded, load
from rcsviz.schedule import finish
from rcsviz.solvers import first_order, potential

# Two lists of about equal cost, each with what the first sample needs at its head.
_SHARES: tuple[tuple[Any, ...], ...] = (
    (*knapsack_exact.KERNELS, greedy.pack_greedily, greedy.pick_greedily, fptas.lightest_ways, first_order.hybrid_gradient),
    (*finish.KERNELS, *potential.KERNELS, *graph_exact.KERNELS),
)
KERNELS = _SHARES[0] + _SHARES[1]


def is_warm() -> bool:
    return are_loaded(*KERNELS)


def compile_in_background() -> list["subprocess.Popen[bytes]"]:
    """Compiling holds Python's lock, so other processes do it, side by side, and fill the cache."""
    command = [sys.executable, "-m", "rcsviz.solvers.warm_up"]
    root = Path(__file__).resolve().parents[2]
    return [subprocess.Popen([*command, str(number)], cwd=root) for number in range(len(_SHARES))]


if __name__ == "__main__":
    if len(sys.argv) > 1:
        load(*_SHARES[int(sys.argv[1])])
    else:
        sys.exit(max(process.wait() for process in compile_in_background()))
