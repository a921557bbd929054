"""The three marks for compiled code, and how a kernel comes to run.

A kernel is *missing*, then *cached* once some process has compiled it, then *loaded* into this one. Its first call
loads it, and `load` does that ahead of time, so that no run's clock counts it.

Invariants:
- A kernel has one signature, which its annotations give. It is compiled once at most, and never on import.
- As plain Python it gives the same results. It runs so under NUMBA_DISABLE_JIT=1, and within `interpreting` for as
  long as it is missing.
- It runs without Python's lock. So it keeps no state but in its arguments, and polls a `Stop` in its long loops.
"""

import functools
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar, cast, get_type_hints

import numba
from numba.extending import is_jitted, typeof_impl

from rcsviz.compiled import cache
from rcsviz.compiled.interpreted import interpreted
from rcsviz.compiled.numba_internals import WITHOUT_REFERENCE_COUNTS, WITHOUT_WRAPPERS, use_cache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy"}  # a division by zero gives infinity, and needs no check
_INLINED = _OPTIONS | WITHOUT_WRAPPERS | {"forceinline": True}
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}

_loading = threading.RLock()
_may_interpret = ContextVar("may_interpret", default=False)
compilers: list["subprocess.Popen[bytes]"] = []  # other processes that are filling the cache


def kernel(function: Function) -> Function:
    """A compiled function that Python calls."""
    return cast(Function, Kernel(function))


def helper(function: Function) -> Function:
    """A compiled function that only compiled code calls."""
    return cast(Function, numba.njit(**_INLINED)(function))


def step(function: Function) -> Function:
    """A helper that makes no array. Passing it named tuples of arrays costs nothing."""
    return cast(Function, numba.njit(**_INLINED, **WITHOUT_REFERENCE_COUNTS)(function))


def load(*kernels: Any) -> None:
    """Fetch the kernels from the cache, or compile them unless other processes are about to."""
    for wanted in kernels:
        while is_compiling() and is_missing(wanted):
            time.sleep(0.1)
        wanted.load_now()


def is_missing(wanted: Any) -> bool:
    """Whether another process could save this one the compiling."""
    if wanted.is_loaded or wanted.file is None:
        return False
    return not wanted.file.is_current()


def is_compiling() -> bool:
    return any(process.poll() is None for process in compilers)


@contextmanager
def interpreting() -> Iterator[None]:
    """Within this, a kernel runs as plain Python until another process has compiled it."""
    token = _may_interpret.set(True)
    try:
        yield
    finally:
        _may_interpret.reset(token)


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self.dispatcher = numba.njit(**_OPTIONS)(function)
        self.is_loaded = False

    def __call__(self, *arguments: Any) -> Any:
        if not self.is_loaded:
            if not is_jitted(self.dispatcher) or (_may_interpret.get() and is_missing(self)):
                return interpreted(self._function, *arguments)
            load(self)
        return self.dispatcher(*arguments)

    @functools.cached_property
    def file(self) -> cache.CacheFile | None:
        """Not made on import, when the helpers further down in the kernel's module do not exist yet."""
        return cache.file_for(self.dispatcher) if is_jitted(self.dispatcher) else None

    def load_now(self) -> None:
        if self.is_loaded or not is_jitted(self.dispatcher):
            return
        if self.file is not None:
            use_cache(self.dispatcher, self.file)
        with _loading:
            if not self.is_loaded:
                self.dispatcher.compile(_signature(self._function))
                self.dispatcher.disable_compile()
                self.is_loaded = True


@typeof_impl.register(Kernel)  # type: ignore[untyped-decorator]
def _type_of_kernel(called: Kernel, context: Any) -> Any:
    """Lets one kernel call another."""
    called.load_now()
    return numba.typeof(called.dispatcher)


def _signature(function: Callable[..., Any]) -> tuple[Any, ...]:
    hints = get_type_hints(function, include_extras=True)
    return tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")


def _numba_type(hint: Any) -> Any:
    """For a scalar, an array from `arrays`, or a named tuple of those."""
    if hint in _SCALARS:
        return _SCALARS[hint]
    if hasattr(hint, "_fields"):
        fields = get_type_hints(hint, include_extras=True).values()
        return numba.types.BaseTuple.from_types([_numba_type(field) for field in fields], hint)
    return hint.__metadata__[0]
