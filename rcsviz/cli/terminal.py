"""Notes, the progress bar and Ctrl-C."""

import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from rcsviz.compiled.stop import Stop

T = TypeVar("T")


def print_notes(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"Note: {notice}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    if not sys.stderr.isatty():
        yield lambda done, text: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    with Progress(
        BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}"), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("preparing (the first run also compiles the solver)", total=1)
        yield lambda done, text: bar.update(task, completed=done, description=text)


def until_interrupted(work: Callable[["Stop"], T]) -> T:
    """Ctrl-C reaches only the main thread, and not inside compiled code, so the work runs in another."""
    from rcsviz.compiled.stop import Stop

    stop = Stop()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        with ThreadPoolExecutor(1) as thread:
            future = thread.submit(work, stop)
            while not wait([future], 0.2).done:
                pass
            return future.result()
    finally:
        signal.signal(signal.SIGINT, before)
