"""What a page hands to the player."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from rcsviz.model import Instance, Result
from rcsviz.model.recording import Frame
from rcsviz.model.trace import TraceRow
from rcsviz.problem.lag_rows import with_lag_rows

Panel = Literal["curves", "coverage", "prices", "choice", "outline"]
PANELS: tuple[Panel, ...] = ("curves", "coverage", "prices", "choice", "outline")


class Live(NamedTuple):
    """The solver is still at work."""

    seconds: float
    status: str


@dataclass(frozen=True, kw_only=True)
class Showing:
    run: str
    """It tells runs apart. The player keeps its position for as long as this stays the same."""
    instance: Instance
    method: str
    frames: Sequence[Frame]
    trace: Sequence[TraceRow] = ()
    """More points for the curves than the frames have."""
    result: Result | None = None
    """With one, a last frame shows the answer."""
    live: Live | None = None
    panels: Sequence[Panel] = PANELS
    plots: Sequence[str] = ()
    """Of `runs.convergence.PLOTS`; by default all that suit the method."""
    label: str = ""
    earlier: Mapping[str, Sequence[TraceRow]] = field(default_factory=dict)
    """Runs whose curves stay, by their labels."""
    log_x: bool = False
    opening: Literal["play", "end"] | int = "play"
    """Or the iteration at which it stands at first."""
    narrator: Callable[[Frame], tuple[str, list[str]]] | None = None
    """A frame's sentence and formulas, in place of the usual ones."""

    @staticmethod
    def of(result: Result, run: str = "") -> "Showing":
        """A finished run. One that was not recorded has only its curves."""
        return Showing(
            run=run,
            instance=result.instance,
            method=result.method,
            frames=result.frames or [Frame(row=row) for row in result.trace],
            trace=result.trace,
            result=result,
            panels=PANELS if result.frames else ("curves",),
            opening="end",
        )

    @cached_property
    def solved(self) -> Instance:
        """The instance by whose numbers the frames go."""
        return with_lag_rows(self.instance)
