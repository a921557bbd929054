"""Job shops, flow shops and open shops. A task is an operation, and a resource of capacity 1 is a machine."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import PLAIN_NUMBER, plain_amount, plain_count, token_lines
from rcsviz.model import InputError, ResourceInstance
from rcsviz.model.numbers import Number
from rcsviz.model.resource import require_room
from rcsviz.model.shops import Route, shop

_Lines = list[list[Number]]
_SMALLEST_SEED = 100_000


class _Problem(NamedTuple):
    """The first of a file."""

    jobs: int
    machines: int
    lines: _Lines  # after that of the sizes
    notices: tuple[str, ...]

    def has_shape(self, rows: int, columns: int) -> bool:
        return len(self.lines) == rows and all(len(line) == columns for line in self.lines)


def read_job_shop(text: str, options: ReadOptions) -> ResourceInstance:
    problem = _first_problem(text)
    forms = f"{problem.jobs} lines with pairs of a machine (of {problem.machines}) and a time"
    routes = _paired_routes(problem)
    if routes is None:
        refuse_flexible(text)
    return _built(problem, routes, forms, in_order=True)


def read_flow_shop(text: str, options: ReadOptions) -> ResourceInstance:
    """Taillard's files have a line for each machine, and so has a square table here."""
    problem = _first_problem(text)
    routes: list[Route] | None
    if problem.has_shape(problem.machines, problem.jobs):
        routes = [list(enumerate(times)) for times in zip(*problem.lines, strict=True)]
    else:
        routes = _routes_by_job(problem)
    forms = f"{problem.machines} lines of {problem.jobs} times, or {problem.jobs} lines of pairs"
    return _built(problem, routes, forms, in_order=True)


def read_open_shop(text: str, options: ReadOptions) -> ResourceInstance:
    problem = _first_problem(text)
    forms = f"{problem.jobs} lines of {problem.machines} times"
    return _built(problem, _routes_by_job(problem), forms, in_order=False)


def fitting_shops(text: str) -> list[str]:
    """The formats in which the text could be read."""
    readers = {"jobshop": read_job_shop, "flowshop": read_flow_shop, "openshop": read_open_shop}
    fitting = []
    for name, reader in readers.items():
        with suppress(InputError):
            reader(text, ReadOptions())
            fitting.append(name)
    return fitting


def refuse_flexible(text: str) -> None:
    lines = [tokens for _, tokens in token_lines(re.sub("[,;]", " ", text))]
    if len(lines) > 1 and lines[0][0] == str(len(lines) - 1) and all(map(_is_flexible_job, lines[1:])):
        raise InputError(
            "This is a flexible job shop, which rcsviz does not read: its operations choose among machines. "
            "Give each operation one machine, and pass --format jobshop."
        )


def _is_flexible_job(tokens: Sequence[str]) -> bool:
    """The number of operations; then for each the number of its machines, and that many pairs."""
    if not all(re.fullmatch("[0-9]{1,9}", token) for token in tokens):
        return False
    place, operations = 1, 0
    while place < len(tokens) and int(tokens[place]):
        place += 1 + 2 * int(tokens[place])
        operations += 1
    return place == len(tokens) and operations == int(tokens[0]) > 0


def _first_problem(text: str) -> _Problem:
    lines = [
        [plain_amount(token, f"Line {line}") for token in tokens]
        for line, tokens in token_lines(re.sub("[,;]", " ", text))
        if not _is_caption(tokens)
    ]
    if len(lines) > 1 and len(lines[0]) == len(lines[1]) == 1:
        lines[:2] = [lines[0] + lines[1]]
    if not lines or len(lines[0]) < 2:
        raise InputError("A shop file starts with the numbers of jobs and machines.")
    heading, *body = lines
    jobs, machines = (plain_count(str(number), "The first line") for number in heading[:2])
    require_room(jobs * machines, machines)
    for place, line in enumerate(body):
        if _is_next_heading(line, heading):
            notice = "Read the first problem of the file, and ignored the others."
            return _Problem(jobs, machines, body[:place], (notice,))
    return _Problem(jobs, machines, body, ())


def _is_caption(tokens: Sequence[str]) -> bool:
    return not PLAIN_NUMBER.fullmatch(tokens[0]) or (len(tokens) > 1 and tokens[1].isalpha())


def _is_next_heading(line: Sequence[Number], heading: Sequence[Number]) -> bool:
    """Taillard's headings hold the sizes, then a long seed."""
    return len(line) == len(heading) > 2 and line[:2] == heading[:2] and line[2] > _SMALLEST_SEED


def _routes_by_job(problem: _Problem) -> list[Route] | None:
    if problem.has_shape(problem.jobs, problem.machines):
        return [list(enumerate(times)) for times in problem.lines]
    return _paired_routes(problem)


def _paired_routes(problem: _Problem) -> list[Route] | None:
    """From pairs of a machine and a time, or from Taillard's table of times above his table of machines."""
    jobs, lines = problem.jobs, problem.lines
    if problem.has_shape(2 * jobs, problem.machines):
        pairs = [list(zip(used, times, strict=True)) for times, used in zip(lines[:jobs], lines[jobs:], strict=True)]
    elif len(lines) == jobs and all(len(line) % 2 == 0 for line in lines):
        pairs = [list(zip(line[::2], line[1::2], strict=True)) for line in lines]
    else:
        return None
    machines = {machine for route in pairs for machine, _ in route}
    first = 0 if 0 in machines else 1
    if not machines <= set(range(first, first + problem.machines)):
        return None
    return [[(int(machine) - first, time) for machine, time in route] for route in pairs]


def _built(problem: _Problem, routes: list[Route] | None, forms: str, *, in_order: bool) -> ResourceInstance:
    if routes is None:
        raise InputError(f"After its first line, this shop file should hold {forms}. Check that line, and the format.")
    return replace(shop(routes, in_order=in_order), notices=problem.notices)
