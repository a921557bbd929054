"""Ending a run early, also inside compiled code."""

import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, cast

import numba
import numpy as np
from numba.extending import intrinsic

from rcsviz.compiled.arrays import Flag
from rcsviz.compiled.interpreted import STAND_INS

_pause: ContextVar[Callable[[], None]] = ContextVar("pause", default=lambda: None)


class Stop:
    """Ends a run early. Pass one as `stop=`, and the run still returns its best schedule.

    Example:
        >>> stop = Stop()
        >>> stop.set()  # from any thread
        >>> stop.is_set()
        True
    """

    def __init__(self) -> None:
        self.flag: Flag = np.zeros(1, dtype=np.uint8)
        self._children: weakref.WeakSet[Stop] = weakref.WeakSet()
        self._lock = threading.Lock()

    def set(self) -> None:
        """Ask every run that was given this stop to end."""
        with self._lock:
            self.flag[0] = 1
            for child in list(self._children):
                child.set()

    def is_set(self) -> bool:
        """Whether `set` has been called."""
        _pause.get()()
        return bool(self.flag[0])

    def child(self) -> "Stop":
        """A stop that follows this one, but can be set without it."""
        child = Stop()
        with self._lock:
            self._children.add(child)
            child.flag[0] = self.flag[0]
        return child


@contextmanager
def pausing_by(pause: Callable[[], None]) -> Iterator[None]:
    """Whenever this thread's run looks at a stop, it calls `pause`, which may make it wait for others."""
    token = _pause.set(pause)
    try:
        yield
    finally:
        _pause.reset(token)


@contextmanager
def stopping_after(seconds: float | None, stop: Stop, reserve: float = 0.0) -> Iterator[None]:
    """Set `stop` when only `reserve` of the `seconds` is left, but not in their first quarter."""
    if seconds is None or seconds > threading.TIMEOUT_MAX:
        yield
        return
    timer = threading.Timer(max(seconds - reserve, seconds / 4), stop.set)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def _read_afresh(typing_context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 1)  # a plain load could be lifted out of the loop

    return numba.uint8(flag), generate


halted = cast(Callable[[Flag], int], intrinsic(_read_afresh))
STAND_INS[halted] = lambda flag: flag[0]
