"""What a column holds, judged by a sample of its cells."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice, pairwise

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.moments import is_date, readings, time_of_day
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.units import amount_of, is_quantity, time_terms

_SAMPLE = 200  # rows
_SMALLEST_SERIAL = 1_000


class Sample:
    """A table's first rows, without those that give capacities, only head others, or belong to a second table."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.rows: list[Row] = []
        self._capacity_rows = [row for row in table.rows[-_SAMPLE:] if _gives_capacities(row)]
        self._contents: dict[Column, Contents] = {}
        for previous, row in pairwise([None, *table.rows[:_SAMPLE]]):
            if previous and row and row.number > previous.number + 1 and starts_another_table(table, row):
                break
            if row and len(row.filled) > 1 and not _gives_capacities(row):
                self.rows.append(row)

    def __getitem__(self, column: Column) -> "Contents":
        if column not in self._contents:
            self._contents[column] = Contents([row.at(column.index) for row in self.rows])
        return self._contents[column]

    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        return self.table.having("")

    def open_to_guesses(self) -> list[Column]:
        """The free ones that hold something, and that neither a title nor a capacity explains."""
        return [
            column
            for column in self.free()
            if self[column].filled and not titles.suggests(column.title, "aside") and not self.has_capacity(column)
        ]

    def has_capacity(self, column: Column) -> bool:
        return any(is_quantity(row.at(column.index)) for row in self._capacity_rows)


class Contents:
    """A kind of cell counts if most are of it, so that a slip gets its own error instead of hiding the column."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells
        self.filled = [cell for cell in cells if not is_blank(cell)]
        self.texts = list(map(str, self.filled))

    def _mostly(self, is_of_kind: Callable[[str], object]) -> bool:
        return bool(self.texts) and 2 * sum(bool(is_of_kind(text)) for text in self.texts) >= len(self.texts)

    @cached_property
    def has_dates(self) -> bool:
        return self._mostly(is_date)

    @cached_property
    def has_moments(self) -> bool:
        """Dates, or times of day."""
        return self.has_dates or self._mostly(lambda text: time_of_day(text) is not None)

    @cached_property
    def has_lengths(self) -> bool:
        """Plain numbers, or times with their units."""
        return self._mostly(lambda text: is_number(text) or time_terms(text))

    @cached_property
    def has_units_of_time(self) -> bool:
        return self._mostly(lambda text: ":" not in text and time_terms(text))

    @cached_property
    def has_digits(self) -> bool:
        return self._mostly(re.compile("[0-9]").search)

    @cached_property
    def has_words(self) -> bool:
        return bool(self.texts) and not self._mostly(lambda text: is_quantity(text) or is_date(text))

    @cached_property
    def has_flags(self) -> bool:
        return bool(self.texts) and all(text.casefold() in titles.YES | titles.NO for text in self.texts)

    @cached_property
    def has_answers(self) -> bool:
        """Flags that cannot be the names X and Y, or 0 and 1."""
        return self.has_flags and all(len(text) > 1 for text in self.texts)

    @cached_property
    def has_codes(self) -> bool:
        """Short and all different, one for nearly every row."""
        is_full = 5 * len(self.texts) >= 4 * len(self.cells)
        are_short = all(re.fullmatch(r"[\w.#-]{0,12}[0-9]\w?\.?|\w{1,2}", text) for text in self.texts)
        return is_full and are_short and self.distinct == len(self.texts) > 0 and not self.has_dates

    @cached_property
    def distinct(self) -> int:
        return len(set(self.texts))

    @cached_property
    def numbers(self) -> list[float | None]:
        """By row, the figure that the cell starts with: good enough to compare columns by."""
        matches = (re.match(r"-?[0-9]{1,18}([.,][0-9]+)?", str(cell)) for cell in self.cells)
        return [float(match[0].replace(",", ".")) if match else None for match in matches]


def spans(starts: Contents, ends: Contents) -> dict[int, float]:
    """By the row's place, the seconds from one date to the other. Day and month are in the order that suits best."""
    places = [place for place, pair in enumerate(zip(starts.cells, ends.cells, strict=True)) if all(map(is_date, pair))]
    ways = []
    for seconds in readings([contents.cells[place] for place in places for contents in (starts, ends)]):
        ways.append({place: end - start for place, start, end in zip(places, seconds[::2], seconds[1::2], strict=True)})
    return min(ways, key=lambda way: sum(map(abs, way.values())), default={})


def starts_another_table(table: Table, row: Row) -> bool:
    """Of a row after a gap. Words alone could be a task whose duration is misspelt, so one must be a title."""
    cells = row.filled
    if len(cells) < 2 or any(re.search("[0-9]", str(cell)) for cell in cells):
        return False
    known = {"resource", "resources", *titles.CAPACITY_WORDS, *titles.TASK_TITLES["task"].split()}
    known.update(titles.key(column.title) for column in table.columns)
    return any(titles.key(cell) in known for cell in cells)


def _gives_capacities(row: Row) -> bool:
    return titles.key(row.filled[0]) in titles.CAPACITY_WORDS and any(map(is_blank, row.cells))


def holds_demands(column: Column, rows: Sequence[Row]) -> bool:
    """Not if it holds dates or mostly words."""
    filled = (row.at(column.index) for row in rows if not is_blank(row.at(column.index)))
    cells = list(islice(filled, _SAMPLE))
    amounts = sum(map(_is_amount, cells))
    typos = sum(map(_is_mistyped_number, cells))
    return 2 * (amounts + typos) >= len(cells) and (amounts > 0 or len(cells) == 1)


def holds_ids(column: Column, rows: Sequence[Row]) -> bool:
    """Its title says so, or it holds serial numbers: large, all different, and close together."""
    if titles.identifies(column.title):
        return True
    cells = [str(row.at(column.index)) for row in rows]
    if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return False
    numbers = set(map(int, cells))
    if len(numbers) < len(cells) or min(numbers) < _SMALLEST_SERIAL or max(numbers) > 1.1 * min(numbers):
        return False
    return any(number + 1 in numbers for number in numbers)


def _is_amount(cell: Cell) -> bool:
    """Formulas, fractions and a spreadsheet's errors, such as #DIV/0!, were meant as one."""
    if is_number(cell) or amount_of(cell):
        return True
    return bool(re.fullmatch(r"=.*|#[A-Z/0]+[!?]|#N/A|([0-9]+ )?[0-9]+/[0-9]+", str(cell)))


def _is_mistyped_number(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[0-9][0-9.,]*[^\d\s:]", str(cell))) and not amount_of(cell)
