"""HiGHS, set up the same way for every linear program."""

import highspy

from rcsviz.oracles.compiled import Stop

PRIMAL_SIMPLEX, DUAL_SIMPLEX = 4, 1


def new_highs(strategy: int, stop: Stop | None = None) -> highspy.Highs:
    """A quiet simplex solver. `stop` costs a call into Python per pivot, so pass it for large programs only."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    # "threads" stays unset: HiGHS refuses to run if the caller's own use of it chose another number.
    options: dict[str, str | int | float] = {
        "output_flag": False,
        "presolve": "off",
        "solver": "simplex",
        "simplex_strategy": strategy,
        "primal_feasibility_tolerance": 1e-9,
        "dual_feasibility_tolerance": 1e-9,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    if stop is not None:
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(stop.is_set()))
    return highs


def is_optimal(highs: highspy.Highs) -> bool:
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
