"""The bounded pool that all visitors' solves share. Long runs give way to short ones."""

import functools
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from rcsviz.compiled.stop import pausing_by
from rcsviz.formats.text import plain_amount, plain_count
from rcsviz.model import InputError

T = TypeVar("T")

_SHORT = 0.4  # seconds: a run that lasts longer leaves its place to the next
_LONG_RUNS_FOR_A_WORKER = 8
_OLD = 2.5  # seconds of a processor: a run that has had them goes after the others
_LOOKS, _PAUSE, _TURN = 10, 0.05, 0.01  # a run that gives way rests so often and so long, and then works so long
_NICENESS = 5
_once = threading.Lock()


class Limits(NamedTuple):
    workers: int
    seconds: float


@functools.cache
def operator_limits() -> Limits:
    usual_workers = max(2, os.cpu_count() or 1)
    workers = plain_count(os.environ.get("RCSVIZ_WORKERS") or str(usual_workers), "RCSVIZ_WORKERS")
    seconds = plain_amount(os.environ.get("RCSVIZ_MAX_SECONDS") or "3600", "RCSVIZ_MAX_SECONDS")
    if workers < 1 or seconds < 1:
        raise InputError("RCSVIZ_WORKERS and RCSVIZ_MAX_SECONDS must be at least 1.")
    return Limits(workers, float(seconds))


class Pool(ThreadPoolExecutor):
    """Runs start in order, `workers` at a time. One that turns out long goes on in the background."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, thread_name_prefix="rcsviz-start")
        self._long_places = threading.Semaphore(_LONG_RUNS_FOR_A_WORKER * workers)
        self._unfinished: deque[Future[Any]] = deque()
        self._short: set[Future[Any]] = set()
        self._is_old: dict[Future[Any], bool] = {}  # of all that run, in order
        self._workers = workers

    def submit(self, work: Callable[..., T], /, *arguments: Any, **keywords: Any) -> "Future[T]":
        future: Future[T] = Future()
        self._unfinished.append(future)
        future.add_done_callback(self._unfinished.remove)
        super().submit(self._start, future, functools.partial(work, *arguments, **keywords))
        return future

    def waiting(self) -> list["Future[Any]"]:
        return [future for future in self._unfinished.copy() if not future.running() and not future.done()]

    def _start(self, future: "Future[T]", work: Callable[[], T]) -> None:
        """Holds a worker's place for as long as the run is short, or finds no place among the long ones."""
        if not future.set_running_or_notify_cancel():
            return
        self._short.add(future)
        self._is_old[future] = False
        thread = threading.Thread(target=self._run, args=(future, work), name="rcsviz-solve")
        thread.start()
        thread.join(_SHORT)
        self._short.discard(future)
        if thread.is_alive() and thread.native_id and sys.platform == "linux":
            with suppress(OSError):  # it has just ended
                os.setpriority(os.PRIO_PROCESS, thread.native_id, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)
        while thread.is_alive():
            if self._long_places.acquire(timeout=_SHORT):
                future.add_done_callback(lambda _: self._long_places.release())
                return

    def _run(self, future: "Future[T]", work: Callable[[], T]) -> None:
        rested = 0.0

        def give_way() -> None:
            nonlocal rested
            if time.monotonic() < rested + _TURN:
                return
            self._is_old[future] = time.thread_time() > _OLD
            for _ in range(_LOOKS):
                if self._may_work(future):
                    break
                time.sleep(_PAUSE)
            rested = time.monotonic()

        try:
            with pausing_by(give_way):
                future.set_result(work())
        except Exception as error:  # it is raised again where the result is asked for
            future.set_exception(error)
        finally:
            del self._is_old[future]

    def _may_work(self, future: "Future[Any]") -> bool:
        """Short runs do, and others in the places that those leave. Old runs by themselves share the processors."""
        short, is_old = self._short.copy(), self._is_old.copy()
        in_line = sorted((run for run in is_old if run not in short), key=is_old.__getitem__)
        return future in short or future in in_line[: max(0, self._workers - len(short))] or all(is_old.values())


POOL = Pool(operator_limits().workers)


def warm_up_once() -> None:
    from rcsviz.solvers.warm_up import warm_up

    if _once.acquire(blocking=False):
        threading.Thread(target=warm_up, daemon=True).start()
