"""Text as a grid: with a mark between its cells, or with spaces."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from rcsviz.formats.tables.aligned import RULER, aligned_cells
from rcsviz.formats.tables.grid import MOST_ROWS, Grid, rows_of
from rcsviz.model import InputError

_MARKDOWN_RULE = re.compile(r"(?m)^ *\|? *:?--+:? *\| *:?--+[ |:-]*$")


def from_text(text: str, most: int = MOST_ROWS, *, aligned: bool = True) -> Grid:
    """Lines that are no rows are emptied, not deleted, so that rows keep the numbers of their lines."""
    declared = re.match(r'\s*"?sep=(.)"?\s*?\n', text, re.IGNORECASE)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    if _MARKDOWN_RULE.search(text[:100_000]):  # the prose around its tables is no part of them
        text = re.sub(r"(?m)^[^|\n]*$", "", text)
        text = re.sub(r"\*\*|`|<br ?/?>", " ", text)
        text = re.sub(r"(?m)^[ \t]*\| ?", "", text)
    if "|" in text.lstrip()[:2_000]:  # the rules of a Markdown table, or of a database's output
        text = re.sub(r"(?m)^(?=.*--)[ |:+=-]+$", "", text)
    delimiter = declared[1] if declared else _delimiter(text)
    if delimiter == " ":
        if aligned and (lines := aligned_cells(text.replace("\xa0", " ").split("\n"))):
            return Grid(rows_of(enumerate(lines, 1), most))
        text = re.sub(r"(?m)^ +", "", text)
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=_is_padded(text, delimiter))
        rows = rows_of(((reader.line_num, cells) for cells in reader), most)
    except InputError:
        raise
    except (csv.Error, ValueError) as error:
        raise InputError(f"The table cannot be split into cells: {error}. Is a quotation mark left open?") from None
    # Spreadsheets write semicolons where the comma is the decimal mark, so there 1.234 may be a thousand.
    return Grid(rows, "," if delimiter == ";" else ".")


def _delimiter(text: str) -> str:
    """The mark that splits the most lines into the same number of cells."""
    if RULER.search(text[:5_000]):
        return " "
    head = islice(filter(str.strip, io.StringIO(text)), 50)
    lines = [re.sub(r'"[^"]*"', "", line[:100_000]) for line in head]

    def agreement(mark: str) -> int:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        return max(counts.values(), default=0) + counts.total()

    best = max("\t;|,", key=agreement)
    spaced = [line for line in lines if len(line.split()) > 1]
    if agreement(best) < max(len(spaced), 1):
        return " "
    is_lined_up = best not in lines[0] and all("  " in line.strip() for line in lines)
    return " " if is_lined_up else best


def _is_padded(text: str, delimiter: str) -> bool:
    """Spaces before a name can show an outline, unless they follow every mark or hide a quotation mark."""
    header = text.lstrip().partition("\n")[0]
    return delimiter == " " or ' "' in text or f"{delimiter} " in header
