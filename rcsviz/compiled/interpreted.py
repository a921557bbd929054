"""A kernel run as plain Python, with the same results. For a small instance that is far quicker than compiling it."""

import functools
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

STAND_INS: dict[Any, Callable[..., Any]] = {}  # for what exists only as machine code


def interpreted(dispatcher: Any) -> Callable[..., Any]:
    function = _plain(dispatcher.py_func)

    def call(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return _unboxed(function(*map(_boxed, arguments)))

    return call


@functools.cache
def _plain(function: Any) -> Callable[..., Any]:
    """It calls plain helpers, and counts in 64 bits, which wrap around as they do in compiled code."""
    scope = function.__globals__ | {"range": _range, "len": lambda sized: np.int64(len(sized)), "int": np.int64}
    for name in set(function.__code__.co_names) & set(function.__globals__):
        if hasattr(used := scope[name], "py_func"):
            scope[name] = _plain(used.py_func)
        elif callable(used):
            scope[name] = STAND_INS.get(used, used)
    plain = FunctionType(function.__code__, scope, argdefs=function.__defaults__)
    return lambda *arguments: plain(*map(_boxed, arguments))


def _range(*limits: int) -> Any:
    return map(np.int64, range(*limits))


def _boxed(value: Any) -> Any:
    kind = type(value)
    return np.int64(value) if kind is int else np.float64(value) if kind is float else value


def _unboxed(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_unboxed, value))
    return value.item() if isinstance(value, np.generic) else value
