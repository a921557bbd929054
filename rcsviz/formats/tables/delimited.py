"""Text with a mark between its cells, or with columns that spaces line up."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from rcsviz.formats.tables.grid import MOST_ROWS, Grid, rows_of
from rcsviz.model import InputError

_RULER = re.compile(r"(?m)^ *[-=]{2,}( +[-=]+)+ *$")
_WIDEST_ALIGNED = 5_000


def from_text(text: str, most: int = MOST_ROWS, *, aligned: bool = True) -> Grid:
    declared = re.match(r'\s*"?sep=(.)"?\s*?\n', text, re.IGNORECASE)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    if "|" in text[:2_000]:  # the rules of a Markdown table, or of a database's output
        text = re.sub(r"(?m)^(?=.*--)[ |:+=-]+$", "", text)
    delimiter = declared[1] if declared else " " if _RULER.search(text[:5_000]) else _delimiter(text)
    if delimiter == " ":
        if aligned and (lines := _aligned(text.replace("\xa0", " ").split("\n"))):
            return Grid(rows_of(enumerate(lines, 1), most))
        text = re.sub(r"(?m)^ +", "", text)
    # Spaces before a name can show an outline, unless they follow every mark or hide a quotation mark.
    skip_spaces = delimiter == " " or ' "' in text or f"{delimiter} " in text.lstrip().partition("\n")[0]
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=skip_spaces)
        rows = rows_of(((reader.line_num, cells) for cells in reader), most)
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"The table cannot be split into cells: {error}. Is a quotation mark left open?") from None
    # Spreadsheets write semicolons where the comma is the decimal mark, so there 1.234 may be a thousand.
    return Grid(rows, "," if delimiter == ";" else ".")


def _delimiter(text: str) -> str:
    """The mark that splits the most lines into the same number of cells."""
    lines = [re.sub(r'"[^"]*"', "", line[:100_000]) for line in islice(filter(str.strip, io.StringIO(text)), 50)]

    def agreement(mark: str) -> int:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        return max(counts.values(), default=0) + counts.total()

    best = max("\t;|,", key=agreement)
    spaced = sum(len(line.split()) > 1 for line in lines)
    lined_up = all("  " in line.strip() for line in lines) and best not in "".join(lines[:1])
    return best if agreement(best) >= max(spaced, 1) and not lined_up else " "


def _aligned(lines: list[str]) -> list[list[str]] | None:
    """Cells by their place in the line, where splitting at spaces would not give each row the same number."""
    ruler = next((line for line in lines[:50] if _RULER.fullmatch(line)), None)
    first = next((k for k, line in enumerate(lines[:50]) if "  " in line.strip()), None)
    if ruler:
        cuts = [match.start() for match in re.finditer(r"\S+", ruler)]
        lines = ["" if _RULER.fullmatch(line) else line for line in lines]
        first = 0
    elif first is None or '"' in lines[first]:
        return None
    else:
        body = [line for line in lines[first:] if line.strip() and not line.startswith("#")]
        gapped = {len(re.split(" {2,}", line.strip())) for line in body}
        if len(gapped) == 1 and len({len(line.split()) for line in body}) > 1:
            return [re.split(" {2,}", line.strip()) for line in lines]
        if len({len(line.split()) for line in body}) <= 1 or max(map(len, body)) > _WIDEST_ALIGNED:
            return None
        cuts = _column_starts(body[0], body[1:2_000])
        if not all(_stands_under(body[0], line, cuts) for line in body[:2_000]):
            return None
    bounds = list(zip([0, *cuts[1:]], [*cuts[1:], None], strict=True))
    return [
        [line] if k < first or line[:1] == "#" else [line[a:b].strip() for a, b in bounds]
        for k, line in enumerate(lines)
    ]


def _column_starts(header: str, body: list[str]) -> list[int]:
    """After each gap that runs through all lines, unless it only parts the words of a title or of a name."""
    used = {k for line in (header, *body) for k, character in enumerate(line) if character != " "}
    outline = "".join("x" if k in used else " " for k in range(max(used) + 1))
    starts: list[int] = []
    for match in re.finditer("x+", outline):
        start, end = match.span()
        has_title, has_cells = header[start:end].strip(), any(line[start:end].strip() for line in body)
        if not starts or (has_title and (has_cells or outline[start - 2] == " ")):
            starts.append(start)
    return starts


def _stands_under(header: str, line: str, cuts: list[int]) -> bool:
    """Whether each cell is one piece that starts or ends with its title, or is indented under the first."""
    for start, end in zip([0, *cuts[1:]], [*cuts[1:], None], strict=True):
        title, cell = header[start:end].rstrip(), line[start:end].rstrip()
        starts_alike = len(title) - len(title.lstrip()) == len(cell) - len(cell.lstrip())
        if "  " in cell.strip() or (cell and start and not starts_alike and len(title) != len(cell)):
            return False
    return True
