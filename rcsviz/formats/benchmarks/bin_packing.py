"""BPPLIB, OR-Library and VPSolver files. Each item becomes a task of length 1."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import plain_amount, plain_count, token_lines
from rcsviz.model import InputError, Resource, ResourceInstance, Task, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, plural
from rcsviz.model.resource import require_room

_Item = tuple[Sequence[Number], int]  # its size in each dimension, and its copies


def read_bpplib(text: str, options: ReadOptions) -> ResourceInstance:
    """The count, the capacity, then a size, or a size and its copies, on each line."""
    lines = token_lines(text)
    count = plain_count(*_single(lines, "number of items"))
    limits.require_at_most(count, limits.TASKS, "items")
    capacity = plain_amount(*_single(lines, "capacity"))
    items: list[_Item] = []
    layout = 0  # the numbers on each line, as the first shows
    for line, tokens in lines:
        layout = layout or min(len(tokens), 2)
        if len(tokens) != layout:
            expected = "a size" if layout == 1 else "a size and its copies"
            raise InputError(f"Line {line} has {len(tokens)} numbers; expected {expected}.")
        if len(items) == count:
            raise InputError(f"Line {line}: the file goes on after the {count} items that it announces.")
        copies = plain_count(tokens[1], f"Line {line}") if layout == 2 else 1
        items.append(([plain_amount(tokens[0], f"Line {line}")], copies))
    if len(items) < count:
        raise InputError(f"The file announces {count} items, but ends after {len(items)}.")
    return _unit_tasks([capacity], items, options)


def read_orlib(text: str, options: ReadOptions) -> ResourceInstance:
    """OR-Library's binpack files: the number of problems, and for each a name, 'capacity count best', and sizes."""
    lines = token_lines(text)
    problems = plain_count(*_single(lines, "number of problems"))
    name, _ = _single(lines, "first problem's name")
    line, header = next(lines, (0, []))
    if len(header) != 3:
        raise InputError(f"Line {line} should hold the capacity, the number of items and the best known value.")
    capacity = plain_amount(header[0], f"Line {line}")
    count = plain_count(header[1], f"Line {line}")
    limits.require_at_most(count, limits.TASKS, "items")
    items: list[_Item] = [([plain_amount(*_single(lines, "next size"))], 1) for _ in range(count)]
    instance = _unit_tasks([capacity], items, options)
    if problems <= 1:
        return instance
    notice = f"Read the problem {quoted(name)} and ignored {plural(problems - 1, 'further problem')}."
    return replace(instance, notices=(notice,))


def read_vbp(text: str, options: ReadOptions) -> ResourceInstance:
    """The dimensions, their capacities, the count, then each item's sizes and copies."""
    stream = ((token, f"Line {line}") for line, tokens in token_lines(text) for token in tokens)

    def take(what: str) -> tuple[str, str]:
        found = next(stream, None)
        if found is None:
            raise InputError(f"The file ends before {what}.")
        return found

    dimensions = plain_count(*take("the number of dimensions"))
    require_room(0, dimensions)
    capacities = [plain_amount(*take("the last capacity")) for _ in range(dimensions)]
    count = plain_count(*take("the number of items"))
    require_room(count, dimensions)
    items: list[_Item] = []
    for number in range(1, count + 1):
        what = f"the end of item {number} of {count}"
        sizes = [plain_amount(*take(what)) for _ in range(dimensions)]
        items.append((sizes, plain_count(*take(what))))
    if extra := next(stream, None):
        _, place = extra
        raise InputError(f"{place}: the file goes on after the {count} items that it announces.")
    return _unit_tasks(capacities, items, options)


def _single(lines: Iterator[tuple[int, list[str]]], what: str) -> tuple[str, str]:
    """The next line's only token, and its place."""
    line, tokens = next(lines, (0, []))
    if not tokens:
        raise InputError(f"The file ends before the {what}.")
    if len(tokens) > 1:
        raise InputError(f"Line {line} should hold only the {what}.")
    return tokens[0], f"Line {line}"


def _unit_tasks(capacities: list[Number], items: list[_Item], options: ReadOptions) -> ResourceInstance:
    require_room(sum(copies for _, copies in items), len(capacities))
    names = [f"R{number}" for number in range(1, len(capacities) + 1)]
    demands = [dict(zip(names, sizes, strict=True)) for sizes, copies in items for _ in range(copies)]
    tasks = [Task(f"T{number}", 1, demand) for number, demand in enumerate(demands, 1)]
    return ResourceInstance(tasks, options.resources(list(map(Resource, names, capacities))))
