"""What a search hands back: a schedule without machines, a bound, and what else its method claims."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcsviz.model.result import Leaf, Piece, Split
from rcsviz.model.trace import Probe
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.spans import Span


@dataclass(frozen=True)
class Outcome:
    spans: Sequence[Span]
    bound: Bound
    finished: bool  # by its own rule, and not by a stop
    guarantee: float | None = None
    raw_objective: float | None = None
    probes: tuple[Probe, ...] = ()
    branching: tuple[Split | Leaf, ...] = ()
    checked_bound: float | None = None
    pieces: tuple[Piece, ...] | None = None  # in place of the spans, for the plan that the problem relaxes
