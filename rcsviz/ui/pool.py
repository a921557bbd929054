"""The bounded pool that all visitors' solves share."""

import functools
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar

from rcsviz.formats.text import plain_amount, plain_count
from rcsviz.model import InputError

T = TypeVar("T")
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
    """First come, first served, and it can tell a task's place in the queue."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers, thread_name_prefix="rcsviz-solve")
        self._unfinished: list[Future[Any]] = []

    def submit(self, work: Callable[..., T], /, *arguments: Any, **keywords: Any) -> "Future[T]":
        future = super().submit(work, *arguments, **keywords)
        self._unfinished.append(future)
        future.add_done_callback(self._unfinished.remove)
        return future

    def waiting(self) -> list["Future[Any]"]:
        return [future for future in list(self._unfinished) if not future.running() and not future.done()]


POOL = Pool(operator_limits().workers)


def warm_up_once() -> None:
    from rcsviz.solvers.warm_up import warm_up

    if _once.acquire(blocking=False):
        threading.Thread(target=warm_up, daemon=True).start()
