"""Text whose columns are lined up with spaces, as a terminal shows them."""

import re
from collections.abc import Sequence

RULER = re.compile(r"(?m)^ *[-=]{2,}( +[-=]+)+ *$")  # dashes under each title
_LINES_SEARCHED = 50  # for the header
_LINES_SAMPLED = 2_000
_WIDEST = 5_000


def aligned_cells(lines: list[str]) -> list[list[str]] | None:
    """Each line's cells. None if the lines are not lined up, or if splitting at every space does as well."""
    head = lines[:_LINES_SEARCHED]
    if ruler := next(filter(RULER.fullmatch, head), None):
        columns = _slices([dashes.start() for dashes in re.finditer(r"\S+", ruler)])
        return [[] if RULER.fullmatch(line) else _cut(line, columns) for line in lines]

    first = next((place for place, line in enumerate(head) if "  " in line.strip()), None)
    if first is None or '"' in lines[first]:
        return None
    table = [line for line in lines[first:] if line.strip() and not line.startswith("#")]
    if len({len(line.split()) for line in table}) <= 1:
        return None
    if len({len(_between_wide_gaps(line)) for line in table}) == 1:
        return [_between_wide_gaps(line) for line in lines]
    if max(map(len, table)) > _WIDEST:
        return None
    header, *body = table[:_LINES_SAMPLED]
    columns = _slices(_column_starts(header, body))
    if not all(_stands_under(header, line, column) for line in (header, *body) for column in columns):
        return None
    return [[line] for line in lines[:first]] + [_cut(line, columns) for line in lines[first:]]


def _between_wide_gaps(line: str) -> list[str]:
    return re.split(" {2,}", line.strip())


def _slices(starts: Sequence[int]) -> list[slice]:
    return list(map(slice, [0, *starts[1:]], [*starts[1:], None]))


def _cut(line: str, columns: Sequence[slice]) -> list[str]:
    if line.startswith("#"):
        return [line]
    return [line[column].strip() for column in columns]


def _column_starts(header: str, body: Sequence[str]) -> list[int]:
    """After each gap that runs through all lines, unless it only parts the words of a title or of a name."""
    used = {place for line in (header, *body) for place, character in enumerate(line) if character != " "}
    shadow = "".join("x" if place in used else " " for place in range(max(used) + 1))
    starts: list[int] = []
    for stretch in re.finditer("x+", shadow):
        start, stop = stretch.span()
        has_title = bool(header[start:stop].strip())
        has_cells = any(line[start:stop].strip() for line in body)
        if not starts or (has_title and (has_cells or shadow[start - 2] == " ")):
            starts.append(start)
    return starts


def _stands_under(header: str, line: str, column: slice) -> bool:
    """Whether the cell is one piece that starts or ends with its title. In the first column it may be indented."""
    title, cell = header[column].rstrip(), line[column].rstrip()
    if "  " in cell.strip():
        return False
    starts_alike = len(title) - len(title.lstrip()) == len(cell) - len(cell.lstrip())
    return not cell or column.start == 0 or starts_alike or len(title) == len(cell)
