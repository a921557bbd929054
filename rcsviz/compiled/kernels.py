"""Compiled functions, which load before a run's clock starts."""

import functools
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar, cast, get_type_hints

import numba

from rcsviz.compiled import cache
from rcsviz.compiled.interpreted import interpreted

F = TypeVar("F", bound=Callable[..., Any])
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_INLINED = {
    "nogil": True,
    "error_model": "numpy",
    "forceinline": True,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
_unloaded: set[Any] = set()
_loading = threading.Lock()
_may_interpret = ContextVar("may_interpret", default=False)
compilers: list["subprocess.Popen[bytes]"] = []  # other processes that are filling the cache


def kernel(function: F) -> F:
    """A compiled function that Python calls. Its annotations are its one signature."""
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    cache.attach(dispatcher)
    dispatcher._compile_for_args = lambda *_: _on_first_call(dispatcher)
    _unloaded.add(dispatcher)
    return cast(F, dispatcher)


def helper(function: F) -> F:
    """A compiled function that only kernels call."""
    return cast(F, numba.njit(**_INLINED)(function))


def step(function: F) -> F:
    """A helper that makes no array. Without counting references, passing it named tuples of arrays is free."""
    return cast(F, numba.njit(_nrt=False, **_INLINED)(function))


def load(*kernels: Any) -> None:
    """Compile the kernels or fetch them from the cache, so that neither counts against a time limit."""
    for dispatcher in kernels:
        if dispatcher not in _unloaded:
            continue
        while not is_cached(dispatcher) and any(process.poll() is None for process in compilers):
            time.sleep(0.1)
        with _loading:
            if dispatcher in _unloaded:
                dispatcher.compile(_signature(dispatcher))
                dispatcher.disable_compile()
                _unloaded.remove(dispatcher)


@contextmanager
def interpreting() -> Iterator[None]:
    """Within this, a kernel runs as plain Python until another process has compiled it."""
    token = _may_interpret.set(True)
    try:
        yield
    finally:
        _may_interpret.reset(token)


def _on_first_call(dispatcher: Any) -> Any:
    if _may_interpret.get() and is_missing(dispatcher):
        return interpreted(dispatcher)
    load(dispatcher)
    return dispatcher


def is_missing(dispatcher: Any) -> bool:
    """Whether another process could save this one the compiling."""
    return dispatcher in _unloaded and cache.is_attached(dispatcher) and not is_cached(dispatcher)


def is_cached(dispatcher: Any) -> bool:
    return cache.holds(dispatcher, _signature(dispatcher))


@functools.cache
def _signature(dispatcher: Any) -> tuple[Any, ...]:
    hints = get_type_hints(dispatcher.py_func, include_extras=True)
    return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")


def _numba_type(hint: Any) -> Any:
    if hasattr(hint, "_fields"):  # a named tuple
        return numba.types.BaseTuple.from_types(
            [_numba_type(field) for field in get_type_hints(hint, include_extras=True).values()], hint
        )
    return _SCALARS.get(hint) or hint.__metadata__[0]
