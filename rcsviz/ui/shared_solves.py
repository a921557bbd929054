"""A solve that several visitors ask for, as in a class that opens one link, is done once."""

import threading
from collections import OrderedDict
from concurrent.futures import wait
from dataclasses import replace

from rcsviz.model import Instance, Result
from rcsviz.model.recording import Frame
from rcsviz.solvers.interim import Interim
from rcsviz.solvers.monitor import Progress
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.jobs import EVERYONE, Job
from rcsviz.ui.pool import POOL

_MOST_KEPT = 12
_LARGEST_KEPT = 5_000  # tasks and pairs of them
_POLL_SECONDS = 0.05
_lock = threading.Lock()


class Solve:
    """It goes on for as long as any visitor waits for it."""

    def __init__(self, instance: Instance, settings: Settings, start: Result | None) -> None:
        self.frames: list[Frame] = []
        self.interim = Interim()
        self.stop = EVERYONE.child()
        self._progress: Progress | None = None
        self._waiting = 0
        self.future = POOL.submit(
            run,
            instance,
            settings,
            start=start,
            stop=self.stop,
            on_progress=self._report,
            frames=self.frames,
            interim=self.interim,
        )

    def _report(self, progress: Progress) -> None:
        self._progress = progress

    @property
    def was_cut_short(self) -> bool:
        return self.future.done() and (bool(self.future.exception()) or self.future.result().status == "stopped")

    def awaited_by(self, job: Job[Result | None]) -> Result | None:
        """A visitor who stops while others still wait gets the best so far."""
        with _lock:
            self._waiting += 1
        job.queued_as = self.future
        while not wait([self.future], _POLL_SECONDS).done and not job.stop.is_set():
            job.progress = self._progress
        with _lock:
            self._waiting -= 1
            if self._waiting and not self.future.done():
                interim = self.interim.result()
                return interim and replace(interim, frames=list(self.frames))
            if not self.future.done():
                self.stop.set()
        return None if self.future.cancel() else self.future.result()


_solves: OrderedDict[object, Solve] = OrderedDict()


def solve_for(instance: Instance, settings: Settings, start: Result | None, *, may_be_old: bool) -> Solve:
    """A run that its time limit has ended is used again only if it `may_be_old`."""
    if start is not None or instance.size > _LARGEST_KEPT:
        return Solve(instance, settings, start)
    key = instance, instance.notices, tuple(instance.colour_order), settings
    with _lock:
        known = _solves.pop(key, None)
        if known is None or known.stop.is_set() or (known.was_cut_short and not may_be_old):
            known = Solve(instance, settings, None)
        _solves[key] = known
        while len(_solves) > _MOST_KEPT:
            _solves.popitem(last=False)
    return known
