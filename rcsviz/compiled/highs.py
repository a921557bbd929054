"""HiGHS, set up the same way for every linear program."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import highspy

from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE

# Values of the option "simplex_strategy".
DUAL_SIMPLEX = 1
PRIMAL_SIMPLEX = 4


def new_highs(strategy: int, stop: Stop | None = None) -> highspy.Highs:
    """A quiet simplex solver. `stop` costs a call into Python per pivot, so pass it for large programs only."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    # "threads" stays unset: HiGHS refuses to run if the caller's own use of it chose another number.
    options: dict[str, str | int | float] = {
        "output_flag": False,
        "presolve": "off",
        "solver": "simplex",
        "simplex_strategy": strategy,
        "primal_feasibility_tolerance": LP_NOISE,
        "dual_feasibility_tolerance": LP_NOISE,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    if stop is not None:
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(stop.is_set()))
    return highs


@contextmanager
def releasing_workers() -> Iterator[None]:
    """HiGHS keeps workers for each thread that ran it. On Windows, ending the thread with them can deadlock.

    Starting them again takes milliseconds, so they are released once for a whole solve, not after each run.
    """
    try:
        yield
    finally:
        if threading.current_thread() is not threading.main_thread():
            # Older versions have only the second name, for the same thing.
            release = getattr(highspy.Highs, "resetThreadScheduler", None) or highspy.Highs.resetGlobalScheduler
            release(False)


def is_optimal(highs: highspy.Highs) -> bool:
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
