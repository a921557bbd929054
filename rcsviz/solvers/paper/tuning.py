"""Where the paper's method departs from the printed one for speed. None of these numbers changes its guarantee."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class PaperTuning:
    most_plain_rows: int = 120
    """With more, the exact oracle can take long over one answer. The greedy one then goes first, and the run starts
    from the bound that classes of tasks give."""

    rows_per_point: int = 10
    """Of the exact oracle's many answers, one is kept for so many rows: each known point slows every iteration."""

    iterations_per_step: int = 20
    """Between two calls of the oracle there is one more step for so many iterations done. Asking now and then, even
    while known points suffice, keeps the bound current."""

    longest_batch: int = 2_000
    """Steps between two calls, so that the plots keep moving."""

    grace: float = 0.4
    """Seconds for the reduction after a stop."""

    most_slots_after_a_stop: int = 10_000
    """Rows × blocks. A larger mix cannot be reduced in that time, and a list schedule stands in."""

    share_of_a_trial: float = 0.8
    """Of what is left on the progress bar. With dates, the first trial is mostly the last."""
