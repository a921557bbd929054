"""A kernel run as plain Python. For a small instance that is far quicker than compiling it.

The results are the same, because its numbers are numpy's: integers wrap around at 64 bits, as they do in machine
code, and a division by zero gives infinity.
"""

import functools
import inspect
from collections.abc import Callable, Iterator, Sized
from types import FunctionType
from typing import Any

import numpy as np

STAND_INS: dict[Any, Callable[..., Any]] = {}
"""Plain Python for each intrinsic, which otherwise exists only as machine code."""


def interpreted(function: Callable[..., Any], *arguments: Any) -> Any:
    with np.errstate(all="ignore"):
        return _to_python(_plain(function)(*arguments))


@functools.cache
def _plain(function: Any) -> Callable[..., Any]:
    """A copy of the function that calls plain copies of its helpers, and counts in numpy's numbers."""
    scope = function.__globals__ | {"range": _range, "len": _len, "int": np.int64}
    for name in function.__code__.co_names:
        called = function.__globals__.get(name)
        if not callable(called):
            continue
        if called in STAND_INS:
            scope[name] = STAND_INS[called]
        elif isinstance(source := inspect.unwrap(called), FunctionType):
            scope[name] = _plain(source)
    copy = FunctionType(function.__code__, scope, argdefs=function.__defaults__)
    return lambda *arguments: copy(*map(_to_numpy, arguments))


def _range(*limits: int) -> Iterator[np.int64]:
    return map(np.int64, range(*limits))


def _len(sized: Sized) -> np.int64:
    return np.int64(len(sized))


def _to_numpy(value: Any) -> Any:
    if type(value) is int:
        return np.int64(value)
    if type(value) is float:
        return np.float64(value)
    return value


def _to_python(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if hasattr(value, "_fields"):
        return value._make(map(_to_python, value))
    if isinstance(value, tuple):
        return tuple(map(_to_python, value))
    return value
