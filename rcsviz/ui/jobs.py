"""Work in the background for one visitor, and what a page shows while it waits."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Generic, TypeVar

import streamlit as st

from rcsviz.compiled.stop import Stop, stopping_after
from rcsviz.model import InputError
from rcsviz.model.numbers import plural
from rcsviz.solvers.warm_up import is_compiling
from rcsviz.ui import words
from rcsviz.ui.pool import POOL, operator_limits

T = TypeVar("T")
POLL_SECONDS = 0.25
EVERYONE = Stop()
threading._register_atexit(EVERYONE.set)  # type: ignore[attr-defined]  # else the pool's exit waits for every run


@st.cache_resource(scope="session", on_release=Stop.set, show_spinner=False)
def _presence() -> Stop:
    """Set when the visitor's connection closes."""
    return EVERYONE.child()


class Job(Generic[T]):
    """`work` must not touch Streamlit. It reports through `progress` and ends soon after `stop` is set."""

    def __init__(self, work: Callable[["Job[T]"], T], question: object = None, *, pooled: bool = True) -> None:
        """A job that is not `pooled` only hands out solves to the pool, and waits for them."""
        self.question = question
        self.stop = _presence().child()
        self.progress: Any = None
        self.began: float | None = None
        self.error: str | None = None
        self.queued_as: Future[Any] | None = None  # the run in the pool that it waits for, if that is not its own
        executor = POOL if pooled else ThreadPoolExecutor(1)
        self._future: Future[T | None] = executor.submit(self._run, work)
        if not pooled:
            executor.shutdown(wait=False)

    def _run(self, work: Callable[["Job[T]"], T]) -> T | None:
        if self.stop.is_set():
            return None
        self.began = time.monotonic()
        try:
            with stopping_after(operator_limits().seconds + 1, self.stop):
                return work(self)
        except InputError as error:
            self.error = str(error)
        except Exception as error:  # one visitor's failure is a message on that page only
            logging.getLogger(__name__).exception("A run failed")
            self.error = f"The run failed ({type(error).__name__}: {error}). Your instance is unchanged."
        return None

    @property
    def done(self) -> bool:
        return self._future.done()

    @property
    def value(self) -> T | None:
        if not self.done or self._future.cancelled():
            return None
        return self._future.result()

    def cancel(self) -> None:
        self.stop.set()
        self._future.cancel()

    def wait(self, seconds: float) -> bool:
        wait([self._future], seconds)
        return self.done

    def held_up(self) -> str | None:
        """Why nothing is happening yet."""
        waiting = POOL.waiting()
        if (queued := self.queued_as or self._future) in waiting:
            ahead = waiting.index(queued)
            return f"Queued: all solvers are busy, and {plural(ahead, 'run is', 'runs are')} ahead of yours."
        if is_compiling() and self.progress is None:
            return "Compiling the solver. This happens only on the first start."
        return None


def awaited(job: Job[T], doing: str, patience: float = 0.7, *, again: Callable[[], None] | None = None) -> T | None:
    """The job's value if it is ready soon. Otherwise a status line, until the page runs again with it.

    If the job has ended without a value, a button calls `again`.
    """
    if job.wait(patience):
        if job.error:
            words.error(job.error)
        if again and job.value is None:
            st.button("Try again", on_click=again, key=f"again-{doing}")
        return job.value

    @st.fragment(run_every=POLL_SECONDS)
    def status() -> None:
        if job.done:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            line = f"{doing}…"
            if job.began:
                line += f" {time.monotonic() - job.began:.0f} s"
            st.markdown(f":material/hourglass_top: {job.held_up() or line}")
            st.button(
                "Stop",
                on_click=job.cancel,
                key=f"stop-{doing}",
                help="Ends the search and shows the best found so far.",
            )

    status()
    return None


def meanwhile(job: Job[T]) -> T | None:
    """The job's value if it is ready. Otherwise the page goes on, and runs again once it is."""

    @st.fragment(run_every=2 * POLL_SECONDS)
    def watch() -> None:
        if job.done:
            st.rerun()

    if not job.done:
        watch()
    return job.value
