"""A look at a run's best schedule and bound while it goes on."""

from rcsviz.model import Instance, Result
from rcsviz.solvers.results import result_so_far
from rcsviz.solvers.search import Search


class Interim:
    """Hand one to `run`, and ask it from any thread."""

    def __init__(self) -> None:
        self._watched: tuple[Search, Instance] | None = None

    def watch(self, search: Search, instance: Instance) -> None:
        self._watched = search, instance

    def forget(self) -> None:
        self._watched = None

    @property
    def standing(self) -> tuple[float, float] | None:
        """The value and the bound, once there is a schedule."""
        watched = self._watched
        if watched is None or not watched[0].best.schedules:
            return None
        return watched[0].best.value, watched[0].best.bound.value

    def result(self) -> Result | None:
        """Checked like any other, but without the search for fewer preemptions."""
        watched = self._watched
        return result_so_far(*watched) if watched else None
