"""Job shops, flow shops and open shops. A task is an operation, and a resource of capacity 1 is a machine."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import PLAIN_NUMBER, plain_amount, plain_count, token_lines
from rcsviz.model import InputError, ResourceInstance
from rcsviz.model.numbers import Number
from rcsviz.model.resource import require_room
from rcsviz.model.shops import Route, shop

_Lines = list[list[Number]]


def _body(text: str) -> tuple[int, int, _Lines, tuple[str, ...]]:
    """The numbers of jobs and machines, and the lines of numbers of the first problem. Lines of words are captions."""
    lines = [
        [plain_amount(token, f"Line {line}") for token in tokens]
        for line, tokens in token_lines(re.sub("[,;]", " ", text))
        if PLAIN_NUMBER.fullmatch(tokens[0]) and not (len(tokens) > 1 and tokens[1].isalpha())
    ]
    if len(lines) > 1 and len(lines[0]) == len(lines[1]) == 1:
        lines[:2] = [lines[0] + lines[1]]
    if not lines or len(lines[0]) < 2:
        raise InputError("A shop file starts with the numbers of jobs and machines.")
    jobs, machines = (plain_count(str(number), "The first line") for number in lines[0][:2])
    require_room(jobs * machines, machines)
    further = next((k for k, line in enumerate(lines) if k and len(lines[0]) > 2 and _is_heading(line, lines[0])), None)
    notices = ("Read the first problem of the file, and ignored the others.",) if further else ()
    return jobs, machines, lines[1:further], notices


def _is_heading(line: Sequence[Number], first: Sequence[Number]) -> bool:
    """Taillard's headings hold the sizes, then a long seed."""
    return len(line) == len(first) and line[:2] == first[:2] and line[2] > 100_000


def _routes(jobs: int, machines: int, lines: _Lines) -> list[Route] | None:
    """From pairs of a machine and a time, or from Taillard's table of times above his table of machines."""
    if len(lines) == 2 * jobs and all(len(line) == machines for line in lines):
        pairs = [list(zip(used, times, strict=True)) for times, used in zip(lines[:jobs], lines[jobs:], strict=True)]
    elif len(lines) == jobs and all(len(line) % 2 == 0 for line in lines):
        pairs = [list(zip(line[::2], line[1::2], strict=True)) for line in lines]
    else:
        return None
    used = {machine for route in pairs for machine, _ in route}
    first = 0 if 0 in used else 1
    if not used <= set(range(first, first + machines)):
        return None
    return [[(int(machine) - first, time) for machine, time in route] for route in pairs]


def _has_shape(lines: _Lines, rows: int, columns: int) -> bool:
    return len(lines) == rows and all(len(line) == columns for line in lines)


def _built(routes: list[Route] | None, forms: str, notices: tuple[str, ...], *, in_order: bool) -> ResourceInstance:
    if routes is None:
        raise InputError(f"After its first line, this shop file should hold {forms}. Check that line, and the format.")
    return replace(shop(routes, in_order=in_order), notices=notices)


def read_job_shop(text: str, options: ReadOptions) -> ResourceInstance:
    jobs, machines, lines, notices = _body(text)
    forms = f"{jobs} lines with pairs of a machine (of {machines}) and a time"
    return _built(_routes(jobs, machines, lines), forms, notices, in_order=True)


def read_flow_shop(text: str, options: ReadOptions) -> ResourceInstance:
    """Taillard's files have a line for each machine, and so has a square table here."""
    jobs, machines, lines, notices = _body(text)
    routes: list[Route] | None
    if _has_shape(lines, machines, jobs):
        routes = [list(enumerate(times)) for times in zip(*lines, strict=True)]
    else:
        routes = (
            [list(enumerate(line)) for line in lines]
            if _has_shape(lines, jobs, machines)
            else _routes(jobs, machines, lines)
        )
    return _built(routes, f"{machines} lines of {jobs} times, or {jobs} lines of pairs", notices, in_order=True)


def read_open_shop(text: str, options: ReadOptions) -> ResourceInstance:
    jobs, machines, lines, notices = _body(text)
    routes: list[Route] | None
    routes = (
        [list(enumerate(line)) for line in lines]
        if _has_shape(lines, jobs, machines)
        else _routes(jobs, machines, lines)
    )
    return _built(routes, f"{jobs} lines of {machines} times", notices, in_order=False)
