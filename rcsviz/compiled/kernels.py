"""Support for compiled loops: kernels that load before a run's clock starts, and a flag that halts them."""

import subprocess
import threading
import time
import weakref
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

from rcsviz.compiled import cache

Floats = Annotated[NDArray[np.float64], numba.float64[::1]]
FloatTable = Annotated[NDArray[np.float64], numba.float64[:, ::1]]
Ints = Annotated[NDArray[np.int64], numba.int64[::1]]
IntTable = Annotated[NDArray[np.int64], numba.int64[:, ::1]]
Flag = Annotated[NDArray[np.uint8], numba.uint8[::1]]

F = TypeVar("F", bound=Callable[..., Any])
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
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
    options = {"nogil": True, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(F, numba.njit(forceinline=True, **options)(function))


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


class Stop:
    """Call `set()` from any thread to end a run early. The run still returns its best schedule."""

    def __init__(self) -> None:
        self.flag: Flag = np.zeros(1, dtype=np.uint8)
        self._children: weakref.WeakSet[Stop] = weakref.WeakSet()
        self._lock = threading.Lock()

    def set(self) -> None:
        with self._lock:
            self.flag[0] = 1
            for child in list(self._children):
                child.set()

    def is_set(self) -> bool:
        return bool(self.flag[0])

    def child(self) -> "Stop":
        """A stop that follows this one, but can be set without it."""
        child = Stop()
        with self._lock:
            self._children.add(child)
            child.flag[0] = self.flag[0]
        return child


def _read_afresh(typing_context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 1)  # a plain load could be lifted out of the loop

    return numba.uint8(flag), generate


def _count_trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), generate


def _count_ones(typing_context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


halted = cast(Callable[[Flag], int], intrinsic(_read_afresh))
lowest_bit = cast(Callable[[int], int], intrinsic(_count_trailing_zeros))
bit_count = cast(Callable[[int], int], intrinsic(_count_ones))


@helper
def next_random(state: int) -> int:
    """A linear congruential generator: seeded per call, so runs repeat whatever other threads do."""
    return state * 6364136223846793005 + 1442695040888963407


@helper
def below(state: int, limit: int) -> int:
    return ((state >> 33) & 0x7FFFFFFF) * limit >> 31


@helper
def unit(state: int) -> float:
    return ((state >> 33) & 0x7FFFFFFF) / 2147483648.0


@helper
def doubled(array: Any) -> Any:
    larger = np.empty(2 * len(array), array.dtype)
    for k in range(len(array)):
        larger[k] = array[k]
    return larger


@helper
def descending(keys: Floats) -> Ints:
    """A stable argsort, largest first. It compiles several times faster than numba's own."""
    size = len(keys)
    order, spare = np.empty(size, np.int64), np.empty(size, np.int64)
    for k in range(size):
        order[k] = k
    width = 1
    while width < size:
        for low in range(0, size, 2 * width):
            middle, high = min(low + width, size), min(low + 2 * width, size)
            a, b = low, middle
            for k in range(low, high):
                if b >= high or (a < middle and keys[order[a]] >= keys[order[b]]):
                    spare[k] = order[a]
                    a += 1
                else:
                    spare[k] = order[b]
                    b += 1
        order, spare = spare, order
        width *= 2
    return order
