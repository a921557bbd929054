"""How hard the last steps work. None of these numbers changes a schedule's validity.

The few that shape a compiled search's moves stand beside those moves.
"""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class FinishingTuning:
    most_weighed: int = 4_000
    """Shared tasks that one step of the first order looks at, so that ordering does not take quadratic time."""

    moves_per_preemption: int = 1_500
    """Of the annealing: its effort follows what there is to gain."""

    colouring_effort: float = 0.2
    """A vertex in several intervals costs nothing. It only looks less tidy."""

    most_annealing_work: int = 150_000_000
    """Moves × slots: about a quarter of a second."""

    most_annealing_bits: int = 150_000_000
    """Of the table of slots and items, which bounds the memory."""

    hot: float = 0.75
    """The first temperature. A preemption costs 2, so at first about one move in 14 that adds one is taken."""

    cold: float = 0.25
    """The last temperature, at which hardly any is."""

    shortest_cut: float = 0.02
    """Of the median slot. A shorter one would be a sliver in the chart."""

    turns_in_order: int = 4
    """Of annealing a project: the slack between two tasks goes to each of them twice."""

    most_late_spans: int = 5_000
    """Once the result is overdue, a larger schedule is not annealed."""

    most_late_spans_in_order: int = 500
    """Likewise for a project's further turns, as each costs about as much as the first."""

    readable_tasks: int = 200
    """Up to here a complete network is treated as a line, so that each task is drawn as one block."""

    most_late_moves: int = 30_000
    """Once the result is overdue, placing gives up after so many: half a second's work, with checking them."""

    seconds_per_task: float = 0.0004
    """Kept back from a time limit for all these steps and the verifier, like the next."""

    seconds_per_processor: float = 0.000001
    """Of those that the tasks hold, since a piece lists each."""

    seconds_per_searched_task: float = 0.002
    """Or this much after a search for a project or a budget, which mostly runs to the limit."""

    most_seconds: float = 5.0
    """That are kept back in all."""


FINISHING = FinishingTuning()
