"""A digest of everything that goes into a kernel's machine code.

numba freezes into that code every helper, constant and named tuple that the kernel reaches, but its own cache looks
only at the kernel's file. So the names are followed here, wherever they lead. A constant counts by its value, and a
function by its bytecode, which leaves out comments and line numbers.
"""

import hashlib
import inspect
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


def fingerprint(compiled: Any) -> bytes:
    return hashlib.sha256("\n".join(_describe(compiled, set())).encode()).digest()


def _describe(value: Any, seen: set[Any]) -> Iterator[str]:
    """Lines that change whenever the value's meaning does, and are the same in every process."""
    if isinstance(function := inspect.unwrap(value), FunctionType):
        yield f"{function.__module__}.{function.__qualname__} {getattr(value, 'targetoptions', '')}"
        if function not in seen:
            seen.add(function)
            yield from _describe_function(function, seen)
    elif isinstance(value, type) and hasattr(value, "_fields"):
        yield f"{value.__module__}.{value.__qualname__} {getattr(value, '_field_defaults', '')}"
        for field, annotation in value.__annotations__.items():
            yield field
            yield from _describe(annotation, seen)
    elif isinstance(value, tuple):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for element in value:
            yield from _describe(element, seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.tolist()}"
    else:
        yield repr(value)


def _describe_function(function: FunctionType, seen: set[Any]) -> Iterator[str]:
    names: list[str] = []
    for code in _with_inner_code(function.__code__):
        constants = [constant for constant in code.co_consts if not isinstance(constant, CodeType)]
        yield f"{code.co_code.hex()} {code.co_names} {code.co_varnames} {constants}"
        names += code.co_names
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    reached = _named_in(function.__globals__, names, function.__module__.partition(".")[0])
    for value in (function.__defaults__, *function.__annotations__.values(), *enclosed, *reached):
        yield from _describe(value, seen)


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)


def _named_in(scope: dict[str, Any], names: list[str], package: str) -> Iterator[Any]:
    """The values of the names, also where they are read through one of the package's modules."""
    for name in names:
        if name not in scope:
            continue
        value = scope[name]
        if not isinstance(value, ModuleType):
            yield value
        elif value.__name__.partition(".")[0] == package:
            yield from _named_in(vars(value), [other for other in names if other != name], package)
