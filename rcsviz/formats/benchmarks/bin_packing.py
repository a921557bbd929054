"""BPPLIB, OR-Library and VPSolver files. Each item becomes a task of length 1."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import plain_amount, plain_count, token_lines
from rcsviz.model import InputError, Resource, ResourceInstance, Task, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, plural
from rcsviz.model.resource import require_room

_Item = tuple[Sequence[Number], int]


def read_bpplib(text: str, options: ReadOptions) -> ResourceInstance:
    """The count, the capacity, then a size, or a size and its copies, on each line."""
    lines = token_lines(text)
    count = plain_count(*_single(lines, "number of items"))
    limits.require_at_most(count, limits.TASKS, "items")
    capacity = plain_amount(*_single(lines, "capacity"))
    items: list[_Item] = []
    layout = 0
    for line, tokens in lines:
        layout = layout or min(len(tokens), 2)
        if len(tokens) != layout:
            raise InputError(
                f"Line {line} has {len(tokens)} numbers; expected "
                f"{'a size' if layout == 1 else 'a size and its copies'}."
            )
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
    name, (line, header) = _single(lines, "first problem's name")[0], next(lines, (0, []))
    if len(header) != 3:
        raise InputError(f"Line {line} should hold the capacity, the number of items and the best known value.")
    capacity, count = plain_amount(header[0], f"Line {line}"), plain_count(header[1], f"Line {line}")
    limits.require_at_most(count, limits.TASKS, "items")
    items: list[_Item] = [([plain_amount(*_single(lines, "next size"))], 1) for _ in range(count)]
    notice = f"Read the problem {quoted(name)} and ignored {plural(problems - 1, 'further problem')}."
    return replace(_unit_tasks([capacity], items, options), notices=(notice,) * (problems > 1))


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
    for k in range(count):
        what = f"the end of item {k + 1} of {count}"
        items.append(([plain_amount(*take(what)) for _ in range(dimensions)], plain_count(*take(what))))
    if extra := next(stream, None):
        raise InputError(f"{extra[1]}: the file goes on after the {count} items that it announces.")
    return _unit_tasks(capacities, items, options)


def _single(lines: Iterator[tuple[int, list[str]]], what: str) -> tuple[str, str]:
    line, tokens = next(lines, (0, []))
    if len(tokens) != 1:
        raise InputError(f"Line {line} should hold only the {what}." if line else f"The file ends before the {what}.")
    return tokens[0], f"Line {line}"


def _unit_tasks(capacities: list[Number], items: Iterable[_Item], options: ReadOptions) -> ResourceInstance:
    items = list(items)
    require_room(sum(copies for _, copies in items), len(capacities))
    names = [f"R{k + 1}" for k in range(len(capacities))]
    demands = [dict(zip(names, sizes, strict=True)) for sizes, copies in items for _ in range(copies)]
    tasks = [Task(f"T{k + 1}", 1, demand) for k, demand in enumerate(demands)]
    return ResourceInstance(tasks, options.resources(list(map(Resource, names, capacities))))
