"""Compiled functions, which load before a run's clock starts."""

import subprocess
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast, get_type_hints

import numba

from rcsviz.compiled import cache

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
compilers: list["subprocess.Popen[bytes]"] = []  # other processes that are filling the cache


def kernel(function: F) -> F:
    """A compiled function that Python calls. Its annotations are its one signature."""
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    cache.attach(dispatcher)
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


def is_cached(dispatcher: Any) -> bool:
    return cache.holds(dispatcher, _signature(dispatcher))


def _signature(dispatcher: Any) -> tuple[Any, ...]:
    hints = get_type_hints(dispatcher.py_func, include_extras=True)
    return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")


def _numba_type(hint: Any) -> Any:
    if hasattr(hint, "_fields"):  # a named tuple
        return numba.types.BaseTuple.from_types(
            [_numba_type(field) for field in get_type_hints(hint, include_extras=True).values()], hint
        )
    return _SCALARS.get(hint) or hint.__metadata__[0]
